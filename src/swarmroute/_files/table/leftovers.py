"""Columns that are not used. A plan that ignores the loads or the windows is wrong, so ask."""

from __future__ import annotations

import re
from collections.abc import Collection, Iterator

from .asides import holds_times, is_aside, is_code, is_counter, is_part_of_day, is_record, is_short
from .cells import Cell, key, quoted, text_of
from .column import Column, dates_in, is_amount, is_clock, is_range
from .numerals import is_number
from .table import Table, column_flag
from .times import read_length
from .words import PACKS, ideas_of, load_unit, means, words_of

_OF_A_VISIT = ("delivery", "pickup", "start", "end", "window", "service")
_LONGEST_STOP = 3600
_DEAREST_MINUTE = 20


def ask_about_orders(table: Table, room: float, *, late_cost: bool, placed: bool) -> None:
    """`room` is the largest capacity, and `late_cost` says that a flag gives that. `placed`
    says that the positions are known, or not needed."""
    loaded = bool(table.all("delivery") or table.all("pickup"))
    ends = [end for end in ("ready", "due") if not table.get(end) and not table.get("window")]
    columns = _open_columns(table)
    if not loaded:  # "Number" is no id if it repeats
        repeats = (one for one in table.spares("id") if len(set(one.sample)) < len(one.sample))
        columns += [one for one in repeats if one.is_numeric and len(words_of(one.header)) == 1]
    clocks = [one for one in columns if holds_times(one) and not is_record(one)]
    for column in columns:
        ideas, fields = ideas_of(column.header), []
        if column in clocks:
            ranges = column.mostly(is_range)
            if ends:
                later = ideas & {"end", "latest"}
                fields = ["window"] if ranges else ends[::-1] if later else list(ends)
            elif (ranges or len(clocks) > 1) and not is_aside(column, orders=True):
                fields = ["window_2"] if ranges else ["ready_2", "due_2"]
            if not ranges and not table.get("service") and column.mostly(is_short):
                fields.insert(0, "service")
        elif is_aside(column, orders=True) and not _may_matter(table, column, loaded):
            pass
        elif not placed and column.is_numeric and any(one * 10 % 1 for one in column.figures):
            fields = ["lat", "lon", "x", "y"]
        elif column.mostly(lambda cell: is_number(cell) or is_amount(cell)):
            fields = list(_number_fields(table, column, room, ends, loaded, late_cost))
        elif column.mostly(read_length):
            fields = [] if table.get("service") else ["service"]
        elif len(ends) == 2 and (ideas >= {"window", "time"} or column.mostly(is_part_of_day)):
            table.ask(
                f"column {column.shown} seems to hold windows, but not as times: write them as "
                f"08:00-12:00, or give {column_flag('text', column)} to plan without them"
            )
        _ask(table, column, fields)
        _ask_about_other_days(table, column)


def _may_matter(table: Table, column: Column, loaded: bool) -> bool:
    """Whether a header that is mainly about something else could still hold what is missing."""
    ideas, words = ideas_of(column.header), words_of(column.header)
    if not table.get("service") and ideas & {"duration", "minutes"}:
        return True
    label = ideas & {"address", "lat", "lon", "date"} or ("id" in words[-1].ideas and words[1:])
    counts = ideas & {"quantity", "demand", "weight", "volume", *PACKS}
    return not loaded and column.is_numeric and bool(counts or not (label or is_counter(column)))


def _number_fields(
    table: Table, column: Column, room: float, ends: list[str], loaded: bool, late_cost: bool
) -> Iterator[str]:
    """The missing fields that a column of numbers could be."""
    figures = column.figures or [1.0]
    top = max(figures)
    if top == 0 or is_code(column, 6 if loaded else 7) or (loaded and is_counter(column)):
        return
    if loaded and means(column.header, "total"):
        return
    ideas = ideas_of(column.header)
    timed = not table.get("service") and ideas & {"time", "duration", "minutes", "service"}
    if timed:
        yield "service"
    if not loaded:
        unit = load_unit(column.header)
        yield from (f"{field}_{unit}".strip("_") for field in ("delivery", "pickup"))
    if min(figures) < 0:
        return
    if loaded and top <= room and not table.all("delivery"):
        yield "delivery"
    if not (timed or table.get("service")) and top <= _LONGEST_STOP:
        yield "service"
    if loaded and top <= room and not table.all("pickup"):
        yield "pickup"
    windows = filter(None, map(table.get, ("ready", "due", "window")))
    unknown = [one for one in table.unused() if one.sample and one.is_numeric and not one.spare]
    if not any(one.mostly(is_clock) for one in windows) and (len(ends) < 2 or unknown[1:] or timed):
        yield from ends
    if "due" not in ends and not late_cost and not table.get("late_cost"):
        yield from ["late_cost"] if top <= _DEAREST_MINUTE else []


def _ask_about_other_days(table: Table, column: Column) -> None:
    """Rows that do not belong in today's plan."""
    words = words_of(column.header)
    ideas = ideas_of(column.header)
    if "status" in ideas:
        cancelled = {cell for cell in set(column.cells) if means(cell, "cancelled")}
        for row, cell in enumerate(column.cells):
            if cell in cancelled:
                table.ask(
                    f"this order is {quoted(cell)}: delete such rows, or give "
                    f"{column_flag('text', column)} to plan them all the same",
                    row,
                    column,
                )
                return
    of_visit = all(word.ideas & {"date", "filler", *_OF_A_VISIT} for word in words)
    if "date" in ideas and of_visit and len(set(map(dates_in, set(column.cells))) - {()}) > 1:
        windows = filter(None, map(table.get, ("ready", "due")))
        if not any(len(text_of(cell)) > 12 for one in windows for cell in one.sample):
            table.ask(
                f"column {column.shown} has several days, which would be planned as one: keep one "
                f"day's rows, or give {column_flag('text', column)} to plan them together"
            )


def ask_about_fleet(table: Table, depots: Collection[str]) -> None:
    """`depots` are the keys of the depots' ids."""

    def missing(*fields: str) -> list[str]:
        return [field for field in fields if not table.all(field)]

    for column in _open_columns(table):
        fields, texts = [], set(map(key, column.sample))
        if holds_times(column) and not is_record(column):
            shift = [] if table.get("window") else missing("shift_start", "shift_end")
            fields = [*shift, *missing("break_start", "break_end", "max_duration")]
            if column.mostly(is_range):
                fields = ["fleet.window"] if len(shift) == 2 else missing("break_window")
        elif len(depots) > 1 and texts <= set(depots) and not column.is_numeric:
            fields = missing("start_depot", "end_depot")
        elif is_aside(column, orders=False):
            pass
        elif column.mostly(lambda cell: is_number(cell) or is_amount(cell) or read_length(cell)):
            counted = table.get("count") and is_counter(column)
            if any(column.figures or [1]) and not is_code(column, 7) and not counted:
                fields = missing("capacity", "count", "fixed_cost", "distance_cost")
                fields += missing("max_duration", "max_distance", "max_stops")
                fields += ["vehicle"] if is_counter(column) else []
                ideas = ideas_of(column.header)
                fields.sort(key=lambda field: -len(ideas & set(field.split("_"))))
        elif not any(map(table.get, ("count", "name", "vehicle"))):
            fields = ["vehicle", "name"] if len(texts) == len(table.places) else []
        _ask(table, column, fields)


def ask_about_names(table: Table, field: str, names: Collection[str]) -> None:
    """An unused column of the orders that holds only names of vehicles, skills or depots."""
    for column in [] if table.get(field) else _open_columns(table):
        parts = {key(part) for cell in column.sample for part in text_of(cell).split(";")}
        if parts <= set(names) and not column.is_numeric:
            _ask(table, column, [field])


def ask_about_shared(orders: Table, fleet: Table) -> None:
    """A column of both tables, such as "Refrigerated", may say which vehicles can serve whom."""

    def names(cell: Cell) -> set[str]:
        parts = (key(part) for part in re.split("[;,|]", text_of(cell)))
        return {"yes" if means(part, "yes") else part for part in parts if not means(part, "no")}

    theirs = {key(column.header): column for column in _open_columns(fleet)}
    for column in [] if orders.get("skills") else _open_columns(orders):
        other = theirs.get(key(column.header))
        if other and not ideas_of(column.header) & {"other", "address", "date", "status", "id"}:
            needs = set[str]().union(*map(names, column.sample)) - {""}
            offers = list(map(names, other.cells))
            if needs <= set[str]().union(*offers) and not all(needs <= one for one in offers):
                _ask(orders, column, ["skills"])


def _open_columns(table: Table) -> list[Column]:
    return [one for one in table.unused() if one.sample and not (one.carried or one.spare)]


def _ask(table: Table, column: Column, fields: list[str]) -> None:
    near = table.vocabulary.resembles(column.header)
    if near and near[1] in table.all(near[0]):
        near = None
    name = "_".join(filter(None, near or ()))
    slip = f"looks like a misspelling of {name!r}"
    timed = column.is_numeric or column.mostly(read_length) or holds_times(column)
    known = all(word.ideas for word in words_of(column.header))
    if near and not known and timed:
        what, fields = slip, [name]
    elif fields:
        what = "is not used, and the plan may depend on it"
    else:
        if near and not known:
            table.notes.append(f"Column {quoted(column.header)} {slip}, and is not used.")
        return
    taken = {others[0] for others in table.guesses.values()}
    fields = sorted(fields, key=taken.__contains__)
    column.carried = True
    table.guesses[column.header] = fields
    others = f" (or {', '.join(fields[1:])})" if fields[1:] else ""
    table.ask(
        f"column {column.shown} {what}: give {column_flag(fields[0], column)}{others}, or "
        f"{column_flag('text', column)} to carry it along"
    )
