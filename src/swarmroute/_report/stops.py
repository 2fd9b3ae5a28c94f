"""The page's routes stop by stop: a table on a desk, and a list for the driver on a phone."""

from __future__ import annotations

from collections.abc import Iterator, Sequence

from .._model.plan import Plan, Route
from .._model.problem import Problem
from . import briefing, words
from .bars import gauge_cells, time_cell, time_heading
from .markup import Markup, legend, of_route, place_cell, section, table, tag
from .routes import left_out, phases, shown_routes
from .schedule import END, RELOAD, START, Step, is_over, overtime, spans, steps
from .shapes import Axis, Span, time_axis

# With more stops than this, a route's stops stay folded until it is picked.
_MOST_UNFOLDED = 150
_VERBS = {START: "leaves ", END: "ends "}


def stops_section(plan: Plan) -> Markup:
    axis = time_axis(plan, plan.routes)
    unfolded = sum(len(route.stops) for route in plan.routes) <= _MOST_UNFOLDED
    sheets = (_sheet(plan, index, axis, unfolded=unfolded) for index in shown_routes(plan))
    key = legend({"window": "Window", **phases(plan)})
    hint = "On board is the load on leaving each stop."
    return section("stops", "Stop by stop", key, sheets, left_out(plan), hint=hint)


def _sheet(plan: Plan, index: int, axis: Axis, *, unfolded: bool) -> Markup:
    problem, route, number = plan.problem, plan.routes[index], words.number(plan, index)
    late = sum(map(words.is_late, route.visits))
    facts = (
        words.labels(problem).date,
        words.vehicle_and_depots(problem, route),
        words.driver(problem, route),
        *briefing.facts(problem, route),
        briefing.loading(problem, route),
        *briefing.extras(problem, route),
        *briefing.status(plan, number),
    )
    summary = tag(
        "summary",
        tag("b", f"Route {number}"),
        tag("span", " · ".join(filter(None, facts))),
        tag("span.alert", f"{late} late") if late else None,
    )
    return of_route(
        plan,
        index,
        "details",
        summary,
        table(_headings(problem, route, number, axis), _rows(plan, route, axis)),
        id=f"route-{number}",
        open="" if unfolded else None,
    )


def _headings(problem: Problem, route: Route, number: int, axis: Axis) -> Iterator[Markup]:
    yield tag("th.order", "#")
    yield tag("th.place", "Stop", tag("span.paper", f" on route {number}"))
    yield tag("th.hours", "Window")
    yield tag("th.arrives", "Arrives")
    yield time_heading(problem, axis)
    yield from (tag("th.number.amount", title) for title in ("Unload", "Load"))
    for unit, size in enumerate(problem.fleet[route.vehicle_type].capacities):
        title = words.load_title(problem, unit, "On board")
        yield tag("th.load", title, " ", tag("small", f"/ {words.figure(size)}"))
    yield tag("th.go")
    yield tag("th.done", "Done")


def _rows(plan: Plan, route: Route, axis: Axis) -> Iterator[Markup]:
    problem = plan.problem
    day = [one for one in steps(problem, route) if one.kind != END or one.node is not None]
    capacities = problem.fleet[route.vehicle_type].capacities
    columns = [
        gauge_cells([step.loads[unit] for step in day], size, problem.load_names[unit])
        for unit, size in enumerate(capacities)
    ]
    regular = route.end - overtime(problem, route)
    for step, gauges in zip(day, zip(*columns, strict=True), strict=True):
        times = f"{words.moment(problem, step.start)}–{words.moment(problem, step.departure)}"
        beyond = [("overtime", max(regular, step.left), step.departure)] * (
            step.departure > regular
        )
        over = is_over(plan, step.departure)
        box = tag("input", type="checkbox", aria_label="Done") if step.visit else None
        yield tag(
            ("tr" if step.visit else f"tr.base.{step.kind}") + ".over" * over,
            tag("td.order", step.number or None),
            _place(problem, step),
            tag("td.hours", words.window_of(problem, *step.window) if step.window else None),
            _arrival(problem, step),
            time_cell(axis, [*beyond, *_spans(problem, step)], times, plan.now),
            _amount(problem, "unload", step.unload),
            _amount(problem, "collect", step.collect),
            gauges,
            tag("td.go", _link(problem, step)),
            tag("td.done", tag("small", "over") if over else box),
            id=f"stop-{step.node}" if step.other_end else None,
            data_stop="" if step.visit else None,
        )


def _place(problem: Problem, step: Step) -> Markup:
    if step.node is None:
        return tag("td.place", tag("b", "Break"))
    if step.visit:
        return place_cell(problem, step.node, _other_end(problem, step), full=True)
    name = "Reload at " * (step.kind == RELOAD) + words.place(problem, step.node)
    return place_cell(problem, step.node, name=name, full=step.kind != END)


def _other_end(problem: Problem, step: Step) -> Markup | None:
    if (other := step.other_end) is None:
        return None
    text = other.told(problem)
    return tag("span.shipment", tag("a", text, href=f"#stop-{other.node}") if other.stop else text)


def _arrival(problem: Problem, step: Step) -> Markup:
    alert, remarks = briefing.alert(problem, step), briefing.remarks(problem, step)
    return tag(
        "td.arrives",
        _VERBS.get(step.kind, "") + words.moment(problem, step.arrival),
        (" ", tag("small.alert", alert)) if alert else None,
        (" ", tag("small", ", ".join(remarks))) if remarks else None,
    )


def _spans(problem: Problem, step: Step) -> Iterator[Span]:
    if step.visit and words.has_window(problem, step.visit.node):
        yield from (("window", *one) for one in words.windows(problem, step.visit.node))
    yield from spans(step)
    if step.visit and step.window and words.is_late(step.visit):
        yield "overdue", step.window[1], step.arrival


def _amount(problem: Problem, kind: str, amounts: Sequence[float]) -> Markup:
    parts = (tag("span", part, " ") for part in words.amounts(problem, amounts))
    return tag(f"td.number.{kind}", parts)


def _link(problem: Problem, step: Step) -> Markup | None:
    address = None if step.node is None else words.labels(problem).navigation(step.node)
    return (
        tag("a", "Navigate", href=address, target="_blank", rel="noreferrer") if address else None
    )
