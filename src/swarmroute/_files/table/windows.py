"""Windows, shifts and breaks as the table has them."""

from __future__ import annotations

import functools
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import NamedTuple, NoReturn

from .cells import Cell
from .column import Column, is_range
from .numerals import Numerals, is_number
from .table import Table
from .times import Moment, read_moment, split_windows


@dataclass(slots=True)
class Time:
    """One end of a window. `value` is final once it is on the time line."""

    table: Table
    column: Column
    row: int
    cell: Cell
    closes: bool
    value: float = 0.0
    moment: Moment | None = None

    @property
    def movable(self) -> bool:
        return self.moment is not None and not self.moment.pinned

    def refuse(self, cause: str) -> NoReturn:
        self.table.refuse(self.row, self.column, cause)


class Window(NamedTuple):
    opens: Time | None
    closes: Time | None

    @property
    def ends(self) -> list[Time]:
        return [time for time in self if time]

    def values(self, opens: float, closes: float) -> tuple[float, float]:
        """The two times, with these defaults."""
        first, last = self
        return first.value if first else opens, last.value if last else closes


def read_windows(
    table: Table, opens: str, closes: str | None = None, both: str | None = None
) -> list[list[Window]]:
    """The windows of each row: from the columns of two fields, or from cells like 09:00-11:00."""
    windows: list[list[Window]] = [[] for _ in table.places]
    starts, ends, ranges = (table.all(field or "") for field in (opens, closes, both))
    for number in sorted({*starts, *ends, *ranges}):
        pair = [starts.get(number), ends.get(number)]
        whole = ranges.get(number)
        if whole and _stands_in(whole, pair):
            for column in filter(None, pair):
                column.set_aside()
            found = read_ranges(table, whole)
        else:
            first, last = (_times(table, column, bool(at)) for at, column in enumerate(pair))
            found = [[Window(*both)] if any(both) else [] for both in zip(first, last, strict=True)]
            if whole and any(_is_several(cell) for cell in set(whole.cells)):
                found = [a or b for a, b in zip(read_ranges(table, whole), found, strict=True)]
            elif whole and whole.meaning and not whole.meaning.loose:
                found = [a or b for a, b in zip(found, read_ranges(table, whole), strict=True)]
            elif whole:
                whole.set_aside()
        for row, more in zip(windows, found, strict=True):
            row += more
    return windows


def _stands_in(whole: Column, pair: list[Column | None]) -> bool:
    """Whether a column of whole windows is better known than the columns of their ends."""
    meaning = whole.meaning
    others = [column.meaning for column in pair if column and column.meaning]
    return meaning is not None and all(
        not one.given and (meaning.given or (one.worded and not meaning.worded)) for one in others
    )


def _is_several(cell: Cell) -> bool:
    return is_range(cell) and len(split_windows(cell)) > 1


def read_ranges(table: Table, column: Column) -> list[list[Window]]:
    convert = functools.cache(_converter(table.numerals(column)))

    def read(cell: Cell) -> list[list[tuple[str, float | Moment] | None]]:
        pairs = split_windows(cell)
        return [[(end, convert(end)) if end else None for end in pair] for pair in pairs]

    def window(row: int, pair: list[tuple[str, float | Moment] | None]) -> Window:
        return Window(
            *(end and _time(table, column, row, *end, bool(at)) for at, end in enumerate(pair))
        )

    cells = enumerate(table.read(column, read))
    return [[window(row, pair) for pair in pairs or ()] for row, pairs in cells]


def _converter(numerals: Numerals) -> Callable[[Cell], float | Moment]:
    return lambda cell: numerals.read(cell) if is_number(cell) else read_moment(cell)


def _time(
    table: Table, column: Column, row: int, cell: Cell, value: float | Moment, closes: bool
) -> Time:
    if isinstance(value, Moment):
        return Time(table, column, row, cell, closes, moment=value)
    return Time(table, column, row, cell, closes, value)


def _times(table: Table, column: Column | None, closes: bool) -> Sequence[Time | None]:
    if column is None:
        return [None] * len(table.places)
    numerals = table.numerals(column)
    values = table.read(column, _converter(numerals))
    table.note_reading(column, numerals)
    return [
        None if value is None else _time(table, column, row, column.cells[row], value, closes)
        for row, value in enumerate(values)
    ]
