"""Builds HTML and SVG. Every string is escaped unless `tag` made it."""

from __future__ import annotations

import html
import itertools
import re
from collections.abc import Iterable
from typing import TypeAlias

from .._model.plan import Plan
from .._model.problem import Problem
from .._roads.credit import CREDIT, LICENCE_URL, uses_map
from .colours import route_colours
from .words import labels, number, printable

_MOST_DETAILS = 3  # of the other columns that hold no free text; the rest show on hovering
_MOST_ROWS = 1000
_RIGHT_TO_LEFT = "\u0590-\u08ff\ufb1d-\ufdff\ufe70-\ufefc"
# Hebrew or Arabic text, with the figures that belong to it. Left alone, it would draw the figures
# and the punctuation that follow it to its left.
_RUN = re.compile(r"([R](?:[R\d\s,./'\"\u200c\u200d-]*[R\d])?)".replace("R", _RIGHT_TO_LEFT))
_OVERRIDES = re.compile("[\u202a-\u202e\u2066-\u2069]")
_TEXT_ONLY = ("title", "text", "option")
_PHONE = re.compile(r"(\+?\(?\d[\d ().-]{3,22}\d(?:/[\d -]{4,12}\d)?)")


class Markup(str):
    """Text that is already markup."""

    __slots__ = ()


Content: TypeAlias = "str | int | Iterable[Content] | None"


def join(*children: Content) -> Markup:
    return Markup("".join(_render(child, "<bdi>{}</bdi>") for child in children))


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
    if name in ("input", "link", "meta"):
        return Markup(f"<{name}{listed}/>")
    inner = _render(children, "\u2068{}\u2069") if name in _TEXT_ONLY else join(*children)
    return Markup(f"<{name}{listed}>{inner}</{name}>")


def of_route(plan: Plan, index: int, name: str, *children: Content, **attributes: object) -> Markup:
    """An element that has its route's colour, and lights up when the route is picked."""
    style = f"--route:{route_colours(plan)[index]}"
    return tag(name, *children, data_route=index, style=style, **attributes)


def route_button(plan: Plan, index: int) -> Markup:
    shown = number(plan, index)
    label = f"Route {shown}"
    return tag("button.badge", shown, type="button", aria_label=label, aria_pressed="false")


def place_cell(
    problem: Problem, node: int, *more: Content, name: str = "", full: bool = False
) -> Markup:
    """A place's name, with its id and address below. `full` adds the rest that is known of it."""
    known, own = labels(problem), str(problem.ids[node])
    name = name or known.name(node)
    where = [known.address(node), "" if known.name(node) == own else own]
    instruction = known.instruction(node) if full else ""
    shown = known.details(node, _MOST_DETAILS) if full else ""
    if full:
        where += [_dialled(known.phone(node)), shown]
    parts = [part for one in where if one for part in (" · ", one)][1:]
    return tag(
        "td.place",
        tag("b", name),
        tag("em", instruction) if instruction else None,
        tag("small", parts) if parts else None,
        more,
        title=hidden if (hidden := known.details(node)) != shown else None,
    )


def _dialled(phones: str) -> Markup:
    """Each number as a link that a phone dials."""

    def link(number: str) -> Markup:
        digits = re.sub(r"[^\d+]", "", number.replace("(0)", "") if "+" in number else number)
        return tag("a", number, href=f"tel:{digits}")

    return join(link(part) if at % 2 else part for at, part in enumerate(_PHONE.split(phones)))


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


def _render(child: Content, isolated: str) -> str:
    if child is None:
        return ""
    if isinstance(child, Markup):
        return child
    if not isinstance(child, str | int):
        return "".join([_render(one, isolated) for one in child])
    if isinstance(child, int) or child.isascii():
        return _escape(child)
    parts = map(_escape, _RUN.split(_OVERRIDES.sub("", child)))
    return "".join(isolated.format(part) if at % 2 else part for at, part in enumerate(parts))
