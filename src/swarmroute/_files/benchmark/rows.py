"""Rows of numbers that remember their lines, so that every refusal can name one."""

from __future__ import annotations

import contextlib
import io
import itertools
import math
from collections.abc import Iterator
from dataclasses import dataclass
from typing import NoReturn

import numpy as np

from ..._model.checks import Floats
from ..._model.errors import InputError

_LARGEST_WHOLE = 2**53
_DIGITS_TO_ZERO = bytes.maketrans(b"123456789", b"0" * 9)


def refuse(line: int, cause: str) -> NoReturn:
    raise InputError(f"line {line}: {cause}") from None


def parse_number(word: str, line: int, what: str) -> float:
    try:
        value = math.nan if "_" in word else float(word)
    except ValueError:
        value = math.nan
    if math.isnan(value):
        hint = " (write decimals with a point, and no thousands separator)" if "," in word else ""
        refuse(line, f"{what} has {word[:40]!r}, which is not a number{hint}")
    return value


def as_whole(value: float, line: int, what: str) -> int:
    if not (0 <= value <= _LARGEST_WHOLE and value == int(value)):
        refuse(line, f"{what} must be a whole number from 0 up, not {value:.12g}")
    return int(value)


def _parse_table(text: str) -> Floats:
    """NumPy parses integers faster than floats, and the longest sections hold nothing else."""
    shape = text.encode().translate(_DIGITS_TO_ZERO)
    short_integers = not shape.translate(None, b"0 \t\n") and b"0" * 16 not in shape
    kind = np.int64 if short_integers else np.float64
    return np.loadtxt(io.StringIO(text), kind, comments=None, ndmin=2).astype(np.float64)


@dataclass(frozen=True)
class Block:
    """The text under a heading. `line` is the heading's, and `body` starts at the end of it."""

    name: str
    line: int
    body: str

    def rows(self) -> Iterator[tuple[int, list[str]]]:
        """Each line that is not blank: its number, and its words."""
        for line, text in enumerate(self.body.split("\n"), self.line):
            if words := text.split():
                yield line, words

    def line_of(self, row: int) -> int:
        return next(itertools.islice(self.rows(), row, None))[0]

    @property
    def last_line(self) -> int:
        return self.line + self.body.rstrip().count("\n")

    def table(self, width: int | None = None) -> Floats:
        """The rows, each of `width` numbers, or else of as many as the first."""
        if not self.body.strip():
            refuse(self.line, f"{self.name} is empty: is the file cut short?")
        with contextlib.suppress(ValueError):
            table = _parse_table(self.body)
            if width in (None, table.shape[1]) and not np.isnan(table).any():
                return table
        rows = []  # Line by line is ten times slower, but finds the fault.
        for line, words in self.rows():
            rows.append([parse_number(word, line, self.name) for word in words])
            width = width or len(words)
            if len(words) != width:
                cut = len(words) < width and line == self.last_line
                hint = ": is the file cut short?" if cut else ""
                refuse(line, f"{self.name} needs {width} numbers a row, not {len(words)}{hint}")
        return np.array(rows)

    def flat(self) -> Floats:
        """All the numbers, however they are spread over lines."""
        parts = [np.empty(0)]
        for line, words in self.rows():
            try:
                values = np.array(words, dtype=np.float64)
            except ValueError:
                values = np.array([math.nan])
            if np.isnan(values).any():
                values = np.array([parse_number(word, line, self.name) for word in words])
            parts.append(values)
        return np.concatenate(parts)

    def line_of_number(self, index: int) -> int:
        """The line of one entry of `flat`, or the last line if there are too few."""
        for line, words in self.rows():
            index -= len(words)
            if index < 0:
                return line
        return self.last_line

    def labels(self, column: Floats, what: str = "node") -> dict[int, int]:
        """The row of each number in a table's first column, where none may repeat."""
        found: dict[int, int] = {}
        for row, value in enumerate(column.tolist()):
            if not (0 <= value <= _LARGEST_WHOLE and value.is_integer()):
                as_whole(value, self.line_of(row), f"the {what}'s number")
            if (first := found.setdefault(int(value), row)) != row:
                cause = f"{what} {int(value)} is repeated (see line {self.line_of(first)})"
                refuse(self.line_of(row), cause)
        return found
