"""VROOM's output, in whole seconds and metres: made from tours or a plan, and read as a plan."""

from __future__ import annotations

import math
import re
from collections.abc import Sequence

from ..._model.changes import Slot
from ..._model.errors import InputError, placed
from ..._model.plan import Plan, Route
from ..._model.problem import Problem
from ..._model.result import Result
from ..json.document import dump, parse
from ..routes import Routes
from .entries import STEP_KINDS, TASK_KINDS, Vehicle
from .members import Members
from .names import node_id, split_name
from .problem import midnight
from .recovered import request_of
from .request import Call, Request, Tour
from .route import TIMES, Json, about, carried, route_json, summed

_TELLTALE = re.compile(r'"(?:steps|unassigned)"\s*:|"code"\s*:\s*\d')


def looks_like_vroom_plan(text: str) -> bool:
    return '"format_version"' not in text and _TELLTALE.search(text) is not None


def solution(
    request: Request, tours: Sequence[Tour], *, finish_early: bool, measured: bool
) -> Json:
    """`measured` adds the distances, of each route whose profile has some."""
    known = {name for name, one in request.travel.matrices.items() if "distances" in one}
    routes = [
        route_json(
            request,
            tour,
            finish_early=finish_early,
            measured=measured and tour.vehicle.profile in known,
        )
        for tour in tours
    ]
    served = dict.fromkeys(task for tour in tours for task in tour.tasks)
    left = [task for task in request.tasks if task not in served]
    totals = (*TIMES, "duration", "priority", *["distance"] * (measured and bool(known)))
    summary = {
        "cost": sum(route["cost"] for route in routes),
        "routes": len(routes),
        "unassigned": len(left),
        **carried(request, list(served)),
        **{key: sum(route.get(key, 0) for route in routes) for key in totals},
        "violations": summed(one for route in routes for one in route["violations"]),
        "computing_times": {"loading": 0, "solving": 0, "routing": 0},
    }
    unassigned = [about(task, task.place) | {"type": task.kind} for task in left]
    return {"code": 0, "summary": summary, "unassigned": unassigned, "routes": routes}


def tour_of(request: Request, route: Route, driver: Vehicle) -> Tour:
    """A route of the request's problem, driven by that vehicle."""
    tasks = {task.node: task for task in request.tasks}
    calls = [Call(tasks[node]) for node in route.stops]
    for rest in reversed(route.breaks):
        calls.insert(rest.after, Call(driver.breaks[rest.index]))
    return Tour(driver, [Call(None), *calls, Call(None)])


def vroom_json(item: Plan | Result) -> str:
    """A route keeps its departure, unless it breaks a limit: then it is timed as by `vroom -c`."""
    plan = item.plan if isinstance(item, Result) else item
    request, zero = request_of(plan.problem), midnight(plan.problem.date)
    for broken in plan.violations:
        if broken.kind in ("road", "fleet"):
            raise InputError(f"VROOM's format cannot say that {broken}: write a plain .json")
    tours = [tour_of(request, route, request.vehicles[route.vehicle_type]) for route in plan.routes]
    for index in set(range(len(tours))) - {broken.route for broken in plan.violations}:
        leaves = max(zero + 60 * plan.routes[index].departure, 0.0)
        tours[index].calls[0] = Call(None, (leaves, leaves))
    document = solution(request, tours, finish_early=False, measured=True)
    if isinstance(item, Result):
        document["summary"]["computing_times"]["solving"] = round(1000 * item.elapsed)
    return dump(document)


def read_vroom_plan(problem: Problem, text: str) -> Routes:
    """A solution's routes, or the `steps` of an input's vehicles. Both are matched by id."""
    document = Members(parse(text, "plan"))
    if document.whole("code"):
        raise InputError(f"VROOM found no plan: {document.get('error', str, ''):.200}")
    planned = document.has("vehicles") and not document.has("routes")
    if (listed := document.get("vehicles" if planned else "routes", list)) is None:
        raise InputError("VROOM's solution needs routes, a list")
    nodes = {str(problem.ids[node]): node for node in problem.customers}
    names = enumerate(split_name(one.name) for one in problem.fleet)
    types = {name[0]: index for index, name in names if name}
    routes, zero = Routes(problem), midnight(problem.date)
    for number, given in enumerate(listed, 1):
        with placed(f"route {number}"):
            route, stops = Members(given), []
            if (vehicle := route.id("id" if planned else "vehicle")) not in types:
                raise InputError(f"the problem has no vehicle with id {vehicle}")
            if (steps := route.get("steps", list, [] if planned else None)) is None:
                raise InputError("it needs steps, a list")
            for step in map(Members, steps):
                if (kind := step.get("type", str)) not in STEP_KINDS:
                    raise InputError(f"a step cannot be of type {kind!r:.60}")
                if kind not in TASK_KINDS:
                    continue
                task = node_id(
                    (kind, step.id("job" if step.has("job") and not step.has("id") else "id"))
                )
                start = step.whole("arrival", math.nan) + step.whole("waiting_time") - zero
                routes.filed.append(Slot(task, number, None if math.isnan(start) else start / 60))
                if str(task) in nodes:
                    stops.append(nodes[str(task)])
                else:
                    routes.cancelled.append(task)
            routes.add(f"route {number}", stops, types[vehicle], number)
    return routes
