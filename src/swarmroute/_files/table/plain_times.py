"""Points in time that are written as plain numbers: 540, 9, 0900, 32400 or 0.375."""

from __future__ import annotations

import datetime
import re

from .cells import plain, quoted
from .times import DAY, Moment, read_moment
from .windows import Time

_MINUTES = {"minutes": 1.0, "hours": 60.0, "seconds": 1 / 60, "days": float(DAY)}
# 0930 and 09.30 are clock times if a leading zero shows it, and every other cell agrees.
_COMPACT = re.compile(r"([01]?[0-9]|2[0-4])[.,]?([0-5][0-9])")
_ZERO_LED = re.compile(r"0[0-9]\.?[0-5][0-9]")
_DOTTED = re.compile(r"(?:1?[1-9]|[12]0|2[1-4])[.,](?:00|15|30|45)")
_YEAR_2000, _YEAR_2100 = 36_526, 73_051  # as a spreadsheet numbers days
_UNIX_2001, _UNIX_2100 = 1e9, 4.1e9


def read_plain_times(
    times: list[Time], unit: str | None, notes: list[str], *, minutes: bool
) -> None:
    """Make clock times of the numbers whose unit is given, or shown by them or their header."""
    numbers = [time for time in times if not time.moment]
    if not numbers:
        return
    clocked = len(numbers) < len(times)
    if unit is None:
        shown = next((time for time in numbers if _ZERO_LED.fullmatch(plain(time.cell))), None)
        if shown and all(_COMPACT.fullmatch(plain(time.cell)) for time in numbers):
            _convert(numbers, "hhmm", notes, shown)
        elif (minutes or clocked) and all(_DOTTED.fullmatch(plain(one.cell)) for one in numbers):
            _convert(numbers, "hhmm", notes, numbers[-1])
        elif minutes or clocked:
            _read_by_headers(numbers, notes)
    elif unit != "minutes" or clocked:
        _convert(numbers, unit, notes, numbers[-1])


def _read_by_headers(numbers: list[Time], notes: list[str]) -> None:
    """In "Hora inicio" the word may be the unit, or only mean a time."""

    def scaled(scale: float) -> list[Time]:
        return [one for one in numbers if one.column.meaning and one.column.meaning.scale == scale]

    if seconds := scaled(1 / 60):
        _convert(seconds, "seconds", notes, seconds[-1])
    if (hours := scaled(60)) and all(1 < time.value <= 48 or not time.value for time in hours):
        _convert(hours, "hhmm" if _is_dotted(hours) else "hours", notes, hours[-1])


def _is_dotted(times: list[Time]) -> bool:
    """Whether 8.30 is meant as half past eight."""
    return any(round(time.value % 1 * 100) in (10, 15, 20, 30, 40, 45) for time in times)


def _convert(numbers: list[Time], unit: str, notes: list[str], shown: Time) -> None:
    for time in numbers:
        value = time.value
        if unit == "hhmm":
            hour, minute = divmod(round(value * 100 if value % 1 or value <= 24 else value), 100)
            if (compact := _COMPACT.fullmatch(plain(time.cell))) and len(compact[0]) > 2:
                hour, minute = int(compact[1]), int(compact[2])
            if minute > 59 or not 0 <= hour < 48:
                time.refuse(f"{quoted(time.cell)} is not hours and minutes, such as 930 or 9.30")
            time.moment = Moment(hour * 60 + minute, {})
        elif unit == "seconds" and _UNIX_2001 < value < _UNIX_2100:
            time.moment = read_moment(datetime.datetime.fromtimestamp(value, datetime.UTC))
        elif unit == "days" and _YEAR_2000 < value < _YEAR_2100:
            since = datetime.timedelta(seconds=round(value * DAY * 60))
            time.moment = read_moment(datetime.datetime(1899, 12, 30) + since)
        else:
            value = round(value * _MINUTES[unit], 3)
            time.moment = Moment(value, {}, pinned=value > DAY)
    words = "hours and minutes" if unit == "hhmm" else unit
    notes.append(f"Times such as {quoted(shown.cell)} are read as {words}.")


def doubt_plain_times(times: list[Time], minutes: bool) -> None:
    """Ask about numbers that are hardly `minutes`, if that is what they would be taken for."""
    values = [time.value for time in times]
    if not values:
        return
    fraction = next((time for time in times if time.value % 1), None)
    if fraction and _YEAR_2000 < min(values) < _YEAR_2100 and max(values) - min(values) < 7:
        fraction.refuse(
            f"{quoted(fraction.cell)} looks like a spreadsheet's date-time that has lost its "
            "format: format the column as date and time, or give --time-unit days"
        )
    last = max(times, key=lambda time: time.value)
    closes = [time.value for time in times if time.closes] or values
    quarters = all(value % 100 in (0, 15, 30, 45) and value <= 2400 for value in values)
    if last.value <= 24:
        unit, words = ("days", "parts of a day") if last.value <= 1 else ("hours", "hours")
        if unit == "hours" and _is_dotted(times):
            unit, words = "hhmm", "hours and minutes"
    elif min(closes) > 7 * DAY:
        unit, words = "seconds", "seconds"
    elif quarters and (last.value > DAY or any(value % 15 for value in values)):
        unit, words = "hhmm", "hours and minutes"
    else:
        return
    if minutes and not (last.column.meaning and last.column.meaning.scale == 1):
        last.refuse(
            f"plain numbers are minutes, but {last.column.shown} looks like {words}: give "
            f"--time-unit {unit}, or --time-unit minutes"
        )
