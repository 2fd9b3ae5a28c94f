"""Rows of other days, and cancelled orders."""

from __future__ import annotations

import contextlib
import datetime

from ...._model.errors import InputError
from ..cells import Cell, key, quoted, some, text_of
from ..evidence.column import Evidence, attempt, figure, is_depot_word
from ..evidence.headers import TEXT
from ..evidence.numerals import is_number
from ..evidence.times import SERIALS, read_moment, split_windows
from ..evidence.words import means
from .draft import Draft
from .value import Answer

_OF_A_VISIT = {"date", "filler", "delivery", "pickup", "start", "end", "window", "service"}


def _is_day(column: Evidence) -> bool:
    return "date" in column.ideas and all(word.ideas & _OF_A_VISIT for word in column.words)


def _dates(cell: Cell) -> dict[str, datetime.date]:
    """The readings of a date, or of the date on which a window opens."""
    if is_number(cell):  # 20300131, or as a spreadsheet numbers days
        value, text = figure(cell) or 0, text_of(cell)
        if SERIALS[0] < value < SERIALS[1]:
            return {"": datetime.date(1899, 12, 30) + datetime.timedelta(int(value))}
        cell = f"{text[:4]}-{text[4:6]}-{text[6:]}"
    moment = attempt(read_moment, cell)
    for start, _ in [] if moment else (attempt(split_windows, cell) or [])[:1]:
        moment = attempt(read_moment, start)
    return moment.dates if moment else {}


def rows_of_the_day(orders: Draft) -> list[int]:
    """The rows of `date`, those with no date, and the depots. A day may go by its name too."""
    wanted, day = str(orders.flags.pop("date")).strip(), None
    with contextlib.suppress(ValueError):
        day = datetime.datetime.fromisoformat(wanted).date()
        orders.flags["date"] = day.isoformat()
    columns = orders.each("date") or [one for one in orders.each("") if _is_day(one)]
    for column in [*columns, *orders.each("ready", "window", "due")]:
        timed = column not in columns
        dates = {c: {} if timed and is_number(c) else _dates(c) for c in set(column.cells)}
        found = [{cell for cell in dates if key(cell) == key(wanted)}]
        for order in ("day", "month") if day else ():
            if all(not one or order in one or "" in one for one in dates.values()):
                found.append({c for c, one in dates.items() if one.get(order, one.get("")) == day})
        if timed and not any(dates.values()):
            continue
        picked = {frozenset(cells) for cells in found if cells}
        if len(picked) != 1:
            fault = "could have the day or the month first" if picked else "has no such day"
            cause = f"column {column.shown} {fault}. Dates are safest as 2030-01-31"
            raise InputError(f"--date {wanted}: {cause}", field="date")
        cells, marks = picked.pop(), orders.each("id", "kind")
        rows = [
            row
            for row, cell in enumerate(column.cells)
            if cell in cells
            or not (dates[cell] if any(dates.values()) else key(cell))
            or any(is_depot_word(one.cells[row]) for one in marks)
        ]
        left = len(orders.places) - len(rows)
        orders.notes.append(
            f"By {quoted(column.header)}, {left} row(s) of other days are left out."
        )
        return rows
    how = "name one with --column date=HEADER"
    raise InputError(f"--date {wanted}: {orders.label} has no column of dates: {how}", field="date")


def ask_about_other_days(orders: Draft, *, picked: bool) -> None:
    """Rows that do not belong in today's plan. A day may have been `picked`."""
    times = (cell for one in orders.each("ready", "due") for cell in one.sample[:9])
    dated = any(_dates(cell) for cell in times if not is_number(cell))
    for column in [*orders.unexplained(), *orders.each("date")]:
        anyway = orders.pick(TEXT, column, label="plan them all the same")
        cells = enumerate(column.cells if "status" in column.ideas else ())
        if (row := next((at for at, cell in cells if means(cell, "cancelled")), None)) is not None:
            words = f"this order is {quoted(column.cells[row])}, so delete such rows"
            orders.ask(words, anyway, column=column, row=row)
        if (column.field or _is_day(column)) and not (dated or picked):
            found = {tuple(_dates(cell).values()): text_of(cell) for cell in set(column.cells)}
            if len(days := sorted(found.keys() - {()})) > 1:
                names = [found[one] if len(set(one)) > 1 else str(one[0]) for one in days]
                answers = [Answer(name, {"date": name}) for name in names[:31]]
                how = f"give --date DAY, where DAY is one of {some(names)}. To plan them together, "
                how += "make the column text with --column"
                words = f"column {column.shown} has several days, which would be planned as one"
                orders.ask(words, *answers, anyway, column=column, how=how)
