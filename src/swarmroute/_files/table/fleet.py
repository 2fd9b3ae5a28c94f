"""The fleet: from a table, from VehicleType objects or from the flags alone."""

from __future__ import annotations

import dataclasses
from collections.abc import Mapping, Sequence
from typing import Any

from ..._model.errors import InputError
from ..._model.fleet import VehicleType
from ..._model.limits import MAX_VEHICLE_TYPES
from .cells import Cell, CellError, IdIndex, quoted, some, text_of
from .grid import Grid
from .names import FLEET, key
from .table import Table
from .windows import read_windows

OPEN_ENDS = ("open", "none", "无")
_NUMBERS = ("count", "fixed_cost", "distance_cost", "duration_cost", "max_distance", "max_stops")
_YES = ("yes", "y", "true", "1", "x", "open", "是")
_NO = ("no", "n", "false", "0", "否")


class FleetTable:
    """One row a vehicle type. Its `shifts` must be settled before `types` is called."""

    def __init__(self, grid: Grid, decimal: str | None, notes: list[str]) -> None:
        self.table = table = Table(
            grid, FLEET, limit=MAX_VEHICLE_TYPES, notes=notes, decimal=decimal
        )
        table.choose_columns()
        if not table.places or not any(column.meaning for column in table.columns):
            table.refuse_header(
                "a fleet table needs a header such as name, count, capacity, and a row below it "
                "for each vehicle type"
            )
        self.shifts = read_windows(table, "shift_start", "shift_end")

    def types(
        self,
        units: Sequence[str],
        depots: Sequence[Cell],
        capacity: Sequence[float] | None,
        *,
        minutes: bool,
    ) -> list[VehicleType]:
        """The types, with a capacity in each of `units`. A given `capacity` replaces theirs."""
        table = self.table
        values: dict[str, Sequence[Any]] = {
            "capacity": [capacity] * len(table.places) if capacity else self._capacities(units),
            "shift_start": [shift.opens and shift.opens.value for shift in self.shifts],
            "shift_end": [shift.closes and shift.closes.value for shift in self.shifts],
        }
        for field in _NUMBERS:
            if column := table.get(field):
                values[field] = table.numbers(column)
        if column := table.get("max_duration"):
            values["max_duration"] = table.numbers(column, minutes=minutes)
        if column := table.get("name"):
            values["name"] = column.texts
        types = []
        for row, ends in enumerate(self._depots(depots)):
            given = {field: cells[row] for field, cells in values.items() if cells[row] is not None}
            try:
                types.append(VehicleType(**given, **ends))
            except InputError as error:
                columns = list(table.all(error.field or "").values())
                table.refuse(row, columns[0] if len(columns) == 1 else None, error.cause)
        unused = [column.header for column in table.unused()]
        rest = f" Not used: {', '.join(map(quoted, unused))}." if unused else ""
        table.notes.append(f"Fleet columns used: {table.describe()}.{rest}")
        return types

    def _capacities(self, units: Sequence[str]) -> list[tuple[float | None, ...]]:
        table, columns = self.table, self.table.all("capacity")
        if not columns:
            table.refuse_header("there is no capacity column: add one, or give --capacity")
        try:
            chosen = [columns[name] for name in _match_units(units, table.units())]
        except CellError as error:
            table.refuse_header(str(error))
        for column in columns.values():
            if column not in chosen:
                column.meaning = None
        sizes = [table.numbers(column) for column in chosen]
        for column, values in zip(chosen, sizes, strict=True):
            for row, value in enumerate(values):
                if value is None:
                    table.refuse(row, column, "the capacity is missing (inf means no limit)")
                if value < 0:
                    table.refuse(row, column, f"{value:g} is negative")
        return list(zip(*sizes, strict=True))

    def _depots(self, depots: Sequence[Cell]) -> list[dict[str, Any]]:
        """The `start_depot` and `end_depot` arguments of each row."""
        table, index = self.table, IdIndex(depots)

        def depot(cell: Cell) -> int:
            node = index.find(cell)
            if node is None:
                raise CellError(f"{quoted(cell)} is not a depot: the depots are {some(depots)}")
            return node

        def end(cell: Cell) -> int | str:
            if index.find(cell) is None and key(cell) in (*OPEN_ENDS, "start"):
                return "start" if key(cell) == "start" else "open"
            return depot(cell)

        starts, ends, opens = (
            table.read(column, convert)
            if (column := table.get(field))
            else [None] * len(self.shifts)
            for field, convert in (("start_depot", depot), ("end_depot", end), ("open", _yes))
        )
        if len(depots) > 1 and None in starts:
            table.notes.append(f"Vehicle types with no depot start at {quoted(depots[0])}.")
        arguments = []
        for row, (start, last, is_open) in enumerate(zip(starts, ends, opens, strict=True)):
            if is_open and last not in (None, "open"):
                table.refuse(row, table.get("end_depot"), "an open route has no end depot")
            home = "start" if last is None else last
            arguments.append(
                {"start_depot": start, "end_depot": None if is_open or last == "open" else home}
            )
        return arguments


def _yes(cell: Cell) -> bool:
    if key(cell) not in _YES + _NO:
        raise CellError(f"{quoted(cell)} is neither yes nor no")
    return key(cell) in _YES


def _match_units(units: Sequence[str], offered: Sequence[str]) -> list[str]:
    """The capacity for each load unit. A lone load and a lone capacity need not both be named."""
    if not units:
        return list(offered[:1])
    if len(units) == len(offered) == 1 and "" in (*units, *offered):
        return list(offered)
    for unit in units:
        if unit not in offered:
            raise CellError(
                f"the loads {_in_unit(unit)} have no capacity (there is one "
                f"{', one '.join(map(_in_unit, offered))}): add {f'capacity_{unit}'.strip('_')}, "
                "or rename the column if it is not a load"
            )
    return list(units)


def _in_unit(unit: str) -> str:
    return f"in {unit!r}" if unit else "with no unit"


def flag_capacity(capacity: Any, units: Sequence[str]) -> list[float]:
    """The `capacity` keyword as one number for each load unit."""
    if isinstance(capacity, Mapping):
        by_unit = {key(str(name)): size for name, size in capacity.items()}
        try:
            names = _match_units(units, list(by_unit))
        except CellError:
            names = []
        if not names or len(names) != len(capacity):
            raise InputError(
                f"the capacity is given for {some(list(map(str, capacity)))}, but the table's "
                f"loads are {', '.join(map(_in_unit, units or ['']))}",
                field="capacity",
            )
        capacity = [by_unit[name] for name in names]
    sizes = list(VehicleType(capacity).capacities)
    if len(sizes) != max(len(units), 1):
        raise InputError(
            f"{len(sizes)} capacity figure(s) given, but the table has loads "
            f"{', '.join(map(_in_unit, units or ['']))}: give one for each, in that order, or "
            "rename a column that is not a load",
            field="capacity",
        )
    return sizes


def one_type_a_depot(capacity: Sequence[float], depots: Sequence[Cell]) -> list[VehicleType]:
    """With no fleet table, each depot has its own vehicles, which return to it."""
    if len(depots) == 1:
        return [VehicleType(capacity)]
    return [
        VehicleType(capacity, start_depot=node, name=f"from {text_of(depot)}")
        for node, depot in enumerate(depots)
    ]


def overridden(types: Sequence[VehicleType], **flags: Any) -> list[VehicleType]:
    """Every type with the fields that are not None replaced."""
    changes = {field: value for field, value in flags.items() if value is not None}
    return [dataclasses.replace(vehicle, **changes) for vehicle in types]
