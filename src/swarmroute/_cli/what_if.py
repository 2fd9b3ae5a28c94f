"""`--what-if`: the plan beside those of other fleets."""

from __future__ import annotations

import argparse
from typing import Any

from .. import planning
from .._model.plan import Plan
from .._model.problem import Problem
from .._model.result import Interrupted, Result
from .._report.words import is_late
from .search import search
from .summary import rounded, table

_HEADINGS = ("", "vehicles", "unserved", "late", "distance", "cost", "difference")


def comparison(plan: Plan, arguments: argparse.Namespace) -> list[str]:
    """Each other fleet gets a search of its own, under the same limits. Ctrl-C is raised."""

    def searched(problem: Problem, **start: Any) -> Result:
        limit, label = arguments.time_limit, "Trying another fleet"
        result = search(problem, arguments, time_limit=limit, label=label, **start)
        if result.stopped_by == "interrupt":
            raise Interrupted(result)
        return result

    others = planning.what_if(plan, search=searched)
    rows = [_HEADINGS, _row("This plan", plan, "")]
    for one in others:
        if one.plan and one.difference:
            change = round(one.difference.cost, 2)
            rows.append(_row(one.name, one.plan, "+" * (change > 0) + rounded(change)))
    notes = (f"  {one.name}: {one.note}" for one in others if one.note)
    return ["", "What if", *table(rows, left=1), *notes]


def _row(name: str, plan: Plan, difference: str) -> tuple[str, ...]:
    late = sum(is_late(visit) for route in plan.routes for visit in route.visits)
    counts = len(plan.routes), len(plan.unserved), late
    return name, *map(str, counts), rounded(plan.distance, 1), rounded(plan.cost), difference
