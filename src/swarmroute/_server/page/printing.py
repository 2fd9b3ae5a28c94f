"""Pages for paper: the report's sheet for each driver, and a list for those who load."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import replace

from ..._model.plan import Plan, Route
from ..._model.problem import Problem
from ..._report import findings, words
from ..._report.markup import Markup, of_route, place_cell, section, table, tag
from ..._report.schedule import order
from ..._report.stops import stops_section


def sheets(plan: Plan, name: str) -> str:
    plan = _numbered(plan)
    return _page(f"{name}: drivers' sheets", plan, stops_section(plan) if plan.routes else None)


def loading_list(plan: Plan, name: str) -> str:
    plan = _numbered(plan)
    trips = (one for index in range(len(plan.routes)) for one in _trips(plan, index))
    hint = "Load from the top down, so that the first stop's goods go in last."
    return _page(f"{name}: loading list", plan, section("loading", "Loading", trips, hint=hint))


def _numbered(plan: Plan) -> Plan:
    pairs = zip(plan.numbers, plan.routes, strict=True)
    return replace(plan, routes=tuple(replace(route, number=one) for one, route in pairs))


def _page(title: str, plan: Plan, content: Markup | None) -> str:
    head = tag(
        "head",
        tag("meta", charset="utf-8"),
        Markup('<meta name="viewport" content="width=device-width, initial-scale=1">'),
        tag("title", title),
        tag("link", rel="icon", href="/page/icon.svg"),
        (tag("link", rel="stylesheet", href=f"/page/{one}.css") for one in ("report", "paper")),
        tag("script", type="module", src="/page/paper.js"),
    )
    top = tag("header.masthead", tag("h1", title), tag("button.print", "Print", type="button"))
    main = tag("main", findings.broken_section(plan), findings.unserved_section(plan), content)
    return f"<!DOCTYPE html>\n{tag('html', head, tag('body', top, main), lang='en')}\n"


def _trips(plan: Plan, index: int) -> Iterator[Markup]:
    problem, route = plan.problem, plan.routes[index]
    starts = [(route.start_depot, route.departure, route.start_loads)]
    starts += ((call.depot, call.departure, call.loads) for call in route.reloads)
    for at, (stops, (depot, leaves, loads)) in enumerate(zip(route.trips, starts, strict=True), 1):
        facts = (
            words.vehicle(problem, route.vehicle_type),
            f"leaves {words.place(problem, depot)} at {words.moment(problem, leaves)}",
            f"load {', '.join(words.amounts(problem, loads)) or 'nothing'} in all",
        )
        title = f"Route {route.number}" + f", trip {at}" * bool(route.reloads)
        headings = [tag("th.tick"), tag("th.order", "Stop"), tag("th", "Order")]
        yield of_route(
            plan,
            index,
            "div.trip",
            tag("h3", title, " ", tag("small", " · ".join(filter(None, facts)))),
            table([*headings, tag("th.number", "Load")], _goods(problem, route, stops)),
        )


def _goods(problem: Problem, route: Route, stops: tuple[int, ...]) -> Iterator[Markup]:
    numbers = {node: number for number, node in enumerate(route.stops, 1)}
    for node in reversed(stops):
        amounts = words.amounts(problem, order(problem, node)[0])
        if amounts or not problem.pickup[node].any():
            cells = tag("td.order", numbers[node]), place_cell(problem, node, full=True)
            yield tag("tr", tag("td.tick", tag("i")), cells, tag("td.number", ", ".join(amounts)))
