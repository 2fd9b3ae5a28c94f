"""The columns of the orders as fields with one entry a node."""

from __future__ import annotations

import itertools
import math
from collections.abc import Sequence
from typing import Any, NoReturn

import numpy as np

from ...._model.checks import Floats
from ...._model.errors import InputError
from ...._model.fields import DEFAULTS, PROBLEM_FIELDS
from ...._model.limits import MAX_MAGNITUDE
from ...flags import PROBLEM_FLAGS
from ..cells import quoted, text_of
from ..layout.formats import LEVELS
from ..layout.positions import AXES, ORIGIN_AXES
from ..layout.value import Column, Layout, Stop
from .fleet import FleetTable
from .rows import Rows
from .timeline import settle
from .windows import Window, read_windows

# The fields that are one plain number a row.
NUMBERS = tuple(name for name in DEFAULTS if PROBLEM_FIELDS[name].kind not in ("time", "rank"))
_ANY_TIME = (DEFAULTS["ready"], DEFAULTS["due"])


class Orders:
    def __init__(self, layout: Layout, notes: list[str]) -> None:
        self.layout, self.notes, self.stops = layout, notes, layout.stops
        self.rows = Rows(layout.orders)

    def by_node(
        self, values: Sequence[Any], default: Any, at_origin: Sequence[Any] = ()
    ) -> list[Any]:
        """Each row's value, or else the `default`. A row's start may have its own."""
        found = (
            None if stop.row is None else ((stop.at_origin and at_origin) or values)[stop.row]
            for stop in self.stops
        )
        return [default if value is None else value for value in found]

    def label(self, node: int) -> str:
        """A node for a message: "row 7 (K12)"."""
        stop = self.stops[node]
        return f"{stop.place} ({stop.id})" if stop.id else stop.place

    def refuse(self, stop: Stop, column: Column | None, cause: str) -> NoReturn:
        if stop.row is None:
            raise InputError(f"{self.layout.orders.source}, {stop.place}: {cause}", cause=cause)
        self.rows.refuse(stop.row, column, cause)

    def coords(self) -> Floats | None:
        rows = self.rows
        axes, origins = ([c for f in one for c in rows.each(f)] for one in (AXES, ORIGIN_AXES))
        if not axes and not any(stop.position for stop in self.stops):
            return None
        own, starts = (self._points(columns) for columns in (axes, origins))
        for row in (row for row, point in enumerate(starts) if point and point.count(None) == 1):
            rows.refuse(row, origins[0], "the start has only half of a position")
        points = []
        limits = (90, 180) if self.layout.geographic else (MAX_MAGNITUDE, MAX_MAGNITUDE)
        for stop, point in zip(self.stops, self.by_node(own, (None, None), starts), strict=True):
            points.append(stop.position or point)
            for at, (value, limit) in enumerate(zip(points[-1], limits, strict=True)):
                if value is None or abs(value) > limit:
                    columns = origins if stop.at_origin else axes
                    self.refuse(stop, columns[-at] if columns else None, _fault(value, at, limit))
        return np.array(points, dtype=float)

    def _points(self, axes: list[Column]) -> list[Any]:
        cells = [self.rows.read(column) for column in axes] or [self.rows.read(None)]
        return list(zip(*cells, strict=True)) if axes[1:] else cells[0]

    def times(self, fleet: FleetTable | None) -> dict[str, Any]:
        """The windows and release times. This puts the fleet's times on the time line too."""
        rows, depots = self.rows, len(self.layout.depots)
        starts = read_windows(rows, "origin_ready", "origin_due", "origin_window")
        windows = self.by_node(read_windows(rows, "ready", "due", "window"), [], starts)
        for node, stop in enumerate(self.stops):
            if stop.visit is not None:
                windows[node] = windows[node][stop.visit : stop.visit + 1]
        for node, given in enumerate(read_windows(Rows(self.layout.hours), "-", "-", "window")):
            if given and windows[node]:
                place = self.stops[node].place
                self.notes.append(f"--depot-hours overrides the hours of the depot in {place}.")
            windows[node] = given or windows[node]
        releases = read_windows(rows, "release")
        others = itertools.chain(*windows[depots:], *releases, *(fleet.breaks if fleet else ()))
        shifts = fleet.shifts if fleet else []
        date = settle([*itertools.chain(*windows[:depots])], shifts, list(others), self.notes)
        pairs = list(map(_pairs, windows))
        fields = {
            "ready": [min(row)[0] for row in pairs],
            "due": [max(row)[1] for row in pairs],
            "date": date or (self.layout.flags.get("date") if self.layout.clock else None),
        }
        if any(row[1:] for row in pairs):
            fields["windows"] = [sorted(set(row)) for row in pairs]
        if any(releases):
            times = [row[0].ends[0].value if row else None for row in releases]
            fields["release"] = self.by_node(times, DEFAULTS["release"])
        return fields

    def numbers(self) -> dict[str, Any]:
        """The fields that are a number for each node, and the flags that override them."""
        rows, flags, fields = self.rows, self.layout.flags, dict[str, Any]()
        for field in NUMBERS:
            column, start = rows.get(field), rows.get(f"origin_{field}")
            if column or start:
                starts = rows.read(start) if start else ()
                fields[field] = self.by_node(rows.read(column), DEFAULTS[field], starts)
        for first, _ in self.layout.shipments if "skip_cost" in fields else ():
            if self.stops[first].at_origin:  # the row's price counts once
                fields["skip_cost"][first] = 0.0
        for column in rows.each("priority"):
            values = rows.read(column)
            known = [value for value in values if value is not None] or [0.0]
            if column.unit == "smallest":
                values = [None if one is None else max(known) + 1 - one for one in values]
            values = self.by_node(values, 0.0 if column.unit else LEVELS["normal"])
            if column.unit or len(set(values[len(self.layout.depots) :])) > 1:
                fields["priority"] = values
        for field in (field for field in PROBLEM_FLAGS if field in flags):
            fields[field] = flags[field]
            for column in rows.each(field):
                words = f"overrides the {field} column: {quoted(column.header)}"
                self.notes.append(f"--{field.replace('_', '-')} {words}.")
        return fields

    def loads(self) -> dict[str, Any]:
        """`delivery`, `pickup` and any `shipments`."""
        units, stops, shipments = self.layout.load_units, self.stops, self.layout.shipments
        out, back = np.zeros((2, len(stops), max(len(units), 1)))
        ends = {stops[delivery].row for _, delivery in shipments}
        for column in self.rows.each("delivery", "pickup"):
            values = self.rows.amounts(column)
            for row, value in enumerate(values):
                if value and (math.isinf(value) or (value < 0 and row not in ends)):
                    self.rows.refuse(
                        row, column, f"{value:g} is {'negative' if value < 0 else 'too large'}"
                    )
                if value and self.layout.orders.places[row] in column.format.merged:
                    cause = "the load is merged with the one above: give each row its own"
                    self.rows.refuse(row, column, cause)
            loads = out if column.field == "delivery" else back
            loads[:, units.index(column.format.part)] += np.abs(self.by_node(values, 0.0))
        collects = [stop.role == "pickup" for stop in stops]
        back[collects], out[collects] = np.where(back > 0, back, out)[collects], 0.0
        carried = []
        for first, last in shipments:
            taken, brought = back[first].copy(), np.where(out[last] > 0, out[last], back[last])
            if taken.any() and brought.any() and not np.allclose(taken, brought):
                self.refuse(
                    stops[last], None, f"the load is not that which {stops[first].place} picks up"
                )
            carried.append((first, last, np.maximum(taken, brought).tolist()))
            back[[first, last]] = out[last] = 0.0
        if not units:
            self.notes.append("There is no delivery or pickup column, so every load is 0.")
        return {"delivery": out, "pickup": back, "shipments": carried}

    def extra(self) -> dict[str, list[str]]:
        """The columns that ride along, under names made unique."""
        extra: dict[str, list[str]] = {}
        for column in (column for column in self.layout.orders.columns if column.copied):
            name = column.header
            while name in extra:
                name += " (2)"
            extra[name] = self.by_node(list(map(text_of, column.cells)), "")
        return extra


def _fault(value: float | None, axis: int, limit: float) -> str:
    if value is None:
        return "the cell is empty, and every place needs a position"
    if limit > 180 or abs(value) > MAX_MAGNITUDE:
        return f"{value:g} is too large"
    hint = ": are lat and lon swapped?" if abs(value) <= 180 else ""
    return (
        f"{('latitude', 'longitude')[axis]} {value:.12g} is not between -{limit} and {limit}{hint}"
    )


def _pairs(windows: list[Window]) -> list[tuple[float, float]]:
    """An overlap is refused here, where the times are still as they were typed."""
    ordered = sorted(windows, key=lambda one: one.values(*_ANY_TIME)) if windows[1:] else []
    for first, second in itertools.pairwise(ordered):
        before, after = first.values(*_ANY_TIME), second.values(*_ANY_TIME)
        if before != after and before[1] > after[0]:
            shown = ("-".join(text_of(one.cell) for one in w.ends) for w in (first, second))
            second.ends[0].refuse(f"the windows {' and '.join(shown)} overlap")
    return [window.values(*_ANY_TIME) for window in windows] or [_ANY_TIME]
