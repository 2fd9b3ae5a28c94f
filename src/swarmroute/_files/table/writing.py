"""Rows as the bytes of a .csv, .tsv or .xlsx file, with text that can never be a formula."""

from __future__ import annotations

import csv
import datetime
import io
import math
import unicodedata
from collections.abc import Collection, Sequence
from dataclasses import dataclass
from typing import Any

from ..._model.errors import InputError
from ..._model.extras import require
from .cells import Cell, escape_controls, guard_formulas

_DELIMITERS = {".csv": ",", ".tsv": "\t"}
_COLORS = {  # of the text and the background
    "header": ("FFFFFF", "24405E"),
    "plain": ("000000", None),
    "shaded": ("000000", "E8EDF3"),
    "alert": ("B3261E", None),
}
_WIDEST = 40  # characters; longer text wraps


@dataclass(frozen=True)
class Sheet:
    """A header and rows. The rest is for workbooks, and counts `rows` and columns from 0."""

    title: str
    header: Sequence[str]
    rows: Sequence[Sequence[Cell]]
    shaded: Collection[int] = ()
    new_page: Collection[int] = ()
    alerts: Collection[tuple[int, int]] = ()
    unprinted_columns: int = 0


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
    book = require("openpyxl", "excel").Workbook()
    book.remove(book.active)
    book.properties.creator = "swarmroute"
    _add_styles(book)
    for sheet in sheets:
        page = book.create_sheet(sheet.title)
        _fill(page, sheet)
        _lay_out(page, sheet)
    data = io.BytesIO()
    book.save(data)
    return data.getvalue()


def _add_styles(book: Any) -> None:
    styles = require("openpyxl.styles", "excel")
    for name, (ink, paper) in _COLORS.items():
        style = styles.NamedStyle(
            name,
            font=styles.Font(name="Calibri", size=11, color=ink, bold=ink != "000000"),
            border=styles.Border(bottom=styles.Side(style="thin", color="C8CED6")),
            alignment=styles.Alignment(horizontal="left", vertical="center", wrap_text=True),
            fill=styles.PatternFill("solid", fgColor=paper) if paper else None,
        )
        book.add_named_style(style)


def _fill(page: Any, sheet: Sheet) -> None:
    for row, cells in enumerate((sheet.header, *sheet.rows), start=-1):
        style = "header" if row < 0 else "shaded" if row in sheet.shaded else "plain"
        for column, value in enumerate(cells):
            cell = page.cell(row + 2, column + 1)
            cell.style = "alert" if (row, column) in sheet.alerts else style
            _put(cell, value)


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
    for column, cells in enumerate(zip(sheet.header, *sheet.rows, strict=True), start=1):
        page.column_dimensions[letter(column)].width = min(max(map(_width, cells)), _WIDEST) + 2.5
    for row in sorted(sheet.new_page):
        page.row_breaks.append(page_break(id=row + 1))
    printed = len(sheet.header) - sheet.unprinted_columns
    page.print_area = f"A1:{letter(printed)}{len(sheet.rows) + 1}"
    page.print_title_rows = "1:1"
    page.freeze_panes = "A2"
    page.sheet_view.showGridLines = False
    page.page_setup.orientation = "landscape"
    page.page_setup.fitToHeight = 0
    page.sheet_properties.pageSetUpPr.fitToPage = True
    page.page_margins.left = page.page_margins.right = 0.4
    page.oddFooter.center.text = "Page &P of &N"


def _width(cell: Cell) -> int:
    text = _text(cell)[:_WIDEST]
    return sum(1 + (unicodedata.east_asian_width(letter) in "WF") for letter in text)
