"""Where a table begins and ends in a grid, and its columns."""

from __future__ import annotations

import contextlib
import itertools
import math
from collections.abc import Callable, Sequence
from typing import NamedTuple

from ...._model.errors import InputError
from ..cells import Cell, CellError, is_filled, key, text_of
from ..cells.grid import Grid, Row, is_blank
from .column import Evidence
from .numerals import Numerals, is_number
from .words import KM_IN, MINUTES_IN, PACKS, means

Score = Callable[[list[Cell]], int]  # how much a row looks like the header

MAX_COLUMNS = 1000
_UNITS = ("kg", "tonne", "pound", "m3", "litre", *PACKS, *MINUTES_IN, *KM_IN)
_TOTALS = (
    *("total", "totals", "grand_total", "sum", "totale", "totaal", "totales", "totaux", "summe"),
    *("gesamt", "suma", "soma", "somme", "total_general", "total_geral", "合计", "总计", "合計"),
    *("razem", "итого", "всего", "toplam"),
)


class Table(NamedTuple):
    """`places` name the rows below the header, as in "row 7"."""

    label: str
    header: Row
    places: list[str]
    columns: list[Evidence]
    delimiter: str = ""

    def only(self, rows: Sequence[int]) -> Table:
        columns = [Evidence(c.header, [c.cells[r] for r in rows], c.merged) for c in self.columns]
        return self._replace(places=[self.places[row] for row in rows], columns=columns)


def find_table(grid: Grid, score: Score, limit: int, notes: list[str]) -> Table:
    """The table in a grid, which may have `limit` rows."""
    head = grid.head()
    if not head:
        raise InputError(f"{grid.label} is empty")
    header, skipped = _find_header(head, score)
    below = itertools.islice(grid.rows(), skipped, None)
    kept = (row for row in below if row.cells != header.cells and any(map(is_filled, row.cells)))
    rows = list(itertools.islice(kept, limit + 2))
    if len(rows) < limit + 2 and _ends_in_totals(rows):
        notes.append(f"The line of totals in {rows.pop().place} is left out.")
    if len(rows) > limit:
        raise InputError(f"{grid.label} has too many rows: the limit is {limit:,}")
    _check_widths(grid, header, rows, notes)
    lines = [row.cells[:MAX_COLUMNS] for row in (header, *rows)]
    columns = [
        Evidence(text_of(top) or f"column {at + 1}", cells, grid.merged.get(at, frozenset()))
        for at, (top, *cells) in enumerate(itertools.zip_longest(*lines, fillvalue=""))
        if text_of(top) or not is_blank(cells)
    ]
    return Table(grid.label, header, [row.place for row in rows], columns, grid.delimiter)


def _check_widths(grid: Grid, header: Row, rows: list[Row], notes: list[str]) -> None:
    width = len(header.cells)
    for row in (header, *rows):
        if not is_blank(row.cells[MAX_COLUMNS:]):
            raise InputError(f"{grid.label}, {row.place}: the limit is {MAX_COLUMNS} columns")
        if grid.delimiter and not is_blank(row.cells[width:]):
            raise InputError(
                f"{grid.label}, {row.place}: {len(row.cells)} cells under a header of {width}; "
                f'a cell that holds {grid.delimiter!r} needs quotation marks (") around it'
            )
    short = [row for row in rows if grid.delimiter and len(row.cells) < width]
    if grid.unfinished and len(rows) > 1 and short == rows[-1:]:
        raise InputError(
            f"{grid.label}, {short[0].place}: the file ends after {len(short[0].cells)} of "
            f"{width} cells, so it looks cut short"
        )
    if short and text_of(header.cells[-1]):
        notes.append(
            f"{len(short)} row(s) have fewer cells than the header, first {short[0].place}: "
            "their last columns count as empty."
        )


def header_score(grid: Grid, score: Score) -> int:
    """The most fields that any of the first rows names."""
    return max((score(row.cells[:MAX_COLUMNS]) for row in grid.head()), default=0)


def _find_header(head: list[Row], score: Score) -> tuple[Row, int]:
    """The header among the first rows, and how many rows it and the titles take up."""

    def merit(row: Row) -> tuple[bool, int]:
        cells = row.cells[:MAX_COLUMNS]
        return sum(map(bool, map(text_of, cells))) > 1, score(cells)

    merits = list(map(merit, head))
    top = merits.index(max(merits))
    if top + 2 < len(head) and _lists_units(head[top + 1]):
        pairs = itertools.zip_longest(head[top].cells, head[top + 1].cells, fillvalue="")
        cells: list[Cell] = [_with_unit(text_of(name), unit) for name, unit in pairs]
        return Row(head[top].place, cells), top + 2
    for first in (top, top - 1):
        if 0 <= first < len(head) - 2 and (both := _joined(head[first], head[first + 1])):
            repeats = first == top and _repeats(head[first], head[first + 1])
            if merits[first][0] and (merit(both) > merits[top] or repeats):
                return both, first + 2
    return head[top], top + 1


def _lists_units(row: Row) -> bool:
    """Whether a row holds only units, such as kg and [min], for the header above it."""
    cells = [cell for cell in row.cells[:MAX_COLUMNS] if key(cell)]
    others = [one for one in cells if not any(means(one, idea) for idea in (*_UNITS, "filler"))]
    if not others and not key(row.cells[0]):
        return bool(cells)
    # Beside the units stand words such as "text", but no figure and no part of a header.
    telling = any(text_of(one)[0].isdigit() or is_number(one) or _is_side(one) for one in others)
    return not telling and len(cells) - len(others) >= max(len(others), 2)


def _is_side(cell: Cell) -> bool:
    return any(means(cell, idea) for idea in ("start", "end", "lat", "lon", "delivery", "pickup"))


def _with_unit(name: str, unit: Cell) -> str:
    known = any(means(unit, idea) for idea in _UNITS) and key(unit) not in key(name).split("_")
    return f"{name} ({key(unit)})" if known and name else name


def _repeats(upper: Row, lower: Row) -> bool:
    """Whether cells are merged across two rows of a header."""
    same = [text_of(a) == text_of(b) != "" for a, b in zip(upper.cells, lower.cells, strict=False)]
    return sum(same) > 1 and upper.cells != lower.cells


def _joined(upper: Row, lower: Row) -> Row | None:
    """A header of two rows as one: "Window" above "from" and "to"."""
    pairs = list(itertools.zip_longest(upper.cells, lower.cells, fillvalue=""))[:MAX_COLUMNS]
    if any(not isinstance(cell, str) or text_of(cell)[:1].isdigit() for _, cell in pairs):
        return None
    cells: list[Cell] = []
    group = ""
    for above, below in ((text_of(a), text_of(b)) for a, b in pairs):
        heading = above or (group if below else "")
        group = heading if below and below != above else ""
        cells.append(below if heading == below else f"{heading} {below}".strip())
    return Row(upper.place, cells)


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
