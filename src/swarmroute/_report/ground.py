"""A plan laid out flat: what the page's map and the pictures both draw."""

from __future__ import annotations

import math
from dataclasses import dataclass

import numpy as np

from .._model.checks import Floats
from .._model.errors import InputError
from .._model.plan import Plan, Route
from .._roads.lines import driven, joined, path_of
from . import words

KM_PER_DEGREE = 111.195
_GOLDEN_ANGLE = math.pi * (3 - math.sqrt(5))
# A place on no route is shown if it is within this many times the routes' extent of them, or
# within twice as many times the distance of the median place from their middle.
_REACH = 1.5


@dataclass(frozen=True)
class Track:
    """A route's line: to the first stop, between the stops, and back, which may be empty."""

    out: Floats
    way: Floats
    back: Floats
    stops: list[int]  # where on `way` each stop is

    @property
    def whole(self) -> Floats:
        return joined([self.out, self.way, self.back])


@dataclass(frozen=True)
class Ground:
    """All in (x, y). A unit of y is `aspect` times as long on the ground as a unit of x."""

    points: Floats
    tracks: list[Track]
    aspect: float
    corners: Floats  # the lowest and the highest (x, y) to show
    outside: frozenset[int]  # nodes that would shrink the routes to a dot, and are not shown
    remarks: tuple[str, ...]  # what a reader must be told of the lines and of those nodes
    on_roads: bool

    def lane(self, index: int) -> tuple[float, float]:
        """How far to shift a route, in line widths, so that others on its street do not hide it."""
        if not self.on_roads or len(self.tracks) == 1:
            return 0.0, 0.0
        angle = index * _GOLDEN_ANGLE + 0.5
        return 1.2 * math.cos(angle), 1.2 * math.sin(angle)


def lay_out(plan: Plan) -> Ground:
    problem = plan.problem
    if problem.coords is None:
        raise InputError("a map needs coordinates, and this problem has only matrices")
    visited = sorted({node for route in plan.routes for node in path_of(problem, route)})
    flatten = _Flattener(problem.coords[visited or slice(None)], geographic=problem.geographic)
    points, roads = flatten(problem.coords), driven(plan)
    tracks = [
        _track(route, path_of(problem, route), points, legs and [flatten(leg) for leg in legs])
        for route, legs in zip(plan.routes, roads, strict=True)
    ]
    drawn = np.vstack([track.whole for track in tracks] or [points])
    low, high = drawn.min(axis=0), drawn.max(axis=0)
    stretch = np.array([1, flatten.aspect])
    usual = np.median(np.abs((points - (low + high) / 2) * stretch).max(axis=1))
    reach = (_REACH * max(((high - low) * stretch).max(), 2 * usual) or math.inf) / stretch
    near = ((points >= low - reach) & (points <= high + reach)).all(axis=1)
    shown = np.vstack([low, high, points[near]])
    corners = np.array([shown.min(axis=0), shown.max(axis=0)])
    outside = np.flatnonzero(~near).tolist()
    on_roads = [legs is not None for legs in roads]
    remarks = (*_on_lines(plan, on_roads), *_on_outside(plan, outside))
    return Ground(
        points,
        tracks,
        flatten.aspect,
        corners,
        frozenset(outside),
        remarks,
        any(on_roads),
    )


class _Flattener:
    """Longitudes run on past 180, so that places on both sides of that meridian stay together."""

    def __init__(self, coords: Floats, *, geographic: bool) -> None:
        self.geographic, self.aspect, self.centre = geographic, 1.0, 0.0
        if geographic:
            lat, lon = coords.T
            lon = lon % 360 if np.ptp(lon % 360) < np.ptp(lon) - 1e-6 else lon
            self.centre = (lon.min() + lon.max()) / 2
            self.aspect = 1 / max(math.cos(math.radians((lat.min() + lat.max()) / 2)), 0.01)

    def __call__(self, coords: Floats) -> Floats:
        if not self.geographic:
            return coords
        lat, lon = coords.T
        return np.column_stack([lon - 360 * np.round((lon - self.centre) / 360), lat])


def _track(route: Route, path: list[int], points: Floats, legs: list[Floats] | None) -> Track:
    line, reached = points[path], list(range(1, len(path)))
    if legs is not None:
        line, reached = joined(legs), np.cumsum([len(leg) - 1 for leg in legs]).tolist()
    customers = set(route.stops)
    stops = [at for node, at in zip(path[1:], reached, strict=True) if node in customers]
    first, last = stops[0], stops[-1]
    back = line[:0] if route.end_depot is None else line[last:]
    return Track(line[: first + 1], line[first : last + 1], back, [at - first for at in stops])


def _on_lines(plan: Plan, on_roads: list[bool]) -> list[str]:
    if all(on_roads) or not (plan.problem.roads and plan.problem.geographic):
        return []
    which = words.count(on_roads.count(False), "route") if any(on_roads) else "Routes"
    return [f"{which} drawn straight, though priced by road: --roads draws the roads."]


def _on_outside(plan: Plan, outside: list[int]) -> list[str]:
    names = ", ".join(words.place(plan.problem, node)[:40] for node in outside[:3])
    more = f" and {len(outside) - 3:,} more" if len(outside) > 3 else ""
    return [f"Far off this map, and on no route: {names}{more}."] if outside else []
