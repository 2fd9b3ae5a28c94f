"""The JSON plan file. All of a plan is written. Its routes are read, and priced afresh."""

from __future__ import annotations

import dataclasses
import math
from collections.abc import Iterator
from typing import Any

from ..._model.changes import Slot
from ..._model.clock import show_time
from ..._model.errors import InputError, placed
from ..._model.plan import Costs, Plan, Route, Visit
from ..._model.problem import Problem
from ..._model.result import Result
from ..._pricing.under_way.journeys import type_named
from ..routes import Routes, composed, stored_settings
from . import document as json_text
from . import journeys
from .document import as_id, expect, integral
from .former_ids import update_ids

_SEARCH = ("algorithm", "seed", "iterations", "elapsed", "stopped_by")


def plan_json(item: Plan | Result) -> str:
    """Strict JSON: a figure that is infinite, as over a missing road, is null."""
    return json_text.dump(plan_document(item))


def plan_document(item: Plan | Result) -> dict[str, Any]:
    """What the file holds, as plain dicts and lists."""
    plan = item.plan if isinstance(item, Result) else item
    problem = plan.problem
    version = 3 if plan.now is not None or plan.costs.custom else 2 if problem.day_rules else 1
    document = json_text.header("plan", version) | {
        "problem": problem.name,
        "cost": plan.cost,
        "feasible": plan.feasible,
        "costs": _costs(plan.costs),
        "distance": plan.distance,
        "load_names": problem.load_names,
        "unserved": _left_out(problem, plan.unserved),
        "skipped": _left_out(problem, plan.skipped),
        "violations": [
            dataclasses.asdict(one) | {"id": None if one.node is None else problem.ids[one.node]}
            for one in plan.violations
        ],
        "notes": plan.notes,
        "settings": stored_settings(problem),
        "routes": [_route(problem, *pair) for pair in zip(plan.routes, plan.numbers, strict=True)],
    }
    if plan.now is not None:
        document["under_way"] = journeys.under_way(plan)
    if plan.changes is not None:
        document["changes"] = dataclasses.asdict(plan.changes)
    if isinstance(item, Result):
        document["search"] = {key: getattr(item, key) for key in _SEARCH}
    return dict(_finite(document))


def read_plan_json(problem: Problem, text: str) -> Routes:
    """Customers are matched by id and vehicle types by name, so the problem may have changed."""
    document = json_text.load(text, "plan")
    nodes = {form(one): node for form in (composed, str) for node, one in enumerate(problem.ids)}
    routes, depots = Routes(problem), set(problem.depots)
    if document.get("settings") is not None:
        routes.settings = expect("settings", document["settings"], dict, "an object")
    if (under_way := document.get("under_way")) is not None:
        with placed("under_way"):
            journeys.read_under_way(routes, under_way)
    listed = expect("routes", document.get("routes"), list, "a list")
    update_ids(problem, listed)
    names = {str(route.get("vehicle_name")) for route in listed if isinstance(route, dict)}
    for index, route in enumerate(listed, 1):
        with placed(f"route {index}"):
            members = route if isinstance(route, dict) else {"stops": route}
            number = integral(members.get("number"))
            if number is not None:
                expect("number", number, int, "a whole number")
            stops = []
            for one, start in _calls(members):
                node = nodes.get(str(one), nodes.get(composed(one)))
                if node is None:
                    routes.cancelled.append(one)
                else:
                    stops.append(node)
                if node not in depots:
                    known = one if node is None else problem.ids[node]
                    routes.filed.append(Slot(known, number or index, start))
            for depot, _ in _reloads(members):
                if nodes.get(str(depot), nodes.get(composed(depot))) not in depots:
                    raise InputError(f"the problem has no depot with id {depot!r:.80}")
            if stops:
                kind = _type(problem, members, names)
                gone, kind = (kind, None) if isinstance(kind, str) else (None, kind)
                routes.add(f"route {index}", stops, kind, number or index, gone=gone)
            if under_way is None and (journey := journeys.as_filed(members, number or index)):
                routes.keep(journey)
    return routes


def _calls(route: dict[str, Any]) -> list[tuple[str | int, float | None]]:
    """The id of each stop and reload in order, and when the file says that a stop is served."""
    calls = []
    for stop in expect("stops", route.get("stops"), list, "a list"):
        members = stop if isinstance(stop, dict) else {"id": stop}
        start = members.get("start")
        timed = type(start) in (int, float) and abs(start or 0) < 1e100
        calls.append((as_id("a stop's id", members.get("id")), start if timed else None))
    stops = len(calls)
    for depot, after in reversed(sorted(_reloads(route), key=lambda reload: reload[1])):
        if not 0 <= after <= stops:
            raise InputError(f"a reload comes after {after} stops, but the route has {stops}")
        calls.insert(after, (depot, None))
    return calls


def _reloads(route: dict[str, Any]) -> Iterator[tuple[str | int, int]]:
    for reload in expect("reloads", route.get("reloads") or [], list, "a list"):
        members = expect("a reload", reload, dict, "an object")
        after = expect("a reload's after", integral(members.get("after")), int, "a whole number")
        yield as_id("a reload's depot", members.get("depot")), after


def _costs(costs: Costs) -> dict[str, float]:
    parts = dataclasses.asdict(costs)
    return {part: cost for part, cost in parts.items() if cost or part != "custom"}


def _left_out(problem: Problem, reasons: dict[int, str]) -> list[dict[str, Any]]:
    return [{"id": problem.ids[node], "node": node, "reason": why} for node, why in reasons.items()]


def _route(problem: Problem, route: Route, number: int) -> dict[str, Any]:
    day = {
        "travel": route.travel,
        "reloads": [
            dataclasses.asdict(one)
            | {"depot": problem.ids[one.depot], "node": one.depot}
            | _clock(problem, one, "arrival", "departure")
            for one in route.reloads
        ],
        "breaks": [
            dataclasses.asdict(one) | _clock(problem, one, "start", "end") for one in route.breaks
        ],
    }
    return {
        "number": number,
        "vehicle_type": route.vehicle_type,
        "vehicle_name": problem.fleet[route.vehicle_type].name,
        "start_depot": problem.ids[route.start_depot],
        "end_depot": None if route.end_depot is None else problem.ids[route.end_depot],
        "departure": route.departure,
        "end": route.end,
        **_clock(problem, route, "departure", "end"),
        "distance": route.distance,
        "duration": route.duration,
        "start_loads": route.start_loads,
        "cost": route.cost,
        "costs": _costs(route.costs),
        **day,
        "stops": [_stop(problem, visit) for visit in route.visits],
    }


def _stop(problem: Problem, visit: Visit) -> dict[str, Any]:
    figures = {field.name: getattr(visit, field.name) for field in dataclasses.fields(visit)}
    clock = _clock(problem, visit, "arrival", "start", "departure")
    return {"id": visit.id, **figures, "load": visit.load, **clock}


def _clock(problem: Problem, item: object, *keys: str) -> dict[str, Any]:
    if not problem.clock:
        return {}
    return {"clock": {key: show_time(problem, getattr(item, key)) for key in keys}}


def _finite(value: Any) -> Any:
    if isinstance(value, dict):
        return {key: _finite(one) for key, one in value.items()}
    if isinstance(value, list | tuple):
        return [_finite(one) for one in value]
    return None if isinstance(value, float) and not math.isfinite(value) else value


def _type(problem: Problem, route: dict[str, Any], names: set[str]) -> int | str | None:
    """The route's type, or the name of one that is gone. The file's only type may be renamed."""
    fleet, name = problem.fleet, route.get("vehicle_name")
    index: int | None = integral(route.get("vehicle_type"))
    if len(fleet) == 1 and not (name and fleet[0].name and (len(names) > 1 or index)):
        return 0
    if name:
        name = expect("vehicle_name", name, str, "text")
        found = type_named(problem, name, index, route.get("start_depot"))
        return name if found is None else int(found)
    if index is not None and (type(index) is not int or not 0 <= index < len(fleet)):
        raise InputError(f"vehicle_type must be from 0 to {len(fleet) - 1}, not {index!r:.60}")
    return index
