"""Which columns give the windows, and what their times are in: 540, 9, 0900 or 1:00."""

from __future__ import annotations

import math
import re
from collections.abc import Collection, Iterator, Sequence
from typing import NamedTuple

from ..cells import Cell, is_filled, plain, quoted
from ..evidence.column import attempt, figure, is_clock
from ..evidence.headers import TEXT
from ..evidence.numerals import is_number
from ..evidence.times import COMPACT, DAY, SERIALS, Moment, read_moment, split_windows
from .draft import Column, Draft, both
from .value import Answer

_TRIPLES = (
    ("ready", "due", "window"),
    ("origin_ready", "origin_due", "origin_window"),
    ("shift_start", "shift_end", "window"),
    ("break_start", "break_latest", "break_window"),
)
_CLOSING = ("due", "origin_due", "shift_end", "break_latest", "break_end")
_ZERO_LED = re.compile(r"0[0-9]\.?[0-5][0-9]")
_DOTTED = re.compile(r"(?:1?[1-9]|[12]0|2[1-4])[.,](?:00|15|30|45)")
_WORDS = {"hhmm": "hours and minutes", "days": "parts of a day"}


class End(NamedTuple):
    """A time as it is first seen in a column. `working` hours are a depot's or a shift's."""

    draft: Draft
    column: Column
    row: int
    cell: Cell
    closes: bool
    working: bool
    value: float
    moment: Moment | None


def choose_windows(draft: Draft) -> None:
    """Between a column of whole windows and the columns of their ends, or use both."""
    for column in draft.each("break_end") if draft.each("break_latest") else ():
        column.set_aside("Another column says when the break may start.")
    for opens, closes, field in _TRIPLES:
        for whole in draft.each(field):
            meaning, part = whole.meaning, whole.meaning.part
            pair = [one for one in draft.each(opens, closes) if one.meaning.part == part]
            worse = (meaning.given or (one.meaning.worded and not meaning.worded) for one in pair)
            if all(worse) and not any(one.meaning.given for one in pair):
                for column in pair:
                    column.set_aside(f"Column {quoted(whole.header)} has the windows.")
            elif meaning.loose and not any(len(_pairs(cell)) > 1 for cell in set(whole.cells)):
                whole.set_aside("Other columns have the ends of the windows.")
    clocked = any(one.holds_times for one in draft.columns if draft.kind(one) in ("time", "window"))
    for column in draft.each("") if clocked else ():  # "Fine" is an end only in Italian
        if draft.vocabulary.kinds.get(column.spare.field) == "time" and column.is_numeric:
            column.spare = column.spare if column.spare.unit else column.meaning
    lone = len(draft.spares("ready")) > len(draft.spares("due"))
    for column in draft.spares("ready") if lone else ():  # it may be when the goods are ready
        starts = (rough_window(draft, row) for row in range(min(len(draft.places), 500)))
        pairs = zip(map(_minutes, column.cells), starts, strict=False)
        differs = any(time and (not window or time != window[0]) for time, window in pairs)
        if differs and "earliest" in column.ideas and not draft.get("release"):
            answers = [draft.pick(field, column) for field in ("release", "ready", TEXT)]
            words = f"column {column.shown} has other times than the windows"
            draft.ask(words, *answers, column=column)
    for column in [] if "windows" in draft.flags else draft.each("ready", "due", "window"):
        of_visit = column.ideas & {"pickup", "delivery", "place"} and "window" not in column.ideas
        counted = column.meaning.part and "digit" in column.ideas and not column.meaning.given
        if of_visit and counted and column.sample:
            each = Answer("a visit in each window", {"windows": "each"}, suggested=True)
            words = f"column {column.shown} may be a second visit, or a second chance for one"
            draft.ask(
                words, each, Answer("one visit in any of them", {"windows": "any"}), column=column
            )
            return


def _pairs(cell: Cell) -> list[tuple[str, str]]:
    return attempt(split_windows, cell) or []


def _minutes(cell: Cell) -> float | None:
    return read_moment(cell).minutes if is_clock(cell) else figure(cell)


def rough_window(orders: Draft, row: int) -> tuple[float, float] | None:
    ready, due, whole = map(orders.get, ("ready", "due", "window"))
    cells: Sequence[Cell] = [one.cells[row] if one else "" for one in (ready, due)]
    start, end = map(
        _minutes, (*_pairs(whole.cells[row]), cells)[0] if whole and not due else cells
    )
    return None if end is None else (start or 0.0, end)


def ends_in(
    draft: Draft, working: Collection[int | None], left_out: Collection[int | None] = ()
) -> Iterator[End]:
    """Each different time of each column. The `working` rows are depots or vehicles."""
    for column in (one for one in draft.columns if draft.kind(one) in ("time", "window")):
        shift = not column.field.startswith(("break", "release"))
        firsts = {
            (cell, shift and row in working): row
            for row, cell in reversed(list(enumerate(column.cells)))
            if row not in left_out
        }
        for (cell, works), row in sorted(firsts.items(), key=lambda pair: pair[1]):
            parts: list[tuple[Cell, bool]] = [(cell, column.field in _CLOSING)]
            if draft.kind(column) == "window":
                parts = [(end, bool(at)) for pair in _pairs(cell) for at, end in enumerate(pair)]
            for part, closes in (pair for pair in parts if is_filled(pair[0])):
                moment = None if is_number(part) else attempt(read_moment, part)
                value = (moment.minutes or 0.0) if moment else figure(part)
                if value is not None and math.isfinite(value):
                    yield End(draft, column, row, part, closes, works, value, moment)


def settle_times(ends: Sequence[End], orders: Draft, *, minutes: bool) -> bool:
    """Give each column of plain numbers its unit, and say whether there are clock times.

    With `minutes`, travel takes minutes. A column that is left with no unit stays as it is.
    """
    numbers = [end for end in ends if not end.moment]
    clocked, flag = len(numbers) < len(ends), orders.flags.get("time_unit")
    columns = {
        end.column: [one for one in numbers if one.column is end.column] for end in _firsts(numbers)
    }
    free = [end for end in numbers if not end.column.meaning.stated]
    if not flag and free and all(COMPACT.fullmatch(plain(end.cell)) for end in free):
        dotted = (minutes or clocked) and all(_DOTTED.fullmatch(plain(end.cell)) for end in free)
        flag = (
            "hhmm" if dotted or any(_ZERO_LED.fullmatch(plain(end.cell)) for end in free) else None
        )
    # In "Hora inicio" the word may be the unit, or only mean a time.
    hours = [end for end in free if end.column.meaning.unit == "hours"]
    hourly = all(1 < end.value <= 48 or not end.value for end in hours)
    named = {"seconds": "seconds", "minutes": "minutes"} if minutes or clocked else {}
    named |= {"hours": "hhmm" if _is_dotted(hours) else "hours"} if named and hourly else {}
    for column in columns:
        if not column.meaning.stated:
            column.change(unit=flag or named.get(column.meaning.unit, ""))
    units = {column.meaning.unit for column in columns} - {"", "12h", "24h"}
    clock = clocked or bool(units - {"minutes"})
    for unit in sorted(units) if clock else ():
        shown = quoted([end for end in numbers if end.column.meaning.unit == unit][-1].cell)
        orders.notes.append(f"Times such as {shown} are read as {_WORDS.get(unit, unit)}.")
    unknown = [end for end in numbers if end.column.meaning.unit not in units]
    if clock:
        _ask_about_afternoons(ends)
        for end in [end for end in unknown if end.value][:1]:
            shown = quoted(
                next(one.cell for one in ends if one.moment or one.column.meaning.unit in units)
            )
            words = (
                f"{quoted(end.cell)} is a plain number, but other times are clock times such as "
            )
            answers = [
                Answer(unit, {"time_unit": unit})
                for unit in ("hours", "hhmm", "minutes", "seconds")
            ]
            how = "write it as hours:minutes, or give --time-unit"
            end.draft.ask(words + shown, *answers, column=end.column, row=end.row, how=how)
    elif unknown:
        due = [end.value for end in ends if end.closes and not end.working]
        _ask_about_numbers(numbers, minutes and bool(due))
        if minutes and not due and 0 < max(end.value for end in numbers) <= 24:
            orders.notes.append(
                "Times that are plain numbers are minutes. For 9 o'clock, write 9:00."
            )
    return clock


def _firsts(ends: Sequence[End]) -> list[End]:
    return list({end.column: end for end in ends}.values())


def _is_dotted(ends: Sequence[End]) -> bool:
    """Whether 8.30 is meant as half past eight."""
    return any(round(end.value % 1 * 100) in (10, 15, 20, 30, 40, 45) for end in ends)


def _ask_about_numbers(ends: Sequence[End], minutes: bool) -> None:
    """Numbers that are hardly `minutes`, if that is what they would be taken for."""
    values, last = [end.value for end in ends], max(ends, key=lambda end: end.value)
    fraction = next((end for end in ends if end.value % 1), None)
    quarters = all(value % 100 in (0, 15, 30, 45) and value <= 2400 for value in values)
    if fraction and SERIALS[0] < min(values) < SERIALS[1] and max(values) - min(values) < 7:
        last, unit, words = fraction, "days", "a spreadsheet's date-time that has lost its format"
    elif not minutes or last.column.meaning.unit:
        return
    elif last.value <= 24:
        unit, words = "days" if last.value <= 1 else "hhmm" if _is_dotted(ends) else "hours", ""
    elif min(end.value for end in ends if end.closes) > 7 * DAY:
        unit, words = "seconds", ""
    elif quarters and (last.value > DAY or any(value % 15 for value in values)):
        unit, words = "hhmm", ""
    else:
        return
    words = words or _WORDS.get(unit, unit)
    answers = [Answer(one, {"time_unit": one}, one == unit) for one in (unit, "minutes")]
    words = f"plain numbers are minutes, but {last.column.shown} looks like {words}"
    last.draft.ask(words, *answers, column=last.column, row=last.row)


def _ask_about_afternoons(ends: Sequence[End]) -> None:
    """Among windows by day, one that closes at 5:00 hardly closes at night."""
    opening = [end.value for end in ends if end.working and not end.closes]
    closing = [end for end in ends if end.working and end.closes]
    nightly = [one for one in closing if one.value > DAY or one.value < max(opening, default=0)]
    if any(value >= 13 * 60 for value in opening) and nightly:
        return

    def doubtful(end: End) -> bool:
        padded = isinstance(end.cell, str) and plain(end.cell).startswith("0")
        bare = end.moment and end.moment.bare and not (padded or end.column.meaning.stated)
        return bool(bare) and end.closes and 60 <= end.value < min([361, *opening])

    found = [end for end in ends if doubtful(end)]
    if found and any(7 * 60 <= end.value < 19 * 60 for end in ends):
        first = found[0]
        columns = [end.column for end in _firsts(ends) if end.draft is first.draft]
        answers = (
            both(
                label,
                *(first.draft.pick(f"{c.meaning.name}_{unit}", c) for c in columns),
                sure=unit == "12h",
            )
            for unit, label in (("12h", "in the afternoon"), ("24h", "at night"))
        )
        words = f"{quoted(first.cell)} could be in the afternoon, or at night"
        first.draft.ask(words, *answers, column=first.column, row=first.row)
