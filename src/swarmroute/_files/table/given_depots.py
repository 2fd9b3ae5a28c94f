"""Depots that are given beside the table: by the `depot` keyword, or on a sheet of their own."""

from __future__ import annotations

import contextlib
import numbers
from typing import Any, NamedTuple

from ..._model.errors import InputError
from ..._model.limits import MAX_VEHICLE_TYPES
from .cells import CellError, text_of
from .grid import Grid
from .names import PLACES
from .points import read_point
from .positions import Point, Positions
from .table import Table
from .words import means


class Given(NamedTuple):
    """One `--depot`: a position or the id of a row, and perhaps hours."""

    place: Point | str
    hours: str | None = None
    name: str = ""


def given_depots(depot: Any) -> list[Given]:
    """The `depot` keyword: "52.1,5.07", "52.1,5.07,07:00-17:00", a pair, an id, or a list."""
    if depot is None:
        return []
    if isinstance(depot, str | numbers.Integral):
        text, _, hours = str(depot).rpartition(",")
        for place, rest in ((str(depot), None), (text, hours)):
            with contextlib.suppress(CellError):
                return [Given(read_point(place), rest)]
        return [Given(str(depot))]
    try:
        parts = list(depot)
    except TypeError:
        parts = []
    if not parts:
        raise InputError(f"depot must be (lat, lon) or an id, not {depot!r:.80}", field="depot")
    if len(parts) > 1 and all(isinstance(part, numbers.Real) for part in parts[:2]):
        return given_depots(",".join(map(str, parts)))
    return [one for part in parts for one in given_depots(part)]


def sheet_depots(sheets: dict[str, Grid], notes: list[str]) -> list[Given]:
    """The rows of a sheet that is named Depots, in any language."""
    for name in (name for name in sheets if means(name, "depot") and sheets[name].head()):
        table = Table(sheets[name], PLACES, limit=MAX_VEHICLE_TYPES, notes=notes)
        table.choose_columns()
        points = Positions(table, required=False).read()
        ids, ready, due, both = (
            column.cells if (column := table.get(field)) else [""] * len(table.places)
            for field in ("id", "ready", "due", "window")
        )
        depots = []
        for row, (first, second) in enumerate([] if points is None else points.tolist()):
            opens, closes = text_of(ready[row]), text_of(due[row])
            hours = f"{opens or 0} - {closes or 'inf'}" if opens or closes else text_of(both[row])
            depots.append(Given((first, second), hours, text_of(ids[row])))
        return depots
    return []
