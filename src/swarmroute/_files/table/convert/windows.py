"""Windows, shifts and breaks as the table has them."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple, NoReturn

from ..cells import Cell
from ..evidence.times import Moment
from ..layout.value import Column
from .rows import Rows

_NOON, _EVENING = 720, 420


@dataclass(slots=True)
class Time:
    """One end of a window. `value` is final once it is on the time line."""

    rows: Rows
    column: Column
    row: int
    cell: Cell
    closes: bool
    value: float = 0.0
    moment: Moment | None = None

    @property
    def movable(self) -> bool:
        return self.moment is not None and not self.moment.pinned

    def refuse(self, cause: str) -> NoReturn:
        self.rows.refuse(self.row, self.column, cause)


class Window(NamedTuple):
    opens: Time | None
    closes: Time | None

    @property
    def ends(self) -> list[Time]:
        return [time for time in self if time]

    def values(self, opens: float, closes: float) -> tuple[float, float]:
        """The two times, with these defaults."""
        first, last = self
        return first.value if first else opens, last.value if last else closes


def read_windows(rows: Rows, opens: str, closes: str = "-", whole: str = "-") -> list[list[Window]]:
    """The windows of each row: from the columns of two fields, or from cells like 09:00-11:00."""
    windows: list[list[Window]] = [[] for _ in rows.table.places]
    for part in sorted({column.format.part for column in rows.each(opens, closes, whole)}):
        first, last, both = (rows.get(field, part) for field in (opens, closes, whole))
        ranges = rows.read(both)
        several = any(one and one[1:] for one in ranges)
        for row, ends in enumerate(zip(rows.read(first), rows.read(last), strict=True)):
            if ranges[row] and (several or ends == (None, None)):
                windows[row] += [_window(rows, row, (both, both), pair) for pair in ranges[row]]
            elif ends != (None, None):
                cells = (one.cells[row] if one else "" for one in (first, last))
                pair = [None if b is None else (a, b) for a, b in zip(cells, ends, strict=True)]
                windows[row].append(_window(rows, row, (first, last), pair))
    return windows


def _window(
    rows: Rows,
    row: int,
    columns: Sequence[Column | None],
    pair: Sequence[tuple[Cell, float | Moment] | None],
) -> Window:
    times: list[Time | None] = [None, None]
    for at, (column, end) in enumerate(zip(columns, pair, strict=True)):
        if column and end:
            value, moment = (0.0, end[1]) if isinstance(end[1], Moment) else (end[1], None)
            times[at] = Time(rows, column, row, end[0], bool(at), value, moment)
    if any(column and column.unit == "12h" for column in columns):
        _move_to_afternoon(*times)
    return Window(*times)


def _move_to_afternoon(opens: Time | None, closes: Time | None) -> None:
    """On a clock of 12 hours, 1:00-5:00 is 13:00-17:00, and 9:00-5:00 ends at 17:00."""

    def minutes(time: Time | None) -> float:
        return (time.moment.minutes or 0.0) if time and time.moment and time.moment.bare else 0.0

    start, end = minutes(opens), minutes(closes)
    late = 60 <= end < max(_EVENING, min(start, _NOON))
    for time, moves in (
        (closes, late),
        (opens, 60 <= start < _EVENING and (start <= end if late else not closes)),
    ):
        if time and time.moment and moves:
            time.moment = time.moment._replace(minutes=minutes(time) + _NOON)
