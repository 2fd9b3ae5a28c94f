"""The windows of places and the shifts of vehicles, put on one time line."""

from __future__ import annotations

import datetime
import math
from collections.abc import Iterator

from ..cells import quoted, text_of
from ..evidence.times import DAY, Moment
from .windows import Time, Window


def settle(
    depots: list[Window], shifts: list[Window], customers: list[Window], notes: list[str]
) -> str | None:
    """Give each clock time its value, in minutes after the first midnight, and return that date."""
    windows, date = [*depots, *shifts, *customers], None
    if clocked := [(time, time.moment) for one in windows for time in one.ends if time.moment]:
        date = _place_moments(clocked, notes)
        _cross_midnight(depots, shifts, customers, notes)
    for opens, closes in windows:
        if opens and closes and opens.value > closes.value:
            hint = ", and the depot is not open overnight (01:30+1 is a time on the next day)"
            opens.refuse(
                f"the window opens at {text_of(opens.cell)}, after it closes at "
                f"{text_of(closes.cell)}{hint if closes.movable else ''}"
            )
    return date


def _place_moments(clocked: list[tuple[Time, Moment]], notes: list[str]) -> str | None:
    """Set the values, and return the first date if it is known."""
    dated = [(time, moment) for time, moment in clocked if moment.dates]
    readings = list(_date_readings(dated))
    firsts = [min(dates, default=None) for dates in readings]
    days = [(date - (firsts[0] or date)).days for date in readings[0]]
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
        time.value = DAY * time.closes if moment.minutes is None else moment.minutes
        time.value += 0 if moment.zone is None else zones[0] - moment.zone
    for (time, _), day in zip(dated, days, strict=True):
        time.value += day * DAY
    if any(moment.minutes is None for _, moment in dated):
        notes.append("A date with no time opens at 00:00 and closes at 24:00.")
    return firsts[0].isoformat() if firsts[0] else None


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
