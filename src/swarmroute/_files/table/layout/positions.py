"""Which columns say where places are, and whether their figures can be believed."""

from __future__ import annotations

import math
from collections.abc import Sequence

import numpy as np

from ...._model.checks import Floats
from ...._model.problem import DEFAULT_ROAD_SPEED
from ..cells import plain, quoted
from ..evidence.column import attempt
from ..evidence.numerals import read_degrees, read_point
from .draft import Column, Draft, both
from .formats import Format
from .value import Point, Stop

Points = list[Point | None]

AXES = ("lat", "x", "position", "lon", "y")
ORIGIN_AXES = tuple(f"origin_{field}" for field in AXES)
_KM_A_DEGREE = 111.2
_FAR_KM = 300.0


def choose_axes(orders: Draft) -> list[Column]:
    """Two columns of coordinates, one that has both, or none."""
    origin = _pair(orders, "origin_lat", "origin_lon") or _pair(orders, "origin_x", "origin_y")
    origin = origin or orders.each("origin_position")
    pairs = [one for one in (_pair(orders, "lat", "lon"), _pair(orders, "x", "y")) if one]
    pairs.sort(key=lambda pair: any(column.meaning.worded for column in pair))
    pairs += [[column] for column in orders.each("position")]
    pairs.sort(key=lambda pair: (not _is_given(pair), not all(one.sample for one in pair)))
    if origin and not pairs and not any("address" in one.ideas for one in orders.each("")):
        for column in origin:
            column.change(field=column.field.removeprefix("origin_"))
        pairs, origin = [origin], []
    axes = pairs[0] if pairs else []
    for column in orders.each("position", "origin_position"):
        if not column.meaning.stated:
            column.change(unit=_order_in(orders, column))
    kept = [*axes, *(origin if is_geographic(axes) == is_geographic(origin) or not axes else ())]
    for column in orders.each(*AXES, *ORIGIN_AXES):
        if column not in kept:
            column.set_aside("Other columns give the position.")
            if column not in origin and not any(column in pair for pair in pairs):
                column.spare, column.reason = column.meaning, "It is half of a position."
    return axes


def _pair(draft: Draft, *fields: str) -> list[Column]:
    columns = [column for field in fields if (column := draft.get(field))]
    return columns if len(columns) == len(fields) else []


def _is_given(columns: Sequence[Column]) -> bool:
    return any(column.meaning.given for column in columns)


def _order_in(orders: Draft, column: Column) -> str:
    """Which of the two numbers in a cell is first: by the values, or else by the header."""
    named = [one for word in column.words for one in ("lat", "lon", "x", "y") if one in word.ideas]
    if {"x", "y"} <= set(named):
        return "y_x" if named[0] == "y" else "x_y"
    if any("point" in plain(cell) for cell in column.sample):
        return "lat_lon"
    points = [point for cell in column.sample if (point := attempt(read_point, cell))]
    for at, order in enumerate(("lon_lat", "lat_lon")):
        if 2 * sum(abs(point[at]) > 90 for point in points) > len(points):
            return order
    if named[:2] == ["lon", "lat"] or "lon_first" in column.ideas:
        return "lon_lat"
    if not named:
        orders.notes.append(f"In {quoted(column.header)}, the latitude is taken to be first.")
    return "lat_lon"


def is_geographic(axes: Sequence[Column]) -> bool:
    return any("lat" in one.field + one.meaning.unit for one in axes)


def points_in(draft: Draft, fields: Sequence[str]) -> Points:
    """Each row's position in the one or two columns of these fields, if it can be read."""
    columns = [column for field in fields for column in draft.each(field)]
    if len(columns) == 1:
        read = Format(kind="point", unit=columns[0].meaning.unit).read
        return [attempt(read, cell) for cell in columns[0].cells]
    pairs = zip(*([attempt(read_degrees, c) for c in one.cells] for one in columns), strict=True)
    points = [None if a is None or b is None else (a, b) for a, b in pairs]
    return points or [None] * len(draft.places)


def ask_for_positions(orders: Draft) -> None:
    headers = ", ".join(quoted(column.header) for column in orders.columns)
    words = f"no column gives the positions, among {headers}"
    how = "name two columns with --column lat=HEADER --column lon=HEADER, or x and y"
    orders.ask(words, how=f"{how}, or give --matrix")


def ask_about_degrees(orders: Draft, axes: Sequence[Column], points: Points) -> None:
    """Degrees in x and y make 50 km a distance of 0.5."""
    known = np.array([point for point in points if point and math.isfinite(sum(point))])
    if len(axes) != 2 or _is_given(axes) or not len(known):
        return
    size, spread = np.abs(known).max(axis=0), float(np.ptp(known, axis=0).max())
    if not (size.max() <= 180 and size.min() <= 90 and 0 < spread < min(size.max() / 3, 15)):
        return
    fine = np.mean(np.abs(known * 10 - np.round(known * 10)) > 1e-6)
    if fine > 0.5 or (spread < 2 and np.mean(known % 1 != 0) > 0.5):
        x, y = axes
        lat, lon = (x, y) if size[1] > 90 else (y, x)
        words = f"{x.shown} and {y.shown} look like degrees, but are read as plain distances"
        if {"matrix", "duration_matrix"} & orders.flags.keys() or orders.flags.get("speed", 1) < 1:
            orders.notes.append(f"Columns {words}.")
            return
        answers = [both("degrees", orders.pick("lat", lat), orders.pick("lon", lon), sure=True)]
        if size.max() <= 90:
            answers += [
                both("the other way round", orders.pick("lat", lon), orders.pick("lon", lat))
            ]
        flat = both("plain distances", orders.pick("x", x), orders.pick("y", y))
        orders.ask(words, *answers, flat, column=x)


def ask_about_strays(
    orders: Draft, axes: Sequence[Column], stops: Sequence[Stop], points: Points, hours: float
) -> None:
    """A position that is plainly wrong, unless the plan will show it as out of reach.

    `points` are those of the `stops`, and the depots are open for so many `hours`.
    """
    placed = [(stop, point) for stop, point in zip(stops, points, strict=True) if point]
    placed = [(stop, one) for stop, one in placed if abs(one[0]) <= 90 and abs(one[1]) <= 180]
    if len(placed) < 2 or not axes or "matrix" in orders.flags:
        return
    known = np.array([point for _, point in placed])
    centre = np.sort(known, axis=0)[len(known) // 2] if len(known) > 2 else known[0]
    km, turned = kilometres(known, centre), kilometres(known[:, ::-1], centre)
    usual = max(_FAR_KM, 10 * float(np.sort(km)[(len(km) - 1) // 2]))
    reach = hours * orders.flags.get("speed", DEFAULT_ROAD_SPEED)
    for count, at in enumerate(np.flatnonzero(km > usual).tolist()):
        stop, (lat, lon) = placed[at]
        flipped = min(kilometres(known[at] * [[-1, 1], [1, -1]], centre))
        if turned[at] < km[at] / 5:
            why = "are lat and lon swapped?"
        elif not (lat or lon):
            why = "does 0, 0 stand for a position that was not found?"
        elif flipped < km[at] / 10 and km[at] > 3 * _FAR_KM:
            why = "is a minus sign wrong?"
        else:
            continue
        words = f"{lat:g}, {lon:g} is {km[at]:,.0f} km from the other places: {why}"
        out = stop.role != "depot" and km[at] > reach and "duration_matrix" not in orders.flags
        if not (out or _is_given(axes)):
            vouch = orders.pick(axes[0].field, axes[0], label="if it is right")
            words = words if stop.row is not None else f"{stop.place} at {words}"
            orders.ask(f"{words} Correct it", vouch, column=axes[0], row=stop.row)
            return
        if count < 10:
            orders.notes.append(f"In {stop.place}{f' ({stop.id})' if stop.id else ''}, {words}")


def kilometres(points: Floats, centre: Floats) -> Floats:
    """Roughly how far each (lat, lon) is from `centre`."""
    north = points[:, 0] - centre[0]
    east = (points[:, 1] - centre[1] + 180) % 360 - 180
    km: Floats = np.hypot(north, east * np.cos(np.radians((points[:, 0] + centre[0]) / 2)))
    return km * _KM_A_DEGREE
