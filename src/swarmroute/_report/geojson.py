"""A plan as GeoJSON (RFC 7946), for a GIS or a web map."""

from __future__ import annotations

import json
import math
from collections.abc import Iterator
from itertools import pairwise
from typing import Any

from .._model.clock import show_time
from .._model.errors import InputError
from .._model.plan import Plan, Route
from .._model.problem import Problem
from .._roads.credit import NOTICE, uses_map
from .._roads.lines import driven, joined, path_of
from . import words
from .colours import route_colours
from .shipments import other_end

Json = dict[str, Any]
Position = list[float]

_NOT_ON_EVERY_PLACE = {"route", "stop", "arrival", "departure", "wait", "lateness", "reason"}


def geojson(plan: Plan) -> str:
    """A line for each route, and a point for each depot and customer."""
    problem = plan.problem
    if problem.coords is None or not problem.geographic:
        raise InputError("GeoJSON needs latitude and longitude, which this problem does not have")
    positions: list[Position] = problem.coords[:, ::-1].tolist()
    features = []
    routes = zip(plan.routes, plan.numbers, route_colours(plan), driven(plan), strict=True)
    for route, number, colour, legs in routes:
        line = (
            joined(legs)[:, ::-1].tolist()
            if legs
            else [positions[node] for node in path_of(problem, route)]
        )
        facts = _route(problem, route, number, colour)
        if problem.roads:
            facts |= {"on_roads": legs is not None, "attribution": NOTICE}
        features.append(_feature(_line(line), facts))
    for node, facts in _places(plan):
        point = {"type": "Point", "coordinates": positions[node]}
        features.append(_feature(point, _with_extra(problem, node, facts)))
    lines = ",\n".join(json.dumps(feature, allow_nan=False) for feature in features)
    credit = f' "attribution": {json.dumps(NOTICE)},' if uses_map(problem) else ""
    return f'{{"type": "FeatureCollection",{credit} "features": [\n{lines}\n]}}\n'


def _feature(geometry: Json, facts: Json) -> Json:
    properties = {
        key: None if isinstance(value, float) and not math.isfinite(value) else value
        for key, value in facts.items()
    }
    return {"type": "Feature", "geometry": geometry, "properties": properties}


def _line(path: list[Position]) -> Json:
    """A line, cut where it crosses the 180th meridian so that no map draws it round the globe."""
    parts = [[path[0]]]
    for (lon, lat), after in pairwise(path):
        if abs(after[0] - lon) > 180:
            edge = math.copysign(180, lon)
            across = after[0] + 2 * edge - lon
            crossing = lat + (after[1] - lat) * ((edge - lon) / across if across else 0.0)
            parts[-1].append([edge, crossing])
            parts.append([[-edge, crossing]])
        parts[-1].append(after)
    if len(parts) == 1:
        return {"type": "LineString", "coordinates": parts[0]}
    return {"type": "MultiLineString", "coordinates": parts}


def _time(problem: Problem, time: float) -> str | float:
    return show_time(problem, time) if problem.clock and math.isfinite(time) else time


def _route(problem: Problem, route: Route, number: int, colour: str) -> Json:
    return {
        "kind": "route",
        "route": number,
        "vehicle": words.vehicle(problem, route.vehicle_type),
        "stops": len(route.stops),
        "distance": route.distance,
        "cost": route.cost,
        "departure": _time(problem, route.departure),
        "end": _time(problem, route.end),
        "stroke": colour,
    }


def _places(plan: Plan) -> Iterator[tuple[int, Json]]:
    problem = plan.problem
    for node in problem.depots:
        yield node, {"kind": "depot", "marker-color": words.INK}
    for route, known_as, colour in zip(plan.routes, plan.numbers, route_colours(plan), strict=True):
        for number, visit in enumerate(route.visits, 1):
            facts = {
                "kind": "stop",
                "route": known_as,
                "stop": number,
                "arrival": _time(problem, visit.arrival),
                "departure": _time(problem, visit.departure),
                "wait": visit.wait,
                "lateness": visit.lateness,
                "marker-color": colour,
            }
            yield visit.node, facts
    for kind, reasons in (("unserved", plan.unserved), ("skipped", plan.skipped)):
        for node, reason in reasons.items():
            yield node, {"kind": kind, "reason": reason, "marker-color": words.ALERT}


def _with_extra(problem: Problem, node: int, facts: Json) -> Json:
    """Adds the id and the user's own columns. A column named like one of ours gets a prefix."""
    facts = {"id": problem.ids[node], **facts}
    if other := other_end(problem, node, {}):
        facts["ships_to" if other.is_delivery else "ships_from"] = problem.ids[other.node]
    for name, cells in problem.extra.items():
        while name in facts or name in _NOT_ON_EVERY_PLACE:
            name = f"extra_{name}"
        facts[name] = cells[node]
    return facts
