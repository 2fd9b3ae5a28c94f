"""The sheets of an .xlsx workbook, as a spreadsheet shows them."""

from __future__ import annotations

import bisect
import datetime
import io
import re
import warnings
import zipfile
from collections.abc import Iterator
from typing import Any

from ...._model.errors import InputError
from ...._model.extras import require
from . import Cell, restore_controls
from .grid import Grid, Row, is_blank

MAX_UNPACKED_BYTES = 200 * 2**20
_LAST_ROW = 2**20  # of any worksheet
_LAST_DAY = 2_900_000
_ZERO_PADDED = re.compile("0{2,}")
_LITERALS = re.compile(r'"[^"]*"|\[[^]]*]|\\.')
_TO_CALCULATE = re.compile(rb"fullCalcOnLoad=.(?:1|true)")
_MERGED = re.compile(rb"""mergeCell\s+ref=["']([A-Z]+[0-9]+:[A-Z]+[0-9]+)""")
# Dates and times in Chinese, Japanese, Korean and Thai, which openpyxl takes for plain numbers.
_ASIAN_TIMES = {*range(27, 37), *range(50, 59), *range(71, 82)}


def workbook_grids(label: str, data: bytes) -> dict[str, Grid]:
    openpyxl = require("openpyxl", "excel")
    try:
        with zipfile.ZipFile(io.BytesIO(data)) as archive:
            unpacked = sum(member.file_size for member in archive.infolist())
        if unpacked > MAX_UNPACKED_BYTES:
            raise InputError(
                f"{label} unpacks to {unpacked / 2**20:,.0f} MB: the limit for a workbook is "
                f"{MAX_UNPACKED_BYTES // 2**20} MB, so save it as .csv"
            )
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")  # openpyxl warns of styles that it drops
            sheets = _read_sheets(openpyxl, label, data)
    except InputError:
        raise
    except Exception as error:  # a damaged file fails anywhere in zipfile, zlib, XML or openpyxl
        raise InputError(f"{label} is damaged, or is not an .xlsx workbook ({error})") from None
    if not sheets:
        raise InputError(f"{label} has no visible sheet")
    return sheets


def _read_sheets(openpyxl: Any, label: str, data: bytes) -> dict[str, Grid]:
    """Formulas and their saved results are read apart, the results only if there is a formula."""

    def load(*, results: bool) -> Any:
        return openpyxl.load_workbook(io.BytesIO(data), read_only=True, data_only=results)

    book = load(results=False)
    sheets, results = {}, None
    for sheet in book.worksheets:
        if sheet.sheet_state != "visible":
            continue
        rows, formulas = dict[int, list[Cell]](), dict[int, list[int]]()
        for number, cells in _filled_rows(sheet):
            rows[number] = [""] * (max(cells) + 1)
            for at, cell in cells.items():
                rows[number][at] = _value(cell, book.epoch)
                if cell.data_type == "f":
                    formulas.setdefault(at, []).append(number)
        if formulas:
            results = results or load(results=True)
            _take_results(rows, formulas, results[sheet.title], stale=_is_stale(data))
        merged = _fill_merged(rows, sheet)
        filled = [Row(f"row {at}", rows[at]) for at in sorted(rows) if not is_blank(rows[at])]
        grid = Grid(f"{label}, sheet {sheet.title!r}", filled.__iter__, merged=merged)
        sheets[sheet.title] = grid
    return sheets


def _is_stale(data: bytes) -> bool:
    """Whether the program that wrote the workbook left the calculating to the one that opens it."""
    with zipfile.ZipFile(io.BytesIO(data)) as archive:
        parts = (name for name in archive.namelist() if name.endswith("workbook.xml"))
        return any(_TO_CALCULATE.search(archive.read(name)) for name in parts)


def _take_results(
    rows: dict[int, list[Cell]], formulas: dict[int, list[int]], sheet: Any, *, stale: bool
) -> None:
    """A formula that was never calculated stays a formula, and so cannot pass for a blank or 0."""
    saved = dict(_filled_rows(sheet))
    for at, numbers in formulas.items():
        cells = {number: saved[number][at] for number in numbers if at in saved.get(number, ())}
        values = {number: _value(cell, sheet.parent.epoch) for number, cell in cells.items()}
        if not (stale and all(value in (0, datetime.time()) for value in values.values())):
            for number, value in values.items():
                rows[number][at] = value


def _fill_merged(rows: dict[int, list[Cell]], sheet: Any) -> dict[int, frozenset[str]]:
    """A cell that is merged down a column belongs to each of its rows."""
    from openpyxl.utils import range_boundaries

    with sheet._get_source() as source:  # a sheet that is read as a stream does not list them
        ranges = _MERGED.findall(source.read())
    merged: dict[int, set[str]] = {}
    numbers = sorted(rows)
    for reference in ranges:
        column, top, _, bottom = range_boundaries(reference.decode())
        for value in rows.get(top, [])[column - 1 : column]:
            for number in numbers[bisect.bisect(numbers, top) : bisect.bisect(numbers, bottom)]:
                rows[number] += [""] * (column - len(rows[number]))
                rows[number][column - 1] = value
                merged.setdefault(column - 1, set()).add(f"row {number}")
    return {at: frozenset(places) for at, places in merged.items()}


def _filled_rows(sheet: Any) -> Iterator[tuple[int, dict[int, Any]]]:
    """The cells with content, by column. openpyxl would pad each row up to its last style."""
    from openpyxl.cell.read_only import ReadOnlyCell

    sheet.reset_dimensions()  # some programs declare a smaller range than they fill
    sheet._get_row = lambda cells, *_: {
        cell["column"] - 1: ReadOnlyCell(sheet, **cell)
        for cell in cells
        if cell["value"] is not None or cell["data_type"] == "str"  # a formula that gave ""
    }
    for number, cells in enumerate(sheet.iter_rows(), start=1):
        if number > _LAST_ROW:
            raise ValueError(f"a sheet has more than {_LAST_ROW:,} rows")
        if cells:
            yield number, cells


def _value(cell: Any, epoch: datetime.datetime) -> Cell:
    value = cell.value
    if value is None:
        return ""
    if isinstance(value, bool):
        return str(value).upper()
    if isinstance(value, int | float):
        if cell.style_array.numFmtId in _ASIAN_TIMES and 0 <= value < _LAST_DAY:
            return _asian_time(value, cell.style_array.numFmtId, epoch)
        if _ZERO_PADDED.fullmatch(cell.number_format) and value >= 0 and value % 1 == 0:
            return str(int(value)).zfill(len(cell.number_format))
        return value
    if isinstance(value, datetime.datetime):
        shown = set(_LITERALS.sub("", cell.number_format).lower())
        if "h" in shown and not shown & set("dy"):  # dragging a time down a column adds days
            return value.time()
        if value.year <= 1900:  # a time past 24:00, which the cell's format shows as a date
            return value - datetime.datetime(1899, 12, 31)
        if value.year == epoch.year == 1904:
            return value - epoch
        if value.time() == datetime.time() and "h" not in shown:
            return value.date()
    if isinstance(value, datetime.date | datetime.time | datetime.timedelta):
        return value
    return restore_controls(str(value))


def _asian_time(days: float, style: int, epoch: datetime.datetime) -> Cell:
    """These built-in formats differ by country, so the value must say if it is a date."""
    length = datetime.timedelta(seconds=round(days * 86400))
    if days < 366:
        return length if length.days else (datetime.datetime.min + length).time()
    return epoch + length if length.seconds or style in (32, 33) else (epoch + length).date()
