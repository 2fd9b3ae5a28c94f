"""The `depot` keyword."""

from __future__ import annotations

import contextlib
import numbers
from typing import Any, NamedTuple

from ..._model.errors import InputError
from .cells import CellError
from .points import read_point
from .positions import Point


class Given(NamedTuple):
    """One `--depot`: a position or the id of a row, and perhaps hours."""

    place: Point | str
    hours: str | None = None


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
