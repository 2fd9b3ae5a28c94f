"""The page's routes at a glance: one row each."""

from __future__ import annotations

import bisect
import itertools
from collections.abc import Iterable

from .._model.plan import Plan
from . import briefing, words
from .bars import profile_cell, time_cell, time_heading
from .markup import Markup, legend, of_route, route_button, section, table, tag
from .schedule import overtime, spans, steps
from .shapes import Axis, time_axis

# Beyond this many stops a browser gets slow, so later routes are left to the drivers' sheets.
_MOST_STOPS = 5000


def shown_routes(plan: Plan) -> range:
    """The indices of the routes that the page lists."""
    earlier = list(itertools.accumulate((len(route.stops) for route in plan.routes), initial=0))
    return range(min(bisect.bisect_left(earlier, _MOST_STOPS), len(plan.routes)))


def left_out(plan: Plan) -> Markup | None:
    shown = len(shown_routes(plan))
    if shown == len(plan.routes):
        return None
    text = f"Only the first {shown:,} of {len(plan.routes):,} routes are listed and searched."
    return tag("p.more", text, " The drivers' sheets (.xlsx or .csv) have them all.")


def phases(plan: Plan) -> dict[str, str]:
    """The key to the timelines. The rarer phases are named only where they occur."""
    routes = plan.routes
    rare: dict[tuple[str, str], Iterable[object]] = {
        ("setup", "Set-up"): (visit.setup for route in routes for visit in route.visits),
        ("break", "Break"): (route.breaks for route in routes),
        ("reload", "Reloading"): (route.reloads for route in routes),
        ("overtime", "Overtime"): (overtime(plan.problem, route) for route in routes),
    }
    usual = {"drive": "Driving", "wait": "Waiting", "serve": "Serving", "late": "Serving late"}
    if plan.now is not None:
        usual["past"] = f"Over by {words.moment(plan.problem, plan.now)}"
    return usual | dict(entry for entry, found in rare.items() if any(found))


def overview_section(plan: Plan) -> Markup:
    problem = plan.problem
    axis = time_axis(plan, plan.routes)
    units = range(len(problem.load_names))
    headings = [
        tag("th", "Route"),
        *(tag("th.number", title) for title in ("Stops", "Distance", "Cost")),
        time_heading(problem, axis),
        *(tag("th", words.load_title(problem, unit, "Peak load")) for unit in units),
    ]
    rows = (_row(plan, index, axis) for index in shown_routes(plan))
    key = legend({**phases(plan), "limit": "Capacity"})
    hint = tag("span.live", "Pick a route to follow it through the page.")
    return section("routes", "Routes", table(headings, rows), left_out(plan), key, hint=hint)


def _row(plan: Plan, index: int, axis: Axis) -> Markup:
    problem, route = plan.problem, plan.routes[index]
    day = steps(problem, route)
    drawn = [span for step in day for span in spans(step)]
    if extra := overtime(problem, route):
        drawn.insert(0, ("overtime", route.end - extra, route.end))
    status = briefing.status(plan, words.number(plan, index))[1:]
    vehicle = tag(
        "small", ", ".join(filter(None, [words.vehicle_and_depots(problem, route), *status]))
    )
    return of_route(
        plan,
        index,
        "tr",
        tag("td.name", tag("div", route_button(plan, index), vehicle)),
        tag("td.number", len(route.stops)),
        tag("td.number", words.length(problem, route.distance)),
        tag("td.number", words.money(route.cost)),
        time_cell(axis, drawn, words.hours(problem, route), plan.now),
        (
            profile_cell([step.loads[unit] for step in day[:-1]], size)
            for unit, size in enumerate(problem.fleet[route.vehicle_type].capacities)
        ),
    )
