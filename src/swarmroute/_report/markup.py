"""Builds HTML and SVG. Every string is escaped unless `tag` made it."""

from __future__ import annotations

import html
import itertools
from collections.abc import Iterable
from typing import TypeAlias

from .._model.plan import Plan
from .._model.problem import Problem
from .._roads.credit import CREDIT, LICENCE_URL, uses_map
from .colours import route_colours
from .words import labels, number, printable

_MOST_DETAILS = 3  # of the other columns; the rest show on hovering
_MOST_ROWS = 1000


class Markup(str):
    """Text that is already markup."""

    __slots__ = ()


Content: TypeAlias = "str | int | Iterable[Content] | None"


def join(*children: Content) -> Markup:
    return Markup("".join(map(_render, children)))


def tag(name: str, *children: Content, **attributes: object) -> Markup:
    """An element. `name` may list classes, as in "td.number"; `data_route` becomes data-route.

    An attribute that is None is left out.
    """
    name, *classes = name.split(".")
    attributes["class"] = " ".join(filter(None, classes)) or None
    listed = "".join(
        f' {key.replace("_", "-")}="{_escape(value)}"'
        for key, value in attributes.items()
        if value is not None
    )
    closing = "" if name in ("input", "link", "meta") else f"</{name}>"
    return Markup(f"<{name}{listed}>{join(*children)}{closing}")


def of_route(plan: Plan, index: int, name: str, *children: Content, **attributes: object) -> Markup:
    """An element that has its route's colour, and lights up when the route is picked."""
    style = f"--route:{route_colours(plan)[index]}"
    return tag(name, *children, data_route=index, style=style, **attributes)


def route_button(plan: Plan, index: int) -> Markup:
    shown = number(plan, index)
    label = f"Route {shown}"
    return tag("button.badge", shown, type="button", aria_label=label, aria_pressed="false")


def place_cell(problem: Problem, node: int, *, name: str = "", full: bool = False) -> Markup:
    """A place's name, with its id and address below. `full` adds the rest that is known of it."""
    known, own = labels(problem), str(problem.ids[node])
    name = name or known.name(node)
    where = [known.address(node), "" if known.name(node) == own else own]
    instruction = known.instruction(node) if full else ""
    if full:
        where += [known.phone(node), known.details(node, _MOST_DETAILS)]
    return tag(
        "td.place",
        tag("b", name),
        tag("small", " · ".join(filter(None, where))) if any(where) else None,
        tag("em", instruction) if instruction else None,
        title=known.details(node) if len(known.others) > _MOST_DETAILS * full else None,
    )


def section(key: str, title: str, *children: Content, hint: Content = None) -> Markup:
    heading = tag("header", tag("h2", title), tag("p.hint", hint) if hint else None)
    return tag("section.card", heading, *children, id=key)


def credit(problem: Problem) -> Markup | None:
    link = tag("a", CREDIT, href=LICENCE_URL, target="_blank", rel="noreferrer")
    return tag("p.credit", "Map data ", link) if uses_map(problem) else None


def table(headings: Iterable[Markup], rows: Iterable[Markup]) -> Markup:
    return tag("div.scroll", tag("table", tag("thead", tag("tr", headings)), tag("tbody", rows)))


def long_table(headings: Iterable[Markup], rows: Iterable[Markup], count: int) -> Markup:
    """A table of `count` rows, which says so if it shows only the first."""
    text = f"Only the first {_MOST_ROWS:,} of {count:,} are listed. The workbook has them all."
    more = tag("p.more", text) if count > _MOST_ROWS else None
    return join(table(headings, itertools.islice(rows, _MOST_ROWS)), more)


def legend(entries: dict[str, str]) -> Markup:
    """A key, from each swatch's class to its meaning."""
    return tag("p.legend", (tag("span", tag(f"i.{key}"), text) for key, text in entries.items()))


def _escape(value: object) -> str:
    return f"{value:.2f}" if isinstance(value, float) else html.escape(printable(value))


def _render(child: Content) -> str:
    if child is None:
        return ""
    if isinstance(child, Markup):
        return child
    return _escape(child) if isinstance(child, str | int) else join(*child)
