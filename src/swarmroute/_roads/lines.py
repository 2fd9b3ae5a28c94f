"""The lines that a plan's routes drive.

A problem names the sources of its matrices, but it may have come out of anybody's file. So a
source is asked only if the user has chosen it, in this process, for these very places.
"""

from __future__ import annotations

import itertools
import threading

import numpy as np

from .._model.checks import Floats
from .._model.plan import Plan, Route
from .._model.problem import Problem
from . import cache
from .engine import Engine, TooBig
from .progress import report

_MOST_ALLOWED = 256
_allowed: dict[tuple[str, str], dict[str, tuple[Engine, Floats]]] = {}  # then by profile
_changing = threading.Lock()


def rounded(places: Floats) -> Floats:
    """Positions as OSRM keeps them: to six decimals, which is about 10 cm."""
    return np.round(places, 6) + 0.0  # the sum turns -0.0 into 0.0


def allow(engine: Engine, profiles: list[str], places: Floats, stops: Floats) -> None:
    """Record that the user has sent these places to this source. Vehicles halt at `stops`."""
    key = engine.text, cache.digest(rounded(places))
    with _changing:
        _allowed[key] = _allowed.pop(key, {}) | dict.fromkeys(profiles, (engine, stops))
        if len(_allowed) > _MOST_ALLOWED:
            del _allowed[next(iter(_allowed))]


def driven(plan: Plan) -> list[list[Floats] | None]:
    """For each route, each leg as rows of (latitude, longitude), from place to place.

    A route has None if it is not on roads, or if its source may not be asked and the cache does
    not have it. A leg with no road is straight.
    """
    problem = plan.problem
    if not problem.roads or problem.coords is None or not problem.geographic:
        return [None] * len(plan.routes)
    places = rounded(problem.coords)
    which = cache.digest(places)
    found = []
    for route in plan.routes:
        found.append(_route_legs(problem, route, places, which))
        report("Asking for the roads driven", len(found), len(plan.routes))
    return found


def joined(legs: list[Floats]) -> Floats:
    """One line, of legs that each start where the last one ended."""
    return np.vstack([legs[0], *(leg[1:] for leg in legs[1:])])


def path_of(problem: Problem, route: Route) -> list[int]:
    """The route's nodes in driving order, with its depots and those that it reloads at.

    A depot that is no distance from the first stop, wherever it lies, stands for a vehicle that
    starts there. That stop then takes its place.
    """
    end = [] if route.end_depot is None else [route.end_depot]
    path = [route.start_depot, *route.path, *end]
    if _lengths(problem, route, path[:2])[0] == 0:
        path[0] = path[1]
    return path


def _route_legs(problem: Problem, route: Route, places: Floats, which: str) -> list[Floats] | None:
    profile = problem.fleet[route.vehicle_type].profile or ""
    source = problem.roads.get(profile, problem.roads.get(""))
    if source is None:
        return None
    path = path_of(problem, route)
    points, lengths = places[path], _lengths(problem, route, path)
    # With the lengths in its name, a file does not outlive the map that it was drawn on.
    file = cache.folder("lines") / f"{cache.digest(source, points, lengths)}.npz"
    if cached := cache.load(file, "corners", "cuts"):
        return np.split(*cached)
    if (allowed := _allowed.get((source, which))) is None:
        return None
    # A format may have a name for the profile that the problem keeps as its default.
    default = [found for name, found in allowed.items() if name not in problem.roads]
    engine, stops = allowed.get(profile) or (default or list(allowed.values()))[-1]
    roads = along(engine, stops[path], np.isfinite(lengths).tolist())
    legs = [np.vstack([points[leg], road, points[leg + 1]]) for leg, road in enumerate(roads)]
    cuts = np.cumsum([len(leg) for leg in legs])[:-1]
    cache.store(file, {"corners": np.vstack(legs), "cuts": cuts})
    return legs


def _lengths(problem: Problem, route: Route, path: list[int]) -> Floats:
    """Each leg's entry in the vehicle's matrix, or 1 if there is no matrix."""
    own = problem.profiles.get(problem.fleet[route.vehicle_type].profile or "")
    matrices = (own.distance, own.duration) if own else ()
    for matrix in (*matrices, problem.distance, problem.duration):
        if matrix is not None:
            return np.array(matrix[path[:-1], path[1:]])
    return np.ones(len(path) - 1)


def along(engine: Engine, points: Floats, has_road: list[bool]) -> list[Floats]:
    """The road from each point to the next. A stretch is one request, if the server takes it."""
    roads: list[Floats] = []
    while len(roads) < len(has_road):
        first = len(roads)
        count = len(list(itertools.takewhile(bool, has_road[first : first + engine.stretch - 1])))
        try:
            roads += engine.legs(points[first : first + count + 1]) if count else [points[:0]]
        except TooBig:
            if count == 1:
                raise engine.error("the server finds even two points too many") from None
            engine.stretch = count // 2 + 1
    return roads
