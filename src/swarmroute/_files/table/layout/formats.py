"""How the cells of a column are read, once its field and its unit are settled."""

from __future__ import annotations

import math
import re
from collections.abc import Callable
from typing import Any, NamedTuple

from ..cells import Cell, CellError, is_filled, key, plain, quoted, text_of
from ..evidence.column import is_yes_or_no, split_amount
from ..evidence.numerals import Numerals, is_number, read_degrees, read_point
from ..evidence.times import Moment, plain_moment, read_length, read_moment, split_windows
from ..evidence.words import means

# One order of a level outweighs many of the level below. An empty cell is normal.
LEVELS = {"low": 0.0, "normal": 1.0, "high": 100.0, "urgent": 10_000.0}
OPEN_ENDS = ("open", "none", "无")
_NOTHING = ("n/a", "n.a.", "na", "none", "null", "nil")
_LIST = re.compile(r"[0-9]{2,3}(?:,[0-9]{2,3})+")


class Format(NamedTuple):
    """`part` is a load's unit or a window's number. `scale` turns figures into the problem's
    units. A plain number is a clock time in `unit`, if a time has one."""

    field: str = ""
    part: str = ""
    kind: str = "text"
    unit: str = ""
    scale: float = 1.0
    numerals: Numerals = Numerals()
    merged: frozenset[str] = frozenset()

    def read(self, cell: Cell) -> Any:
        """The value in a cell, or None if it is empty. Raises CellError."""
        kind = self.kind
        if not is_filled(cell) or (kind in ("time", "window") and plain(cell) in _NOTHING):
            return None
        if kind in _READERS:
            return _READERS[kind](cell)
        if kind == "time":
            return None if means(cell, "anytime") else self._time(cell)
        if kind == "window":
            pairs = split_windows(cell)
            return [[(end, self._time(end)) if end else None for end in pair] for pair in pairs]
        if kind == "point":
            turned = self.unit in ("lon_lat", "y_x") and not plain(cell).startswith("point")
            return read_point(cell)[:: -1 if turned else 1]
        if kind == "spans":
            return [self._replace(kind="span").read(part) for part in self._parts(cell)]
        if kind == "switches":
            return list(map(read_yes, self._parts(cell)))
        if kind == "priority" and not self.unit:
            return LEVELS[level_of(cell) or "normal"]
        if kind == "span" and (length := read_length(cell)) is not None:
            return length
        if self.field == "count" and is_yes_or_no(cell) and not is_number(cell):
            return float(read_yes(cell))
        if kind == "load" and not is_number(cell) and (amount := split_amount(cell)):
            cell = amount[0]
        value = self.numerals.read(cell)
        return value / self.scale if kind in ("rate", "toll") else value * self.scale

    def _time(self, cell: Cell) -> float | Moment:
        if not is_number(cell):
            return read_moment(cell)
        value = self.numerals.read(cell)
        stays = self.unit in ("", "12h", "24h") or not math.isfinite(value)
        return value if stays else plain_moment(value, cell, self.unit)

    def _parts(self, cell: Cell) -> list[Cell]:
        """The entries of "30; 15". In "15,30" the comma parts two, and in "7,5" it is decimal."""
        if not isinstance(cell, str):
            return [cell]
        listed = self.scale == 1 and self.numerals.given != "," and _LIST.fullmatch(cell.strip())
        parts = re.split("," if listed else r"[;|/+&\n]|,(?![0-9])", cell)
        return [part for part in parts if is_filled(part)]

    def show(self, cell: Cell) -> str:
        """A cell as it is read."""
        try:
            return _shown(self.read(cell)) if self.kind != "priority" else text_of(cell)
        except CellError:
            return f"{text_of(cell)} (cannot be read)"


def _shown(value: Any) -> str:
    if isinstance(value, Moment):
        dates, minutes = set(value.dates.values()), round(value.minutes or 0)
        clock = "" if value.minutes is None else f"{minutes // 60:02d}:{minutes % 60:02d}"
        return f"{' or '.join(map(str, sorted(dates)))} {clock}".strip()
    if isinstance(value, list) and value and isinstance(value[0], list):
        return "; ".join("-".join(_shown(end and end[1]) for end in pair) for pair in value)
    if isinstance(value, list | tuple):
        return ", ".join(map(_shown, value))
    if isinstance(value, bool):
        return "yes" if value else "no"
    return "" if value is None else f"{value:.9g}" if isinstance(value, float) else text_of(value)


def level_of(cell: Cell) -> str | None:
    return next((level for level in LEVELS if means(cell, f"{level}_priority")), None)


def read_yes(cell: Cell) -> bool:
    if not is_yes_or_no(cell) and key(cell) != "open":
        raise CellError(f"{quoted(cell)} is neither yes nor no")
    return not means(cell, "no")


def split_names(cell: Cell, known: Callable[[str], bool] = lambda _: False) -> list[str]:
    """The names in "cold; tail lift". With no semicolon, commas, bars and lines part them too."""
    text = text_of(cell)
    if known(text):
        return [text]
    parts = re.split("[;；]" if ";" in text else "[,|；，、\n]", text)
    return [part.strip() for part in parts if is_filled(part) and plain(cell) not in _NOTHING]


_READERS: dict[str, Callable[[Cell], Any]] = {
    "text": lambda cell: cell,
    "degrees": read_degrees,
    "switch": read_yes,
}
