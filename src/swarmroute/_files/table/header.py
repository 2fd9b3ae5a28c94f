"""Where a table begins and ends."""

from __future__ import annotations

import contextlib
import itertools
import math
from collections.abc import Sequence

from .cells import Cell, CellError, key, text_of
from .grid import Grid, Row
from .names import Vocabulary
from .numerals import Numerals, is_number
from .words import KM_IN, MINUTES_IN, PACKS, means

MAX_COLUMNS = 1000
_UNITS = ("filler", "kg", "tonne", "pound", "m3", "litre", *PACKS, *MINUTES_IN, *KM_IN)
_TOTALS = (
    *("total", "totals", "grand_total", "sum", "totale", "totaal", "totales", "totaux", "summe"),
    *("gesamt", "suma", "soma", "somme", "total_general", "total_geral", "合计", "总计", "合計"),
)


def header_score(grid: Grid, vocabulary: Vocabulary) -> int:
    """The most fields that any of the first rows names."""
    return max((vocabulary.score(row.cells[:MAX_COLUMNS]) for row in grid.head()), default=0)


def find_header(head: list[Row], vocabulary: Vocabulary) -> tuple[Row, int]:
    """The header among the first rows, and how many rows it and the titles take up."""

    def merit(row: Row) -> tuple[bool, int]:
        cells = row.cells[:MAX_COLUMNS]
        return sum(map(bool, map(text_of, cells))) > 1, vocabulary.score(cells)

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
    units = all(any(means(cell, idea) for idea in _UNITS) for cell in cells)
    return units and bool(cells) and not key(row.cells[0])  # the first is a name's, with no unit


def _with_unit(name: str, unit: Cell) -> str:
    known = any(means(unit, idea) for idea in _UNITS[1:]) and key(unit) not in key(name).split("_")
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


def ends_in_totals(rows: list[Row]) -> bool:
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
