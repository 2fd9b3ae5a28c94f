"""The axes that the page and the plots share."""

from __future__ import annotations

import math
from collections.abc import Iterable
from dataclasses import dataclass

from .._model.plan import Plan, Route

Span = tuple[str, float, float]  # what is going on, from when, to when

_CLOCK_STEPS = (1, 2, 5, 10, 15, 30, 60, 120, 180, 240, 360, 720, 1440)


def cost_range(costs: Iterable[float]) -> list[float]:
    """The lowest and highest cost that a convergence chart should show, if any is finite.

    A search starts from random plans. That cost is left out where it would flatten all the rest.
    """
    finite = list(filter(math.isfinite, costs))
    later = [cost for cost in finite if cost != finite[0]]
    if later and finite[0] - max(later) > 2 * (max(later) - min(later)) > 0:
        finite = later
    return [min(finite), max(finite)] if finite else []


def round_step(least: float) -> float:
    """The smallest of 1, 2 and 5 times a power of ten that is not below `least`."""
    power = 10.0 ** math.floor(math.log10(least))
    return next(power * factor for factor in (1, 2, 5, 10, 20) if power * factor >= least)


@dataclass(frozen=True)
class Axis:
    """A range that starts and ends on evenly spaced round ticks."""

    ticks: tuple[float, ...]

    @classmethod
    def over(cls, values: Iterable[float], steps: int, *, clock: bool = False) -> Axis:
        """Covers the finite values in about `steps` steps."""
        finite = [value for value in values if math.isfinite(value)] or [0.0]
        low, high = min(finite), max(finite)
        least = max((high - low) / steps, abs(high) * 1e-12) if high > low + 1e-200 else 0.0
        least = least or max(abs(high) * 1e-3, 0.0 if high and not clock else 1.0, 1e-200)
        step = round_step(least)
        if clock:
            days = 1440 * round_step(least / 1440)
            step = next((size for size in _CLOCK_STEPS if size >= least), days)
        first = math.floor(low / step)
        last = max(math.ceil(high / step), first + 1)
        return cls(tuple(index * step for index in range(first, last + 1)))

    def percent(self, value: float) -> float:
        """How far along the axis a value lies. One outside it lies at the nearer end."""
        low, high = self.ticks[0], self.ticks[-1]
        return 100 * (self.clip(value) - low) / (high - low)

    def clip(self, value: float) -> float:
        return max(value, self.ticks[0]) if value < self.ticks[-1] else self.ticks[-1]


def time_axis(plan: Plan, routes: Iterable[Route]) -> Axis:
    """Spans the time that vehicles are out. Windows do not stretch it, as they may be endless."""
    times = [
        time
        for route in routes
        for time in (route.departure, route.end, *(visit.departure for visit in route.visits))
    ]
    long_labels = any(1e5 < abs(time) < math.inf for time in times)
    return Axis.over(times, 4 if long_labels else 8, clock=plan.problem.clock)
