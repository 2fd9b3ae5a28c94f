"""Numbers as people type them: 1.5, 1,5, 1 234,5 and 1,234.5."""

from __future__ import annotations

import math
import re
from collections.abc import Iterable
from dataclasses import dataclass

from .cells import Cell, CellError, plain, quoted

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
_OTHER = {".": ",", ",": "."}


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


@dataclass
class Numerals:
    """Reads the numbers of one column or matrix.

    `given` is the user's decimal mark, and `proven` are the marks that other cells prove. `remark`
    says how the first ambiguous cell was read, unless the user or the column settled that.
    """

    given: str | None = None
    proven: frozenset[str] = frozenset()
    delimiter: str = ""
    remark: str = ""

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
            value = fraction if mark in self.proven else thousands
        elif not self.proven and mark == "." and self.delimiter != ";":
            value = fraction
        else:
            raise CellError(
                f"{text!r} could be {fraction:g} or {thousands:g}: "
                "say which mark is the decimal one, with --decimal . or --decimal ,"
            )
        if not self.remark and not (self.proven and value == fraction):
            self.remark = f"{text!r} is read as {value:g}; --decimal changes that"
        return value


def _hint(text: str) -> str:
    if text.startswith("="):
        return " (the formula has no saved result: open the file in a spreadsheet and save it)"
    if text in ("-", "n/a", "na", "nan", "null", "none", "#n/a"):
        return " (where a figure is optional, leave the cell empty)"
    return ""
