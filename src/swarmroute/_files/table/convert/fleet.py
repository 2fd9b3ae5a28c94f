"""The problem's vehicle types: from a fleet table, from VehicleType objects, or from the flags."""

from __future__ import annotations

import dataclasses
import math
from collections.abc import Sequence
from typing import Any, NoReturn

from ...._model.breaks import Break
from ...._model.errors import InputError
from ...._model.fleet import VEHICLE_FIELDS, VehicleType
from ...flags import FLEET_FIELDS, override_note
from ..cells import Cell, CellError, IdIndex, key, quoted, some, text_of
from ..evidence.column import is_yes_or_no
from ..layout.formats import OPEN_ENDS, read_yes, split_names
from ..layout.value import Layout, Table
from .names import read_skills
from .rows import Rows
from .windows import Window, read_windows

# The fields that are one plain number a row.
NUMBERS = tuple(
    name
    for name, field in VEHICLE_FIELDS.items()
    if field.kind in ("count", "cost", "rate", "span", "distance", "factor")
)
_OF_BREAKS = ("break", "break_period", "break_window", "break_start", "break_latest", "break_end")


class FleetTable:
    """Its `shifts` and `breaks` must be on the time line before `types` is called.

    `break_window`, or `break_start` and `break_latest`, say when a break may start. With
    `break_end` or `break_period` the times hold the whole break, and with no length they are it.
    """

    def __init__(self, layout: Layout, table: Table, notes: list[str]) -> None:
        self.layout, self.notes, self.rows = layout, notes, (rows := Rows(table))
        self.shifts = []
        for row, found in enumerate(read_windows(rows, "shift_start", "shift_end", "window")):
            if found[1:]:
                rows.refuse(row, rows.get("window"), "give each shift a row, or add a break")
            self.shifts.append(found[0] if found else Window(None, None))
        start = ["break_start", "-"] if rows.each("break_end") else ["-", "break_start"]
        whole = read_windows(rows, start[0], "break_end", "break_period")
        starts = read_windows(rows, start[1], "break_latest", "break_window")
        self.breaks = [a + b for a, b in zip(whole, starts, strict=True)]
        self._whole = list(map(len, whole))
        notes += ["A break is taken wholly between its start and its end."] if any(whole) else []

    def types(self, speed: float) -> list[VehicleType]:
        """`speed` is the problem's own."""
        rows, vehicles = self.rows, self.layout.vehicles
        values = {field: rows.read(rows.get(field)) for field in NUMBERS}
        for column in rows.each("speed"):
            values["speed_factor"] = [one and one / speed for one in rows.read(column)]
        cells = [cell for column in rows.each("skills") for cell in reversed(column.cells)]
        values |= {
            "capacity": self._capacities(),
            "count": [
                (one.count if count is None else count) if one.available else 0
                for one, count in zip(vehicles, values["count"], strict=True)
            ],
            "name": [one.name for one in vehicles],
            "driver": [one.driver for one in vehicles],
            "shift_start": [shift.opens and shift.opens.value for shift in self.shifts],
            "shift_end": [shift.closes and shift.closes.value for shift in self.shifts],
            "breaks": self._breaks(),
            "skills": read_skills(rows, [name for cell in cells for name in split_names(cell)]),
            "profile": rows.read(rows.get("profile"), text_of),
        }
        types = []
        for row, ends in enumerate(self._depots()):
            given = {field: cells[row] for field, cells in values.items() if cells[row] is not None}
            try:
                types.append(VehicleType(**given, **ends))
            except InputError as error:
                self.refuse(row, error)
        return types

    def _capacities(self) -> list[Any]:
        rows, sizes = self.rows, []
        if "capacity" in self.layout.flags:
            return [self.layout.flags["capacity"]] * rows.table.rows
        for column in filter(
            None, (rows.get("capacity", u) for u in self.layout.load_units or [""])
        ):
            sizes.append(rows.amounts(column))
            if None in sizes[-1]:
                cause = "the capacity is missing (inf means no limit)"
                rows.refuse(sizes[-1].index(None), column, cause)
        return list(zip(*sizes, strict=True))

    def _breaks(self) -> list[list[Break]]:
        rows, found = self.rows, list[list[Break]]()
        columns = [rows.read(c) for c in sorted(rows.each("break"), key=lambda c: c.format.part)]
        first = next((one for field in _OF_BREAKS for one in rows.each(field)), None)
        for row, always in enumerate(rows.read(rows.get("break_always"))):
            windows, lengths = self.breaks[row], [one for c in columns for one in c[row] or ()]
            if not windows and any(lengths):
                cause = "say when the break may start: add a break_window, such as 11:30-13:30"
                rows.refuse(row, first, cause)
            if windows and len(lengths) not in (0, 1, len(windows)):
                rows.refuse(row, first, f"{len(lengths)} breaks have {len(windows)} window(s)")
            found.append([])
            for at, window in enumerate(windows):
                (ready, due), whole = window.values(0.0, math.inf), at < self._whole[row]
                if not lengths and not (whole and all(window)):
                    window.ends[0].refuse("say how long the break is: add a column named break")
                length = lengths[at % len(lengths)] if lengths else due - ready
                if window.closes is None:
                    due = ready
                elif whole and due - ready >= length:
                    due = max(ready, due - length)
                try:
                    found[-1].append(
                        Break(length, ready, due, bool(always and always[at % len(always)]))
                    )
                except InputError as error:
                    rows.refuse(row, first, error.cause)
        return found

    def _depots(self) -> list[dict[str, Any]]:
        """Each row's arguments for where it starts, reloads and ends."""
        rows, depots = self.rows, depot_ids(self.layout)
        indexes = IdIndex(depots), IdIndex(one.name for one in self.layout.stops[: len(depots)])

        def find(cell: Cell) -> int | None:
            return next((at for one in indexes if (at := one.find(cell)) is not None), None)

        def depot(cell: Cell) -> int:
            if (node := find(cell)) is None:
                raise CellError(f"{quoted(cell)} is not a depot: the depots are {some(depots)}")
            return node

        def end(cell: Cell) -> int | str:
            if find(cell) is None and key(cell) in (*OPEN_ENDS, "start"):
                return "start" if key(cell) == "start" else "open"
            return depot(cell)

        def reloads(cell: Cell) -> list[int] | bool:
            if find(cell) is None and is_yes_or_no(cell):
                return read_yes(cell)
            return list(map(depot, split_names(cell, lambda text: find(text) is not None)))

        for column in rows.each("start_lat", "start_lon", "end_lat", "end_lon"):
            rows.read(column)  # so that a position that the layout could not read is named
        readers = {"start_depot": depot, "end_depot": end, "reload_depots": reloads}
        cells = [rows.read(rows.get(f), readers.get(f)) for f in (*readers, "open", "returns")]
        trips = (
            None if rows.get("reload_depots") else rows.get("max_trips") or rows.get("reload_time")
        )
        arguments = []
        for row, (start, last, reload, is_open, returns) in enumerate(zip(*cells, strict=True)):
            own = self.layout.vehicles[row]
            start, last = (
                start if own.start is None else own.start,
                last if own.end is None else own.end,
            )
            if (is_open or returns is False) and last not in (None, "open"):
                rows.refuse(row, rows.get("end_depot"), "an open route has no end depot")
            last = "open" if is_open or returns is False else "start" if last is None else last
            if trips:
                reload = key(trips.cells[row]) not in ("", "1" if rows.get("max_trips") else "")
            reload = [start or 0] if reload is True else reload or ()
            last = None if last == "open" else last
            arguments.append({"start_depot": start, "end_depot": last, "reload_depots": reload})
        if depots[1:] and any(one["start_depot"] is None for one in arguments):
            self.notes.append(f"Vehicle types with no depot start at {quoted(depots[0])}.")
        if trips:
            self.notes.append("Vehicles reload where they start: reload_depots can say otherwise.")
        return arguments

    def refuse(self, row: int, error: InputError) -> NoReturn:
        """Raise an error about a vehicle type again, with its row and column."""
        columns = self.rows.each("break" if error.field == "breaks" else error.field or "-")
        self.rows.refuse(row, columns[0] if len(columns) == 1 else None, error.cause)


def depot_ids(layout: Layout) -> list[Cell]:
    depots = layout.stops[: len(layout.depots)]
    return [stop.id or stop.name or node for node, stop in enumerate(depots)]


def vehicle_types(
    layout: Layout, fleet: FleetTable | None, speed: float, notes: list[str]
) -> list[VehicleType]:
    """With the flags in force. With no fleet, each depot has vehicles that return to it."""
    flags, depots = layout.flags, depot_ids(layout)
    types: list[VehicleType] = fleet.types(speed) if fleet else flags.get("fleet", [])
    listed = bool(types)
    if listed and types[1:] and "vehicles" in flags:
        cause = (
            f"cannot be one number for {len(types)} vehicle types: change their counts in the fleet"
        )
        raise InputError(f"vehicles {cause}", field="vehicles")
    if not listed and depots[1:]:
        names = (f"from {text_of(depot)}" for depot in depots)
        types = [
            VehicleType(flags["capacity"], start_depot=at, name=one) for at, one in enumerate(names)
        ]
        notes.append(
            f"Each of the {len(depots)} depots has its own vehicles, which return to it. "
            "A fleet table can say otherwise."
        )
        if "vehicles" in flags:
            notes.append(f"--vehicles is the number at each depot: {flags['vehicles']}.")
    types = types or [VehicleType(flags["capacity"])]
    for flag, field in ((flag, field) for flag, field in FLEET_FIELDS.items() if flag in flags):
        columns = fleet.rows.each(field) if fleet else []
        before = [getattr(vehicle, field) for vehicle in types]
        types = [dataclasses.replace(one, **{field: flags[flag]}) for one in types]
        if columns and flag == "capacity":
            shown = f"{quoted(columns[0].header)} ({', '.join(columns[0].samples)})"
            notes.append(f"--capacity overrides the fleet's column {shown}.")
        elif columns or "fleet" in flags:
            notes += override_note(flag, before, getattr(types[0], field), "the fleet's")
    return types


def unlimited_note(types: Sequence[VehicleType], *, listed: bool) -> list[str]:
    names = [one.name for one in types if one.count is None]
    which = f" of {', '.join(map(quoted, names[:8]))}" if all(names) else ""
    words = f"No count is given, so the number of vehicles{which} is unlimited."
    return [words if listed else "No --vehicles given: the fleet is unlimited."] if names else []
