"""Drivers' breaks as the kernels' table of runs (see `BreakRun` in types.pxd)."""

from __future__ import annotations

import math
from collections.abc import Callable, Sequence
from typing import NamedTuple

import numpy as np

from .._kernels.model import BREAK_RUN
from .._model.breaks import Break


class _Choice(NamedTuple):
    """A run in one choice of windows: when it ends at the earliest, and its latest start."""

    ready: float
    deadline: float
    limit: float


class BreakTable:
    """Entry [i, j] of a vehicle's square is its breaks from i up to j. Equal lists share one."""

    def __init__(
        self,
        lists: Sequence[tuple[Break, ...]],
        origin: float,
        tolerance: Callable[[float], float],
    ) -> None:
        self._origin, self._tolerance = origin, tolerance
        self._rows: list[tuple[float, ...]] = []
        self._loads: dict[tuple[float, ...], int] = {}
        squares = {breaks: self._add(breaks) for breaks in dict.fromkeys(lists)}
        self.first_run = [squares[breaks] for breaks in lists]
        self.runs = np.array(self._rows, BREAK_RUN)
        self.loads = np.array(list(self._loads), float) * (1 + 1e-12)

    def _add(self, breaks: Sequence[Break]) -> int:
        start, width = len(self._rows), len(breaks) + 1
        self._rows += [(0.0, math.inf, math.inf, math.inf, math.inf, len(breaks), 0, -1)] * width**2
        opens = [-math.inf if one.always else one.ready - self._origin for one in breaks]
        for first, due_next in enumerate(breaks):
            duration, choices = 0.0, [_Choice(-math.inf, math.inf, math.inf)]
            heaviest: tuple[float, ...] = ()
            for taken, one in enumerate(breaks[first:], first + 1):
                choices, duration = self._followed(choices, duration, one), duration + one.duration
                if one.max_load is not None:
                    heaviest = tuple(map(min, heaviest or one.max_load, one.max_load))
                load = self._loads.setdefault(heaviest, len(self._loads)) if heaviest else -1
                self._chain(start + first * width + taken, duration, choices, taken, load)
            ready, due = due_next.ready - self._origin, due_next.due - self._origin
            pending = (0.0, ready, due + self._tolerance(due), due, min(opens[first:]))
            self._rows[start + first * width + first] = (*pending, first, 0, -1)
        return start

    def _followed(self, choices: Sequence[_Choice], duration: float, one: Break) -> list[_Choice]:
        """The run with one more break, which starts in its first window that is still open."""
        longer: list[_Choice] = []
        for ready, deadline, limit in choices:
            for opens, due in one.spans:
                opens, due = opens - self._origin, due - self._origin
                latest, end = due + self._tolerance(due), max(ready, opens) + one.duration
                choice = _Choice(end, min(deadline, latest - duration), min(limit, due - duration))
                if ready <= latest and (not longer or choice.deadline > longer[-1].deadline):
                    longer.append(choice)
        return longer or [choice._replace(deadline=-math.inf)]

    def _chain(
        self, at: int, duration: float, choices: Sequence[_Choice], taken: int, load: int
    ) -> None:
        for index, choice in enumerate(choices, 1):
            later = len(self._rows) if index < len(choices) else 0
            self._rows[at] = (duration, *choice, math.inf, taken, later, load)
            if later:
                self._rows.append(())
            at = later
