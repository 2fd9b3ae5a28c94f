"""Reading drivers' sheets back, after a planner has edited them."""

from __future__ import annotations

import contextlib
from typing import NamedTuple

from ..._model.errors import InputError
from ..._model.limits import MAX_NODES
from ..._model.plan import Plan
from ..._model.problem import Problem
from ..._pricing.evaluate import evaluate
from ..table.cells import Cell, CellError, IdIndex, plain, quoted, some, text_of
from ..table.names import SHEET
from ..table.sources import open_grids
from ..table.table import Table, header_score
from ..text.decoding import FilePath

START, END = "start", "end"
UNSERVED, SKIPPED = "unserved", "skipped"

_CODE_PAGES = ("cp1252", "gb18030", "cp1250", "cp1251", "big5", "cp932", "cp850", "mac_roman")


class _Entry(NamedTuple):
    """The cells of a row that matter. `route`, `stop` and `planned` are made plain."""

    route: str
    stop: str
    planned: str
    id: Cell
    vehicle: Cell


def vehicle_labels(problem: Problem) -> list[str]:
    """A different label for each vehicle type: its name, if that will do."""
    names = [text_of(vehicle.name) or f"type {at}" for at, vehicle in enumerate(problem.fleet, 1)]
    if len(set(names)) == len(names):
        return names
    return [f"{name} ({at})" for at, name in enumerate(names, start=1)]


def read_sheet(problem: Problem, path: FilePath, encoding: str | None = None) -> Plan:
    """Price the routes of a sheet. Only each row's route, vehicle, id and position count."""
    guesses: list[str] = []
    try:
        return _read(problem, path, encoding, guesses)
    except InputError:
        # The ids are known, so a wrongly guessed code page shows, and another can be tried.
        for code_page in _CODE_PAGES if guesses else ():
            with contextlib.suppress(InputError):
                return _read(problem, path, code_page, [])
        raise


def _read(problem: Problem, path: FilePath, encoding: str | None, guesses: list[str]) -> Plan:
    grids = open_grids(path, encoding, guesses, SHEET.score).values()
    grid = max(grids, key=lambda one: header_score(one, SHEET))
    table = Table(grid, SHEET, limit=3 * MAX_NODES, notes=[])
    if not (table.get("route") and table.get("id")):
        table.refuse_header("a drivers' sheet needs the columns route and id")
    entries = _entries(table)
    names = _route_names(entries)
    routes = _stops(problem, table, entries, names)
    types = _vehicle_types(problem, table, entries, routes)
    return evaluate(problem, [list(stops.values()) for stops in routes.values()], types)


def _entries(table: Table) -> list[_Entry]:
    def cells(field: str) -> list[Cell]:
        column = table.get(field)
        return column.cells if column else [""] * len(table.places)

    words = (map(_word, cells(field)) for field in ("route", "stop", "planned_route"))
    return list(map(_Entry, *words, cells("id"), cells("vehicle")))


def _word(cell: Cell) -> str:
    return plain(cell).removesuffix(".0").removesuffix(",0")


def _route_names(entries: list[_Entry]) -> list[str]:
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
    problem: Problem, table: Table, entries: list[_Entry], names: list[str]
) -> dict[str, dict[int, int]]:
    """For each route, its nodes by row."""
    index, column = IdIndex(map(str, problem.ids)), table.get("id")
    routes: dict[str, dict[int, int]] = {}
    seen: dict[int, int] = {}
    for row, (entry, name) in enumerate(zip(entries, names, strict=True)):
        if name in (UNSERVED, SKIPPED) or entry.id == "":
            continue
        try:
            node = index.find(entry.id)
            if node is None and text_of(entry.id):
                node = _find_garbled(problem, entry.id)
        except CellError as error:
            table.refuse(row, column, str(error))
        if node is None or node in problem.depots:
            continue
        if not name:
            cause = f"{quoted(entry.id)} has no route: give its number, or write {UNSERVED}"
            table.refuse(row, table.get("route"), cause)
        if seen.setdefault(node, row) != row:
            cause = f"{quoted(entry.id)} is visited twice (see {table.places[seen[node]]})"
            table.refuse(row, column, cause)
        routes.setdefault(name, {})[row] = node
    return routes


def _find_garbled(problem: Problem, cell: Cell) -> int:
    """An id saved in a code page that lacks some of its letters, which became question marks."""
    text = text_of(cell)
    found = [
        node
        for node, one in enumerate(map(str, problem.ids))
        if len(one) == len(text)
        and all(a == b or (a == "?" and not b.isascii()) for a, b in zip(text, one, strict=True))
    ]
    if len(found) != 1:
        hint = " (the ? suggests lost letters: save it as UTF-8 or .xlsx)" if found else ""
        raise CellError(f"{quoted(cell)} is not an id of this problem{hint}")
    return found[0]


def _vehicle_types(
    problem: Problem, table: Table, entries: list[_Entry], routes: dict[str, dict[int, int]]
) -> list[int] | None:
    """Each route's type: from its start row, or else from the stops that were not moved to it."""
    if len(problem.fleet) == 1 or not any(text_of(entry.vehicle) for entry in entries):
        return None
    labels, column = vehicle_labels(problem), table.get("vehicle")
    index = IdIndex(labels)
    starts = {entry.route: row for row, entry in enumerate(entries) if entry.stop == START}
    types = []
    for name, stops in routes.items():
        rows = [starts[name]] if name in starts else []
        rows += sorted(stops, key=lambda row: entries[row].planned != name)
        row = next((row for row in rows if text_of(entries[row].vehicle)), rows[0])
        try:
            found = index.find(entries[row].vehicle)
            if found is None:
                raise CellError(f"{quoted(entries[row].vehicle)} is not a vehicle type")
        except CellError as error:
            table.refuse(row, column, f"{error}: the fleet has {some(labels)}")
        types.append(found)
    return types
