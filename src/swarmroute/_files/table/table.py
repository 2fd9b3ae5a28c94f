"""A header with its rows: columns by field, and errors that name the row and the column."""

from __future__ import annotations

import contextlib
import itertools
import math
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from typing import NoReturn, TypeVar

from ..._model.errors import InputError
from .cells import Cell, CellError, quoted, text_of
from .grid import Grid, Row, is_blank
from .names import Meaning, Vocabulary, key
from .numerals import Numerals, decimal_marks, is_number
from .times import read_length

MAX_COLUMNS = 1000
LOADS = ("delivery", "pickup", "capacity")
_TOTALS = ("total", "totals", "grand_total", "sum", "合计", "总计")
_TEXT_FIELDS = ("id", "kind", "name", "start_depot", "end_depot", "open", "window")

T = TypeVar("T")


@dataclass(eq=False)
class Column:
    """`meaning` is None for a column that is not used."""

    header: str
    cells: list[Cell]
    meaning: Meaning | None = None

    @property
    def texts(self) -> list[str]:
        return [text_of(cell) for cell in self.cells]

    @property
    def is_numeric(self) -> bool:
        """Whether at least half of the cells that are filled hold numbers."""
        filled = [cell for cell in self.cells if text_of(cell)]
        return 2 * sum(map(is_number, filled)) >= len(filled)


def header_score(grid: Grid, vocabulary: Vocabulary) -> int:
    """The most fields that any of the first rows names."""
    return max((vocabulary.score(row.cells[:MAX_COLUMNS]) for row in grid.head()), default=0)


def _ends_in_totals(rows: list[Row]) -> bool:
    """Whether the last row says "Total" and its numbers are sums. A customer may be so named."""
    if len(rows) < 2 or key(next(filter(text_of, rows[-1].cells))) not in _TOTALS:
        return False
    columns = itertools.zip_longest(*(row.cells[:MAX_COLUMNS] for row in rows), fillvalue="")
    return all(_adds_up(cells) for cells in columns if is_number(cells[-1]))


def _adds_up(cells: Sequence[Cell]) -> bool:
    for mark in ".,":
        with contextlib.suppress(CellError):
            *parts, total = map(Numerals(mark).read, filter(is_number, cells))
            if math.isclose(sum(parts), total, rel_tol=0.01):
                return True
    return False


class Table:
    """The rows below the header, of which there may be `limit`. Remarks are added to `notes`."""

    def __init__(
        self,
        grid: Grid,
        vocabulary: Vocabulary,
        *,
        limit: int,
        notes: list[str],
        decimal: str | None = None,
    ) -> None:
        self.label, self.notes = grid.label, notes
        self._vocabulary, self._decimal, self._delimiter = vocabulary, decimal, grid.delimiter
        head = grid.head()
        if not head:
            raise InputError(f"{self.label} is empty")
        top = max(range(len(head)), key=lambda at: vocabulary.score(head[at].cells[:MAX_COLUMNS]))
        self.header = head[top]
        below = itertools.islice(grid.rows(), top + 1, None)
        kept = (row for row in below if row.cells != self.header.cells)
        rows = list(itertools.islice(kept, limit + 2))
        if len(rows) < limit + 2 and _ends_in_totals(rows):
            notes.append(f"The line of totals in {rows.pop().place} is left out.")
        if len(rows) > limit:
            raise InputError(f"{self.label} has too many rows: the limit is {limit:,}")
        self.places = [row.place for row in rows]
        self._check_widths(rows, grid)
        self.columns = self._columns(rows)
        self._marks: set[str] | None = None

    def _check_widths(self, rows: list[Row], grid: Grid) -> None:
        width = len(self.header.cells)
        for row in (self.header, *rows):
            if not is_blank(row.cells[MAX_COLUMNS:]):
                raise InputError(f"{self.label}, {row.place}: the limit is {MAX_COLUMNS} columns")
            if grid.delimiter and not is_blank(row.cells[width:]):
                raise InputError(
                    f"{self.label}, {row.place}: {len(row.cells)} cells under a header of {width}; "
                    f'a cell that holds {grid.delimiter!r} needs quotation marks (") around it'
                )
        short = [row for row in rows if grid.delimiter and len(row.cells) < width]
        if grid.unfinished and len(rows) > 1 and short == rows[-1:]:
            raise InputError(
                f"{self.label}, {short[0].place}: the file ends after {len(short[0].cells)} of "
                f"{width} cells, so it looks cut short"
            )
        if short and text_of(self.header.cells[-1]):
            self.notes.append(
                f"{len(short)} row(s) have fewer cells than the header, first {short[0].place}: "
                "their last columns count as empty."
            )

    def _columns(self, rows: list[Row]) -> list[Column]:
        columns = []
        lines = [row.cells[:MAX_COLUMNS] for row in (self.header, *rows)]
        for at, (top, *cells) in enumerate(itertools.zip_longest(*lines, fillvalue=""), start=1):
            if header := text_of(top):
                columns.append(Column(header, cells, self._vocabulary.meaning(header)))
            elif not is_blank(cells):
                columns.append(Column(f"column {at}", cells))
        return columns

    def choose_columns(self) -> None:
        """Leave one column for each field, and refuse a header that looks misspelt."""
        best: dict[tuple[str, str], tuple[int, Column]] = {}
        meanings = [(column.meaning, column) for column in self.columns if column.meaning]
        for meaning, column in sorted(meanings, key=lambda pair: pair[0].rank):
            if meaning.field in LOADS and (meaning.unit or meaning.loose):
                firm = any(one.field == meaning.field and not one.loose for one, _ in meanings)
                if (meaning.loose and firm) or not column.is_numeric:
                    column.meaning = None
                    continue
            rank, rival = best.setdefault((meaning.field, meaning.unit), (meaning.rank, column))
            if rival is not column:
                if rank == meaning.rank and meaning.field != "id" and rival.texts != column.texts:
                    self.refuse_header(
                        f"columns {quoted(rival.header)} and {quoted(column.header)} both mean "
                        f"{meaning.field}: rename or remove one"
                    )
                column.meaning = None
        for column in self.unused():
            if self._vocabulary.meaning(column.header) is None:
                self._check_spelling(column, best)

    def _check_spelling(self, column: Column, used: Iterable[tuple[str, str]]) -> None:
        near = self._vocabulary.resembles(column.header)
        if near is None:
            field = self._vocabulary.nearest(column.header)
            if field and not self.all(field):
                self.notes.append(f"Column {quoted(column.header)} is not used: is it {field}?")
            return
        if near in used:
            return
        name = "_".join(filter(None, near))
        cause = f"column {quoted(column.header)} looks like a misspelling of {name!r}"
        timed = any(read_length(cell) is not None for cell in column.cells)
        if not is_blank(column.cells) and (column.is_numeric or timed):
            self.refuse_header(f"{cause}: correct it, or name it otherwise if it is not that")
        self.notes.append(f"The {cause}, and is not used.")

    def all(self, field: str) -> dict[str, Column]:
        """The columns of a field, by load unit."""
        return {
            column.meaning.unit: column
            for column in reversed(self.columns)
            if column.meaning and column.meaning.field == field
        }

    def get(self, field: str) -> Column | None:
        return self.all(field).get("")

    def units(self) -> list[str]:
        """The load units, in the order of the columns."""
        meanings = (column.meaning for column in self.columns)
        return list(dict.fromkeys(one.unit for one in meanings if one and one.field in LOADS))

    def unused(self) -> list[Column]:
        return [column for column in self.columns if column.meaning is None]

    def describe(self) -> str:
        """The columns in use, with what each was taken for where its name does not say."""
        parts = []
        for column in self.columns:
            if column.meaning:
                name = "_".join(filter(None, (column.meaning.field, column.meaning.unit)))
                parts.append(
                    name if column.header.lower() == name else f"{quoted(column.header)} as {name}"
                )
        return ", ".join(parts)

    def read(self, column: Column, convert: Callable[[Cell], T]) -> list[T | None]:
        """Each cell converted, or None where it is blank."""
        values: list[T | None] = []
        for row, cell in enumerate(column.cells):
            try:
                values.append(convert(cell) if text_of(cell) else None)
            except CellError as error:
                self.refuse(row, column, str(error))
        return values

    def numbers(self, column: Column, *, minutes: bool | None = None) -> list[float | None]:
        """A column of numbers.

        Give `minutes` for lengths of time: true if the problem's time is in minutes, so that a
        header's unit converts to them.
        """
        numerals = self.numerals(column)
        scale = column.meaning.scale if column.meaning and minutes else 1.0

        def convert(cell: Cell) -> float:
            if minutes is None or (length := read_length(cell)) is None:
                return numerals.read(cell) * scale
            return length

        values = self.read(column, convert)
        self.note_reading(column, numerals)
        if not math.isclose(scale, 1.0):
            self.notes.append(f"Column {quoted(column.header)} is converted to minutes.")
        return values

    def numerals(self, column: Column) -> Numerals:
        """A reader that knows what the column, or else the table, proves of its decimal mark."""
        if self._marks is None:
            self._marks = set()
            for other in self.columns:
                if other.meaning and other.meaning.field not in _TEXT_FIELDS:
                    # Degrees are often pasted from a map, whose points say nothing of the locale.
                    pasted = other.meaning.field in ("lat", "lon") and self._delimiter == ";"
                    self._marks |= decimal_marks(other.cells) - ({"."} if pasted else set())
        proven = decimal_marks(column.cells) or self._marks
        return Numerals(self._decimal, frozenset(proven), self._delimiter)

    def note_reading(self, column: Column, numerals: Numerals) -> None:
        if numerals.remark:
            self.notes.append(f"In column {quoted(column.header)}, {numerals.remark}.")

    def refuse(self, row: int, column: Column | None, cause: str) -> NoReturn:
        where = f", column {quoted(column.header)}" if column else ""
        field = column.meaning.field if column and column.meaning else None
        message = f"{self.label}, {self.places[row]}{where}: {cause}"
        raise InputError(message, field=field, cause=cause) from None

    def refuse_header(self, cause: str) -> NoReturn:
        raise InputError(f"{self.label}, {self.header.place}: {cause}", cause=cause)
