"""Which sheet holds the orders, which the fleet, and which of the orders' rows are today's."""

from __future__ import annotations

import contextlib
import datetime
import functools
import os
from typing import Any

from ...._model.checks import listed
from ...._model.errors import InputError
from ...._model.fleet import VehicleType
from ...._model.limits import MAX_NODES, MAX_VEHICLE_TYPES
from ..cells import Cell, key, quoted, some, text_of
from ..cells.grid import Grid, is_frame
from ..cells.sources import open_grids
from ..evidence.column import Evidence, attempt, figure, is_depot_word
from ..evidence.headers import FLEET, PLACES, TEXT, spelling
from ..evidence.numerals import is_number
from ..evidence.table import Score, Table, find_table, header_score
from ..evidence.times import SERIALS, read_moment, split_windows
from ..evidence.words import means
from .choices import VOCABULARIES, check_found, chosen_meanings
from .draft import Draft
from .value import Answer

_OF_A_VISIT = {"date", "filler", "delivery", "pickup", "start", "end", "window", "service"}


def open_drafts(
    source: Any, flags: dict[str, Any], notes: list[str]
) -> tuple[Draft, Draft | None, dict[str, Grid]]:
    """The orders, any fleet table, and the workbook's other sheets."""
    given = chosen_meanings(flags.get("columns", {}))
    scores = {
        name: functools.partial(VOCABULARIES[name].score, given=given[name]) for name in given
    }

    def draft(name: str, table: Table) -> Draft:
        return Draft(name, table, VOCABULARIES[name], given[name], flags, notes)

    sheets = open_grids(source, flags.get("encoding"), notes, scores["orders"])
    name = _orders_sheet(sheets, flags.get("sheet"), scores["orders"], scores["fleet"], notes)
    orders = draft("orders", find_table(sheets.pop(name), scores["orders"], MAX_NODES, notes))
    _check_header(orders)
    if "date" in flags:
        orders = draft("orders", orders.table.only(_rows_of_the_day(orders)))
    fleet = None
    if grid := _fleet_sheet(sheets, flags, scores["fleet"], notes):
        fleet = draft("fleet", find_table(grid, scores["fleet"], MAX_VEHICLE_TYPES, notes))
        if not fleet.places:
            raise InputError(
                f"{fleet.label}, {fleet.table.header.place}: a fleet table needs a header such as "
                "name, count, capacity, and a row below it for each vehicle type"
            )
        ours, theirs = ({spelling(one.header) for one in d.columns} for d in (orders, fleet))
        orders.shared = fleet.shared = ours & theirs
    check_found(flags.get("columns", {}), [orders, fleet] if fleet else [orders])
    return orders, fleet, sheets


def _check_header(orders: Draft) -> None:
    header, unknown = orders.table.header, not any(column.field for column in orders.columns)
    if unknown and sum(map(is_number, header.cells)) > 1:
        cause = "there is no header: add a first row such as id,lat,lon,delivery"
        raise InputError(f"{orders.label}, {header.place}: {cause}", cause=cause)
    if not orders.places:
        raise InputError(f"{orders.label}, {header.place}: there are no places below the header")
    if unknown and not any("address" in column.ideas for column in orders.columns):
        how = "the header needs names such as id, lat, lon, delivery, pickup, ready, due"
        orders.ask(f"no column is known among {some(header.cells)}", how=how)


def _orders_sheet(
    sheets: dict[str, Grid], wanted: Any, score: Score, fleet_score: Score, notes: list[str]
) -> str:
    """The name of the sheet that was asked for, or else of the first that lists places."""
    names = list(sheets)
    if wanted is not None:
        if names == [""]:
            raise InputError(f"{sheets[''].label} is not a workbook, so it has no sheet {wanted!r}")
        numbered = {str(number): name for number, name in enumerate(names, start=1)}
        known = {**numbered, **{name.casefold(): name for name in names}}
        if (found := known.get(str(wanted).casefold())) is None:
            raise InputError(f"there is no sheet {wanted!r}: the workbook has {some(names)}")
        return found
    if len(names) == 1:
        return names[0]
    others = [name for name in names if not _is_fleet(name, sheets[name], fleet_score)]
    scores = {name: header_score(sheets[name], score) for name in others or names}
    fitting = [name for name in scores if scores[name] >= 3] or [
        max(scores, key=lambda n: scores[n])
    ]
    fitting.sort(key=is_depot_word)  # a sheet of depots has positions too, but no orders
    if len(fitting) > 1:
        notes.append(f"Read sheet {fitting[0]!r}, not {some(fitting[1:])}: --sheet picks another.")
    return fitting[0]


def _is_fleet(name: str, grid: Grid, score: Score) -> bool:
    head = grid.head()
    if head and _is_fleet_name(name):
        return True
    given = getattr(score, "keywords", {}).get("given", {})
    cells = (cell for row in head for cell in row.cells[:100])
    meanings = (given.get(spelling(cell)) or FLEET.meaning(cell) for cell in cells)
    has_capacity = any(one and one.field == "capacity" and not one.loose for one in meanings)
    return has_capacity and header_score(grid, score) >= header_score(grid, PLACES.score)


def _is_fleet_name(name: str) -> bool:
    named = means(name, "vehicles") or means(name, "vehicle")
    return named or key(name) in ("vehicle_types", "车型")


def _fleet_sheet(
    sheets: dict[str, Grid], flags: dict[str, Any], score: Score, notes: list[str]
) -> Grid | None:
    """The table that `fleet` names, or else the one among the orders' other `sheets`.

    The flag is left only if it holds VehicleType objects, as a list.
    """

    def among(grids: dict[str, Grid]) -> Grid | None:
        names = sorted(grids, key=lambda name: not _is_fleet_name(name))
        return next((grids[name] for name in names if _is_fleet(name, grids[name], score)), None)

    fleet, grid = flags.pop("fleet", None), among(sheets)
    if fleet is None:
        return grid
    if grid is not None:
        notes.append("--fleet overrides the workbook's own sheet of vehicles.")
    if is_frame(fleet) or isinstance(fleet, str | os.PathLike):
        grids = open_grids(fleet, flags.get("encoding"), notes, score)
        return among(grids) or next(iter(grids.values()))
    types = flags["fleet"] = [fleet] if isinstance(fleet, VehicleType) else listed("fleet", fleet)
    if not types or not all(isinstance(vehicle, VehicleType) for vehicle in types):
        raise InputError("fleet must be a path, a DataFrame or VehicleType objects", field="fleet")
    return None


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


def _rows_of_the_day(orders: Draft) -> list[int]:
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
