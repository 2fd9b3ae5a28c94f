"""The page's routes: one row each, and then stop by stop."""

from __future__ import annotations

import math
from collections.abc import Iterator

import numpy as np

from .._model.checks import Floats
from .._model.plan import Plan, Route, Visit
from .._model.problem import Problem
from . import words
from .bars import gauge_cells, profile_cell, time_cell, time_heading
from .markup import Markup, legend, of_route, route_button, section, table, tag
from .shapes import Axis, Span, legs, load_steps, route_spans, stop_spans, time_axis, way_back

# With more stops than this, a route's stops stay folded until it is picked.
_MOST_UNFOLDED = 150
_PHASES = {"drive": "Driving", "wait": "Waiting", "serve": "Serving", "late": "Serving late"}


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
    rows = (_overview_row(plan, index, axis) for index in range(len(plan.routes)))
    key = legend({**_PHASES, "limit": "Capacity"})
    hint = tag("span.live", "Pick a route to follow it through the page.")
    return section("routes", "Routes", table(headings, rows), key, hint=hint)


def _overview_row(plan: Plan, index: int, axis: Axis) -> Markup:
    problem, route = plan.problem, plan.routes[index]
    capacities = problem.fleet[route.vehicle_type].capacities
    vehicle = tag("small", _vehicle_and_depots(problem, route))
    return of_route(
        index,
        "tr",
        tag("td.name", tag("div", route_button(index), vehicle)),
        tag("td.number", len(route.stops)),
        tag("td.number", words.length(problem, route.distance)),
        tag("td.number", words.money(route.cost)),
        time_cell(axis, route_spans(route), _hours(problem, route)),
        (profile_cell(load_steps(route, unit), size) for unit, size in enumerate(capacities)),
    )


def stops_section(plan: Plan) -> Markup:
    axis = time_axis(plan, plan.routes)
    unfolded = sum(len(route.stops) for route in plan.routes) <= _MOST_UNFOLDED
    sheets = (
        of_route(
            index,
            "details",
            _summary(plan, index),
            table(_stop_headings(plan.problem, route, axis), _stop_rows(plan.problem, route, axis)),
            id=f"route-{index + 1}",
            open="" if unfolded else None,
        )
        for index, route in enumerate(plan.routes)
    )
    key = legend({"window": "Window", **_PHASES})
    hint = "The load is what is on board on leaving each stop."
    return section("stops", "Stop by stop", key, sheets, hint=hint)


def _summary(plan: Plan, index: int) -> Markup:
    problem, route = plan.problem, plan.routes[index]
    late = sum(map(words.is_late, route.visits))
    facts = (
        _vehicle_and_depots(problem, route),
        words.count(len(route.stops), "stop"),
        _hours(problem, route),
        f"distance {words.length(problem, route.distance)}",
    )
    return tag(
        "summary",
        tag("b", f"Route {index + 1}"),
        tag("span", " · ".join(filter(None, facts))),
        tag("span.alert", f"{late} late") if late else None,
    )


def _stop_headings(problem: Problem, route: Route, axis: Axis) -> list[Markup]:
    capacities = problem.fleet[route.vehicle_type].capacities
    return [
        tag("th.order", "#"),
        tag("th.place", "Stop"),
        tag("th.hours", "Window"),
        tag("th.arrives", "Arrives"),
        time_heading(problem, axis),
        *(tag("th.number.amount", title) for title in ("Unload", "Pick up")),
        *(
            tag("th", words.load_title(problem, unit), " ", tag("small", f"/ {words.figure(size)}"))
            for unit, size in enumerate(capacities)
        ),
    ]


def _stop_rows(problem: Problem, route: Route, axis: Axis) -> Iterator[Markup]:
    capacities = problem.fleet[route.vehicle_type].capacities
    columns = [gauge_cells(load_steps(route, unit), size) for unit, size in enumerate(capacities)]
    gauges = list(zip(*columns, strict=True))

    def depot_row(node: int, verb: str, time: float, spans: list[Span], step: int) -> Markup:
        text = f"{verb} {words.moment(problem, time)}"
        name = tag("td.place", words.place(problem, node))
        cells = (tag("td"), name, tag("td"), tag("td", text))
        return tag("tr.base", cells, time_cell(axis, spans, text), [tag("td")] * 2, gauges[step])

    yield depot_row(route.start_depot, "leaves", route.departure, [], 0)
    for number, (left, visit) in enumerate(legs(route), 1):
        cells = _visit_cells(problem, axis, left, visit)
        yield tag("tr", tag("td.order", number), cells, gauges[number], data_stop="")
    if route.end_depot is not None:
        yield depot_row(route.end_depot, "ends", route.end, [way_back(route)], -1)


def _visit_cells(problem: Problem, axis: Axis, left: float, visit: Visit) -> list[Markup]:
    node = visit.node
    spans = list(stop_spans(problem, left, visit))
    if words.is_late(visit):
        spans.append(("overdue", float(problem.due[node]), visit.arrival))
    notes = "; ".join(f"{name}: {text[node]}" for name, text in problem.extra.items() if text[node])
    served = f"Served {words.moment(problem, visit.start)}–{words.moment(problem, visit.departure)}"
    return [
        tag("td.place", visit.id, title=notes or None),
        tag("td", words.window(problem, node)),
        tag("td", words.moment(problem, visit.arrival), " ", _remark(problem, visit)),
        time_cell(axis, spans, served),
        tag("td.number", _amounts(problem.delivery[node])),
        tag("td.number", _amounts(problem.pickup[node])),
    ]


def _remark(problem: Problem, visit: Visit) -> Markup | None:
    if visit.arrival == math.inf:
        return tag("small.alert", "no road")
    if words.is_late(visit):
        return tag("small.alert", f"{words.period(problem, visit.lateness)} late")
    if visit.wait > 0:
        return tag("small", f"waits {words.period(problem, visit.wait)}")
    if visit.earliness > 0:
        return tag("small", f"{words.period(problem, visit.earliness)} early")
    return None


def _amounts(amounts: Floats) -> str:
    return " · ".join(map(words.figure, np.ravel(amounts).tolist()))


def _hours(problem: Problem, route: Route) -> str:
    return f"{words.moment(problem, route.departure)}–{words.moment(problem, route.end)}"


def _vehicle_and_depots(problem: Problem, route: Route) -> str:
    """What sets the route apart in a mixed fleet."""
    parts = [words.vehicle(problem, route.vehicle_type)]
    if len(problem.depots) > 1:
        parts.append(f"from {words.place(problem, route.start_depot)}")
    if route.end_depot is None:
        parts.append("no return")
    elif route.end_depot != route.start_depot:
        parts.append(f"to {words.place(problem, route.end_depot)}")
    return ", ".join(filter(None, parts))
