"""What one column's header is about, and what its cells look like."""

from __future__ import annotations

import datetime
import functools
import itertools
import statistics
from collections.abc import Callable
from typing import TypeVar

from ..cells import Cell, CellError, is_filled, key, quoted, text_of
from .headers import Meaning
from .numerals import Numerals, is_number, read_degrees, read_point
from .times import read_length, read_moment, split_windows
from .words import BROADER, PACKS, ideas_of, load_unit, means, words_of

T = TypeVar("T")

_SAMPLE = 500  # the filled cells by which a column is judged
_LONGEST_STOP = 240  # a clock time above 4:00 is hardly a length
_EVERYDAY_WORDS = ("position", "speed", "returns", "release", "setup")
_NAMING = ("id", "name", "vehicle", "start_depot", "end_depot", "profile", "skills", "priority")
# A header with one of these ideas is about something else, unless it also has a telling one.
_ASIDE = {
    *("name", "type", "class", "position", "status", "date", "vehicle", "driver", "plate"),
    *("depot", "distance", "km", "cost", "other", "address", "lat", "lon"),
}
_TELLING = {
    *("quantity", "demand", "weight", "volume", "kg", "capacity", "service", "duration", "time"),
    *("minutes", "window", "late", "early", "penalty", "skip", "max", "count", *PACKS),
}


def attempt(read: Callable[[Cell], T], cell: Cell) -> T | None:
    """A cell as read, or None if it cannot be."""
    try:
        return read(cell)
    except CellError:
        return None


def split_amount(cell: Cell) -> tuple[str, str] | None:
    """The number and the unit in "12 kg"."""
    text = text_of(cell)
    word = text.lstrip("0123456789.,' \xa0\u202f")
    number = text[: len(text) - len(word)].strip()
    if word and number and is_number(number) and load_unit(word) == key(word) != "":
        return number, key(word)
    return None


@functools.lru_cache(maxsize=4096)
def figure(cell: Cell) -> float | None:
    """A number or an amount, read roughly."""
    cell = cell if is_number(cell) else (split_amount(cell) or [""])[0]
    return None if cell == "" else Numerals().read(cell, small=True)


@functools.lru_cache(maxsize=4096)
def is_clock(cell: Cell) -> bool:
    moment = None if is_number(cell) else attempt(read_moment, cell)
    return moment is not None and moment.minutes is not None


def dates_in(cell: Cell) -> tuple[datetime.date, ...]:
    """The readings of a cell that holds a date, and no time but midnight."""
    moment = None if is_number(cell) else attempt(read_moment, cell)
    return tuple(moment.dates.values()) if moment and not moment.minutes else ()


@functools.lru_cache(maxsize=4096)
def is_range(cell: Cell) -> bool:
    """Whether a cell holds one window or more."""
    ends = [end for pair in attempt(split_windows, cell) or () for end in pair if end]
    return bool(ends) and all(is_clock(end) or is_number(end) for end in ends)


def is_yes_or_no(cell: Cell) -> bool:
    return means(cell, "yes") or means(cell, "no")


def is_depot_word(cell: Cell) -> bool:
    return means(cell, "depot")


class Evidence:
    """A column is judged by most of its values, so that one odd value changes nothing.

    `merged` are the places of the rows whose cell is a copy of the one above.
    """

    def __init__(self, header: str, cells: list[Cell], merged: frozenset[str] = frozenset()):
        self.header, self.cells, self.merged = header, cells, merged
        self.words, self.ideas = words_of(header), ideas_of(header)
        self.sample = list(itertools.islice(filter(is_filled, cells), _SAMPLE))

    @functools.cached_property
    def texts(self) -> list[str]:
        return [text_of(cell) for cell in self.cells]

    @functools.cached_property
    def figures(self) -> list[float]:
        return [one for one in map(figure, self.sample) if one is not None]

    @property
    def usual(self) -> float:
        """The median of the figures that are not 0."""
        return statistics.median_low([one for one in self.figures if one] or [0.0])

    @property
    def shown(self) -> str:
        """The header and a few of the values, for a message."""
        values = list(dict.fromkeys(text_of(cell)[:24] for cell in self.sample))
        more = ", ..." if len(values) > 3 else ""
        mark = "; " if any("," in value for value in values[:3]) else ", "
        return f"{quoted(self.header)} ({mark.join(values[:3])}{more})"

    def mostly(self, test: Callable[[Cell], object]) -> bool:
        """Whether some cell is filled, and at least half of those pass the test."""
        passed = {cell for cell in set(self.sample) if test(cell)}
        return 0 < len(self.sample) <= 2 * sum(cell in passed for cell in self.sample)

    @functools.cached_property
    def is_numeric(self) -> bool:
        """A formula with no result counts, so that it is reported and not passed over."""
        formulas = sum(text_of(cell)[0] == "=" for cell in self.sample)
        return len(self.sample) <= 2 * (len(self.figures) + formulas)

    @property
    def is_unique(self) -> bool:
        return all(self.texts) and len(set(self.texts)) == len(self.texts)

    @property
    def holds_names(self) -> bool:
        return self.is_unique and all(text[0].isalpha() for text in self.texts)

    @property
    def holds_times(self) -> bool:
        def timed(cell: Cell) -> bool:
            coded = ":" not in text_of(cell) and key(cell).replace("_", "").isdecimal()
            return is_clock(cell) or (not coded and is_range(cell))

        if self.ideas & {"address", "id"}:
            return self.mostly(lambda cell: ":" in text_of(cell) and timed(cell))
        return not self.mostly(dates_in) and self.mostly(timed)

    @property
    def is_counter(self) -> bool:
        """Whether the rows are just numbered."""
        steps = {second - first for first, second in itertools.pairwise(self.figures)}
        return len(self.figures) >= max(min(len(self.cells) - 1, _SAMPLE), 3) and steps == {1}

    def is_code(self, digits: int) -> bool:
        """Telephone numbers, postcodes and the like."""
        texts = [text_of(cell).lstrip("+") for cell in self.sample]
        sizes = set(map(len, texts))
        zero_led = any(len(text) > 2 and text[0] == "0" for text in texts) and sizes != {4}
        plain = all(text.replace(" ", "").isdecimal() for text in texts)
        return plain and (min(sizes) >= digits or (zero_led and min(sizes) > 2))

    @property
    def is_record(self) -> bool:
        """When an order was entered says nothing of when it is due."""
        ordered = all(word.ideas & {"order", "date", "filler"} for word in self.words)
        return (ordered and "order" in self.ideas) or "record" in self.ideas

    def is_irrelevant(self, *, orders: bool) -> bool:
        """Whether the header is known to be about something that no plan depends on."""
        words, ideas = self.words, self.ideas
        others = {"other", "address", "record"}
        if any(word.ideas & others for word in words if len(word.ideas - BROADER.keys()) == 1):
            return orders or not ideas & {"cost", "max", "capacity", "time", "duration"}
        if words and "id" in words[-1].ideas and (len(words) > 1 or words[-1].text != "n"):
            return True
        if orders:
            return bool(ideas & _ASIDE) and not ideas & _TELLING
        return bool(words) and all(one.ideas & {"other", "address", "lat", "lon"} for one in words)

    def fits(self, meaning: Meaning, kind: str | None) -> bool:
        """Whether the cells bear out what the header suggests. `kind` is that of the field."""
        field, mostly = meaning.field, self.mostly
        if kind == "load":
            if meaning.worded and self.usual >= 1e7:  # a delivery's number
                return False
            doubtful = meaning.part or meaning.loose or meaning.worded or mostly(is_yes_or_no)
            return self.is_numeric or not doubtful
        if not (meaning.loose or meaning.worded or field in _EVERYDAY_WORDS):
            return True
        if not self.sample:
            return field == "vehicle" or (not meaning.worded and field in ("id", "name", "count"))
        if field == "kind":
            return any(map(is_depot_word, set(self.cells)))
        if field == "is_depot":
            yes = sum(means(cell, "yes") and key(cell) not in "sjo" for cell in self.cells)
            return all(map(is_yes_or_no, self.sample)) and 0 < 2 * yes <= len(self.cells)
        if field == "returns":
            return mostly(is_yes_or_no)
        if kind == "point":
            return mostly(lambda cell: not is_number(cell) and attempt(read_point, cell))
        if kind == "degrees":
            return mostly(
                lambda one: (at := attempt(read_degrees, one)) is not None and abs(at) <= 180
            )
        if field in _NAMING:
            return not meaning.worded or not mostly(lambda cell: is_clock(cell) or is_range(cell))
        if kind == "window" and meaning.worded:
            return mostly(lambda cell: is_range(cell) or means(cell, "anytime"))
        if kind == "time" and meaning.worded:
            if mostly(dates_in) or mostly(is_range):
                return False
            return mostly(is_clock) or (not meaning.clock and mostly(is_number))
        if kind == "span" and mostly(is_range):
            return False
        if field == "count":
            return self.is_numeric or mostly(is_yes_or_no)
        if field in ("service", "break_after") and meaning.worded and mostly(read_length):
            longest = _LONGEST_STOP if field == "service" else 420
            return mostly(lambda cell: (read_length(cell) or 0) < longest)
        if field == "service" and meaning.worded:
            return self.is_numeric
        return mostly(lambda cell: text_of(cell)[0] in "0123456789=" or "午" in text_of(cell))
