"""The page's map."""

from __future__ import annotations

from collections.abc import Iterator

import numpy as np

from .._model.checks import Floats
from .._model.plan import Plan
from .._model.problem import Problem
from . import words
from .markup import Markup, legend, of_route, section, tag
from .shapes import KM_PER_DEGREE, map_points, path_of, round_step

_WIDTH, _HEIGHT, _MARGIN = 760, 600, 44
_MOST_LABELLED = 20


def map_section(plan: Plan) -> Markup:
    problem = plan.problem
    points, scale = _fit(problem)
    radius = 5.0 if problem.size <= 150 else 3.0 if problem.size <= 2000 else 1.5
    drawing = tag(
        "svg.map" if problem.size <= 150 else "svg.map.dense",
        tag("g", (_route(plan, index, points, radius) for index in range(len(plan.routes)))),
        _left_out(plan, points, radius),
        _depots(problem, points),
        _scale_bar(scale) if problem.geographic and scale else None,
        viewBox=f"0 0 {_WIDTH} {_HEIGHT}",
        role="img",
        tabindex=0,
        aria_label="Map of the routes. The arrow keys move it.",
    )
    buttons = (("in", "+", "Zoom in"), ("out", "−", "Zoom out"), ("fit", "Fit", "Fit to the view"))
    controls = tag(
        "div.zoom.live",
        (
            tag("button", text, type="button", data_zoom=key, aria_label=label)
            for key, text, label in buttons
        ),
    )
    hint = "Straight lines between stops, not roads."
    return section("map", "Map", tag("div.frame", drawing, controls), _key(plan), hint=hint)


def _fit(problem: Problem) -> tuple[Floats, float]:
    """Where each node is drawn, and the drawn length of one unit of y."""
    points, aspect = map_points(problem)
    points = (points - (points.min(axis=0) + points.max(axis=0)) / 2) / (aspect, -1)
    room = np.array([_WIDTH, _HEIGHT]) - 2 * _MARGIN
    extent = float(np.max(np.ptp(points, axis=0) / room))
    scale = 1 / extent if extent > 1e-200 else 0.0
    return points * scale + np.array([_WIDTH, _HEIGHT]) / 2, scale


def _pin(name: str, point: Floats, *children: Markup | None, **attributes: object) -> Markup:
    """Shapes drawn around (0, 0), put at a point. They keep their size as the map zooms."""
    place = f"translate({point[0]:.2f} {point[1]:.2f})"
    return tag("g", tag(name, *children, **attributes), transform=place)


def _line(name: str, points: Floats) -> Markup:
    return tag(name, points=" ".join(f"{x:.2f},{y:.2f}" for x, y in points))


def _route(plan: Plan, index: int, points: Floats, radius: float) -> Markup:
    route = plan.routes[index]
    path = points[path_of(route)]
    last = len(route.stops)
    return of_route(
        plan,
        index,
        "g.route",
        tag("title", f"Route {index + 1}"),
        _line("polyline.reach", path),
        _line("polyline.out", path[:2]),
        _line("polyline.way", path[1 : last + 1]),
        None if route.end_depot is None else _line("polyline.back", path[last:]),
        _stops(plan, index, points, radius),
        _label(index, path[: last + 1]) if len(plan.routes) <= _MOST_LABELLED else None,
    )


def _stops(plan: Plan, index: int, points: Floats, radius: float) -> Iterator[Markup]:
    for number, visit in enumerate(plan.routes[index].visits, 1):
        arrival = words.moment(plan.problem, visit.arrival)
        yield _pin(
            "g.pin.stop",
            points[visit.node],
            tag("title", f"{visit.id}: route {index + 1}, stop {number}, arrives {arrival}"),
            tag("circle.ring", r=radius * 1.7) if words.is_late(visit) else None,
            tag("circle", r=radius),
            tag("text", number),
        )


def _label(index: int, path: Floats) -> Markup:
    """The route's number, just beyond its farthest stop."""
    offsets = path - path[0]
    reach = np.hypot(*offsets.T)
    far = 1 + int(reach[1:].argmax())
    x, y = 24 * offsets[far] / reach[far] if reach[far] else (0.0, -24.0)
    box = tag("rect", x=x - 11, y=y - 9, width=22, height=18, rx=5)
    return _pin("g.pin.label", path[far], box, tag("text", index + 1, x=x, y=y))


def _left_out(plan: Plan, points: Floats, radius: float) -> Iterator[Markup]:
    arm = radius + 1
    cross = tag("path", d=f"M{-arm} {-arm}L{arm} {arm}M{-arm} {arm}L{arm} {-arm}")
    ring = tag("circle", r=radius * 0.8)
    for kind, nodes, shape in (("skipped", plan.skipped, ring), ("unserved", plan.unserved, cross)):
        for node in nodes:
            title = tag("title", f"{plan.problem.ids[node]}: {kind}")
            yield _pin(f"g.pin.{kind}", points[node], title, shape)


def _depots(problem: Problem, points: Floats) -> Iterator[Markup]:
    square = tag("rect", x=-7, y=-7, width=14, height=14, rx=2)
    for node in problem.depots:
        name = str(problem.ids[node])
        label = tag("text", name, y=19) if 1 < len(problem.depots) <= _MOST_LABELLED else None
        yield _pin("g.pin.depot", points[node], tag("title", f"Depot: {name}"), square, label)


def _scale_bar(scale: float) -> Markup:
    per_km = scale / KM_PER_DEGREE
    km = round_step(50 / per_km)
    return tag(
        "g.scale",
        tag("path", d=f"M16 {_HEIGHT - 20}v5h{km * per_km:.2f}v-5"),
        tag("text", f"{words.figure(km)} km", x=22, y=_HEIGHT - 22),
    )


def _key(plan: Plan) -> Markup:
    entries = {"depot": "Depot", "stop": "Stop"}
    if any(route.end_depot is not None for route in plan.routes):
        entries["back"] = "Way back"
    if any(words.is_late(visit) for route in plan.routes for visit in route.visits):
        entries["ring"] = "Late"
    if plan.unserved:
        entries["unserved"] = "Unserved"
    if plan.skipped:
        entries["skipped"] = "Skipped"
    return legend(entries)
