"""What VROOM does with its input, for `swarmroute-vroom` and the server alike."""

from __future__ import annotations

import math
import time
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any

import numpy as np

from ._files.vroom.entries import Vehicle
from ._files.vroom.geometry import polyline
from ._files.vroom.members import Members
from ._files.vroom.problem import problem_of
from ._files.vroom.request import Request, Tour, alike, given_tours, read_request
from ._files.vroom.route import Json
from ._files.vroom.solution import solution, tour_of
from ._files.vroom.travel import Places, ask_roads, complete
from ._model.errors import InputError
from ._model.plan import Plan
from ._model.problem import Problem
from ._model.result import Interrupted
from ._pricing.evaluate import evaluate
from ._roads import cache
from ._search.solver import Solver

if TYPE_CHECKING:
    from ._roads.matrices import Roads

MOST_EXPLORE = 5
# However long the loading took, the search keeps this share of the limit.
_LEAST_SEARCH_SHARE = 0.25


@dataclass(frozen=True)
class Options:
    """VROOM's flags. `limit` counts from `started`, and `roads` is as `read` takes it."""

    started: float
    plan_mode: bool = False
    geometry: bool = False
    limit: float | None = None
    threads: int = 1
    explore: int = MOST_EXPLORE
    roads: Any = None
    gap: float = 35_000.0

    @classmethod
    def now(cls) -> Options:
        return cls(time.monotonic())


def code_of(error: InputError) -> int:
    """VROOM's code for it: 3 if the router is at fault, and 2 for the input."""
    return 3 if error.field == "roads" else 2


def answer(given: Json, options: Options, stopped: Callable[[], bool] = bool) -> Json:
    """VROOM's output. Once `stopped` returns true, or on Ctrl-C, it has the best plan so far."""
    request, places = read_request(Members(given, strict=True))
    if not request.tasks:
        raise InputError("there is no task: give jobs or shipments")
    tours = given_tours(request)
    measured = _load_matrices(request, places, options)
    groups, problem = alike(request.vehicles), None
    if not options.plan_mode:
        types = Request(request.tasks, [group[0] for group in groups], request.travel)
        problem = problem_of(types, places, list(map(len, groups)), required=True)
    times = {"loading": _since(options.started)}
    started = time.monotonic()
    if problem is not None:
        plan = _search(problem, _initial(problem, groups, tours), options, stopped)
        tours = _handed_out(request, groups, plan)
    times["solving"] = _since(started)
    document = solution(request, tours, finish_early=not options.plan_mode, measured=measured)
    started = time.monotonic()
    for tour, route in zip(tours, document["routes"], strict=True):
        if options.geometry:
            route["geometry"] = _geometry(request, places, tour, options.roads)
    document["summary"]["computing_times"] = times | {"routing": _since(started)}
    return document


def sources_for(roads: Any, profiles: Iterable[str]) -> dict[str, str]:
    """Each profile's source of roads, among those that the program was started with."""
    from ._roads.sources import entries

    known, chosen = dict(entries(roads or ())), {}
    for name in profiles:
        key = name if name in known else ""
        if key not in known:
            raise InputError(f"no router is set up for the profile {name!r:.60}")
        chosen[key] = known[key]
    return chosen


def _since(started: float) -> int:
    return int(1000 * (time.monotonic() - started))


def _load_matrices(request: Request, places: Places, options: Options) -> bool:
    """Returns whether the output has distances."""

    def router(places: Places, profiles: list[str]) -> Roads:
        places.on_globe("the roads")
        with cache.unused():  # as in VROOM, a router's live traffic counts, and nothing is kept
            found = ask_roads(places, profiles, sources_for(options.roads, profiles), options.gap)
        for seconds in found.seconds.values():
            for start, end in np.argwhere(np.isinf(seconds))[:1].tolist():
                cause = f"no road leads from {places.labels[start]} to {places.labels[end]}"
                raise InputError(cause, field="roads")
        return found

    def measured(one: Vehicle) -> bool:
        return options.geometry or bool(one.per_km)

    if options.geometry:
        places.on_globe("the geometry")
        sources_for(options.roads, request.travel.matrices)
    filed = any("distances" in one for one in request.travel.matrices.values())
    complete(request.travel, places, request.vehicles, router if options.roads else None, measured)
    return filed or any(map(measured, request.vehicles))


def _search(
    problem: Problem, initial: Plan | None, options: Options, stopped: Callable[[], bool]
) -> Plan:
    effort = _effort(len(problem.customers), options)
    try:
        solver = Solver(problem, **effort, threads=max(options.threads, 1))
        if initial is not None:  # as `initial`, its tasks would be promised a place in the plan
            solver.offer(initial)
        return solver.run(lambda _: stopped()).plan
    except Interrupted as interrupt:
        return interrupt.result.plan


def _handed_out(request: Request, groups: Sequence[list[Vehicle]], plan: Plan) -> list[Tour]:
    """Each route goes to the next free vehicle of its type. The tours follow the input's order."""
    free = list(map(iter, groups))
    routes = {next(free[route.vehicle_type]): route for route in plan.routes}
    return [tour_of(request, routes[one], one) for one in request.vehicles if one in routes]


def _effort(tasks: int, options: Options) -> dict[str, Any]:
    """Without a limit the run is counted, and so repeats. A limit is a cap, as it is in VROOM."""
    share = 2.0 ** (min(options.explore, MOST_EXPLORE) - MOST_EXPLORE)
    if options.limit is None:
        return {"max_iterations": math.ceil(share * min(16 + tasks**2 / 400, 1000))}
    left = options.limit - (time.monotonic() - options.started)
    enough = share * (0.1 + tasks**2 / 2000)
    return {"time_limit": min(max(left, _LEAST_SEARCH_SHARE * options.limit), enough)}


def _initial(problem: Problem, groups: list[list[Vehicle]], tours: Sequence[Tour]) -> Plan | None:
    """The routes in the vehicles' steps, which must keep every limit. Their breaks may move."""
    if not (tours := [tour for tour in tours if tour.tasks]):
        return None
    routes = [[task.node for task in tour.tasks] for tour in tours]
    plan = evaluate(problem, routes, [groups.index([tour.vehicle]) for tour in tours])
    for broken in plan.violations:
        vehicle = tours[broken.route or 0].vehicle
        raise InputError(f"the steps of vehicle {vehicle.id} cannot be driven: {broken}")
    return plan


def _geometry(request: Request, places: Places, tour: Tour, roads: Any) -> str:
    from ._roads.lines import along
    from ._roads.sources import engines, serving

    vehicle = tour.vehicle
    engine = serving(engines(sources_for(roads, [vehicle.profile])), vehicle.profile)
    assert engine is not None
    stops = request.travel.stops.get(vehicle.profile, places.degrees())
    assert stops is not None
    path = [node for node in tour.nodes if node is not None]
    points = stops[path if len(path) > 1 else path * 2]
    line = np.vstack(along(engine, points, [True] * (len(points) - 1)))
    moved = np.r_[True, np.diff(line, axis=0).any(axis=1)]
    return polyline(line[moved] if moved.sum() > 1 else line[[0, 0]])
