"""A fleet table: one row a vehicle type, or one row a vehicle."""

from __future__ import annotations

import math
from collections import Counter
from collections.abc import Sequence
from typing import Any

from ..._model.errors import InputError
from ..._model.fleet import VEHICLE_FIELDS, VehicleType
from ..._model.limits import MAX_VEHICLE_TYPES
from .bases import Bases
from .breaks import Breaks
from .cells import Cell, CellError, key, quoted
from .column import Column, is_yes_or_no
from .grid import Grid
from .loads import Loads, amounts, choose_capacities, conversion
from .names import Vocabulary
from .numerals import is_number
from .rules import skills
from .table import Table, column_flag
from .windows import Window, read_windows
from .words import KM_IN, ideas_of, means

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
        self._labels = [
            column
            for field in ("vehicle", "name")
            for column in (table.get(field), *table.spares(field))
            if column
        ]
        self._counts = self._read_counts()
        for column in table.spares("count"):  # a van that is not available today
            for row, cell in enumerate(
                column.cells if "available" in ideas_of(column.header) else ()
            ):
                if means(cell, "no"):
                    self._counts[row] = 0
        self.names = self._names()

    def read_times(self) -> None:
        table = self.table
        self.shifts = []
        for row, found in enumerate(read_windows(table, "shift_start", "shift_end", "window")):
            if len(found) > 1:
                table.refuse(row, table.get("window"), "give each shift a row, or add a break")
            self.shifts.append(found[0] if found else Window(None, None))
        self.breaks = Breaks(table)

    def doubt_hours(self) -> None:
        """A working day of 8 is not one of 8 minutes."""
        for field, most in _SHORTEST.items():
            column = self.table.get(field)
            plain = column and column.meaning and column.meaning.scale is None
            if column and plain and self.table.minutes and 0 < max(column.figures or [0]) <= most:
                self.table.ask(
                    f"column {column.shown} is read as minutes, but looks like hours: give "
                    f"{column_flag(f'{field}_hours', column)}, or "
                    f"{column_flag(f'{field}_minutes', column)}"
                )

    @property
    def units(self) -> list[str]:
        return list(self.table.all("capacity"))

    @property
    def room(self) -> float:
        """The largest capacity, in kg where it is given in tonnes."""
        columns = self.table.all("capacity").items()
        sizes = (one * max(conversion(unit, "kg"), 1) for unit, c in columns for one in c.figures)
        return max(sizes, default=math.inf)

    @property
    def aliases(self) -> dict[str, list[str]]:
        """The names of the rows that a name, a type, a plate or a driver stands for, by its key."""
        aliases: dict[str, list[str]] = {}
        for texts in (self.names, *(column.texts for column in self._labels)):
            known = set(aliases)
            for text, name in zip(texts, self.names, strict=True):
                if name and text and key(text) not in known:
                    aliases.setdefault(key(text), []).append(name)
        return aliases

    def _read_counts(self) -> list[float | None]:
        table = self.table
        column, single = table.get("count"), table.get("vehicle")
        if column is None:
            rows = Counter(zip(*(one.texts for one in table.columns), strict=True))
            listed = single or max(rows.values()) > 1 or self._names_vehicles()
            if listed:
                table.notes.append("Each row of the fleet table is one vehicle.")
            return [1 if listed else None] * len(table.places)
        numerals = table.numerals(column)

        def count(cell: Cell) -> float:
            if is_yes_or_no(cell) and not is_number(cell):
                return means(cell, "yes")
            return numerals.read(cell)

        counts = [None if one is None else float(one) for one in table.read(column, count)]
        numbered = len(counts) > 2 and counts == list(range(1, len(counts) + 1))
        if numbered and column.meaning and column.meaning.loose and "id" in ideas_of(column.header):
            table.ask(
                f"column {column.shown} could count the vehicles, or number them: give "
                f"{column_flag('count', column)}, or {column_flag('vehicle', column)}"
            )
        if single and ideas_of(single.header) & {"plate", "driver"} and not table.get("name"):
            return [1 if one is None else one for one in counts]
        return counts

    def _names_vehicles(self) -> bool:
        """Whether the user has chosen a column of plates or drivers as the name."""
        column = self.table.get("name")
        readings = column and self.table.vocabulary.told({}).readings(column.header)
        return bool(readings and readings[0].field == "vehicle")

    def _names(self) -> list[str]:
        table = self.table
        name, single = table.get("name"), table.get("vehicle")
        firm = name and name.meaning and not name.meaning.loose
        # Beside a count, a row is a type. A column that is named just "vehicle" may well hold that.
        bare = single and single.meaning and single.meaning.rank <= 0
        chosen = (single if bare and not firm else name) or single
        if single and not table.get("count"):
            own = [name] if name and name.meaning and name.meaning.rank <= 0 else []
            apart = [one for one in (*own, *self._labels) if _is_unique(one.texts)]
            chosen = apart[0] if apart else single
            self._refuse_repeats(single)
        for column in filter(None, (name, single)):
            column.set_aside()
        if chosen is None:
            return [""] * len(table.places)
        chosen.meaning = chosen.spare
        return chosen.texts

    def _refuse_repeats(self, column: Column) -> None:
        """One van cannot drive two routes at once, but "van" twice is two vans."""
        texts = column.texts
        for row, text in enumerate(
            texts if ideas_of(column.header) & {"id", "plate", "driver"} else ()
        ):
            if text and texts.index(text) < row:
                cause = (
                    f"{quoted(text)} is repeated (see {self.table.places[texts.index(text)]}), and "
                    "each row is one vehicle: keep one row, or name them apart"
                )
                self.table.refuse(row, column, cause)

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
            "count": self._counts,
            "name": self.names,
            "shift_start": [shift.opens and shift.opens.value for shift in self.shifts],
            "shift_end": [shift.closes and shift.closes.value for shift in self.shifts],
            "breaks": self.breaks.of_rows(),
        }
        for field in NUMBERS:
            if field not in values and (column := table.get(field)):
                values[field] = table.numbers(column)
        values["skills"] = skills(table, ()) or [None] * len(self.names)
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


def _is_unique(texts: list[str]) -> bool:
    return all(texts) and len(set(texts)) == len(texts)
