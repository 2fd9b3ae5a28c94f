"""VROOM's solution file, in whole seconds and metres: written from a plan, and read as one."""

from __future__ import annotations

import json
import math
import re
from collections.abc import Iterator
from typing import Any

import numpy as np

from ..._model.changes import Slot
from ..._model.errors import InputError, placed
from ..._model.plan import Plan, Route
from ..._model.problem import Problem
from ..._model.result import Result
from ..json.document import dump, parse
from ..routes import Routes
from .entries import Members, split_name, whole
from .problem import midnight

_TELLTALE = re.compile(r'"(?:steps|unassigned)"\s*:|"code"\s*:\s*\d')
_TIMES = ("setup", "service", "duration", "waiting_time")
# What the reader keeps in a problem's extra columns, for the solution to repeat.
_NUMBER = r"-?(?:0|[1-9][0-9]*)\.?[0-9]*(?<!\.)(?:e[-+][0-9]+)?"
_ECHOED = {
    "priority": "[0-9]{1,3}",
    "location_index": "0|[1-9][0-9]{0,9}",
    "location": rf"\[{_NUMBER}, {_NUMBER}\]",
}
_CAUSES = {
    "capacity": "load",
    "window": "delay",
    "shift": "delay",
    "break": "missing_break",
    "stops": "max_tasks",
    "travel": "max_travel_time",
    "distance": "max_distance",
}


def looks_like_vroom_plan(text: str) -> bool:
    return '"format_version"' not in text and _TELLTALE.search(text) is not None


def check_vroom(problem: Problem) -> None:
    """Refuse a problem whose plans VROOM's format cannot state."""
    numbered = all(isinstance(problem.ids[node], int) for node in problem.customers) and all(
        split_name(one.name) and one.count == 1 and not one.reload_depots for one in problem.fleet
    )
    durations = [problem.duration, *(one.duration for one in problem.profiles.values())]
    timed = all(one is not None for one in durations)
    echoed = all(
        re.fullmatch(pattern, cell)
        for column, pattern in _ECHOED.items()
        for cell in filter(None, problem.extra.get(column, ()))
    )
    if not (numbered and timed and echoed and problem.clock):
        raise InputError(
            "a .vroom.json file needs a problem that was read from VROOM's input: "
            "for this one, write a plain .json"
        )


def vroom_json(item: Plan | Result) -> str:
    plan = item.plan if isinstance(item, Result) else item
    problem = plan.problem
    check_vroom(problem)
    for broken in plan.violations:
        if broken.kind in ("road", "fleet"):
            raise InputError(f"VROOM's format cannot say that {broken}: write a plain .json")
    routes = [_route(plan, index) for index in range(len(plan.routes))]
    unassigned = [
        {"id": problem.ids[node], "type": "job", **_about(problem, node)}
        for node in sorted(plan.unserved | plan.skipped)
    ]
    totals = ("cost", *_TIMES, "priority", *["distance"] * (problem.distance is not None))
    summary: dict[str, Any] = {key: sum(one.get(key, 0) for one in routes) for key in totals}
    summary |= {"routes": len(routes), "unassigned": len(unassigned)}
    summary |= _carried(problem, [node for route in plan.routes for node in route.stops])
    summary["violations"] = _causes(plan)
    solving = round(1000 * item.elapsed) if isinstance(item, Result) else 0
    summary["computing_times"] = {"loading": 0, "solving": solving, "routing": 0}
    return dump({"code": 0, "summary": summary, "unassigned": unassigned, "routes": routes})


def read_vroom_plan(problem: Problem, text: str) -> Routes:
    """Jobs and vehicles are matched by id. The times and breaks are worked out afresh."""
    document = Members(parse(text, "plan"))
    if document.whole("code"):
        raise InputError(f"VROOM found no plan: {document.get('error', str, ''):.200}")
    if (listed := document.get("routes", list)) is None:
        raise InputError("VROOM's solution needs routes, a list")
    nodes = {str(problem.ids[node]): node for node in problem.customers}
    types = {split_name(one.name).get("id"): index for index, one in enumerate(problem.fleet)}
    routes, zero = Routes(problem), midnight(problem.date)
    for number, given in enumerate(listed, 1):
        with placed(f"route {number}"):
            route, stops = Members(given), []
            if (vehicle := whole("vehicle", route.given.get("vehicle"), 2**64)) not in types:
                raise InputError(f"the problem has no vehicle with id {vehicle}")
            if (steps := route.get("steps", list)) is None:
                raise InputError("it needs steps, a list")
            for step in map(Members, steps):
                if (kind := step.get("type", str)) not in ("start", "job", "break", "end"):
                    raise InputError(f"a step of type {kind!r:.60} is not supported")
                if kind != "job":
                    continue
                job = whole("a job's id", step.given.get("id", step.given.get("job")), 2**64)
                start = step.whole("arrival", math.nan) + step.whole("waiting_time") - zero
                routes.filed.append(Slot(job, number, None if math.isnan(start) else start / 60))
                if str(job) in nodes:
                    stops.append(nodes[str(job)])
                else:
                    routes.cancelled.append(job)
            routes.add(f"route {number}", stops, types[vehicle], number)
    return routes


def _route(plan: Plan, index: int) -> dict[str, Any]:
    problem, route = plan.problem, plan.routes[index]
    steps = list(_steps(problem, route))
    for step, node in zip((one for one in steps if one["type"] == "job"), route.stops, strict=True):
        step["violations"] = _causes(plan, index, node)
    name = split_name(problem.fleet[route.vehicle_type].name)
    return {
        "vehicle": name.pop("id"),
        **name,
        "cost": _rounded(route.cost),
        **_carried(problem, list(route.stops)),
        **{key: sum(step[key] for step in steps) for key in _TIMES if key != "duration"},
        **{key: steps[-1][key] for key in ("duration", "distance") if key in steps[-1]},
        "priority": sum(int(_cell(problem, "priority", node) or 0) for node in route.stops),
        "violations": _causes(plan, index),
        "steps": steps,
    }


def _steps(problem: Problem, route: Route) -> Iterator[dict[str, Any]]:
    """Without a start or an end, VROOM has a step for it at the first or the last job."""
    vehicle = problem.fleet[route.vehicle_type]
    roads = problem if vehicle.profile is None else problem.profiles[vehicle.profile]
    assert roads.duration is not None
    zero, loads, driven, length = midnight(problem.date), route.start_loads, 0.0, 0.0

    def step(kind: str, about: dict[str, Any], *times: float) -> dict[str, Any]:
        """`times` are the arrival, and the ends of the wait, the set-up and the service."""
        marks = [_rounded(60 * time) for time in times + times[-1:] * (4 - len(times))]
        spans = np.diff(marks).tolist()
        return {
            "type": kind,
            **about,
            **dict(zip(("waiting_time", "setup", "service"), spans, strict=True)),
            **({"load": list(map(_rounded, loads))} if _has_loads(problem) else {}),
            "arrival": zero + marks[0],
            "duration": _rounded(60 * driven),
            **({} if roads.distance is None else {"distance": _rounded(1000 * length)}),
            "violations": [],
        }

    def where(depot: int | None, job: int) -> dict[str, Any]:
        free = depot is None or str(problem.ids[depot]).startswith("anywhere")
        return _location(problem, job if free or depot is None else depot)

    yield step("start", where(route.start_depot, route.stops[0]), route.departure)
    here, now = route.start_depot, route.departure
    for served, there in enumerate((*route.stops, route.end_depot)):
        minutes = 0.0 if there is None else roads.duration[here, there] / vehicle.speed_factor
        km = 0.0 if there is None or roads.distance is None else roads.distance[here, there]
        left, ends = minutes, (driven + minutes, length + km)
        for rest in (rest for rest in route.breaks if rest.after == served):
            part = min(left, max(rest.start - now, 0.0))
            left, driven, length = left - part, driven + part, length + km * part / (minutes or 1)
            about = split_name(vehicle.breaks[rest.index].name) or {"id": rest.index + 1}
            yield step("break", about, now + part, rest.start, rest.start, rest.end)
            now = rest.end
        driven, length = ends
        if served < len(route.stops):
            visit = route.visits[served]
            here, now, loads = visit.node, visit.departure, visit.loads
            about = {"id": visit.id, "job": visit.id, **_about(problem, here)}
            yield step("job", about, visit.arrival, visit.start, visit.start + visit.setup, now)
    yield step("end", where(route.end_depot, here), route.end)


def _about(problem: Problem, node: int) -> dict[str, Any]:
    description = _cell(problem, "description", node)
    return ({"description": description} if description else {}) | _location(problem, node)


def _location(problem: Problem, node: int) -> dict[str, Any]:
    cells = {key: _cell(problem, key, node) for key in ("location", "location_index")}
    place = {key: json.loads(cell) for key, cell in cells.items() if cell}
    if problem.coords is not None:
        place["location"] = problem.coords[node, ::-1].tolist()
    return place


def _cell(problem: Problem, column: str, node: int) -> str:
    return problem.extra[column][node] if column in problem.extra else ""


def _carried(problem: Problem, nodes: list[int]) -> dict[str, list[int]]:
    if not _has_loads(problem):
        return {}
    fields = {"delivery": problem.delivery, "amount": problem.delivery, "pickup": problem.pickup}
    return {
        key: list(map(_rounded, loads.reshape(problem.size, -1)[nodes].sum(axis=0)))
        for key, loads in fields.items()
    }


def _has_loads(problem: Problem) -> bool:
    return problem.fleet[0].capacity != math.inf


def _causes(plan: Plan, route: int | None = None, node: int | None = None) -> list[dict[str, str]]:
    kinds = (
        _CAUSES.get(one.kind, one.kind)
        for one in plan.violations
        if route in (None, one.route) and node in (None, one.node)
    )
    return [{"cause": kind} for kind in dict.fromkeys(kinds)]


def _rounded(value: float) -> int:
    return math.floor(value + 0.5 + 1e-6)
