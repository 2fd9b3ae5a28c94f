"""The page's chart of how the search went."""

from __future__ import annotations

import math

from .._model.result import Result
from . import words
from .markup import Markup, section, tag
from .shapes import Axis, cost_range

_LEFT, _TOP, _WIDTH, _HEIGHT = 70, 10, 296, 190
_ENDINGS = {
    "time_limit": "stopped at the time limit",
    "max_iterations": "stopped at the iteration limit",
    "converged": "stopped with nothing left to improve",
    "callback": "stopped on request",
    "interrupt": "interrupted",
    "running": "still running",
}


def search_section(result: Result) -> Markup:
    ending = _ENDINGS.get(result.stopped_by, result.stopped_by)
    note = (
        f"{words.count(result.iterations, 'iteration')} in {words.figure(result.elapsed, 1)} s, "
        f"{ending}. Algorithm {result.algorithm}, seed {result.seed}."
    )
    points = [
        (step.iteration, step.best_cost) for step in result.history if math.isfinite(step.best_cost)
    ]
    chart = _chart(points) if points else None
    if points:
        note += f" The first plan cost {words.money(points[0][1])}."
    return section("search", "Search", chart, tag("p.hint", note), hint="Best cost by iteration")


def _chart(points: list[tuple[int, float]]) -> Markup:
    across = Axis.over([0, 4, points[-1][0]], 4)
    up = Axis.over(cost_range(cost for _, cost in points), 4)

    def x(iteration: float) -> float:
        return _LEFT + _WIDTH * across.percent(iteration) / 100

    def y(cost: float) -> float:
        return _TOP + _HEIGHT * (1 - up.percent(cost) / 100)

    start, end = points[0], points[-1]
    enters = next((at for at, cost in points if cost <= up.ticks[-1]), start[0])
    steps = "".join(f"H{x(at):.1f}V{y(cost):.1f}" for at, cost in points if at >= enters)
    return tag(
        "svg.chart",
        (tag("path.rule", d=f"M{_LEFT} {y(tick):.1f}h{_WIDTH}") for tick in up.ticks),
        (tag("text.side", words.figure(tick), x=_LEFT - 8, y=y(tick)) for tick in up.ticks),
        (tag("text", words.figure(tick), x=x(tick), y=_HEIGHT + 26) for tick in across.ticks),
        tag("path.curve", d=f"M{x(enters):.1f} {y(start[1]):.1f}{steps}"),
        tag("circle", cx=x(end[0]), cy=y(end[1]), r=3),
        viewBox=f"0 0 {_LEFT + _WIDTH + 24} {_HEIGHT + 36}",
        role="img",
        aria_label=f"The best cost went from {words.money(start[1])} to {words.money(end[1])}.",
    )
