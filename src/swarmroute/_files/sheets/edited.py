"""Reading drivers' sheets back, after a planner has edited them."""

from __future__ import annotations

import contextlib
import datetime
import itertools
import json
import math
import re
from typing import Any

from ..._model.changes import Slot
from ..._model.errors import InputError
from ..._model.plan import Plan
from ..._model.problem import Problem
from ..._report.schedule import BREAK, END, RELOAD, START
from ..json.journeys import restore
from ..routes import Routes
from ..table.cells import Cell, CellError, IdIndex, quoted, text_of
from ..text.decoding import FilePath
from .entries import Entry, read_entries
from .former_ids import with_todays_ids
from .vehicles import vehicle_labels, vehicle_types

UNSERVED, SKIPPED = "unserved", "skipped"

_CODE_PAGES = ("cp1252", "gb18030", "cp1250", "cp1251", "big5", "cp932", "cp850", "mac_roman")
_CLOCK = re.compile(r"(?:(\d{4}-\d\d-\d\d) )?(\d\d?):(\d\d)(?::00)?([+-]\d{1,4})?", re.ASCII)
_DAY = 24 * 60

_Stops = dict[int, int | None]  # a route's nodes by row; None is a reload that names no depot


def read_sheet(problem: Problem, path: FilePath, encoding: str | None = None) -> Plan:
    """Price the routes of a sheet. Only each row's route, vehicle, id and position count."""
    guesses: list[str] = []
    entries = read_entries(path, encoding, guesses)
    if guesses:
        # The ids are known, so a wrongly guessed code page shows, and another can be tried.
        index = IdIndex([*map(str, problem.ids)]), IdIndex(vehicle_labels(problem))
        for code_page in _CODE_PAGES:
            if not (strangers := _strangers(entries, *index)):
                break
            with contextlib.suppress(InputError):
                other = read_entries(path, code_page, [])
                entries = other if _strangers(other, *index) < strangers else entries
    return _plan(problem, with_todays_ids(problem, entries))


def _strangers(entries: list[Entry], ids: IdIndex, vehicles: IdIndex) -> int:
    """How many ids and vehicles are unknown, of those that a code page could have changed."""
    count = 0
    for entry in entries:
        for index, cell in ((ids, entry.id), (vehicles, entry.vehicle)):
            with contextlib.suppress(CellError):
                count += not str(cell).isascii() and index.find(cell) is None
    return count


def _plan(problem: Problem, entries: list[Entry]) -> Plan:
    names = _route_names(entries)
    found = Routes(problem)
    found.settings = _settings(entries)
    for entry in entries:
        if memo := text_of(entry.journey):
            try:
                restore(found, memo)
            except InputError as error:
                entry.refuse("planned_journey", str(error))
    routes, cancelled = _stops(problem, entries, names)
    served = any(
        node not in (None, *problem.depots) for one in routes.values() for node in one.values()
    )
    if cancelled and not served and found.now is None:
        entry = entries[cancelled[0]]
        cause = f"{quoted(entry.id)} is not an id of this problem, nor is that of any other stop"
        entry.refuse("id", f"{cause}: are these sheets of other orders?")
    numbers = _numbers([*routes, *(names[row] for row in cancelled)])
    types = vehicle_types(problem, entries, routes)
    for (name, stops), known in zip(routes.items(), types, strict=True):
        kind, gone = (None, known) if isinstance(known, str) else (known, None)
        vehicle = problem.fleet[kind or 0]
        depot = (*vehicle.reload_depots, vehicle.start_depot or 0)[0]
        path = [depot if node is None else node for node in stops.values()]
        found.add(f"route {name}", path, kind, numbers[name], gone=gone)
        found.filed += (
            Slot(problem.ids[node], numbers[name], time)
            for row, node in stops.items()
            if node is not None
            and node not in problem.depots
            and (time := _time(problem, entries[row].time)) is not None
        )
    for row in cancelled:
        entry = entries[row]
        found.cancelled.append(text_of(entry.id))
        found.filed.append(Slot(text_of(entry.id), numbers[names[row]], _time(problem, entry.time)))
    return found.priced()


def _route_names(entries: list[Entry]) -> list[str]:
    """The route of each row.

    A row between the start and the end of a route belongs to it, unless its route cell was
    changed. So a planner may either move the row or type the new route.
    """
    names = [entry.route for entry in entries]
    marks = [row for row, entry in enumerate(entries) if entry.stop in (START, END)]
    blocks = list(zip(marks[::2], marks[1::2], strict=False))
    intact = len(marks) % 2 == 0 and all(
        (entries[first].stop, entries[last].stop, names[first]) == (START, END, names[last])
        for first, last in blocks
    )
    for first, last in blocks if intact else ():
        for row in range(first + 1, last):
            if names[row] in ("", entries[row].planned):
                names[row] = names[first]
    return names


def _stops(
    problem: Problem, entries: list[Entry], names: list[str]
) -> tuple[dict[str, _Stops], list[int]]:
    """Each route's stops, and the rows of the orders that the problem no longer has."""
    index, depots = IdIndex(map(str, problem.ids)), set(problem.depots)
    bases = {depot for vehicle in problem.fleet for depot in vehicle.reload_depots}
    routes: dict[str, _Stops] = {}
    seen: dict[int, int] = {}
    cancelled = []
    for row, (entry, name) in enumerate(zip(entries, names, strict=True)):
        if name in (UNSERVED, SKIPPED) or (entry.id == "" and entry.stop != RELOAD):
            continue
        node = _node(problem, index, entry)
        if node is None and entry.stop in (START, END, RELOAD) and text_of(entry.id):
            entry.refuse("id", f"{quoted(entry.id)} is not an id of this problem")
        if node is None and not text_of(entry.id) and entry.stop != RELOAD:
            continue
        reloads = entry.stop == RELOAD or (node in bases and entry.stop not in (START, END, BREAK))
        if node in depots and not reloads:
            continue
        if reloads and not bases:
            entry.refuse("stop", "this is a reload, but no vehicle has reload_depots")
        if not name:
            what = quoted(entry.id or RELOAD)
            entry.refuse("route", f"{what} has no route: give its number, or write {UNSERVED}")
        if node is None and not reloads:
            cancelled.append(row)
            continue
        if node is not None and node not in depots and seen.setdefault(node, row) != row:
            entry.refuse(
                "id", f"{quoted(entry.id)} is visited twice (see {entries[seen[node]].place})"
            )
        routes.setdefault(name, {})[row] = node
    return routes, cancelled


def _node(problem: Problem, index: IdIndex, entry: Entry) -> int | None:
    try:
        node = index.find(entry.id) if entry.id != "" else None
        return _find_garbled(problem, entry.id) if node is None else node
    except CellError as error:
        entry.refuse("id", str(error))


def _find_garbled(problem: Problem, cell: Cell) -> int | None:
    """An id saved in a code page that lacks some of its letters, which became question marks."""
    text = text_of(cell)
    found = [
        node
        for node, one in enumerate(map(str, problem.ids if "?" in text else ()))
        if len(one) == len(text)
        and all(a == b or (a == "?" and not b.isascii()) for a, b in zip(text, one, strict=True))
    ]
    if len(found) > 1:
        hint = "the ? suggests lost letters: save it as UTF-8 or .xlsx"
        raise CellError(f"{quoted(cell)} is not an id of this problem ({hint})")
    return found[0] if found else None


def _numbers(names: list[str]) -> dict[str, int]:
    """Each route's number: the one in its cell, or for any other name the first that is free."""
    typed = {name: int(name) for name in names if re.fullmatch("[1-9][0-9]{0,8}", name)}
    taken = set(typed.values())
    free = (number for number in itertools.count(1) if number not in taken)
    return {name: typed.get(name) or next(free) for name in dict.fromkeys(names)}


def _settings(entries: list[Entry]) -> dict[str, Any] | None:
    """The settings that the plan was made under, if the sheet still says."""
    for entry in entries:
        if entry.settings and entry.stop == START:
            with contextlib.suppress(ValueError, RecursionError):
                if isinstance(found := json.loads(text_of(entry.settings)), dict):
                    return found
    return None


def _time(problem: Problem, cell: Cell) -> float | None:
    """The time that a stop was given, if it is still as we write times. It only tells of shifts."""
    with contextlib.suppress(ValueError):
        if not problem.clock:
            time = float(text_of(cell).replace(",", "."))
            return time if math.isfinite(time) else None
        if match := _CLOCK.fullmatch(text_of(cell)):
            date, hours, minutes, days = match.groups()
            if date and problem.date:
                parse = datetime.date.fromisoformat
                days = (parse(date) - parse(problem.date)).days
            return float(int(days or 0) * _DAY + int(hours) * 60 + int(minutes))
    return None
