"""A peer's best plan at set times during its run."""

from __future__ import annotations

import bisect
import math
import time
from collections.abc import Callable
from typing import Generic, TypeVar

from ..pricing import Tour

CHECKPOINTS = [round(step * 10.0**power, 2) for power in range(-1, 4) for step in (1, 2, 3, 5, 7)]

Snapshots = dict[float, list[Tour]]
Solution = TypeVar("Solution")


class Trace(Generic[Solution]):
    """Keeps the last improvement before each checkpoint. The clock starts when it is made."""

    def __init__(self, seconds: float) -> None:
        self._times = [*(at for at in CHECKPOINTS if at < seconds), seconds]
        self._kept: dict[float, Solution] = {}
        self._started = time.perf_counter()
        self.objective = math.inf

    @property
    def elapsed(self) -> float:
        return time.perf_counter() - self._started

    def improve(self, objective: float, solution: Solution) -> None:
        """A plan found after the limit still counts, at the limit."""
        if objective < self.objective:
            self.objective = objective
            slot = bisect.bisect_left(self._times, self.elapsed, hi=len(self._times) - 1)
            self._kept[self._times[slot]] = solution

    def snapshots(self, to_tours: Callable[[Solution], list[Tour]]) -> Snapshots:
        """The best plan at each checkpoint from the first plan on, and at the limit."""
        snapshots: Snapshots = {}
        tours = None
        for at in self._times:
            if at in self._kept:
                tours = to_tours(self._kept[at])
            if tours is not None:
                snapshots[at] = tours
        return snapshots
