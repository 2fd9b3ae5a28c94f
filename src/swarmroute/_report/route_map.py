"""The page's map."""

from __future__ import annotations

import dataclasses
from collections.abc import Iterator

import numpy as np

from .._model.checks import Floats
from .._model.plan import Plan, Route
from . import words
from .ground import KM_PER_DEGREE, Ground, Track, lay_out
from .markup import Markup, credit, legend, of_route, section, tag
from .schedule import is_over
from .shapes import round_step

_WIDTH, _HEIGHT, _MARGIN = 760, 600, 44
_MOST_LABELLED = 20
_MOST_PINS = 5000
_GRAIN = 0.05  # corners of a road that are closer than this on the drawing are one


def map_section(plan: Plan) -> Markup:
    problem = plan.problem
    ground, scale = _fit(lay_out(plan))
    radius = 5.0 if problem.size <= 150 else 3.0 if problem.size <= 2000 else 1.5
    drawing = tag(
        "svg.map" if problem.size <= 150 else "svg.map.dense",
        tag("g", (_route(plan, index, ground, radius) for index in range(len(plan.routes)))),
        _left_out(plan, ground, radius),
        _depots(plan, ground),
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
    lines = (
        "The roads that are driven."
        if ground.on_roads
        else "Straight lines between stops, not roads."
    )
    hint = " ".join([lines, *ground.remarks, *_unmarked(plan)])
    frame = tag("div.frame", drawing, controls)
    return section("map", "Map", frame, _key(plan), credit(problem), hint=hint)


def _unmarked(plan: Plan) -> Iterator[str]:
    if not _has_pins(plan):
        yield f"Above {_MOST_PINS:,} places, stops are not marked."
    if len(plan.unserved) + len(plan.skipped) > _MOST_PINS:
        yield f"Only {_MOST_PINS:,} of the customers on no route are marked."


def _has_pins(plan: Plan) -> bool:
    return plan.problem.size <= _MOST_PINS


def _fit(ground: Ground) -> tuple[Ground, float]:
    """The ground in the drawing's units, and the drawn length of one unit of y."""
    size, flip = np.array([_WIDTH, _HEIGHT]), np.array([1 / ground.aspect, -1])
    extent = float(np.max(np.ptp(ground.corners * flip, axis=0) / (size - 2 * _MARGIN)))
    scale = 1 / extent if extent > 1e-200 else 0.0
    middle = ground.corners.mean(axis=0)

    def drawn(points: Floats) -> Floats:
        return np.array((points - middle) * flip * scale + size / 2)

    tracks = [
        Track(drawn(one.out), drawn(one.way), drawn(one.back), one.stops) for one in ground.tracks
    ]
    return dataclasses.replace(ground, points=drawn(ground.points), tracks=tracks), scale


def _pin(name: str, point: Floats, *children: Markup | None, **attributes: object) -> Markup:
    """Shapes drawn around (0, 0), put at a point. They keep their size as the map zooms."""
    place = f"translate({point[0]:.2f} {point[1]:.2f})"
    return tag("g", tag(name, *children, **attributes), transform=place)


def _line(name: str, points: Floats) -> Markup:
    kept = points[np.r_[True, np.diff(np.round(points / _GRAIN), axis=0).any(axis=1)]]
    return tag(name, points=" ".join(f"{x:.2f},{y:.2f}" for x, y in kept.tolist()))


def _route(plan: Plan, index: int, ground: Ground, radius: float) -> Markup:
    route, track, number = plan.routes[index], ground.tracks[index], words.number(plan, index)
    labelled = len(plan.routes) <= _MOST_LABELLED
    return of_route(
        plan,
        index,
        "g.route",
        tag("title", f"Route {number}"),
        _line("polyline.reach", track.whole),
        tag(
            "g.lane",
            _line("polyline.out", track.out),
            _line("polyline.way", track.way),
            _line("polyline.back", track.back) if len(track.back) else None,
            _line("polyline.past", past) if len(past := _driven(plan, route, track)) else None,
            style="--x:{:.2f};--y:{:.2f}".format(*ground.lane(index)),
        ),
        _shipments(plan, route, ground.points) if _has_pins(plan) else None,
        _stops(plan, index, ground.points, radius) if _has_pins(plan) else None,
        _label(number, ground.points[[route.start_depot, *route.stops]]) if labelled else None,
    )


def _driven(plan: Plan, route: Route, track: Track) -> Floats:
    """The line as far as the last stop that is over."""
    if is_over(plan, route.end):
        return track.whole
    count = sum(is_over(plan, visit.departure) for visit in route.visits)
    return (
        np.vstack([track.out, track.way[: track.stops[count - 1] + 1]]) if count else track.out[:0]
    )


def _shipments(plan: Plan, route: Route, points: Floats) -> Iterator[Markup]:
    """A bow from each pickup to its delivery, so that it does not hide under a straight leg."""
    shipments = words.labels(plan.problem).shipments
    for node in route.stops:
        if (one := shipments.get(node)) and one.pickup == node:
            start, end = points[[node, one.delivery]]
            bend = (start + end) / 2 + (end - start)[::-1] * (0.2, -0.2)
            path = "M{:.2f} {:.2f}Q{:.2f} {:.2f} {:.2f} {:.2f}".format(*start, *bend, *end)
            ends = (words.place(plan.problem, end) for end in (node, one.delivery))
            yield tag("path.shipment", tag("title", "From {} to {}".format(*ends)), d=path)


def _title(plan: Plan, node: int, facts: str) -> Markup:
    where = words.label(plan.problem, node), words.address(plan.problem, node)
    return tag("title", f"{', '.join(filter(None, where))}: {facts}")


def _stops(plan: Plan, index: int, points: Floats, radius: float) -> Iterator[Markup]:
    route, shipments = words.number(plan, index), words.labels(plan.problem).shipments
    for number, visit in enumerate(plan.routes[index].visits, 1):
        arrival = words.moment(plan.problem, visit.arrival)
        is_pickup = visit.node in shipments and shipments[visit.node].pickup == visit.node
        yield _pin(
            "g.pin.stop" + ".pickup" * is_pickup + ".over" * is_over(plan, visit.departure),
            points[visit.node],
            _title(plan, visit.node, f"route {route}, stop {number}, arrives {arrival}"),
            tag("circle.ring", r=radius * 1.7) if words.is_late(visit) else None,
            tag("circle", r=radius),
            tag("text", number),
        )


def _label(number: int, path: Floats) -> Markup:
    """The route's number, just beyond its farthest stop."""
    offsets = path - path[0]
    reach = np.hypot(*offsets.T)
    far = 1 + int(reach[1:].argmax())
    x, y = 24 * offsets[far] / reach[far] if reach[far] else (0.0, -24.0)
    if path[far, 0] + x > _WIDTH - 140 and path[far, 1] + y < 50:  # under the zoom buttons
        x, y = 20.0, 14.0
    box = tag("rect", x=x - 11, y=y - 9, width=22, height=18, rx=5)
    return _pin("g.pin.label", path[far], box, tag("text", number, x=x, y=y))


def _left_out(plan: Plan, ground: Ground, radius: float) -> Iterator[Markup]:
    arm = radius + 1
    cross = tag("path", d=f"M{-arm} {-arm}L{arm} {arm}M{-arm} {arm}L{arm} {-arm}")
    ring = tag("circle", r=radius * 0.8)
    unserved = [(node, "unserved", cross) for node in plan.unserved]
    skipped = ((node, "skipped", ring) for node in plan.skipped)
    marks = [*unserved, *skipped][:_MOST_PINS]
    for node, kind, shape in reversed(marks):
        if node not in ground.outside:
            yield _pin(f"g.pin.{kind}", ground.points[node], _title(plan, node, kind), shape)


def _depots(plan: Plan, ground: Ground) -> Iterator[Markup]:
    square, depots = tag("rect", x=-7, y=-7, width=14, height=14, rx=2), plan.problem.depots
    for node in depots:
        name = words.label(plan.problem, node)
        label = tag("text", name, y=19) if 1 < len(depots) <= _MOST_LABELLED else None
        if node not in ground.outside:
            yield _pin(
                "g.pin.depot", ground.points[node], _title(plan, node, "depot"), square, label
            )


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
    if plan.problem.shipments:
        entries |= {"pickup": "Pickup", "shipment": "To its delivery"}
    if plan.now is not None:
        entries["past"] = f"Over by {words.moment(plan.problem, plan.now)}"
    if plan.unserved:
        entries["unserved"] = "Unserved"
    if plan.skipped:
        entries["skipped"] = "Skipped"
    return legend(entries)
