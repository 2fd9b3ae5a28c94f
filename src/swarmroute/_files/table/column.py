"""A column, and what its cells look like."""

from __future__ import annotations

import contextlib
import datetime
import functools
import itertools
from collections.abc import Callable
from dataclasses import dataclass

from .cells import Cell, CellError, key, quoted, text_of
from .names import Meaning
from .numerals import Numerals, is_number
from .points import is_point, read_degrees
from .times import read_length, read_moment, split_windows
from .words import means

_SAMPLE = 500  # the filled cells by which a column is judged
_LONGEST_STOP = 240  # a clock time above 4:00 is hardly a length
_EVERYDAY_WORDS = ("position", "speed", "returns", "release", "setup")
_NAMING = ("id", "name", "vehicle", "start_depot", "end_depot", "profile", "skills")


@dataclass(eq=False)
class Column:
    """`meaning` is None for a column that is not used. A `spare` one was passed over for a better.

    `carried` is set once it is known why an unused column does not matter.
    """

    header: str
    cells: list[Cell]
    meaning: Meaning | None = None
    spare: Meaning | None = None
    carried: bool = False
    merged: frozenset[str] = frozenset()

    @property
    def texts(self) -> list[str]:
        return [text_of(cell) for cell in self.cells]

    @functools.cached_property
    def sample(self) -> list[Cell]:
        return list(itertools.islice(filter(text_of, self.cells), _SAMPLE))

    @property
    def shown(self) -> str:
        """The header and a few of the values, for a message."""
        values = list(dict.fromkeys(text_of(cell)[:24] for cell in self.sample))
        more = ", ..." if len(values) > 3 else ""
        mark = "; " if any("," in value for value in values[:3]) else ", "
        return f"{quoted(self.header)} ({mark.join(values[:3])}{more})"

    def set_aside(self) -> None:
        self.meaning, self.spare = None, self.meaning or self.spare

    def mostly(self, test: Callable[[Cell], object]) -> bool:
        """Whether some cell is filled, and at least half of those pass the test."""
        return 0 < len(self.sample) <= 2 * sum(bool(test(cell)) for cell in self.sample)

    @property
    def is_numeric(self) -> bool:
        """A formula with no result counts, so that it is reported and not passed over."""
        return not self.sample or self.mostly(
            lambda cell: (
                is_number(cell)
                or is_amount(cell)
                or text_of(cell) == "-"
                or text_of(cell)[0] == "="
            )
        )

    @property
    def tells_apart(self) -> bool:
        """Whether each row has a text of its own here, as it would under a name."""
        full = len(self.sample) >= min(len(self.cells), _SAMPLE)
        lettered = all(isinstance(cell, str) and text_of(cell)[0].isalpha() for cell in self.sample)
        return full and lettered and len(set(self.sample)) == len(self.sample) and not self.spare

    @property
    def figures(self) -> list[float]:
        """The numbers in the sample, read roughly."""
        return [Numerals().read(cell, small=True) for cell in self.sample if is_number(cell)]


def is_amount(cell: Cell) -> bool:
    """Whether a cell is a number with a word after it: 12 kg."""
    return isinstance(cell, str) and split_amount(cell) is not None


def split_amount(cell: str) -> tuple[str, str] | None:
    text = text_of(cell)
    word = text.lstrip("0123456789.,' \xa0\u202f")
    number = text[: len(text) - len(word)].strip()
    measured = {"kg", "tonne", "pound", "gram", "m3", "litre", "pallet", "box", "crate", "parcel"}
    if number and is_number(number) and any(means(word, idea) for idea in (*measured, "piece")):
        return number, key(word)
    return None


def is_clock(cell: Cell) -> bool:
    """Whether a cell holds a time of day."""
    with contextlib.suppress(CellError):
        return not is_number(cell) and read_moment(cell).minutes is not None
    return False


def dates_in(cell: Cell) -> tuple[datetime.date, ...]:
    """The readings of a cell that holds a date, and no time but midnight."""
    with contextlib.suppress(CellError):
        if not is_number(cell) and not (moment := read_moment(cell)).minutes:
            return tuple(moment.dates.values())
    return ()


def is_range(cell: Cell) -> bool:
    """Whether a cell holds one window or more."""
    with contextlib.suppress(CellError):
        ends = [end for pair in split_windows(cell) for end in pair if end]
        return bool(ends) and all(is_clock(end) or is_number(end) for end in ends)
    return False


def is_yes_or_no(cell: Cell) -> bool:
    return means(cell, "yes") or means(cell, "no")


def is_depot_word(cell: Cell) -> bool:
    return means(cell, "depot")


def _is_degrees(cell: Cell) -> bool:
    with contextlib.suppress(CellError):
        return abs(read_degrees(cell)) <= 180
    return False


def fits(meaning: Meaning, column: Column, kind: str | None) -> bool:
    """Whether the cells bear out what the header suggests. `kind` is that of the field."""
    field = meaning.field
    if meaning.given:
        return True
    if kind == "load":
        if meaning.worded and min(column.figures, default=0) >= 1e7:  # a delivery's number
            return False
        doubtful = meaning.unit or meaning.loose or meaning.worded or column.mostly(is_yes_or_no)
        return column.is_numeric or not doubtful
    if not (meaning.loose or meaning.worded or field in _EVERYDAY_WORDS):
        return True
    if not column.sample:
        return field == "vehicle" or (not meaning.worded and field in ("id", "name", "count"))
    if field == "kind":
        return any(map(is_depot_word, set(column.cells)))
    if field == "is_depot":
        yes = sum(means(cell, "yes") and key(cell) not in "sjo" for cell in column.cells)
        return all(map(is_yes_or_no, column.sample)) and 0 < 2 * yes <= len(column.cells)
    if field == "returns":
        return column.mostly(is_yes_or_no)
    if field == "position":
        return column.mostly(is_point)
    if field.endswith(("lat", "lon")):
        return column.mostly(_is_degrees)
    if field in _NAMING:
        return not meaning.worded or not column.mostly(
            lambda cell: is_clock(cell) or is_range(cell)
        )
    if field.endswith("window") and meaning.worded:
        return column.mostly(lambda cell: is_range(cell) or means(cell, "anytime"))
    if kind == "time" and meaning.worded:
        if column.mostly(dates_in) or column.mostly(is_range):
            return False
        return column.mostly(is_clock) or (not meaning.clock and column.mostly(is_number))
    if kind == "span" and field != "break" and column.mostly(is_range):
        return False
    if field == "count":
        return column.is_numeric or column.mostly(is_yes_or_no)
    if field == "service" and meaning.worded:
        lengths = [length for cell in column.sample if (length := read_length(cell)) is not None]
        return max(lengths) < _LONGEST_STOP if lengths else column.is_numeric
    return column.mostly(lambda cell: text_of(cell)[0] in "0123456789=" or "午" in text_of(cell))
