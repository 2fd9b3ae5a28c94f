"""The windows of places and the shifts of vehicles, put on one time line."""

from __future__ import annotations

import datetime
import math
import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import NamedTuple, NoReturn

from .cells import Cell, CellError, plain, quoted, text_of
from .names import Meaning
from .numerals import is_number
from .table import Column, Table
from .times import DAY, Moment, read_moment

_RANGE = re.compile(r"\s*(?:[–—~至到]|\bto\b)\s*|\s+-\s+")
# 0930 and 09.30 are clock times if a leading zero shows it, and every other cell agrees.
_COMPACT = re.compile(r"([01]?[0-9]|2[0-4])\.?([0-5][0-9])")
_YEAR_2000, _YEAR_2100 = 36_526, 73_051  # as a spreadsheet numbers days
_ZERO_LED = re.compile(r"0[0-9]\.?[0-5][0-9]")


@dataclass
class Time:
    """One end of a window. `value` is final once `settle` has run."""

    table: Table
    column: Column
    row: int
    value: float = 0.0
    moment: Moment | None = None

    @property
    def cell(self) -> Cell:
        return self.column.cells[self.row]

    @property
    def movable(self) -> bool:
        return self.moment is not None and not self.moment.pinned

    def refuse(self, cause: str) -> NoReturn:
        self.table.refuse(self.row, self.column, cause)


class Window(NamedTuple):
    opens: Time | None
    closes: Time | None

    @property
    def ends(self) -> list[Time]:
        return [time for time in self if time]


class TimeLine(NamedTuple):
    """What `Problem` needs to show times as they were typed."""

    clock: bool = False
    date: str | None = None


def read_windows(table: Table, opens: str, closes: str) -> list[Window]:
    """One window a row, from the columns of two fields or from one such as 09:00-11:00."""
    columns = [table.get(opens), table.get(closes)]
    if both := table.get("window"):
        if any(columns):
            both.meaning = None
        else:
            pairs = [pair or ("", "") for pair in table.read(both, _split_range)]
            columns = [
                Column(both.header, [pair[end] for pair in pairs], Meaning(field, 0))
                for end, field in enumerate((opens, closes))
            ]
    return list(map(Window, *(_times(table, column) for column in columns)))


def _split_range(cell: Cell) -> tuple[str, str]:
    text = plain(cell)
    for parts in (_RANGE.split(text), text.split("-")):
        if len(parts) == 2:
            return parts[0], parts[1]
    raise CellError(f"{quoted(cell)} is not one window, such as 09:00-11:00")


def _times(table: Table, column: Column | None) -> Sequence[Time | None]:
    if column is None:
        return [None] * len(table.places)
    numerals = table.numerals(column)

    def convert(cell: Cell) -> float | Moment:
        return numerals.read(cell) if is_number(cell) else read_moment(cell)

    times: list[Time | None] = []
    for row, value in enumerate(table.read(column, convert)):
        if isinstance(value, Moment):
            times.append(Time(table, column, row, moment=value))
        else:
            times.append(None if value is None else Time(table, column, row, value))
    table.note_reading(column, numerals)
    return times


def settle(
    depots: list[Window], shifts: list[Window], customers: list[Window], notes: list[str]
) -> TimeLine:
    """Give every time its value: for clock times, minutes after the first midnight."""
    windows = [*depots, *shifts, *customers]
    times = [time for window in windows for time in window.ends if math.isfinite(time.value)]
    _read_compact_times(times, notes)
    clocked = [(time, time.moment) for time in times if time.moment]
    line = TimeLine()
    if clocked:
        for time in times:
            if not time.moment and time.value != 0:
                time.refuse(
                    f"{quoted(time.cell)} is a plain number, but other times are clock times "
                    f"such as {quoted(clocked[0][0].cell)}: write it as hours:minutes"
                )
        line = TimeLine(True, _place_moments(clocked, notes))
        _cross_midnight(depots, shifts, customers, notes)
    else:
        _refuse_day_serials(times)
    for opens, closes in windows:
        if opens and closes and opens.value > closes.value:
            hint = ", and the depot is not open overnight (01:30+1 is a time on the next day)"
            opens.refuse(
                f"the window opens at {text_of(opens.cell)}, after it closes at "
                f"{text_of(closes.cell)}{hint if closes.movable else ''}"
            )
    return line


def _refuse_day_serials(times: list[Time]) -> None:
    """A spreadsheet counts days from 1900, and shows that count if a cell loses its format."""
    values = [time.value for time in times]
    fraction = next((time for time in times if time.value % 1), None)
    if fraction and _YEAR_2000 < min(values) < _YEAR_2100 and max(values) - min(values) < 7:
        fraction.refuse(
            f"{quoted(fraction.cell)} looks like a spreadsheet's date-time that has lost its "
            "format: format the column as date and time, and save it again"
        )


def _read_compact_times(times: list[Time], notes: list[str]) -> None:
    numbers = [time for time in times if not time.moment]
    matches = [_COMPACT.fullmatch(plain(time.cell)) for time in numbers]
    shown = next((time for time in numbers if _ZERO_LED.fullmatch(plain(time.cell))), None)
    if shown and all(matches):
        for time, match in zip(numbers, filter(None, matches), strict=True):
            time.moment = Moment(int(match[1]) * 60 + int(match[2]), {})
        notes.append(f"Times such as {quoted(shown.cell)} are read as hours and minutes.")


def _place_moments(clocked: list[tuple[Time, Moment]], notes: list[str]) -> str | None:
    """Set the values, and return the first date if it is known."""
    dated = [(time, moment) for time, moment in clocked if moment.dates]
    readings = list(_date_readings(dated))
    firsts = [min(dates, default=None) for dates in readings]
    days = [[(date - min(dates)).days for date in dates] for dates in readings[:1]]
    if len(set(firsts)) > 1 or readings[0] != readings[-1]:
        unsure = next(time for time, moment in dated if len(set(moment.dates.values())) > 1)
        doubt = f"{quoted(unsure.cell)} could have the day or the month first"
        if any(len(set(dates)) > 1 for dates in readings):
            unsure.refuse(f"{doubt}: write dates as year-month-day, such as 2030-01-31")
        notes.append(f"{doubt}. All times are on that one day, so they are shown without a date.")
        firsts = [None]
    zones = [moment.zone for _, moment in clocked if moment.zone is not None]
    if len(set(zones)) > 1:
        notes.append(f"The time zones differ: times are shown in UTC{zones[0] / 60:+g}.")
    for time, moment in clocked:
        time.value = _end_of_date(time) if moment.minutes is None else moment.minutes
        time.value += 0 if moment.zone is None else zones[0] - moment.zone
    for (time, _), day in zip(dated, days[0], strict=True):
        time.value += day * DAY
    if any(moment.minutes is None for _, moment in dated):
        notes.append("A date with no time opens at 00:00 and closes at 24:00.")
    return firsts[0].isoformat() if firsts[0] else None


def _end_of_date(time: Time) -> float:
    meaning = time.column.meaning
    return DAY if meaning and meaning.field in ("due", "shift_end") else 0


def _date_readings(dated: list[tuple[Time, Moment]]) -> Iterator[list[datetime.date]]:
    """The dates with the day first and with the month first, where every cell allows it."""
    orders = ["day", "month"]
    for time, moment in dated:
        orders = [order for order in orders if order in moment.dates or "" in moment.dates]
        if not orders:
            time.refuse(f"{quoted(time.cell)} has day and month in another order than other dates")
    for order in orders:
        yield [moment.dates.get("") or moment.dates[order] for _, moment in dated]


def _cross_midnight(
    depots: list[Window], shifts: list[Window], customers: list[Window], notes: list[str]
) -> None:
    """If the working day runs past midnight, put each window on the day where it fits best."""
    for window in depots + shifts:
        _wrap(window, always=True)
    hours = _night_hours(depots) or _night_hours(shifts)
    for window in customers:
        _wrap(window, always=hours is not None)
    if hours is None:
        return

    def overlap(first: float, last: float) -> float:
        return min(last, hours[1]) - max(first, hours[0])

    for window in depots + shifts + customers:
        ends = [time for time in window.ends if math.isfinite(time.value)]
        if not ends or not all(time.movable for time in ends):
            continue
        first, last = ends[0].value, ends[-1].value
        if first == 0 and last >= DAY - 1:  # "any time"
            ends[-1].value += DAY
        elif overlap(first + DAY, last + DAY) > overlap(first, last):
            for time in ends:
                time.value += DAY
    start, end = (f"{int(time % DAY // 60):02d}:{int(time % 60):02d}" for time in hours)
    notes.append(f"The working day crosses midnight: it runs from {start} to {end} the next day.")


def _wrap(window: Window, *, always: bool) -> None:
    opens, closes = window
    if closes and closes.movable:
        backwards = opens is not None and opens.value > closes.value
        if (backwards and always) or (closes.value == 0 and (backwards or opens is None)):
            closes.value += DAY


def _night_hours(windows: list[Window]) -> tuple[float, float] | None:
    spans = [
        (opens.value, closes.value)
        for opens, closes in windows
        if opens and closes and math.isfinite(closes.value - opens.value)
    ]
    if not any(0 < start < DAY < end <= start + DAY for start, end in spans):
        return None
    return min(start for start, _ in spans), max(end for _, end in spans)
