"""Amounts and their units, for loads and capacities alike."""

from __future__ import annotations

import math
from collections.abc import Mapping, Sequence
from typing import Any

from ..._model.fleet import VehicleType
from .cells import Cell, CellError, quoted
from .column import Column, split_amount
from .table import Table
from .words import measure_of


def amounts(table: Table, column: Column) -> list[float | None]:
    """A column of loads or capacities. Cells may name their unit, if they all name the same."""
    numerals, seen = (
        table.numerals(column),
        {measure_of(column.meaning.unit if column.meaning else "")},
    )

    def convert(cell: Cell) -> float:
        if cell == "-":
            return 0.0
        if isinstance(cell, str) and not cell.isdecimal() and (amount := split_amount(cell)):
            measure = measure_of(amount[1])
            if any(one.what and one not in (measure, (measure.what, None)) for one in seen):
                raise CellError(f"{quoted(cell)} is in another unit than the rest of its column")
            seen.add(measure)
            cell = amount[0]
        if (value := numerals.read(cell)) < 0:
            raise CellError(f"{value:g} is negative")
        return value

    values = table.read(column, convert)
    table.note_reading(column, numerals)
    return values


def choose_capacities(table: Table) -> None:
    """Leave one column of a fleet table for each unit."""
    columns = [one for one in table.columns if one.meaning and one.meaning.field == "capacity"]
    meanings = {column: column.meaning for column in columns if column.meaning}
    named = {measure_of(one.unit).what for one in meanings.values() if not one.loose}
    for column, meaning in meanings.items():
        what = measure_of(meaning.unit).what  # beside a payload, a weight is the vehicle's own
        if (
            meaning.loose
            and meaning.worded
            and (what in named or (what == "weight" and "" in named))
        ):
            column.set_aside()
    table.choose_among(columns)


def match_units(
    units: Sequence[str], offered: Sequence[str], *, lone: bool = True
) -> dict[str, str]:
    """The offered unit for each of `units` that has one: by name, or else by what it measures.

    With `lone`, a last unit and a last offer need not both be named.
    """
    found = {unit: unit for unit in units if unit in offered}
    for unit in units:
        free = [one for one in offered if one not in found.values()]
        alike = [one for one in free if measure_of(one).what == measure_of(unit).what]
        alike = [one for one in alike if measure_of(one) == measure_of(unit)] or alike
        if unit not in found and len(alike) == 1:
            found[unit] = alike[0]
    left = [unit for unit in units if unit not in found]
    free = [one for one in offered if one not in found.values()]
    if lone and len(left) == len(free) == 1 and "" in (measure_of(one).what for one in left + free):
        found[left[0]] = free[0]
    return found


def conversion(source: str, target: str) -> float:
    """What turns a capacity in tonnes into one in kg, where both units are known."""
    first, second = measure_of(source), measure_of(target)
    known = first.what == second.what and first.size and second.size
    return (first.size or 1.0) / (second.size or 1.0) if known else 1.0


def largest(capacity: Any) -> float:
    """The largest figure in the `capacity` keyword."""
    sizes = list(capacity.values()) if isinstance(capacity, Mapping) else capacity
    return math.inf if capacity is None else max(VehicleType(sizes).capacities)
