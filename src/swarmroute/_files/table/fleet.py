"""A fleet table: one row a vehicle type, or one row a vehicle."""

from __future__ import annotations

import math
from collections.abc import Sequence
from typing import Any

from ..._model.errors import InputError
from ..._model.fleet import VEHICLE_FIELDS, VehicleType
from ..._model.limits import MAX_VEHICLE_TYPES
from .bases import Bases
from .breaks import Breaks
from .cells import CellError, quoted
from .column import Column
from .grid import Grid
from .loads import Loads
from .names import Vocabulary
from .roster import Roster
from .rules import skills, split_names
from .table import Table, column_flag
from .units import amounts, choose_capacities, conversion
from .windows import Window, read_windows
from .words import KM_IN, ideas_of

# The fields that are one plain number a row.
NUMBERS = tuple(
    name
    for name, field in VEHICLE_FIELDS.items()
    if field.kind in ("count", "cost", "rate", "span", "distance", "factor")
)
_SHORTEST = {"max_duration": 14, "regular_duration": 14, "max_travel": 14, "break": 2}  # minutes
_COLUMN_OF = {"breaks": "break"}


class FleetTable:
    """Its `shifts` and `breaks` must be on the time line before `types` is called."""

    def __init__(
        self, grid: Grid, vocabulary: Vocabulary, decimal: str | None, notes: list[str]
    ) -> None:
        self.table = table = Table(
            grid, vocabulary, limit=MAX_VEHICLE_TYPES, notes=notes, decimal=decimal
        )
        table.choose_columns()
        choose_capacities(table)
        if not table.places:
            table.refuse_header(
                "a fleet table needs a header such as name, count, capacity, and a row below it "
                "for each vehicle type"
            )
        self.bases = Bases(table)
        self.roster = Roster(table)

    def read_times(self) -> None:
        table = self.table
        self.shifts = []
        for row, found in enumerate(read_windows(table, "shift_start", "shift_end", "window")):
            if len(found) > 1:
                table.refuse(row, table.get("window"), "give each shift a row, or add a break")
            self.shifts.append(found[0] if found else Window(None, None))
        self.breaks = Breaks(table)

    def doubt_hours(self) -> None:
        """A working day of 8 is not one of 8 minutes, and nobody is paid 30 a minute."""
        for field in ("duration_cost", "overtime_cost"):
            column = self.table.get(field)
            vague = column and column.meaning and column.meaning.worded and not column.meaning.scale
            if column and vague and self.table.minutes and max(column.figures or [0]) >= 5:
                self._ask_unit(field, column, "a cost a minute, but looks like one an hour")
        for field, most in _SHORTEST.items():
            column = self.table.get(field)
            plain = column and column.meaning and column.meaning.scale is None
            if column and plain and self.table.minutes and 0 < max(column.figures or [0]) <= most:
                self._ask_unit(field, column, "minutes, but looks like hours")

    def _ask_unit(self, field: str, column: Column, doubt: str) -> None:
        flags = (column_flag(f"{field}_{unit}", column) for unit in ("hours", "minutes"))
        self.table.ask(f"column {column.shown} is read as {doubt}: give {', or '.join(flags)}")

    @property
    def units(self) -> list[str]:
        return list(self.table.all("capacity"))

    @property
    def room(self) -> float:
        """The largest capacity, in kg where it is given in tonnes."""
        columns = self.table.all("capacity").items()
        sizes = (one * max(conversion(unit, "kg"), 1) for unit, c in columns for one in c.figures)
        return max(sizes, default=math.inf)

    def capacities(self, loads: Loads) -> list[tuple[float, ...]]:
        """Each row's capacity in each unit of the loads."""
        table, columns = self.table, self.table.all("capacity")
        if not columns:
            table.refuse_header(
                "there is no capacity column: name one with --column capacity=HEADER, or give "
                "--capacity"
            )
        try:
            chosen = loads.limited_by(list(columns))
        except CellError as error:
            units = [f"capacity_{unit}".strip("_") for unit in loads.units if unit not in columns]
            flags = [column_flag(unit, columns[""]) for unit in units if "" in columns]
            flags += [
                column_flag("text", column)
                for column, meaning in loads.columns.items()
                if meaning.unit not in columns
            ]
            table.refuse_header(
                f"{error}: add {' and '.join(units)}, or say what is meant: {' or '.join(flags)}"
            )
        sizes = []
        for name, unit in zip(chosen, loads.units or [""], strict=True):
            values, factor = amounts(table, columns[name]), conversion(name, unit)
            if None in values:
                cause = "the capacity is missing (inf means no limit)"
                table.refuse(values.index(None), columns[name], cause)
            if factor != 1:
                table.notes.append(f"Column {quoted(columns[name].header)} is converted to {unit}.")
            sizes.append([(value or 0.0) * factor for value in values])
        for name in columns.keys() - set(chosen):
            columns[name].set_aside()
        return list(zip(*sizes, strict=True))

    def types(
        self, capacities: Sequence[Any], depots: list[dict[str, Any]], speed: float | None
    ) -> list[VehicleType]:
        """`speed` is the problem's own, or None if a matrix gives the travel times."""
        table = self.table
        values: dict[str, Sequence[Any]] = {
            "capacity": capacities,
            "count": self.roster.counts,
            "name": self.roster.names,
            "shift_start": [shift.opens and shift.opens.value for shift in self.shifts],
            "shift_end": [shift.closes and shift.closes.value for shift in self.shifts],
            "breaks": self.breaks.of_rows(),
        }
        for field in NUMBERS:
            if field not in values and (column := table.get(field)):
                values[field] = table.numbers(column)
        column = table.get("skills")
        spelt = [
            name for cell in reversed(column.sample if column else ()) for name in split_names(cell)
        ]
        values["skills"] = skills(table, spelt) or [None] * len(self.roster.names)
        if column := table.get("profile"):
            values["profile"] = [text or None for text in column.texts]
        if column := table.get("speed"):
            if speed is None or "speed_factor" in values:
                column.set_aside()
            else:
                unit = KM_IN["miles"] if "mph" in ideas_of(column.header) and table.km else 1.0
                values["speed_factor"] = [
                    one and one * unit / speed for one in table.numbers(column)
                ]
        types = []
        for row, ends in enumerate(depots):
            given = {field: cells[row] for field, cells in values.items() if cells[row] is not None}
            try:
                types.append(VehicleType(**given, **ends))
            except InputError as error:
                self.refuse(row, error)
        return types

    def refuse(self, row: int, error: InputError) -> None:
        """Raise an error about a vehicle type again, with its row and column."""
        field = error.field or ""
        columns = list(self.table.all(_COLUMN_OF.get(field, field)).values())
        self.table.refuse(row, columns[0] if len(columns) == 1 else None, error.cause)

    def describe(self) -> str:
        unused = [column.header for column in self.table.unused()]
        rest = f" Not used: {', '.join(map(quoted, unused))}." if unused else ""
        return f"Fleet columns used: {self.table.describe()}.{rest}"
