"""Rows as the bytes of a .csv, .tsv or .xlsx file, with text that can never be a formula."""

from __future__ import annotations

import csv
import datetime
import io
import math
from collections.abc import Collection, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any, NamedTuple

from ..._model.errors import InputError
from ..._model.extras import require
from .cells import Cell, escape_controls, guard_formulas
from .fitting import line_count, text_width


class _Look(NamedTuple):
    ink: str = "000000"
    paper: str | None = None
    bold: bool = False
    size: int = 10
    boxed: bool = True  # else it has no rule below, and runs on in one line over empty cells


_DELIMITERS = {".csv": ",", ".tsv": "\t"}
_FONT = "Arial"  # every system has it, or one as wide, so the columns fit the page everywhere
_LOOKS = {
    "header": _Look("FFFFFF", "24405E", bold=True),
    "plain": _Look(),
    "shaded": _Look(paper="E8EDF3"),
    "alert": _Look("B3261E"),
    "route title": _Look(bold=True, size=16, boxed=False),
    "lead": _Look(size=12, boxed=False),
    "aside": _Look("5D6877", boxed=False),
}
_WIDEST = 40  # characters; longer text wraps
_TALLEST = 409  # points; Excel allows a row no more


@dataclass(frozen=True)
class Sheet:
    """A header and rows. The rest is for workbooks, and counts `rows` and columns from 0.

    `looks` names the look of some rows. `widths` fixes some columns, in characters. With `printed`,
    only those columns go on paper, and not the header: the rows bring their own.
    """

    title: str
    header: Sequence[str]
    rows: Sequence[Sequence[Cell]]
    looks: Mapping[int, str] = field(default_factory=dict)
    alerts: Collection[tuple[int, int]] = ()
    new_page: Collection[int] = ()
    widths: Mapping[int, float] = field(default_factory=dict)
    printed: range | None = None


def file_bytes(sheets: Sequence[Sheet], suffix: str) -> bytes:
    """A workbook of all the sheets, or a text file of the first."""
    suffix = suffix.lower()
    if suffix == ".xlsx":
        return _workbook_bytes(sheets)
    if suffix not in _DELIMITERS:
        raise InputError(f"a table is written as .csv, .tsv or .xlsx, not {suffix!r}")
    text = io.StringIO()
    writer = csv.writer(text, delimiter=_DELIMITERS[suffix])
    writer.writerows(map(_text, row) for row in (sheets[0].header, *sheets[0].rows))
    return text.getvalue().encode("utf-8-sig")  # without the mark, Excel takes a local code page


def _text(cell: Cell) -> str:
    if isinstance(cell, str):
        return escape_controls(guard_formulas(cell))
    if isinstance(cell, datetime.time):
        return f"{cell:%H:%M}"
    if not isinstance(cell, float):
        return str(cell)
    return repr(cell).removesuffix(".0")


def _workbook_bytes(sheets: Sequence[Sheet]) -> bytes:
    book = require("openpyxl", "excel").Workbook(write_only=True)
    book.properties.creator = "swarmroute"
    _add_styles(book)
    for sheet in sheets:
        page = book.create_sheet(sheet.title)
        _lay_out(page, sheet)
        for cells in _cells(page, sheet):
            page.append(cells)
    data = io.BytesIO()
    book.save(data)
    return data.getvalue()


def _add_styles(book: Any) -> None:
    styles = require("openpyxl.styles", "excel")
    # Column widths are counted in the first font, which openpyxl has no public way to choose.
    usual = styles.Font(name=_FONT, size=_Look().size)
    book._fonts = type(book._fonts)([usual])
    book._named_styles["Normal"].font = usual
    rule = styles.Border(bottom=styles.Side(style="thin", color="9AA3AF"))
    for name, look in _LOOKS.items():
        style = styles.NamedStyle(
            name,
            font=styles.Font(name=_FONT, size=look.size, color=look.ink, bold=look.bold),
            border=rule if look.boxed else None,
            alignment=styles.Alignment(horizontal="left", vertical="center", wrap_text=look.boxed),
            fill=styles.PatternFill("solid", fgColor=look.paper) if look.paper else None,
        )
        book.add_named_style(style)


def _cells(page: Any, sheet: Sheet) -> Iterator[list[Any]]:
    new_cell = require("openpyxl.cell", "excel").WriteOnlyCell
    printed = sheet.printed or range(len(sheet.header))
    for row, values in enumerate((sheet.header, *sheet.rows), start=-1):
        look = "header" if row < 0 else sheet.looks.get(row, "plain")
        cells = [
            new_cell(page) if value != "" or (column in printed and _LOOKS[look].boxed) else None
            for column, value in enumerate(values)
        ]
        for column, cell in enumerate(cells):
            if cell is not None:
                own = look if row < 0 or column in printed else "aside"
                cell.style = "alert" if (row, column) in sheet.alerts else own
                _put(cell, values[column])
        yield cells


def _put(cell: Any, value: Cell) -> None:
    if isinstance(value, float) and not math.isfinite(value):
        value = str(value)
    if isinstance(value, datetime.time):
        cell.value, cell.number_format = value, "hh:mm"
    elif not isinstance(value, str):
        cell.value = value
    elif value:
        cell.value = escape_controls(value)
        cell.data_type = "s"  # openpyxl takes "=..." for a formula, and "#N/A" for an error
        cell.quotePrefix = True  # and so would Excel, once the cell is edited


def _lay_out(page: Any, sheet: Sheet) -> None:
    letter = require("openpyxl.utils", "excel").get_column_letter
    page_break = require("openpyxl.worksheet.pagebreak", "excel").Break
    widths = [sheet.widths.get(at) or _fitted(sheet, at) for at in range(len(sheet.header))]
    for column, width in enumerate(widths, start=1):
        page.column_dimensions[letter(column)].width = width
    printed = slice(sheet.printed.start, sheet.printed.stop) if sheet.printed else slice(None)
    for row, cells in enumerate((sheet.header, *sheet.rows), start=-1):
        look = sheet.looks.get(row, "plain")
        page.row_dimensions[row + 2].height = row_height(look, cells[printed], widths[printed])
    for row in sorted(sheet.new_page):
        page.row_breaks.append(page_break(id=row + 1))
    if sheet.printed is None:
        page.print_title_rows = "1:1"
    elif sheet.rows:
        first, last = letter(sheet.printed.start + 1), letter(sheet.printed.stop)
        page.print_area = f"{first}2:{last}{len(sheet.rows) + 1}"
    page.freeze_panes = "A2"
    page.sheet_view.showGridLines = False
    page.page_setup.orientation = "landscape"
    page.page_setup.fitToHeight = 0
    page.sheet_properties.pageSetUpPr.fitToPage = True
    margins = page.page_margins
    margins.left = margins.right = margins.top = 0.4
    margins.bottom, margins.footer = 0.6, 0.3
    page.oddFooter.center.text = "&A, page &P of &N"


def _fitted(sheet: Sheet, column: int) -> float:
    cells = (sheet.header[column], *(row[column] for row in sheet.rows if column < len(row)))
    return min(max(text_width(_text(cell)[: 2 * _WIDEST]) for cell in set(cells)), _WIDEST) + 3


def row_height(look: str, cells: Iterable[Cell], widths: Iterable[float]) -> float:
    """In points. Rows are given their height, since not every spreadsheet fits them on opening."""
    lines = max(map(line_count, cells, widths), default=1) if _LOOKS[look].boxed else 1
    return min(1.22 * _LOOKS[look].size * lines + 4, _TALLEST)
