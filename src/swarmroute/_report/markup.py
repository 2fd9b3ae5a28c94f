"""Builds HTML and SVG. Every string is escaped unless `tag` made it."""

from __future__ import annotations

import html
from collections.abc import Iterable, Sequence
from typing import TypeAlias

from .words import colour, printable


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


def of_route(index: int, name: str, *children: Content, **attributes: object) -> Markup:
    """An element that has its route's colour, and lights up when the route is picked."""
    return tag(name, *children, data_route=index, style=f"--route:{colour(index)}", **attributes)


def route_button(index: int) -> Markup:
    label = f"Route {index + 1}"
    return tag("button.badge", index + 1, type="button", aria_label=label, aria_pressed="false")


def section(key: str, title: str, *children: Content, hint: Content = None) -> Markup:
    heading = tag("header", tag("h2", title), tag("p.hint", hint) if hint else None)
    return tag("section.card", heading, *children, id=key)


def table(headings: Sequence[Markup], rows: Iterable[Markup]) -> Markup:
    return tag("div.scroll", tag("table", tag("thead", tag("tr", headings)), tag("tbody", rows)))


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
