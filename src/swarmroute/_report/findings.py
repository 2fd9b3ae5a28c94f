"""What the planner should look at: broken limits, and late, unserved and skipped customers."""

from __future__ import annotations

import itertools
import math

from .._model.plan import Plan
from .._model.problem import Problem
from . import words
from .markup import Markup, long_table, of_route, place_cell, route_button, section, tag
from .schedule import Step, steps


def broken_section(plan: Plan) -> Markup | None:
    if not plan.violations:
        return None
    rows = (
        tag("tr", tag("td", "All"), tag("td.text", broken.message))
        if broken.route is None
        else of_route(
            plan,
            broken.route,
            "tr",
            tag("td", route_button(plan, broken.route)),
            tag("td.text", broken.message),
        )
        for broken in plan.violations
    )
    headings = [tag("th.order", "Route"), tag("th", "Limit")]
    title = f"Broken limits ({len(plan.violations):,})"
    listed = long_table(headings, rows, len(plan.violations))
    return section("broken", title, listed, hint="Mend these before driving.")


def unserved_section(plan: Plan) -> Markup | None:
    return _absent_section(plan, "unserved", plan.unserved, "These are on no route.")


def skipped_section(plan: Plan) -> Markup | None:
    return _absent_section(plan, "skipped", plan.skipped, "Optional, and left out at a cost.")


def _absent_section(plan: Plan, kind: str, reasons: dict[int, str], hint: str) -> Markup | None:
    if not reasons:
        return None
    rows = (
        tag("tr", place_cell(plan.problem, node), tag("td.text", reason))
        for node, reason in reasons.items()
    )
    headings = [tag("th.place", "Customer"), tag("th", "Why")]
    title = f"{kind.capitalize()} customers ({len(reasons):,})"
    return section(kind, title, long_table(headings, rows, len(reasons)), hint=hint)


def late_section(plan: Plan) -> Markup | None:
    problem = plan.problem
    late = [
        (index, before, step)
        for index, route in enumerate(plan.routes)
        if any(map(words.is_late, route.visits))
        for before, step in itertools.pairwise(steps(problem, route))
        if step.visit and words.is_late(step.visit)
    ]
    if not late:
        return None
    late.sort(key=lambda entry: -entry[2].visit.lateness if entry[2].visit else 0)
    headings = [
        *(tag("th", title) for title in ("Route", "Customer", "Window", "Arrives")),
        *(tag("th.number", title) for title in ("Late by", "Cost")),
        tag("th", "Why"),
    ]
    listed = long_table(headings, (_late_row(plan, *entry) for entry in late), len(late))
    return section("late", f"Late customers ({len(late):,})", listed)


def _late_row(plan: Plan, index: int, before: Step, step: Step) -> Markup:
    problem, visit = plan.problem, step.visit
    assert visit and step.window
    return of_route(
        plan,
        index,
        "tr",
        tag("td", route_button(plan, index)),
        place_cell(problem, visit.node),
        tag("td", words.window_of(problem, *step.window)),
        tag("td", words.moment(problem, visit.arrival)),
        tag("td.number.alert", words.period(problem, visit.lateness)),
        tag("td.number", words.money(visit.penalty)),
        tag("td.text", _why_late(problem, before, step)),
    )


def _why_late(problem: Problem, before: Step, step: Step) -> str:
    if step.arrival == math.inf:
        return "A road on the way here is missing."
    left = words.moment(problem, step.left)
    if before.node is None:
        return f"Takes a break on the way, until {left}."
    also = " (also late)" if before.visit and words.is_late(before.visit) else ""
    drive = words.period(problem, step.arrival - step.left)
    return f"Leaves {words.place(problem, before.node)}{also} at {left}; the drive takes {drive}."
