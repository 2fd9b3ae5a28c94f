"""What the planner should look at: broken limits, and late, unserved and skipped customers."""

from __future__ import annotations

import math
from collections.abc import Iterator

from .._model.plan import Plan, Route
from .._model.problem import Problem
from . import words
from .markup import Markup, of_route, route_button, section, table, tag


def broken_section(plan: Plan) -> Markup | None:
    if not plan.violations:
        return None
    rows = (
        tag("tr", tag("td", "All"), tag("td.text", broken.message))
        if broken.route is None
        else of_route(
            broken.route,
            "tr",
            tag("td", route_button(broken.route)),
            tag("td.text", broken.message),
        )
        for broken in plan.violations
    )
    headings = [tag("th.order", "Route"), tag("th", "Limit")]
    title = f"Broken limits ({len(plan.violations):,})"
    return section("broken", title, table(headings, rows), hint="Mend these before driving.")


def unserved_section(plan: Plan) -> Markup | None:
    return _absent_section(plan, "unserved", plan.unserved, "These are on no route.")


def skipped_section(plan: Plan) -> Markup | None:
    return _absent_section(plan, "skipped", plan.skipped, "Optional, and left out at a cost.")


def _absent_section(plan: Plan, kind: str, reasons: dict[int, str], hint: str) -> Markup | None:
    if not reasons:
        return None
    rows = (
        tag("tr", tag("td.place", plan.problem.ids[node]), tag("td.text", reason))
        for node, reason in reasons.items()
    )
    headings = [tag("th.place", "Customer"), tag("th", "Why")]
    title = f"{kind.capitalize()} customers ({len(reasons):,})"
    return section(kind, title, table(headings, rows), hint=hint)


def late_section(plan: Plan) -> Markup | None:
    rows = list(_late_rows(plan))
    if not rows:
        return None
    headings = [
        *(tag("th", title) for title in ("Route", "Customer", "Window", "Arrives")),
        *(tag("th.number", title) for title in ("Late by", "Cost")),
        tag("th", "Why"),
    ]
    return section("late", f"Late customers ({len(rows):,})", table(headings, rows))


def _late_rows(plan: Plan) -> Iterator[Markup]:
    """Latest first."""
    problem = plan.problem
    late = [
        (visit, index, position)
        for index, route in enumerate(plan.routes)
        for position, visit in enumerate(route.visits)
        if words.is_late(visit)
    ]
    for visit, index, position in sorted(late, key=lambda entry: -entry[0].lateness):
        yield of_route(
            index,
            "tr",
            tag("td", route_button(index)),
            tag("td.place", visit.id),
            tag("td", words.window(problem, visit.node)),
            tag("td", words.moment(problem, visit.arrival)),
            tag("td.number.alert", words.period(problem, visit.lateness)),
            tag("td.number", words.money(visit.penalty)),
            tag("td.text", _why_late(problem, plan.routes[index], position)),
        )


def _why_late(problem: Problem, route: Route, position: int) -> str:
    arrival = route.visits[position].arrival
    if position == 0:
        origin, left = words.place(problem, route.start_depot), route.departure
    else:
        before = route.visits[position - 1]
        origin = words.place(problem, before.node) + " (also late)" * words.is_late(before)
        left = before.departure
    if arrival == math.inf:
        return "A road on the way here is missing."
    drive = words.period(problem, arrival - left)
    return f"Leaves {origin} at {words.moment(problem, left)}; the drive takes {drive}."
