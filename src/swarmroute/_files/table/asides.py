"""What an unused column seems to be, by its header and its cells."""

from __future__ import annotations

import itertools
import math

from .cells import Cell, key, text_of
from .column import Column, dates_in, is_clock, is_range
from .times import read_length
from .words import PACKS, ideas_of, means, words_of

# A header with one of these ideas is about something else, unless it also has a telling one.
_ASIDE = {
    "name",
    "type",
    "class",
    "position",
    "status",
    "date",
    "vehicle",
    "driver",
    "plate",
    "depot",
    "distance",
    "km",
}
_TELLING = {
    *("quantity", "demand", "weight", "volume", "kg", "capacity", "service", "duration", "time"),
    *("minutes", "window", "late", "early", "penalty", "skip", "max", "count", *PACKS),
}


def holds_times(column: Column) -> bool:
    def timed(cell: Cell) -> bool:
        return is_clock(cell) or (is_range(cell) and not key(cell).replace("_", "").isdecimal())

    def clock_range(cell: Cell) -> bool:
        return ":" in text_of(cell) and is_range(cell)

    if ideas_of(column.header) & {"address", "id"} and not column.mostly(clock_range):
        return column.mostly(lambda cell: ":" in text_of(cell) and is_clock(cell))
    return not column.mostly(dates_in) and column.mostly(lambda one: timed(one) or clock_range(one))


def is_part_of_day(cell: Cell) -> bool:
    return means(cell, "part_of_day")


def is_short(cell: Cell) -> bool:
    return (read_length(cell) or math.inf) < 180


def is_record(column: Column) -> bool:
    """When an order was entered says nothing of when it is due."""
    words = words_of(column.header)
    ideas = ideas_of(column.header)
    ordered = all(word.ideas & {"order", "date", "filler"} for word in words)
    return (ordered and "order" in ideas) or "record" in ideas


def is_aside(column: Column, *, orders: bool) -> bool:
    """Whether the header is known to be about something that no plan depends on."""
    words, ideas = words_of(column.header), ideas_of(column.header)
    if any(word.ideas & {"other", "address", "record"} for word in words if len(word.ideas) == 1):
        return orders or not ideas & {"cost", "max", "capacity", "time", "duration"}
    if words and "id" in words[-1].ideas and (len(words) > 1 or words[-1].text != "n"):
        return True
    if orders:
        aside = {*_ASIDE, "cost", "other", "address", "lat", "lon"}
        return bool(ideas & aside) and not ideas & _TELLING
    return bool(words) and all(one.ideas & {"other", "address", "lat", "lon"} for one in words)


def is_code(column: Column, digits: int) -> bool:
    """Telephone numbers, postcodes and the like."""
    texts = [text_of(cell).lstrip("+") for cell in column.sample]
    sizes = set(map(len, texts))
    if not all(text.replace(" ", "").isdecimal() for text in texts):
        return False
    zero_led = any(len(text) > 2 and text[0] == "0" for text in texts) and sizes != {4}
    return zero_led or min(sizes) >= digits


def is_counter(column: Column) -> bool:
    """Whether the rows are just numbered."""
    figures = column.figures
    steps = {second - first for first, second in itertools.pairwise(figures)}
    return len(figures) >= min(len(column.cells) - 1, 500) and len(figures) > 2 and steps == {1}
