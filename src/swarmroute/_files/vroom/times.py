"""The times of a tour whose windows may be missed: the least total miss, then the shortest day.

Take from each stop's time all the work and driving before it. What is left, its *delay*, is the
departure plus the waits so far, so it never falls along the tour. A best timetable has each delay
at the edge of some window, so a dynamic programme over those edges is exact. A break may fall
anywhere on its leg. Its delay leaves that leg out, and so may exceed the next stop's by the leg.

A cost is a complex number, since NumPy orders those by their real part, and then by the other.
"""

from __future__ import annotations

import itertools
import math
from collections.abc import Sequence
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from ..._model.checks import Floats
from .members import Window

Costs = NDArray[np.complex128]


class Stop(NamedTuple):
    """`leg` is the drive from the last stop that is no break. It is None for a break."""

    windows: Sequence[Window]
    bounds: Window
    work: float
    leg: float | None


class _Timed:
    """A stop's windows and bounds as delays."""

    def __init__(self, stop: Stop, before: float) -> None:
        self.before = before
        self.opens = [start - before for start, _ in stop.windows]
        self.closes = [end - before for _, end in stop.windows]
        self.low, self.high = (bound - before for bound in stop.bounds)
        self.edges = [*self.opens, *self.closes, self.low, self.high]

    def miss(self, delays: Floats) -> Floats:
        """How far each delay is from the nearest window, or inf outside the bounds."""
        miss: Floats = np.maximum(self.opens[0] - delays, delays - self.closes[0])
        if len(self.opens) > 1:
            at = np.searchsorted(self.closes, delays)
            early = np.array([*self.opens, math.inf])[at] - delays
            miss = np.minimum(early, delays - np.array([-math.inf, *self.closes])[at])
        miss = np.maximum(miss, 0.0)
        if self.low > 0 or self.high < math.inf:
            miss[(delays < self.low) | (delays > self.high)] = math.inf
        return miss


class _Leg(NamedTuple):
    breaks: list[_Timed]
    length: float
    stop: _Timed


def start_times(stops: Sequence[Stop], *, finish_early: bool) -> list[float] | None:
    """When each stop's work starts, or None if the bounds cannot be kept.

    With `finish_early`, an early end counts before a short day. Ties go to the earliest times.
    """
    first, legs = _Timed(stops[0], 0.0), _legs(stops)
    edges = [0.0, *first.edges]
    for leg in legs:
        resting = [edge for one in leg.breaks for edge in one.edges]
        edges += (*leg.stop.edges, *resting, *(edge - leg.length for edge in resting))
    grid = np.array(sorted({edge for edge in edges if 0 <= edge < math.inf}))
    rank = np.arange(len(grid))
    leaving, ending = (rank, rank * len(grid)) if finish_early else (grid, grid)

    costs, history = first.miss(grid) - 1j * leaving, list[NDArray[Any]]()
    for leg in legs:
        best = np.minimum.accumulate(costs)
        history.append(best if leg.breaks else _falls(best))
        costs = _after_breaks(best, grid, leg) + leg.stop.miss(grid)
    costs = costs + 1j * ending
    at = int(costs.argmin())
    if costs[at].real == math.inf:
        return None

    times = []
    for leg, past in zip(reversed(legs), reversed(history), strict=True):
        times.append(grid[at] + leg.stop.before)
        if leg.breaks:
            at, rests = _place_breaks(past, grid, leg, at)
            times += reversed(rests)
        else:
            at = int(np.flatnonzero(past[: at + 1])[-1])
    return [float(time) for time in (grid[at], *reversed(times))]


def _legs(stops: Sequence[Stop]) -> list[_Leg]:
    legs, breaks, before = [], [], 0.0
    for last, stop in itertools.pairwise(stops):
        before += last.work + (stop.leg or 0.0)
        if stop.leg is None:
            breaks.append(_Timed(stop, before))
        else:
            legs.append(_Leg(breaks, stop.leg, _Timed(stop, before)))
            breaks = []
    return legs


def _falls(best: Costs) -> NDArray[np.bool_]:
    """Where a running minimum gets lower: all that is needed to retrace a leg without breaks."""
    return np.concatenate([[True], best[1:] != best[:-1]])


def _after_breaks(best: Costs, grid: Floats, leg: _Leg) -> Costs:
    """The least cost of reaching the leg's end with each delay.

    The first breaks have a delay up to that one. The others have more, and are taken on the way.
    """
    if not leg.breaks:
        return best
    edges = sorted({-math.inf, math.inf, *(edge for one in leg.breaks for edge in one.edges)})
    on_the_way = np.clip(edges, grid[:, None], grid[:, None] + leg.length)
    rest, others = np.zeros(on_the_way.shape), [np.zeros(len(grid))]
    for one in reversed(leg.breaks):
        rest = np.minimum.accumulate((rest + one.miss(on_the_way))[:, ::-1], axis=1)[:, ::-1]
        others.append(rest[:, 0].copy())
    least = best + others.pop()
    for one in leg.breaks:
        best = np.minimum.accumulate(best + one.miss(grid))
        least = np.minimum(least, best + others.pop())
    return least


def _place_breaks(best: Costs, grid: Floats, leg: _Leg, end: int) -> tuple[int, list[float]]:
    """Given the delay at a leg's end, that at its start, and the breaks' times."""
    latest = grid[end] + leg.length
    edges = [edge for one in leg.breaks for edge in one.edges if grid[end] < edge < latest]
    delays = np.concatenate([grid[: end + 1], sorted({*edges, latest})])
    layers: list[NDArray[Any]] = [best[np.minimum(np.arange(len(delays)), end)]]
    for one in leg.breaks:
        layers.append(np.minimum.accumulate(layers[-1]) + one.miss(delays))
    at, chosen = len(delays) - 1, []
    for layer in reversed(layers):
        at = int(layer[: at + 1].argmin())
        chosen.append(delays[at])
    return at, [delay + one.before for delay, one in zip(chosen[-2::-1], leg.breaks, strict=True)]
