"""The HTML report: one file that loads nothing else, and reads well without its script."""

from __future__ import annotations

import base64
import hashlib
from dataclasses import replace
from importlib import resources

from .._model.plan import Plan
from .._model.result import Result
from . import findings, notes, routes, stops, summary, words
from .convergence import search_section
from .markup import Markup, credit, tag
from .route_map import map_section


def html_page(item: Plan | Result) -> str:
    """The report on a plan. A result adds the convergence."""
    plan = item.plan if isinstance(item, Result) else item
    numbered = zip(plan.numbers, plan.routes, strict=True)
    plan = replace(plan, routes=tuple(replace(route, number=one) for one, route in numbered))
    script = _asset("report.js")
    body = tag(
        "body",
        _masthead(plan),
        _toolbar(plan) if plan.routes else None,
        _main(plan, item if isinstance(item, Result) else None),
        tag("script", script),
    )
    return f"<!DOCTYPE html>\n{tag('html', _head(plan, script), body, lang='en')}\n"


def _asset(name: str) -> Markup:
    return Markup((resources.files(__package__) / name).read_text(encoding="utf-8"))


def _head(plan: Plan, script: str) -> Markup:
    digest = base64.b64encode(hashlib.sha256(script.encode()).digest()).decode()
    # The browser itself then refuses any request, and any script but ours.
    policy = f"default-src 'none'; style-src 'unsafe-inline'; script-src 'sha256-{digest}'"
    return tag(
        "head",
        tag("meta", charset="utf-8"),
        tag("meta", http_equiv="Content-Security-Policy", content=policy),
        Markup('<meta name="viewport" content="width=device-width, initial-scale=1">'),
        tag("title", ": ".join(filter(None, ["Route plan", plan.problem.name]))),
        tag("style", _asset("report.css")),
    )


def _masthead(plan: Plan) -> Markup:
    problem = plan.problem
    above = ("Route plan" if problem.name else "swarmroute", words.labels(problem).date)
    now = None if plan.now is None else f"replanned at {words.moment(problem, plan.now)}"
    title = tag(
        "div",
        tag("p.eyebrow", " · ".join(filter(None, (*above, now)))),
        tag("h1", problem.name or "Route plan"),
    )
    return tag("header.masthead", title, summary.verdict(plan))


def _toolbar(plan: Plan) -> Markup:
    shown = routes.shown_routes(plan)
    options = (tag("option", f"Route {words.number(plan, at)}", value=at) for at in shown)
    return tag(
        "nav.toolbar.live",
        tag("select", tag("option", "All routes", value=""), options, aria_label="Route"),
        tag("input", type="search", placeholder="Find a customer", aria_label="Find a customer"),
        tag("output"),
        tag("a", "Go to its stops", hidden=""),
    )


def _main(plan: Plan, result: Result | None) -> Markup:
    has_map = plan.problem.coords is not None
    side = tag(
        "div.side",
        summary.cost_section(plan),
        summary.fleet_section(plan),
        search_section(result) if result else None,
    )
    return tag(
        "main",
        summary.tiles(plan),
        tag("div.split", map_section(plan), side) if has_map else None,
        findings.broken_section(plan),
        findings.unserved_section(plan),
        notes.changes_section(plan),
        None if has_map else (side, credit(plan.problem)),
        routes.overview_section(plan) if plan.routes else None,
        notes.notes_section(plan),
        findings.late_section(plan),
        findings.skipped_section(plan),
        stops.stops_section(plan) if plan.routes else None,
    )
