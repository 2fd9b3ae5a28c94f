"""Whether the first row looks like a customer, or may be the depot."""

from __future__ import annotations

from ..cells import quoted
from ..evidence.column import figure, is_depot_word
from ..evidence.numerals import is_number
from ..evidence.times import read_length
from ..evidence.words import ideas_of
from .draft import Column, Draft
from .loads import LOADS
from .times import rough_window


class FirstRow:
    def __init__(self, orders: Draft, names: list[Column], *, geographic: bool) -> None:
        self.orders, self._names, self._geographic = orders, names, geographic
        self.loads, self._service = orders.each(*LOADS), orders.get("service")

    def like_a_customer(self) -> tuple[str, Column | None] | None:
        """Why it is not to be taken for the depot, and the column that shows it."""
        orders, others = self.orders, range(1, min(len(self.orders.places), 500))
        if column := self.load_at(0):
            return f"has a load ({quoted(column.cells[0])})", column
        names = [column.texts[0] for column in self._names]
        if not others or "0" in names or any(map(is_depot_word, names)):
            return None
        if any("depot" in ideas_of(name) for name in names) and (
            self.loads or not self.has_service(0)
        ):
            return None
        named = any(not is_number(name) for name in names)
        alone = bool(self.loads) and 2 * sum(map(bool, map(self.load_at, others))) >= len(others)
        serviced = any(map(self.has_service, others))
        if self.has_service(0) and serviced and (named or not alone):
            return "has a service time, as the others do", self._service
        hours = rough_window(orders, 0)
        windows = [] if alone else [one for row in others if (one := rough_window(orders, row))]
        if hours and any(start >= hours[1] > hours[0] for start, _ in windows):
            return "closes before another opens", orders.get("due") or orders.get("window")
        widest = windows and (
            not hours or all(hours[0] <= start and end <= hours[1] for start, end in windows)
        )
        apart = (widest and set(windows) != {hours}) or (serviced and not self.has_service(0))
        if alone or apart or not (named or (names and self._geographic)):
            return None
        return "looks like any other customer", self._names[0]

    def load_at(self, row: int) -> Column | None:
        return next((column for column in self.loads if figure(column.cells[row])), None)

    def has_service(self, row: int) -> bool:
        cell = self._service.cells[row] if self._service else ""
        return bool(figure(cell) or read_length(cell))
