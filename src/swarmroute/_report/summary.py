"""The top of the page: the verdict, the main figures and the cost by part."""

from __future__ import annotations

import math
from collections import Counter

from .._model.plan import Plan
from . import words
from .markup import Markup, section, table, tag


def verdict(plan: Plan) -> Markup:
    if plan.feasible:
        who = "required customers" if plan.skipped else "customers"
        return tag("p.verdict.good", f"All {who} served, no limit broken")
    faults = (
        (plan.unserved, f"{words.count(len(plan.unserved), 'customer')} unserved"),
        (plan.violations, f"{words.count(len(plan.violations), 'limit')} broken"),
    )
    said = ", ".join(text for found, text in faults if found)
    target = "#broken" if plan.violations else "#unserved"
    return tag("p.verdict.bad", tag("a", said, href=target, tabindex=-1))


def tiles(plan: Plan) -> Markup:
    problem = plan.problem
    visits = [visit for route in plan.routes for visit in route.visits]
    late = [visit.lateness for visit in visits if words.is_late(visit)]
    duration = sum(route.duration for route in plan.routes)
    worst = f"by {words.period(problem, max(late))} at most" if late else ""
    entries = (
        ("Total cost", words.money(plan.cost), ""),
        ("Vehicles", f"{len(plan.routes):,}", ""),
        ("Distance", words.length(problem, plan.distance), ""),
        ("Time on routes", words.period(problem, duration), ""),
        ("Customers served", f"{len(visits):,}", f"of {len(problem.customers):,}"),
        ("Late", f"{len(late):,}", worst),
    )
    return tag(
        "dl.tiles",
        (
            tag("div", tag("dt", title), tag("dd", value, " ", tag("small", note)))
            for title, value, note in entries
        ),
    )


def cost_section(plan: Plan) -> Markup:
    costs = plan.costs
    parts = {"Vehicles": costs.vehicles, "Distance": costs.distance}
    optional = {
        "Working time": costs.duration,
        "Overtime": costs.overtime,
        "Arriving early": costs.earliness,
        "Arriving late": costs.lateness,
        "Skipped customers": costs.skipped,
        "Other costs": costs.custom,
    }
    parts.update({name: cost for name, cost in optional.items() if cost})
    rows = [_cost_row(name, cost, plan.cost) for name, cost in parts.items()]
    rows.append(tag("tr.total", tag("td", "Total"), tag("td"), _money_cell(plan.cost)))
    return section("costs", "Cost by part", tag("table", tag("tbody", rows)))


def _cost_row(name: str, cost: float, total: float) -> Markup:
    share = 100 * cost / total if 0 < total < math.inf else 100.0 * math.isinf(cost)
    gauge = tag("i.gauge", style=f"--full:{share:.1f}%", title=f"{share:.1f}% of the total")
    return tag("tr", tag("td", name), tag("td.share", gauge), _money_cell(cost))


def _money_cell(cost: float) -> Markup:
    return tag("td.number", words.money(cost))


def _available(count: int | None) -> str:
    return "unlimited" if count is None else f"{count:,}"


def fleet_section(plan: Plan) -> Markup:
    problem = plan.problem
    used = Counter(route.vehicle_type for route in plan.routes)
    rows = (
        tag(
            "tr",
            tag("td.text", words.vehicle(problem, index) or "All alike"),
            tag("td.number", " · ".join(map(words.figure, kind.capacities))),
            tag("td.number", used[index], " of ", _available(kind.count)),
        )
        for index, kind in enumerate(problem.fleet)
    )
    units = " · ".join(problem.load_names)
    headings = [
        tag("th", "Vehicles"),
        tag("th.number", f"Capacity ({units})" if units else "Capacity"),
        tag("th.number", "Used"),
    ]
    return section("fleet", "Fleet", table(headings, rows))
