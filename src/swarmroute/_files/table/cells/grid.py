"""Rows of cells, from delimited text or a DataFrame."""

from __future__ import annotations

import csv
import datetime
import itertools
import numbers
import re
from collections.abc import Callable, Iterable, Iterator, Mapping
from dataclasses import dataclass, field
from typing import Any, NamedTuple

from ...._model.errors import InputError
from ...text.decoding import without_fence
from . import Cell, drop_guards, restore_controls, text_of

HEAD_ROWS = 50  # how far down a header is looked for

_DELIMITERS = "\t;|,"
_SEP_LINE = re.compile(r'\A\s*?"?sep=(.)"?[,;\t ]*(?:\n|\Z)', re.IGNORECASE)
_LINE = re.compile(r"[^\n]*\n|[^\n]+")


class Row(NamedTuple):
    """A row that is not blank. `place` is how its owner knows it: "row 7"."""

    place: str
    cells: list[Cell]


@dataclass(frozen=True)
class Grid:
    """`rows` starts again at each call, so that a large matrix is never held as text cells.

    `delimiter` is empty unless the source is text. `unfinished` text lacks its last line end.
    `merged` has, for a column, the places of the rows whose cell is a copy of the one above.
    """

    label: str
    rows: Callable[[], Iterator[Row]]
    delimiter: str = ""
    unfinished: bool = False
    merged: Mapping[int, frozenset[str]] = field(default_factory=dict)

    def head(self) -> list[Row]:
        return list(itertools.islice(self.rows(), HEAD_ROWS))


def is_blank(cells: Iterable[Cell]) -> bool:
    return not any(map(text_of, cells))


def text_grid(label: str, text: str, score: Callable[[list[Cell]], int] | None = None) -> Grid:
    """Split text at the delimiter that gives a row the best `score`, or else the evenest rows."""

    def fit(delimiter: str) -> tuple[int, int]:
        head = []
        try:
            for row in itertools.islice(_records(label, text, delimiter), HEAD_ROWS):
                head.append(row.cells)
        except InputError:
            pass  # reported when the rows are read, if this delimiter is the one
        if score is not None:
            split = (cells for cells in head if cells[1:] or not _has_delimiter(cells[0]))
            return max(((score(cells), len(cells)) for cells in split), default=(0, 0))
        widths = [len(cells) for cells in head if len(cells) > 1]
        return max(map(widths.count, widths), default=0), 0

    text = without_fence(text)
    if declared := _SEP_LINE.match(text):
        # A spreadsheet does not show this line, and so does not count it.
        delimiter, text = declared[1], text[declared.end() :]
        if delimiter in '"\r':
            raise InputError(f"{label}, line 1: {delimiter!r} cannot separate cells")
    else:
        delimiter = max(_DELIMITERS, key=fit)
        if score is None and not any(fit(delimiter)):
            delimiter = " "
    return Grid(label, lambda: _records(label, text, delimiter), delimiter, text[-1:] != "\n")


def _has_delimiter(cell: Cell) -> bool:
    return any(mark in text_of(cell) for mark in _DELIMITERS)


def _records(label: str, text: str, delimiter: str) -> Iterator[Row]:
    taken: list[str] = []

    def lines() -> Iterator[str]:
        for match in _LINE.finditer(text):
            taken.append(match[0].removesuffix("\n") + "\n")
            yield taken[-1]

    reader = csv.reader(lines(), delimiter=delimiter, skipinitialspace=True)
    for number in itertools.count(1):
        try:
            cells = next(reader, None)
            if cells is None:
                return
            if cells and (len(taken) > 1 or cells[-1].endswith("\n")):
                _check_quotes("".join(taken), delimiter)
        except csv.Error as error:
            cause = f'a quotation mark (") is left open, or a cell is too long ({error})'
            raise InputError(f"{label}, row {number}: {cause}") from None
        if any("'" in line or "_x" in line for line in taken):
            cells = [drop_guards(restore_controls(cell)) for cell in cells]
        taken.clear()
        if not is_blank(cells):
            yield Row(f"row {number}", list(cells))


def _check_quotes(record: str, delimiter: str) -> None:
    """A stray quotation mark swallows the rows below it, so a record of several lines is strict."""
    trimmed = re.sub(rf'" +(?={re.escape(delimiter)}|\n)', '"', record)
    list(csv.reader([trimmed], delimiter=delimiter, skipinitialspace=True, strict=True))


def is_frame(source: object) -> bool:
    """Whether `source` is a pandas DataFrame, told without importing pandas."""
    return all(hasattr(source, name) for name in ("iloc", "columns", "itertuples"))


def is_numbered(axis: Any) -> bool:
    """Whether a DataFrame's index or columns are just the default 0, 1, 2..."""
    return axis.name is None and list(axis) == list(range(len(axis)))


def frame_grid(label: str, frame: Any, *, index: bool, header: bool = True) -> Grid:
    """A DataFrame's cells, with its `index` as the first columns and its `header` on top."""
    names = [name or "index" for name in frame.index.names] if index else []

    def rows() -> Iterator[Row]:
        if header:
            yield Row("header", [_cell(name) for name in (*names, *frame.columns)])
        values = frame.astype(object).where(frame.notna(), None)
        for key, *entries in values.itertuples(name=None):
            keys = (key if len(names) > 1 else [key]) if index else []
            cells = [_cell(entry) for entry in (*keys, *entries)]
            if not is_blank(cells):
                yield Row(f"row with index {key!r}", cells)

    return Grid(label, rows)


def _cell(value: Any) -> Cell:
    if value is None or (isinstance(value, float) and value != value):
        return ""
    if isinstance(value, str | datetime.date | datetime.time | datetime.timedelta):
        return value
    if isinstance(value, bool) or not isinstance(value, numbers.Real):
        return str(value)
    return int(value) if isinstance(value, numbers.Integral) else float(value)
