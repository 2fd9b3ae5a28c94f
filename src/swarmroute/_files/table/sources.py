"""Opening whatever holds a table: a text file, a workbook or a DataFrame."""

from __future__ import annotations

import datetime
import io
import re
import warnings
import zipfile
from collections.abc import Callable, Iterator
from typing import Any

from ..._model.errors import InputError
from ..._model.extras import require
from ..text.decoding import as_path, decode, read_bytes
from .cells import Cell, restore_controls
from .grid import Grid, Row, frame_grid, is_blank, is_frame, text_grid

MAX_UNPACKED_BYTES = 200 * 2**20
_LAST_ROW = 2**20  # of any worksheet
_ZERO_PADDED = re.compile("0{2,}")


def open_grids(
    source: Any,
    encoding: str | None,
    notes: list[str],
    score: Callable[[list[Cell]], int] | None = None,
) -> dict[str, Grid]:
    """The visible sheets of a workbook by name. Any other source is one sheet, named ""."""
    if is_frame(source):
        labelled = any(source.index.names) or source.index.dtype.kind == "O"
        return {"": frame_grid("DataFrame", source, index=labelled)}
    path = as_path(source)
    data = read_bytes(path)
    if data.startswith(b"PK\x03\x04"):
        return _workbook_grids(str(path), data)
    if path.suffix.lower() == ".xlsx":
        raise InputError(
            f"{path} is not an .xlsx workbook, or it has a password: save it again as .xlsx or .csv"
        )
    try:
        decoded = decode(data, encoding)
    except InputError as error:
        raise InputError(f"{path}: {error}") from None
    notes.extend(f"{path.name}: {note}" for note in decoded.notes)
    return {"": text_grid(str(path), decoded.text, score)}


def _workbook_grids(label: str, data: bytes) -> dict[str, Grid]:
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
            sheets = _read_sheets(openpyxl, data)
    except InputError:
        raise
    except Exception as error:  # a damaged file fails anywhere in zipfile, zlib, XML or openpyxl
        raise InputError(f"{label} is damaged, or is not an .xlsx workbook ({error})") from None
    if not sheets:
        raise InputError(f"{label} has no visible sheet")
    return {name: Grid(f"{label}, sheet {name!r}", rows.__iter__) for name, rows in sheets.items()}


def _read_sheets(openpyxl: Any, data: bytes) -> dict[str, list[Row]]:
    """Formulas and their saved results are read apart, the results only if there is a formula."""

    def load(*, results: bool) -> Any:
        return openpyxl.load_workbook(io.BytesIO(data), read_only=True, data_only=results)

    sheets, results = {}, None
    for sheet in load(results=False).worksheets:
        if sheet.sheet_state != "visible":
            continue
        rows = dict(_filled_rows(sheet))
        if any(cell.data_type == "f" for cells in rows.values() for cell in cells):
            results = results or load(results=True)
            for number, saved in _filled_rows(results[sheet.title]):
                rows[number][: len(saved)] = map(_result, rows[number], saved)
        values = (Row(f"row {number}", list(map(_value, cells))) for number, cells in rows.items())
        sheets[sheet.title] = [row for row in values if not is_blank(row.cells)]
    return sheets


def _filled_rows(sheet: Any) -> Iterator[tuple[int, list[Any]]]:
    sheet.reset_dimensions()  # some programs declare a smaller range than they fill
    for number, cells in enumerate(sheet.iter_rows(), start=1):
        if number > _LAST_ROW:
            raise ValueError(f"a sheet has more than {_LAST_ROW:,} rows")
        filled = [at for at, cell in enumerate(cells) if _has_content(cell)]
        if filled:
            yield number, list(cells[: filled[-1] + 1])


def _has_content(cell: Any) -> bool:
    return cell.value is not None or cell.data_type == "str"  # "str": a formula that gave ""


def _result(formula: Any, saved: Any) -> Any:
    """A formula that was never calculated stays a formula, and so cannot pass for a blank."""
    return saved if _has_content(saved) else formula


def _value(cell: Any) -> Cell:
    value = cell.value
    if value is None:
        return ""
    if isinstance(value, bool):
        return str(value).upper()
    if isinstance(value, int | float):
        if _ZERO_PADDED.fullmatch(cell.number_format) and value >= 0 and value % 1 == 0:
            return str(int(value)).zfill(len(cell.number_format))
        return value
    if isinstance(value, datetime.datetime):
        if value.year <= 1900:  # a time past 24:00, which the cell's format shows as a date
            return value - datetime.datetime(1899, 12, 31)
        if value.time() == datetime.time() and "h" not in cell.number_format.lower():
            return value.date()
    if isinstance(value, datetime.date | datetime.time | datetime.timedelta):
        return value
    return restore_controls(str(value))
