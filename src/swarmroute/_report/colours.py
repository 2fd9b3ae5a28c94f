"""A colour for each route, such that neighbours differ."""

from __future__ import annotations

import itertools
import math

import numpy as np
from numpy.typing import NDArray

from .._model.checks import Floats
from .._model.plan import Plan, Route

# No route is red: red means late, or over a limit. White text is legible on each.
ROUTE_COLOURS = (
    "#2563c9",
    "#0e8566",
    "#b8690a",
    "#8349c4",
    "#0b7f9e",
    "#b8478f",
    "#647d13",
    "#7d5a44",
    "#33408f",
    "#5c6b7a",
)

# The routes last coloured, their places and their colours: a page asks at each of its elements.
_last: tuple[tuple[Route, ...], Floats | None, tuple[str, ...]] | None = None


def route_colours(plan: Plan) -> tuple[str, ...]:
    """By index in `plan.routes`. Up to ten routes have the colour that goes with their number."""
    global _last
    known = _last
    if known is None or known[0] is not plan.routes or known[1] is not plan.problem.coords:
        known = _last = plan.routes, plan.problem.coords, _choose(plan)
    return known[2]


def _choose(plan: Plan) -> tuple[str, ...]:
    count = len(ROUTE_COLOURS)
    chosen = [(number - 1) % count for number in plan.numbers]
    if len(chosen) <= count:
        for index, colour in enumerate(chosen):
            if colour in chosen[:index]:
                chosen[index] = min(set(range(count)) - set(chosen))
    elif plan.problem.coords is not None:
        chosen = _apart(plan, plan.problem.coords, chosen)
    return tuple(ROUTE_COLOURS[colour] for colour in chosen)


def _apart(plan: Plan, coords: Floats, preferred: list[int]) -> list[int]:
    """Each route in turn takes the colour that is least like those around its stops."""
    stops = [route.stops for route in plan.routes]
    cells, weights = _cells(coords[list(itertools.chain(*stops))])
    own = [np.unique(some) for some in np.split(cells, np.cumsum([*map(len, stops)])[:-1])]
    present = np.zeros((len(weights), len(ROUTE_COLOURS)))
    likeness, chosen = _likeness(), list(preferred)
    for again in (False, True, True):
        for index, mine in enumerate(own):
            present[mine, chosen[index]] -= again
            clash = weights[mine] @ present[mine] @ likeness
            first = preferred[index]
            chosen[index] = (first + int(np.roll(clash, -first).argmin())) % len(clash)
            present[mine, chosen[index]] += 1
    return chosen


def _cells(points: Floats) -> tuple[NDArray[np.intp], Floats]:
    """Each point's cell in each of several grids, and what sharing a cell weighs.

    The grids are laid over ranks, so that they are finer where stops are dense. Each size comes
    three times, shifted, so that no border parts two close stops in all of them.
    """
    ranks = np.column_stack([np.searchsorted(np.sort(axis), axis) for axis in points.T])
    finest = math.sqrt(len(points))
    cells: list[NDArray[np.intp]] = []
    weights: list[float] = []
    for level, shift in itertools.product(range(5), (0, 1 / 3, 2 / 3)):
        side = finest / 2**level
        x, y = np.floor(ranks * (side / len(points)) + shift).astype(np.intp).T
        width = int(side) + 2
        cells.append(len(weights) + x * width + y)
        weights += [12.0**-level] * width**2
    return np.column_stack(cells), np.array(weights)


def _likeness() -> Floats:
    """1 for a colour and itself, and a little for two that are easily mixed up."""
    rgb = np.array([list(bytes.fromhex(colour[1:])) for colour in ROUTE_COLOURS], float)
    apart = np.linalg.norm(rgb[:, None] - rgb, axis=2)
    return np.array(np.exp(-apart / 20))
