"""Drivers' breaks in a fleet table."""

from __future__ import annotations

import functools
import math
from collections.abc import Callable
from typing import TypeVar

from ..._model.breaks import Break
from ..._model.errors import InputError
from .bases import read_yes
from .cells import Cell, text_of
from .column import Column, is_range
from .table import Table
from .windows import Window, read_ranges, read_windows

T = TypeVar("T")

_FIELDS = ("break", "break_window", "break_start", "break_latest", "break_end")


class Breaks:
    """`break_window`, or `break_start` and `break_latest`, say when a break may start.

    With `break_end`, or a range under `break`, the times hold the whole break; and with no length,
    they are the break.
    """

    def __init__(self, table: Table) -> None:
        self.table = table
        self._lengths: list[Column] = []
        # Each window comes with whether it holds the whole break.
        self._windows: list[list[tuple[Window, bool]]] = [[] for _ in table.places]
        for _, column in sorted(table.all("break").items()):
            if column.mostly(is_range):
                self._add(read_ranges(table, column), whole=True)
            else:
                self._lengths.append(column)
        if table.all("break_end") and not table.all("break_latest"):
            self._add(read_windows(table, "break_start", "break_end"), whole=True)
            self._add(read_windows(table, "", both="break_window"), whole=False)
        else:
            for column in table.all("break_end").values():
                column.set_aside()
            found = read_windows(table, "break_start", "break_latest", "break_window")
            self._add(found, whole=False)

    def _add(self, found: list[list[Window]], *, whole: bool) -> None:
        for row, windows in zip(self._windows, found, strict=True):
            row += [(window, whole) for window in windows]

    @property
    def windows(self) -> list[Window]:
        return [window for row in self._windows for window, _ in row]

    def of_rows(self) -> list[list[Break]]:
        table = self.table
        lengths: list[list[float]] = [[] for _ in table.places]
        for column in self._lengths:
            convert = table.number_reader(column, table.numerals(column))
            cells = table.read(column, functools.partial(_each, convert))
            for row, more in zip(lengths, cells, strict=True):
                row += more or []
        always: list[list[bool] | None] = [None] * len(lengths)
        if marks := table.get("break_always"):
            always = table.read(marks, functools.partial(_each, read_yes))
        if any(whole for row in self._windows for _, whole in row):
            table.notes.append("A break is taken wholly between its start and its end.")
        return [self._breaks(row, lengths[row], always[row] or []) for row in range(len(lengths))]

    def _breaks(self, row: int, lengths: list[float], always: list[bool]) -> list[Break]:
        table, windows = self.table, self._windows[row]
        column = next((one for field in _FIELDS for one in table.all(field).values()), None)
        if not windows and any(lengths):
            cause = "say when the break may start: add a break_window, such as 11:30-13:30"
            table.refuse(row, column, cause)
        if windows and len(lengths) not in (0, 1, len(windows)):
            table.refuse(row, column, f"{len(lengths)} breaks have {len(windows)} window(s)")
        breaks = []
        for at, (window, whole) in enumerate(windows):
            ready, due = window.values(0.0, math.inf)
            if not lengths and not (whole and all(window)):
                window.ends[0].refuse("say how long the break is: add a column named break")
            length = lengths[at % len(lengths)] if lengths else due - ready
            if window.closes is None:
                due = ready
            elif whole and due - ready >= length:
                due = max(ready, due - length)
            try:
                breaks.append(
                    Break(length, ready, due, always[at % len(always)] if always else False)
                )
            except InputError as error:
                table.refuse(row, column, error.cause)
        return breaks


def _each(convert: Callable[[Cell], T], cell: Cell) -> list[T]:
    """A value for each break in "30; 15"."""
    parts = cell.split(";") if isinstance(cell, str) else [cell]
    return [convert(part) for part in parts if text_of(part)]
