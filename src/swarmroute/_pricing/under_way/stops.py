"""The stops that are fixed: their times are given, and today's windows put a price on them."""

from __future__ import annotations

import math

from ..._model.journey import Call
from ..._model.plan import Visit
from ..._model.problem import Problem

# Fixed times have been added up in other orders than the kernels', and have been through files.
_SLACK = 1e-9


def beyond(figure: float, mark: float) -> float:
    """By how much `figure` passes `mark`, if by more than rounding error."""
    slack = _SLACK * min(abs(mark), 1e3) + 1e-12 * abs(mark)
    return figure - mark if math.isfinite(mark) and figure > mark + slack else 0.0


def windows_of(problem: Problem, node: int) -> tuple[tuple[float, float], ...]:
    own = ((float(problem.ready[node]), float(problem.due[node])),)
    return own if problem.windows is None else problem.windows[node]


def hard_limit(problem: Problem, node: int, window: int) -> float:
    soft = math.isfinite(problem.late_cost[node])
    return windows_of(problem, node)[window][1] + (float(problem.max_lateness[node]) if soft else 0)


def visit_of(problem: Problem, node: int, call: Call) -> Visit:
    """A vehicle that is held up while it waits is late by its start, and not by its arrival."""
    windows = windows_of(problem, node)
    window = min(call.window, len(windows) - 1)
    ready, due = windows[window]
    earliness, lateness = beyond(ready, call.arrival), beyond(call.start, due)
    rate = float(problem.late_cost[node])
    penalty = float(problem.early_cost[node]) * earliness + (
        rate * lateness if rate < math.inf else 0
    )
    times = (call.arrival, beyond(call.start, call.arrival), call.start, call.departure)
    misses, leg = (earliness, lateness, penalty), (call.distance, call.travel)
    return Visit(node, problem.ids[node], *times, *misses, call.loads, window, call.setup, *leg)


def retimed(problem: Problem, node: int, call: Call, arrival: float, earliest: float) -> Call:
    """The call with another arrival, and a start from `earliest` on, in its best window.

    While nothing has changed it keeps its window, which may have been chosen for later stops.
    """
    options = []
    for window, (ready, _) in enumerate(windows_of(problem, node)):
        start = max(arrival, earliest, ready - float(problem.max_earliness[node]))
        same = window == call.window and not beyond(start, call.start)
        if same and not beyond(call.start, start):
            start = call.start
        departure = call.departure + (start - call.start)
        rest = (call.loads, call.distance, call.travel, window, call.setup)
        one = Call("stop", call.id, arrival, start, departure, *rest)
        missed = beyond(start, hard_limit(problem, node, window))
        options.append(((missed, not same, visit_of(problem, node, one).penalty, window), one))
    return min(options, key=lambda option: option[0])[1]
