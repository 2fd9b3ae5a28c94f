"""Rows laid out on pages, as the drivers' sheets and the loading list both are."""

from __future__ import annotations

import itertools
from collections.abc import Iterable, Iterator, Mapping, Sequence
from typing import NamedTuple

from ..._model.problem import Problem
from ..._report import words
from ..._roads.credit import NOTICE, uses_map
from ..table.cells import Cell, escape_controls
from ..table.fitting import text_width, wrapped
from ..table.writing import Sheet, row_height
from .entries import part_title
from .lines import number_cell

# Sizes suit both A4 and US Letter, in landscape. At this width, in digits, nothing is scaled down.
PAGE_WIDTH = 130
BOX = "☐"
DOT = "  ·  "
LONGEST_TEXT = 32_000  # characters; a cell of Excel's holds 32,767

_PAGE_HEIGHT = 518  # points
_LEAD_WIDTH = 105  # the same width, in the larger digits of a heading
_MOST_LINES = 30  # Excel allows a row 409 points, and hides the rest
_MOST_PAGES = 1000  # and a worksheet 1,026 page breaks


class Row(NamedTuple):
    look: str
    cells: list[Cell]


Page = list[Row]


class Paper:
    """`widths` are those of the columns that are printed, which stand together in the `header`."""

    def __init__(self, problem: Problem, header: list[str], widths: Mapping[str, float]) -> None:
        self.header, self.widths = header, widths
        first = header.index(next(iter(widths)))
        self._printed = range(first, first + len(widths))
        self._margin: list[Cell] = [""] * first
        self._foot = [Row("aside", [*self._margin, NOTICE])] * uses_map(problem)

    def row(self, look: str, cells: Mapping[str, Cell]) -> Row:
        return Row(
            look, [fitted(cells.get(name, ""), self.widths.get(name)) for name in self.header]
        )

    def pages(self, title: str, facts: Sequence[str], rows: Iterable[Row]) -> Iterator[Page]:
        """Each page starts with a heading. Later ones repeat only the first of the facts."""
        page = self._heading(title, facts)
        room, is_empty = _PAGE_HEIGHT - sum(map(self._height, page + self._foot)), True
        for row in rows:
            height = self._height(row)
            if height > room and not is_empty:
                yield page + self._foot
                page = self._heading(f"{title} (continued)", facts[:1])
                room = _PAGE_HEIGHT - sum(map(self._height, page + self._foot))
            page.append(row)
            room, is_empty = room - height, False
        yield page + self._foot

    def sheets(
        self, title: str, groups: Iterable[list[Page]], alerted: str = ""
    ) -> Iterator[Sheet]:
        """One worksheet, or several if there are more pages than one can hold.

        Of a row that looks "alert", only the column `alerted` does so.
        """
        parts: list[list[Page]] = [[]]
        for pages in groups:
            if parts[-1] and len(parts[-1]) + len(pages) > _MOST_PAGES:
                parts.append([])
            parts[-1] += pages
        for part, pages in enumerate(parts, 1):
            looks = dict(enumerate(row.look for page in pages for row in page))
            yield Sheet(
                part_title(title, part),
                self.header,
                [row.cells for page in pages for row in page],
                looks={at: look for at, look in looks.items() if look not in ("plain", "alert")},
                alerts={(at, self.header.index(alerted)) for at in looks if looks[at] == "alert"},
                new_page=list(itertools.accumulate(map(len, pages[:-1]))),
                widths={self.header.index(name): width for name, width in self.widths.items()},
                printed=self._printed,
            )

    def _heading(self, title: str, facts: Sequence[str]) -> Page:
        # These lines run on over empty cells, since merged cells could not be sorted or moved.
        lines = (line for text in facts for line in wrapped(text[:600], _LEAD_WIDTH))
        leads = [Row("lead", [*self._margin, line]) for line in lines]
        header = Row("header", [*self._margin, *self.widths])
        return [Row("route title", [*self._margin, title]), *leads, header]

    def _height(self, row: Row) -> float:
        return row_height(row.look, row.cells[self._printed.start :], self.widths.values())


def shared_out(
    narrow: Mapping[str, float], shares: Mapping[str, float], names: list[str]
) -> dict[str, float]:
    """The width of each named column. Those that are not `narrow` share the rest of the page."""
    rest = PAGE_WIDTH - sum(narrow.get(name, 0) for name in names)
    share = rest / sum(shares[name] for name in names if name not in narrow)
    return {name: narrow.get(name) or share * shares[name] for name in names}


def amount_width(problem: Problem) -> float:
    return max(min(max(map(text_width, problem.load_names)) + 5.5, 16), 10)


def amount_cell(problem: Problem, values: Sequence[float]) -> Cell:
    if problem.load_names == ("",) and values:
        return number_cell(values[0]) or ""
    return "\n".join(words.amounts(problem, values))


def fitted(cell: Cell, width: float | None = None) -> Cell:
    """A text that a cell cannot hold, or not show at this width, is cut and says so."""
    if not isinstance(cell, str) or len(cell) < 2 * _MOST_LINES:
        return cell
    kept = cell[:LONGEST_TEXT]
    while len(escape_controls(kept)) > LONGEST_TEXT:
        kept = kept[: len(kept) // 2]
    if width is not None:
        lines = list(itertools.islice(wrapped(kept, width), _MOST_LINES + 1))
        if len(lines) > _MOST_LINES:
            kept = kept[: sum(map(len, lines[: _MOST_LINES - 3]))]
    return cell if kept == cell else f"{kept}… (cut from {len(cell):,} characters)"
