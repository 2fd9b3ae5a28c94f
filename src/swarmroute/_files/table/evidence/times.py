"""One cell as a time of day, a date-time or a length of time."""

from __future__ import annotations

import contextlib
import datetime
import re
from typing import NamedTuple

from ..cells import Cell, CellError, plain, quoted
from .words import MINUTES_IN, means

DAY = 24 * 60

_MONTHS = ("jan", "feb", "mar", "apr", "may", "jun", "jul", "aug", "sep", "oct", "nov", "dec")
_MONTH = rf"(?P<month>{'|'.join(_MONTHS)})[a-z]*\.?"
_YEAR = r"(?P<year>\d{4}|\d\d)(?![\d:])"
_WEEKDAY = re.compile(r"^(?:mon|tue|wed|thu|fri|sat|sun)[a-z]*,? ")
_DATES = [
    re.compile(pattern + r"(?:t|,? |$|(?<=日))", re.ASCII)
    for pattern in (
        r"(?P<year>\d{4})[-/.年](?P<month>\d\d?)[-/.月](?P<day>\d\d?)日?",
        rf"(?P<day>\d\d?)\.(?P<month>\d\d?)\.{_YEAR}",
        rf"(?P<day>\d\d?)(?P<either>[-/])(?P<month>\d\d?)[-/]{_YEAR}",
        rf"(?P<day>\d\d?)[- ]{_MONTH}[- ]{_YEAR}",
        rf"{_MONTH} (?P<day>\d\d?),? {_YEAR}",
    )
]
_CLOCK = re.compile(
    r"(?P<before>上午|早上|凌晨|中午|下午|晚上)? ?(?P<hour>\d{1,3})"
    r"(?:(?P<mark>[:.]| ?[hu点时時])(?:(?P<minute>\d\d)分?(?::(?P<second>\d\d(?:[.,]\d+)?))?)?)?"
    r" ?(?:(?P<after>[ap])\.? ?m\.?|(?P<word>uhr|uur|u|hrs?|hs|h))?"
    r" ?(?:(?P<zone>z|utc|[+-]\d\d:?\d\d)|\(?(?P<days>[+-]\d{1,4})\)?)?",
    re.ASCII,
)
_WORDS = {"noon": "12:00", "midnight": "00:00"}
_AMOUNT = r"\d{1,9}(?:[.,]\d{1,2})?"
_HOURS = r"h|hrs?|hours?|heures?|horas?|std\.?|stunden?|uur|or[ae]|小时"
_MINUTES = r"m|mn|mins?\.?|minut(?:es?|en|os?|i)|'|分钟?"
_LENGTHS = (
    re.compile(
        r"(?:(?P<d>\d{1,4}) days?,? )?(?P<h>\d{1,4}):(?P<m>[0-5]\d)"
        r"(?::(?P<s>[0-5]\d(?:[.,]\d+)?))?",
        re.ASCII,
    ),
    re.compile(
        rf"(?:(?P<h>{_AMOUNT}) ?(?:{_HOURS}) ?)?"
        rf"(?:(?P<m>{_AMOUNT}) ?(?:{_MINUTES}|(?<=[h ]\d\d)$) ?)?"
        rf"(?:(?P<s>{_AMOUNT}) ?(?:s|secs?|seconds?|秒))?",
        re.ASCII,
    ),
)
_RANGE = re.compile(
    r"\s*(?:[–—~至到]|\b(?:to|until|bis|tot|hasta|até|alle)\b)\s*|\s+(?:-|[aà]s?)\s+(?=[0-9])"
    r"|\s+-\s+"
)
_FROM = re.compile(r"(?:from|after|von|ab|van|vanaf|desde|de|das|dalle|après|à partir de) +")
_UNTIL = re.compile(r"(?:before|by|vor|voor|antes de|avant|jusqu.à|entro) +")
_BETWEEN_WINDOWS = re.compile(r"[;|&/,+、\n]|\s(?:and|or|und|oder|en|of|et|ou|[yeo])\s")
_HOUR_WORD = re.compile(r"[0-9]{1,2} ?(?:uhr|uur|hrs?|hs|[hu点时時])|([0-9]{1,2}) ?([ap])\.?m\.?")
COMPACT = re.compile(r"([01]?[0-9]|2[0-4])[.,]?([0-5][0-9])")  # 0930 or 9.30
SERIALS = 36_526, 73_051  # the years 2000 and 2100, as a spreadsheet numbers days
_UNIX_TIMES = 1e9, 4.1e9
_MINUTES_IN = {"d": DAY, "h": 60, "m": 1, "s": 1 / 60}


class Moment(NamedTuple):
    """A clock time. `minutes` is None for a date alone, and `zone` is minutes east of UTC.

    `dates` are the readings of its date, by the order ("day", "month" or "" where the spelling
    settles it). A `pinned` time says which day it means, and is never moved to another. A `bare`
    one has nothing that tells the morning from the afternoon.
    """

    minutes: float | None
    dates: dict[str, datetime.date]
    pinned: bool = False
    zone: float | None = None
    bare: bool = False


def read_moment(cell: Cell) -> Moment:
    """The time in a cell that does not hold a plain number."""
    if isinstance(cell, datetime.timedelta):
        return Moment(cell.total_seconds() / 60, {}, pinned=cell.days != 0)
    if isinstance(cell, datetime.datetime | datetime.time):
        minutes = cell.hour * 60 + cell.minute + (cell.second + cell.microsecond / 1e6) / 60
        offset = cell.utcoffset()
        zone = None if offset is None else offset.total_seconds() / 60
        dates = {"": cell.date()} if isinstance(cell, datetime.datetime) else {}
        return Moment(minutes, dates, bool(dates), zone, bare=not dates)
    text = " ".join(plain(cell).split())
    dates, rest = _split_date(_WEEKDAY.sub("", text))
    if dates and not rest:
        return Moment(None, dates, pinned=True)
    moment = _time_of_day(_WORDS.get(rest, rest), dates)
    if moment is None:
        raise CellError(
            f"{quoted(cell)} is not a time: write 09:30, 9:30 AM, 2030-01-31 09:30 or a number"
        )
    return moment


def _split_date(text: str) -> tuple[dict[str, datetime.date], str]:
    for pattern in _DATES:
        if match := pattern.match(text):
            year, day = int(match["year"]), int(match["day"])
            year += 2000 if len(match["year"]) == 2 else 0
            name = match["month"]
            month = _MONTHS.index(name) + 1 if name in _MONTHS else int(name)
            either = "either" in pattern.groupindex
            orders = {"day": (month, day), "month": (day, month)} if either else {"": (month, day)}
            dates = {}
            for order, parts in orders.items():
                with contextlib.suppress(ValueError):
                    dates[order] = datetime.date(year, *parts)
            if not dates:
                raise CellError(f"{match[0].strip()!r} is not a date in the calendar")
            return dates, text[match.end() :].strip()
    return {}, text


def _time_of_day(text: str, dates: dict[str, datetime.date]) -> Moment | None:
    match = _CLOCK.fullmatch(text)
    if match is None:
        return None
    half = match["after"] or match["before"]
    if not (half or match["mark"] or match["word"]):
        return None
    if match["mark"] in (":", ".") and not match["minute"]:
        return None
    hour, minute = int(match["hour"]), int(match["minute"] or 0)
    second = float((match["second"] or "0").replace(",", "."))
    if minute > 59 or second >= 60 or hour >= 48:
        return None
    if half in ("a", "上午", "早上", "凌晨"):
        if hour > 12:
            return None
        hour %= 12
    elif half == "晚上" and hour == 12:
        hour = 24
    elif half and hour < 12 and not (half == "中午" and hour > 9):
        hour += 12
    minutes = int(match["days"] or 0) * DAY + hour * 60 + minute + second / 60
    pinned = bool(dates or match["days"]) or minutes > DAY
    return Moment(minutes, dates, pinned, _zone(match["zone"]), bare=not (half or pinned))


def _zone(text: str | None) -> float | None:
    if text is None:
        return None
    if text in ("z", "utc"):
        return 0
    return (int(text[1:3]) * 60 + int(text[-2:])) * (-1 if text[0] == "-" else 1)


def plain_moment(value: float, cell: Cell, unit: str) -> Moment:
    """The time that a plain number stands for: 540, 9, 0900, 32400 or 0.375."""
    if unit == "hhmm":
        hour, minute = divmod(round(value * 100 if value % 1 or value <= 24 else value), 100)
        if (compact := COMPACT.fullmatch(plain(cell))) and len(compact[0]) > 2:
            hour, minute = int(compact[1]), int(compact[2])
        if minute > 59 or not 0 <= hour < 48:
            raise CellError(f"{quoted(cell)} is not hours and minutes, such as 930 or 9.30")
        return Moment(hour * 60 + minute, {})
    if unit == "seconds" and _UNIX_TIMES[0] < value < _UNIX_TIMES[1]:
        return read_moment(datetime.datetime.fromtimestamp(value, datetime.UTC))
    if unit == "days" and SERIALS[0] < value < SERIALS[1]:
        since = datetime.timedelta(seconds=round(value * DAY * 60))
        return read_moment(datetime.datetime(1899, 12, 30) + since)
    value = round(value * MINUTES_IN.get(unit, DAY), 3)
    return Moment(value, {}, pinned=value > DAY)


def read_length(cell: Cell) -> float | None:
    """The minutes in 0:10, 00:10:00, 10 min or 1h30. None if the cell is nothing of the kind."""
    if isinstance(cell, datetime.time | datetime.timedelta):
        return read_moment(cell).minutes
    if isinstance(cell, str) and (text := plain(cell)):
        for pattern in _LENGTHS:
            if match := pattern.fullmatch(text):
                return sum(
                    float(amount.replace(",", ".")) * _MINUTES_IN[unit]
                    for unit, amount in match.groupdict().items()
                    if amount
                )
    return None


def split_windows(cell: Cell) -> list[tuple[str, str]]:
    """The ends of each window in 09:00-11:00, "before 12:00" or 8:00-12:00; 14:00-17:00."""
    text = "\n".join(" ".join(line.split()) for line in plain(cell).splitlines() if line.strip())
    if means(text, "anytime") or text == "-":
        return []
    parts = text.split(";") if ";" in text else _BETWEEN_WINDOWS.split(text)
    pairs = [_split_range(part.strip()) for part in parts if part.strip()]
    if None in pairs and ";" not in text:  # the mark belongs to a date or a number
        pairs = [_split_range(text)]
    if not pairs or None in pairs:
        raise CellError(
            f"{quoted(cell)} is not a window, such as 09:00-11:00 or 08:00-12:00; 14:00-17:00"
        )
    return list(filter(None, pairs))


def _split_range(text: str) -> tuple[str, str] | None:
    if (until := _UNTIL.match(text)) and not text[until.end() :].isdecimal():
        return "", text[until.end() :]
    start = _FROM.match(text)
    text = text[start.end() if start else 0 :]
    for parts in (_RANGE.split(text), text.split("-")):
        if len(parts) == 2:
            first, last = map(str.strip, parts)
            if first.isdecimal() and len(first) < 3 and (hour := _HOUR_WORD.fullmatch(last)):
                # 8-12 Uhr, 9-11am and 2-4pm
                afternoon = hour[2] == "p" and int(first) % 12 <= int(hour[1]) % 12
                first += "pm" if afternoon else "h"
            return first, last
    return (text, "") if start and "-" not in text and not text.isdecimal() else None
