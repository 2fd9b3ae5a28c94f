"""The searches, as a worker process runs them."""

from __future__ import annotations

import time
from typing import Any, NamedTuple

from ... import planning
from ..._model.plan import Plan
from ..._model.problem import Problem
from ..._model.result import Progress, Result
from ..._report import words
from ..._report.colours import route_colours
from ..._roads.lines import path_of
from ..._search.solve import solve
from ..._search.solver import Solver
from ..control import Control

_PAUSE = 0.25  # seconds between two reports
_FLEETS = 3


class Report(NamedTuple):
    fraction: float
    text: str
    paths: list[list[int]]
    colours: list[str]


def search(control: Control, problem: Problem, options: dict[str, Any]) -> Plan:
    """Reports the best routes as they improve, and spends a tenth of its time on that at most."""
    solver, due = Solver(problem, **options), 0.0

    def report(progress: Progress) -> bool:
        nonlocal due
        if (started := time.monotonic()) >= due:
            plan = solver.best
            text = f"Cost {words.money(plan.cost)} with {words.count(len(plan.routes), 'vehicle')}"
            text += f", {len(plan.unserved):,} on no route" * bool(plan.unserved)
            paths = [path_of(problem, route) for route in plan.routes]
            control.report(Report(progress.fraction, text, paths, list(route_colours(plan))))
            due = started + max(_PAUSE, 10 * (time.monotonic() - started))
        return control.stopped

    return solver.run(report).plan


def compare(
    control: Control, plan: Plan, options: dict[str, Any]
) -> tuple[planning.Alternative, ...]:
    done, due = 0, 0.0

    def report(progress: Progress) -> bool:
        nonlocal due
        if time.monotonic() >= due:
            fraction = (done + progress.fraction) / _FLEETS
            control.report(Report(fraction, "Trying other fleets", [], []))
            due = time.monotonic() + _PAUSE
        return control.stopped

    def counted(problem: Problem, **given: Any) -> Result:
        nonlocal done
        result = solve(problem, callback=report, **given)
        done += 1
        return result

    return planning.what_if(plan, search=counted, **options)
