"""One cell as degrees, or as a whole position."""

from __future__ import annotations

import contextlib
import re

from .cells import Cell, CellError, plain, quoted
from .numerals import Numerals, is_number

_PART = r"[0-9]+(?:[.,][0-9]+)?"
_DEGREES = re.compile(
    rf"([nsew]?) ?([+-]?{_PART}) ?[°o]? ?(?:({_PART}) ?['′’] ?(?:({_PART}) ?(?:\"|″|′′|''|”)?)?)?"
    r" ?([nsew]?)"
)
_WRAPPED = re.compile(r"(point ?)?[(\[]?([^()\[\]]+)[)\]]?")


def read_degrees(cell: Cell) -> float:
    """52.37, 52.37°, 52.37 N or 52°22'12"N."""
    match = None if is_number(cell) else _DEGREES.fullmatch(plain(cell))
    if match is None:
        return Numerals().read(cell, small=True)
    whole, minutes, seconds = (float((match[at] or "0").replace(",", ".")) for at in (2, 3, 4))
    side, negative = match[1] + match[5], match[2][0] == "-"
    if len(side) > 1 or (side and negative) or max(minutes, seconds) >= 60:
        raise CellError(f"{quoted(cell)} is not a number of degrees")
    value = abs(whole) + minutes / 60 + seconds / 3600
    return -value if negative or side in ("s", "w") else value


def read_point(cell: Cell) -> tuple[float, float]:
    """The two numbers of "52.1, 5.07" or "(52,1; 5,07)" in their order.

    POINT(5.07 52.1) is turned round, since that notation has the longitude first.
    """
    if match := _WRAPPED.fullmatch(plain(cell)):
        for mark in (";", "/", "|", ", ", " ", ","):
            parts = [part.strip(" ,") for part in match[2].strip().split(mark) if part]
            if len(parts) == 2:
                with contextlib.suppress(CellError):
                    first, second = map(read_degrees, parts)
                    return (second, first) if match[1] else (first, second)
    raise CellError(f"{quoted(cell)} is not a position, such as 52.10, 5.07")


def is_point(cell: Cell) -> bool:
    with contextlib.suppress(CellError):
        return isinstance(cell, str) and not is_number(cell) and bool(read_point(cell))
    return False
