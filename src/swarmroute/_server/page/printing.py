"""Pages for paper: the report's sheet for each driver, and a list for those who load."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import replace

from ..._model.plan import Plan
from ..._report import findings, loading, words
from ..._report.markup import Markup, credit, of_route, place_cell, section, table, tag
from ..._report.stops import stops_section


def sheets(plan: Plan, name: str) -> str:
    plan = _numbered(plan)
    return _page(f"{name}: drivers' sheets", plan, stops_section(plan) if plan.routes else None)


def loading_list(plan: Plan, name: str) -> str:
    plan = _numbered(plan)
    trips = (one for index in range(len(plan.routes)) for one in _trips(plan, index))
    return _page(
        f"{name}: loading list", plan, section("loading", "Loading", trips, hint=loading.HINT)
    )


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
    main = tag(
        "main",
        findings.broken_section(plan),
        findings.unserved_section(plan),
        content,
        credit(plan.problem),
    )
    return f"<!DOCTYPE html>\n{tag('html', head, tag('body', top, main), lang='en')}\n"


def _trips(plan: Plan, index: int) -> Iterator[Markup]:
    problem, route = plan.problem, plan.routes[index]
    headings = [
        tag("th.tick"),
        tag("th.order", "Stop"),
        tag("th", "Order"),
        tag("th.number", "Load"),
    ]
    who = words.vehicle(problem, route.vehicle_type), words.driver(problem, route)
    for trip in loading.trips(problem, route, words.number(plan, index)):
        facts = " · ".join(dict.fromkeys(filter(None, (*who, *trip.facts(problem)))))
        rows = (
            tag(
                "tr",
                tag("td.tick", tag("i")),
                tag("td.order", goods.stop),
                place_cell(problem, goods.node, full=True),
                tag("td.number", ", ".join(words.amounts(problem, goods.amounts))),
            )
            for goods in trip.goods
        )
        heading = tag("h3", trip.title, " ", tag("small", facts))
        yield of_route(plan, index, "div.trip", heading, table(headings, rows))
