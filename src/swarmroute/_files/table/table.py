"""A header with its rows: columns by field, and errors that name the row and the column."""

from __future__ import annotations

import itertools
import shlex
from collections.abc import Callable, Mapping
from typing import NoReturn, TypeVar

from ..._model.errors import InputError
from .cells import Cell, CellError, quoted, text_of
from .column import Column, fits
from .grid import Grid, Row, is_blank
from .header import MAX_COLUMNS, ends_in_totals, find_header
from .names import TEXT, Vocabulary
from .numerals import Numerals, decimal_marks
from .times import read_length

# Of several columns that name a row, the first will do.
_NAMES = ("id", "name", "vehicle", "kind", "position", "start_depot", "end_depot", "skills")
_FIGURES = ("lat", "lon", "x", "y", "break", "speed")

T = TypeVar("T")


def column_flag(field: str, column: Column) -> str:
    """What to type to give a column a meaning. Double quotes work in every shell."""
    pair = f"{field}={column.header}"
    if pair.replace("=", "").replace("_", "").replace(".", "").isalnum():
        return f"--column {pair}"
    return f"--column {shlex.quote(pair)}" if set(pair) & set('"$`!\\') else f'--column "{pair}"'


class Table:
    """The rows below the header, of which there may be `limit`.

    Remarks are added to `notes`. `questions` are what only the user can settle: they are gathered,
    so that one message can ask them all. `minutes` and `km` say that the problem is in these
    units, so that a header's own unit is converted to them.
    """

    def __init__(
        self,
        grid: Grid,
        vocabulary: Vocabulary,
        *,
        limit: int,
        notes: list[str],
        decimal: str | None = None,
    ) -> None:
        self.label, self.notes, self.vocabulary = grid.label, notes, vocabulary
        self.questions: list[str] = []
        self.guesses: dict[str, list[str]] = {}  # for the headers asked about: what they may be
        self.minutes = self.km = False
        self.plain_length = 1.0  # the minutes in a length of time that names no unit
        self._decimal, self._delimiter = decimal, grid.delimiter
        head = grid.head()
        if not head:
            raise InputError(f"{self.label} is empty")
        self.header, skipped = find_header(head, vocabulary)
        below = itertools.islice(grid.rows(), skipped, None)
        kept = (row for row in below if row.cells != self.header.cells)
        rows = list(itertools.islice(kept, limit + 2))
        if len(rows) < limit + 2 and ends_in_totals(rows):
            notes.append(f"The line of totals in {rows.pop().place} is left out.")
        if len(rows) > limit:
            raise InputError(f"{self.label} has too many rows: the limit is {limit:,}")
        self.places = [row.place for row in rows]
        self._check_widths(rows, grid)
        self.columns = self._columns(rows, grid.merged)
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

    def _columns(self, rows: list[Row], merged: Mapping[int, frozenset[str]]) -> list[Column]:
        columns = []
        lines = [row.cells[:MAX_COLUMNS] for row in (self.header, *rows)]
        for at, (top, *cells) in enumerate(itertools.zip_longest(*lines, fillvalue="")):
            if text_of(top) or not is_blank(cells):
                column = Column(text_of(top) or f"column {at + 1}", cells)
                column.merged = merged.get(at, frozenset())
                for meaning in self.vocabulary.readings(column.header):
                    if fits(meaning, column, self.vocabulary.kinds.get(meaning.field)):
                        column.carried = meaning.field == TEXT
                        column.meaning = None if column.carried else meaning
                        break
                columns.append(column)
        return columns

    def choose_columns(self) -> None:
        """Leave one column for each field but the loads, which depend on the capacities."""
        self.choose_among(
            [
                column
                for column in self.columns
                if column.meaning and self.vocabulary.kinds.get(column.meaning.field) != "load"
            ]
        )

    def choose_among(self, columns: list[Column]) -> None:
        """Of columns with the same meaning, keep the one with the best rank."""
        best: dict[str, tuple[int, Column]] = {}
        meanings = [(column.meaning, column) for column in columns if column.meaning]
        for meaning, column in sorted(meanings, key=lambda pair: pair[0].rank):
            rank, rival = best.setdefault(meaning.name, (meaning.rank, column))
            if rival is not column:
                tie = rank == meaning.rank and (meaning.given or meaning.field not in _NAMES)
                if tie and rival.texts != column.texts:
                    self.ask(
                        f"columns {rival.shown} and {column.shown} both mean {meaning.field}: "
                        f"choose with {column_flag(meaning.name, rival)}, or "
                        f"{column_flag(meaning.name, column)}"
                    )
                column.set_aside()

    def add_row(self, place: str, cells: Mapping[Column, Cell]) -> None:
        """A row that the user gave in another way. It goes on top."""
        self.places.insert(0, place)
        for column in self.columns:
            column.cells.insert(0, cells.get(column, ""))

    def all(self, field: str) -> dict[str, Column]:
        """The columns of a field, by unit."""
        return {
            column.meaning.unit: column
            for column in self.columns
            if column.meaning and column.meaning.field == field
        }

    def get(self, field: str) -> Column | None:
        return self.all(field).get("")

    def spares(self, field: str) -> list[Column]:
        """The columns that were passed over for a field, best first."""
        ranks = {
            column: column.spare.rank
            for column in self.unused()
            if column.spare and column.spare.field == field
        }
        return sorted(ranks, key=ranks.__getitem__)

    def unused(self) -> list[Column]:
        return [column for column in self.columns if column.meaning is None]

    def describe(self) -> str:
        """The columns in use, with what each was taken for where its name does not say."""
        parts = []
        for column in self.columns:
            if column.meaning:
                name = column.meaning.name
                plain = column.header.lower() == name
                parts.append(name if plain else f"{quoted(column.header)} as {name}")
        return ", ".join(parts)

    def read(self, column: Column, convert: Callable[[Cell], T]) -> list[T | None]:
        """Each cell converted, or None where it is blank. Equal texts are converted once."""
        values: list[T | None] = []
        known: dict[Cell, T | None] = {}
        for row, cell in enumerate(column.cells):
            if not isinstance(cell, str) or cell not in known:
                try:
                    known[cell] = convert(cell) if text_of(cell) else None
                except CellError as error:
                    self.refuse(row, column, str(error))
            values.append(known[cell])
        return values

    def numbers(self, column: Column) -> list[float | None]:
        """A column of numbers, in the problem's units."""
        numerals = self.numerals(column)
        values = self.read(column, self.number_reader(column, numerals))
        self.note_reading(column, numerals)
        return values

    def number_reader(self, column: Column, numerals: Numerals) -> Callable[[Cell], float]:
        field, size = (column.meaning.field, column.meaning.scale) if column.meaning else ("", None)
        kind, scale = self.vocabulary.kinds.get(field), 1.0
        of_distance = kind == "distance" or field == "distance_cost"
        if kind in ("span", "rate") and self.minutes:
            scale = size or (self.plain_length if kind == "span" else 1.0)
        elif of_distance and self.km:
            scale = size or 1.0
        rate = kind in ("rate", "cost")
        if scale != 1.0:
            unit = ("km", "a km") if of_distance else ("minutes", "a minute")
            words = f"a cost {unit[1]}" if rate else unit[0]
            self.notes.append(f"Column {quoted(column.header)} is converted to {words}.")

        def convert(cell: Cell) -> float:
            if kind == "span" and (length := read_length(cell)) is not None:
                return length
            return numerals.read(cell) / scale if rate else numerals.read(cell) * scale

        return convert

    def numerals(self, column: Column) -> Numerals:
        """A reader that knows what the column, or else the table, proves of its decimal mark."""
        if self._marks is None:
            self._marks = set()
            for other in self.columns:
                if other.meaning and other.meaning.field in (*self.vocabulary.kinds, *_FIGURES):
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

    def ask(self, question: str, row: int | None = None, column: Column | None = None) -> None:
        where = self.header.place if row is None else self.places[row]
        where += f", column {quoted(column.header)}" if column else ""
        self.questions.append(f"{self.label}, {where}: {question}")
