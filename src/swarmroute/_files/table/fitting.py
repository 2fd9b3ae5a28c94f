"""How much room text takes in a cell, in Arial. A width is counted in digits, as columns are."""

from __future__ import annotations

import functools
import unicodedata
from collections.abc import Iterator

from .cells import Cell

_MARGIN = 0.8  # what a cell keeps free, and room for an estimate that is too low


@functools.lru_cache(maxsize=4096)
def _letter_width(letter: str) -> float:
    if letter in " !'(),-./:;I[]fijlrt|·":
        return 0.55
    if letter in "%@MWmwæœÆŒжмфшщыюЖМФШЩЫЮ" or unicodedata.east_asian_width(letter) in "WF":
        return 1.85
    return 1.3 if letter.isupper() or letter == "&" else 1.0


def text_width(text: str) -> float:
    return sum(map(_letter_width, text))


def wrapped(text: str, width: float) -> Iterator[str]:
    """The lines into which a spreadsheet breaks text: at spaces, and inside too long a word."""
    room = width - _MARGIN
    for paragraph in text.split("\n"):
        line, used = "", 0.0
        for word in paragraph.split(" "):
            if line and used + text_width(word) > room:
                yield line.rstrip()
                line, used = "", 0.0
            for letter in word + " ":
                if letter != " " and used + _letter_width(letter) > room:
                    yield line
                    line, used = "", 0.0
                line, used = line + letter, used + _letter_width(letter)
        yield line.rstrip()


def line_count(cell: Cell, width: float) -> int:
    if not isinstance(cell, str) or ("\n" not in cell and text_width(cell) <= width - _MARGIN):
        return 1
    return sum(1 for _ in wrapped(cell, width))
