"""Whether a row looks like a customer, judged before its cells are properly read."""

from __future__ import annotations

import contextlib
from collections.abc import Sequence

from .cells import Cell, CellError, quoted, text_of
from .column import Column, is_amount, is_clock, is_depot_word
from .numerals import Numerals, is_number
from .table import Table
from .times import read_length, read_moment, split_windows
from .words import ideas_of


class Looks:
    def __init__(
        self, table: Table, names: list[Column], loads: list[Column], *, geographic: bool
    ) -> None:
        self.table, self._names, self._loads, self._geographic = table, names, loads, geographic

    def like_a_customer(self) -> tuple[str, Column | None] | None:
        """Why the first row is not to be taken for the depot, and the column that shows it."""
        table, others = self.table, range(1, min(len(self.table.places), 500))
        if column := self.load_at(0):
            return f"has a load ({quoted(column.cells[0])})", column
        names = [text_of(column.cells[0]) for column in self._names]
        if not others or "0" in names or any(map(is_depot_word, names)):
            return None
        if any(ideas_of(name) & {"depot"} for name in names) and (
            self._loads or not self.has_service(0)
        ):
            return None
        named = any(not is_number(name) for name in names)
        alone = bool(self._loads) and 2 * sum(map(bool, map(self.load_at, others))) >= len(others)
        serviced = any(map(self.has_service, others))
        if self.has_service(0) and serviced and (named or not alone):
            return "has a service time, as the others do", table.get("service")
        hours, windows = self._hours(0), list(filter(None, map(self._hours, others)))
        if hours and not alone and any(start >= hours[1] > hours[0] for start, _ in windows):
            return "closes before another opens", table.get("due") or table.get("window")
        widest = windows and (
            not hours or all(hours[0] <= start and end <= hours[1] for start, end in windows)
        )
        apart = (widest and set(windows) != {hours}) or (serviced and not self.has_service(0))
        if alone or apart or not (named or (names and self._geographic)):
            return None
        return "looks like any other customer", self._names[0]

    def load_at(self, row: int) -> Column | None:
        for column in self._loads:
            cell = column.cells[row]
            if Numerals().read(cell, small=True) if is_number(cell) else is_amount(cell):
                return column
        return None

    def has_service(self, row: int) -> bool:
        column = self.table.get("service")
        cell = column.cells[row] if column else ""
        return bool(Numerals().read(cell, small=True) if is_number(cell) else read_length(cell))

    def _hours(self, row: int) -> tuple[float, float] | None:
        """A row's window, read roughly."""
        ready, due, both = map(self.table.get, ("ready", "due", "window"))
        cells: Sequence[Cell] = [one.cells[row] if one else "" for one in (ready, due)]
        with contextlib.suppress(CellError, IndexError):
            cells = split_windows(both.cells[row])[0] if both and not due else cells
        start, end = (
            read_moment(cell).minutes
            if is_clock(cell)
            else Numerals().read(cell, small=True)
            if is_number(cell)
            else None
            for cell in cells
        )
        return None if end is None else (start or 0.0, end)
