"""The small charts inside table rows: time against windows, and load against capacity."""

from __future__ import annotations

import math
from collections.abc import Iterable, Sequence

from .._model.problem import Problem
from . import words
from .markup import Markup, tag
from .shapes import Axis, Span

_HEADING_CHARACTERS = 54  # what fits above the narrowest timeline
# Top and height of each kind of span, in a strip 20 pixels high.
_LANES = {
    "overtime": (0, 20),
    "window": (1, 18),
    "drive": (9, 2),
    "wait": (7, 6),
    "setup": (4, 12),
    "serve": (4, 12),
    "break": (4, 12),
    "reload": (2, 16),
    "overdue": (16, 2),
}


def time_heading(problem: Problem, axis: Axis) -> Markup:
    texts = {tick: words.moment(problem, tick) for tick in axis.ticks}
    every = math.ceil(len(texts) * (max(map(len, texts.values())) + 1) / _HEADING_CHARACTERS)
    labels = (
        tag("span", texts[tick], style=f"left:{axis.percent(tick):.2f}%")
        for tick in axis.ticks[::every]
    )
    return tag("th.time", tag("div.ticks", labels), aria_label="Timeline")


def time_cell(axis: Axis, spans: Iterable[Span], title: str, now: float | None) -> Markup:
    """What lies before `now` is veiled."""
    strip = tag(
        "svg.strip",
        tag("path", d="".join(f"M{axis.percent(tick):.4g} -1v22" for tick in axis.ticks)),
        (_span(axis, *span) for span in spans),
        None if now is None else tag("rect.past", x=0, width=axis.percent(now), y=-1, height=22),
        viewBox="0 0 100 20",
        preserveAspectRatio="none",
        role="img",
        aria_label=title,
    )
    return tag("td.time", strip)


def _span(axis: Axis, kind: str, start: float, end: float) -> Markup | None:
    if not start < math.inf:
        return None
    left = axis.percent(start)
    width = axis.percent(end) - left
    top, height = _LANES[kind.split()[0]]
    if kind.startswith(("serve", "window", "break", "reload")):
        width = max(width, 0.4)  # an instant still shows
    name = ".".join(["rect", *kind.split()])
    return tag(name, x=left, width=width, y=top, height=height)


def _ceiling(loads: Sequence[float], capacity: float) -> float:
    """The load that fills a chart."""
    return max(*loads, capacity if math.isfinite(capacity) else 0.0) or 1.0


def _over(load: float, capacity: float) -> str:
    return "over" if load > capacity and not math.isclose(load, capacity) else ""


def profile_cell(loads: Sequence[float], capacity: float) -> Markup:
    """A whole route's load, stop by stop, under a line at the capacity."""
    ceiling, peak = _ceiling(loads, capacity), max(loads)
    steps = "".join(f"V{24 - 22 * load / ceiling:.1f}h1" for load in loads)
    limit = f"M0 {24 - 22 * capacity / ceiling:.1f}h{len(loads)}"
    chart = tag(
        "svg.profile",
        tag("path.area", d=f"M0 24{steps}V24z"),
        tag("path.limit", d=limit) if math.isfinite(capacity) else None,
        viewBox=f"0 0 {len(loads)} 24",
        preserveAspectRatio="none",
        aria_hidden="true",
    )
    text = tag("span", words.figure(peak), tag("small", f" / {words.figure(capacity)}"))
    return tag(f"td.load.{_over(peak, capacity)}", tag("div", chart, text))


def gauge_cells(loads: Sequence[float], capacity: float, unit: str) -> list[Markup]:
    """One cell for each load, as a share of the capacity."""
    full = capacity if 0 < capacity < math.inf else _ceiling(loads, capacity)

    def cell(load: float) -> Markup:
        gauge = tag("i.gauge", style=f"--full:{min(100 * load / full, 100):.0f}%")
        text = tag("span", words.figure(load), data_unit=unit or None)
        return tag(f"td.load.{_over(load, capacity)}", tag("div", gauge, text))

    return [cell(load) for load in loads]
