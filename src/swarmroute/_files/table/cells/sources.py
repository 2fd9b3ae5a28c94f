"""Opening whatever holds a table: a text file, a workbook or a DataFrame."""

from __future__ import annotations

from collections.abc import Callable
from typing import Any

from ...._model.errors import InputError
from ...text.decoding import as_path, decode, read_bytes
from . import Cell
from .grid import Grid, frame_grid, is_frame, text_grid
from .workbook import workbook_grids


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
    data = read_bytes(source)
    if data.startswith(b"PK\x03\x04"):
        return workbook_grids(str(path), data)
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
