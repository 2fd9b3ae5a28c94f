"""Numbers as people type them: 1.5, 1 234,5 and 1,234.5; degrees; and positions."""

from __future__ import annotations

import contextlib
import math
import re
from collections.abc import Iterable
from dataclasses import dataclass

from ..cells import Cell, CellError, plain, quoted

_UNLIMITED = {"inf", "+inf", "infinity", "∞", "unlimited", "不限"}
_CURRENCY = "€$£¥ "
_SPACED = re.compile(r"[+-]?[0-9]{1,3}(?:[ '’][0-9]{3})+(?:[.,][0-9]*)?")
_SIMPLE = re.compile(r"[+-]?(?=[.,]?[0-9])[0-9]*(?:([.,])[0-9]*)?(?:e[+-]?[0-9]+)?")
_AMBIGUOUS = re.compile(r"[+-]?[1-9][0-9]{0,2}[.,][0-9]{3}")
_GROUPED = {
    ".": re.compile(r"[+-]?[1-9][0-9]{0,2}(?:,[0-9]{3})+(?:\.[0-9]*)?"),
    ",": re.compile(r"[+-]?[1-9][0-9]{0,2}(?:\.[0-9]{3})+(?:,[0-9]*)?"),
}
# Most cells, which need no thought.
_CERTAIN = re.compile(r"-?[0-9]{1,15}(?:\.(?:[0-9]{1,2}|[0-9]{4,20}))?")
_DECIMAL = re.compile(r"-?[0-9]+\.[0-9]+")
_OTHER = {".": ",", ",": "."}
_PART = r"[0-9]+(?:[.,][0-9]+)?"
_DEGREES = re.compile(
    rf"([nsew]?) ?([+-]?{_PART}) ?[°o]? ?(?:({_PART}) ?['′’] ?(?:({_PART}) ?(?:\"|″|′′|''|”)?)?)?"
    r" ?([nsew]?)"
)
_WRAPPED = re.compile(r"(point ?)?[(\[]?([^()\[\]]+)[)\]]?")


def decimal_marks(cells: Iterable[Cell]) -> set[str]:
    """The decimal marks that some cell proves. 1,5 proves a comma; 1,500 proves nothing."""
    texts = [cell for cell in cells if isinstance(cell, str)]
    marks = set()
    for mark in ".,":
        spellings = (_spelling(plain(text).strip(_CURRENCY)) for text in texts if mark in text)
        if any(found and found[1] == mark and not found[2] for found in spellings):
            marks.add(mark)
    return marks


def is_number(cell: Cell) -> bool:
    if not isinstance(cell, str):
        return isinstance(cell, int | float)
    if _CERTAIN.fullmatch(cell):
        return True
    text = plain(cell).strip(_CURRENCY)
    return text in _UNLIMITED or _spelling(text) is not None


def is_ambiguous(cell: Cell) -> bool:
    """Whether a cell has a mark that may be decimal, or may separate thousands."""
    marked = isinstance(cell, str) and ("." in cell or "," in cell)
    return marked and bool(_AMBIGUOUS.fullmatch(plain(cell).strip(_CURRENCY)))


def _spelling(text: str) -> tuple[float, str, bool] | None:
    """The value, the decimal mark, and whether that mark might separate thousands instead."""
    spaced = _SPACED.fullmatch(text)
    if spaced:
        text = re.sub("[ '’]", "", text)
    if simple := _SIMPLE.fullmatch(text):
        ambiguous = not spaced and _AMBIGUOUS.fullmatch(text) is not None
        return float(text.replace(",", ".")), simple[1] or "", ambiguous
    for mark, pattern in _GROUPED.items():
        if pattern.fullmatch(text):
            return float(text.replace(_OTHER[mark], "").replace(",", ".")), mark, False
    return None


@dataclass(frozen=True)
class Numerals:
    """Reads the numbers of one column or matrix.

    `given` is the user's decimal mark, and `proven` are the marks that other cells prove.
    """

    given: str | None = None
    proven: frozenset[str] = frozenset()
    delimiter: str = ""

    def read(self, cell: Cell, *, small: bool = False) -> float:
        """The number in a cell. A `small` one, such as a latitude, has no thousands."""
        if isinstance(cell, int | float):
            return float(cell) if abs(cell) < 1e300 else math.inf if cell > 0 else -math.inf
        if isinstance(cell, str) and (small or self.given != ",") and _CERTAIN.fullmatch(cell):
            return float(cell)
        text = plain(cell).strip(_CURRENCY)
        if text in _UNLIMITED:
            return math.inf
        found = _spelling(text) if isinstance(cell, str) else None
        if found is None:
            raise CellError(f"{quoted(cell)} is not a number{_hint(text)}")
        value, mark, ambiguous = found
        if small or not mark:
            return value
        if ambiguous:
            return self._settle(text, value, mark)
        if self.given not in (None, mark):
            raise CellError(f"{quoted(cell)} does not fit --decimal {self.given!r}")
        return value

    def _settle(self, text: str, fraction: float, mark: str) -> float:
        thousands = float(text.replace(mark, ""))
        if self.given:
            return fraction if mark == self.given else thousands
        if len(self.proven) == 1:
            return fraction if mark in self.proven else thousands
        if not self.proven and mark == "." and self.delimiter != ";":
            return fraction
        raise CellError(
            f"{text!r} could be {fraction:g} or {thousands:g}: "
            "say which mark is the decimal one, with --decimal . or --decimal ,"
        )

    def remark(self, cell: Cell) -> str:
        """How an ambiguous cell is read, unless the user or the other cells settle that."""
        if self.given or not is_ambiguous(cell):
            return ""
        value = self.read(cell)
        settled = self.proven and value == self.read(cell, small=True)
        return "" if settled else f"{quoted(cell)} is read as {value:g}; --decimal changes that"


def _hint(text: str) -> str:
    if text.startswith("="):
        return " (the formula has no saved result: open the file in a spreadsheet and save it)"
    if text in ("n/a", "na", "nan", "null", "none", "#n/a"):
        return " (where a figure is optional, leave the cell empty)"
    return ""


def read_degrees(cell: Cell) -> float:
    """52.37, 52.37°, 52.37 N or 52°22'12"N."""
    if isinstance(cell, str) and _DECIMAL.fullmatch(cell):
        return float(cell)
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
