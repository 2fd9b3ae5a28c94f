"""A table's cells as values, with errors that name the row and the column."""

from __future__ import annotations

from collections.abc import Callable
from typing import Any, NoReturn

from ...._model.errors import InputError
from ..cells import Cell, CellError, quoted
from ..evidence.column import split_amount
from ..evidence.numerals import is_number
from ..evidence.words import measure_of
from ..layout.value import Column, Table


class Rows:
    def __init__(self, table: Table) -> None:
        self.table = table

    def each(self, *fields: str) -> list[Column]:
        return [column for column in self.table.columns if column.format.field in fields]

    def get(self, field: str, part: str = "") -> Column | None:
        return next((one for one in self.each(field) if one.format.part == part), None)

    def read(self, column: Column | None, then: Callable[[Any], Any] | None = None) -> list[Any]:
        """Each cell's value, or None where it is empty. Equal texts are read once."""
        values: list[Any] = []
        known: dict[Cell, Any] = {}
        for row, cell in enumerate(column.cells if column else ()):
            if column and (not isinstance(cell, str) or cell not in known):
                try:
                    value = column.format.read(cell)
                    known[cell] = value if value is None or then is None else then(value)
                except CellError as error:
                    self.refuse(row, column, str(error))
            values.append(known[cell])
        return values or [None] * self.table.rows

    def amounts(self, column: Column) -> list[float | None]:
        """Loads or capacities. Cells may name their unit, if they all name the same."""
        seen = {measure_of(column.unit)}
        for cell in dict.fromkeys(column.cells):
            if not is_number(cell) and (amount := split_amount(cell)):
                measure = measure_of(amount[1])
                if any(one.what and one not in (measure, (measure.what, None)) for one in seen):
                    cause = f"{quoted(cell)} is in another unit than the rest of its column"
                    self.refuse(column.cells.index(cell), column, cause)
                seen.add(measure)
        return self.read(column)

    def refuse(self, row: int, column: Column | None, cause: str) -> NoReturn:
        where = f", column {quoted(column.header)}" if column else ""
        message = f"{self.table.source}, {self.table.places[row]}{where}: {cause}"
        raise InputError(
            message, field=column.format.field if column else None, cause=cause
        ) from None
