"""A plan as plain data, as a DataFrame, and as a notebook shows it."""

from __future__ import annotations

import dataclasses
from collections.abc import Iterator
from typing import Any

import numpy as np

from ._files.json.plan import plan_document
from ._model.checks import Floats
from ._model.extras import require
from ._model.plan import Plan
from ._report import words
from ._report.colours import route_colours
from ._report.ground import lay_out
from ._report.markup import Markup, tag

__all__ = ["plan_document", "plan_frame", "plan_html"]

_MAP_SIZE, _MARGIN = np.array([360, 280]), 8
_MOST_ROUTES = 10
_MOST_DOTS = 500
_TIMES = ("arrival", "wait", "start", "setup", "departure")
_FIGURES = (*_TIMES, "window", "earliness", "lateness", "penalty")


def plan_frame(plan: Plan) -> Any:
    pandas, problem = require("pandas", "pandas"), plan.problem
    loads = [
        f"load_{name}" if len(problem.load_names) > 1 else "load" for name in problem.load_names
    ]
    rows = [
        {
            "route": number,
            "stop": stop,
            "id": visit.id,
            "node": visit.node,
            "vehicle_type": route.vehicle_type,
            **{name: getattr(visit, name) for name in _FIGURES},
            **dict(zip(loads, visit.loads, strict=True)),
            "status": "served",
        }
        for number, route in zip(plan.numbers, plan.routes, strict=True)
        for stop, visit in enumerate(route.visits, 1)
    ]
    for status, reasons in (("unserved", plan.unserved), ("skipped", plan.skipped)):
        rows += (
            {"id": problem.ids[node], "node": node, "status": status, "reason": why}
            for node, why in reasons.items()
        )
    columns = ["route", "stop", "id", "node", "vehicle_type", *_FIGURES, *loads, "status", "reason"]
    whole = dict.fromkeys(("route", "stop", "vehicle_type", "window"), "Int64")
    return pandas.DataFrame(rows, columns=columns).astype(whole)


def plan_html(plan: Plan) -> str:
    """A fragment with no script and no style sheet, which would leak into the notebook."""
    header = tag("tr", (tag("th", one) for one in ("route", "stops", "distance", "cost")))
    rows = (
        tag(
            "tr",
            tag("td", tag("b", number, style=f"color:{colour}")),
            (
                tag("td", words.figure(one))
                for one in (len(route.stops), route.distance, route.cost)
            ),
        )
        for number, route, colour in zip(
            plan.numbers, plan.routes[:_MOST_ROUTES], route_colours(plan), strict=False
        )
    )
    hidden = len(plan.routes) - _MOST_ROUTES
    more = tag("tr", tag("td", f"and {hidden:,} more", colspan=4)) if hidden > 0 else None
    beside = tag(
        "div",
        None if plan.problem.coords is None else _small_map(plan),
        tag("table", header, rows, more),
        style="display:flex;flex-wrap:wrap;gap:16px;align-items:flex-start",
    )
    return str(tag("div", tag("p", tag("b", repr(plan).strip("<>"))), beside))


def _small_map(plan: Plan) -> Markup:
    # Showing a plan must not ask a road server, so the lines are straight.
    problem = plan.problem.replace(roads={}) if plan.problem.roads else plan.problem
    ground = lay_out(dataclasses.replace(plan, problem=problem))
    flip = np.array([1 / ground.aspect, -1])
    extent = float(np.max(np.ptp(ground.corners * flip, axis=0) / (_MAP_SIZE - 2 * _MARGIN)))
    scale = flip / extent if extent > 1e-200 else 0 * flip

    def drawn(points: Floats) -> list[list[float]]:
        places = (points - ground.corners.mean(axis=0)) * scale + _MAP_SIZE / 2
        return list(places.round(1).tolist())

    def shapes() -> Iterator[Markup]:
        points = drawn(ground.points)
        for route, track, colour in zip(
            plan.routes, ground.tracks, route_colours(plan), strict=True
        ):
            line = " ".join(f"{x},{y}" for x, y in drawn(track.whole))
            yield tag("polyline", points=line, fill="none", stroke=colour, stroke_width=1.5)
            for node in route.stops if problem.size <= _MOST_DOTS else ():
                yield tag("circle", cx=points[node][0], cy=points[node][1], r=2.5, fill=colour)
        for node in [*plan.unserved, *plan.skipped][:_MOST_DOTS]:
            (x, y), colour = points[node], "#c62828" if node in plan.unserved else "#777"
            yield tag("circle", cx=x, cy=y, r=3, fill="none", stroke=colour)
        for x, y in (points[node] for node in problem.depots):
            yield tag("rect", x=x - 4, y=y - 4, width=8, height=8, fill="#222")

    width, height = _MAP_SIZE.tolist()
    return tag(
        "svg",
        shapes(),
        width=width,
        height=height,
        role="img",
        aria_label="Map of the routes",
        style="background:#fff;border:1px solid #ccc",
    )
