"""Where the vehicles of a fleet table start, reload and end."""

from __future__ import annotations

import contextlib
from collections.abc import Callable, Sequence
from typing import Any

from .cells import Cell, CellError, IdIndex, key, quoted, some
from .column import Column, is_yes_or_no
from .points import read_degrees
from .positions import Point
from .rules import split_names
from .table import Table
from .words import means

OPEN_ENDS = ("open", "none", "无")


class Bases:
    """`points` are the positions that the table gives in place of depots' ids."""

    def __init__(self, table: Table) -> None:
        self.table = table
        self._starts, self._ends = (self._positions(end) for end in ("start", "end"))

    @property
    def points(self) -> list[Point]:
        return list(dict.fromkeys(filter(None, self._starts + self._ends)))

    def _positions(self, end: str) -> list[Point | None]:
        table = self.table
        lat, lon = table.get(f"{end}_lat"), table.get(f"{end}_lon")
        if not (lat and lon):
            for column in filter(None, (lat, lon)):
                column.set_aside()
            return [None] * len(table.places)
        pairs = zip(table.read(lat, read_degrees), table.read(lon, read_degrees), strict=True)
        return [None if a is None or b is None else (a, b) for a, b in pairs]

    def arguments(
        self, depots: Sequence[Cell], node_at: Callable[[Point], int], *, unnamed: bool
    ) -> list[dict[str, Any]]:
        """Each row's depot arguments. An `unnamed` depot goes by any one name."""
        table, index = self.table, IdIndex(depots)
        columns = list(filter(None, map(table.get, ("start_depot", "end_depot"))))
        names = {key(cell) for column in columns for cell in column.sample} - {*OPEN_ENDS, "start"}

        def find(cell: Cell) -> int | None:
            return 0 if unnamed and names == {key(cell)} else index.find(cell)

        def depot(cell: Cell) -> int:
            if (node := find(cell)) is None:
                raise CellError(f"{quoted(cell)} is not a depot: the depots are {some(depots)}")
            return node

        def end(cell: Cell) -> int | str:
            if index.find(cell) is None and key(cell) in (*OPEN_ENDS, "start"):
                return "start" if key(cell) == "start" else "open"
            return depot(cell)

        def reloads(cell: Cell) -> list[int] | bool:
            if index.find(cell) is None and is_yes_or_no(cell):
                return read_yes(cell)
            return list(map(depot, split_names(cell, lambda text: find(text) is not None)))

        for field, points in (("start_depot", self._starts), ("end_depot", self._ends)):
            if (one := table.get(field)) and (all(points) or _is_remark(one, find)):
                one.set_aside()
        readers = {"start_depot": depot, "end_depot": end, "reload_depots": reloads}
        cells: dict[str, list[Any]] = {
            field: table.read(one, convert)
            if (one := table.get(field))
            else [None] * len(self._starts)
            for field, convert in {**readers, "open": read_yes, "returns": read_yes}.items()
        }
        trips = table.get("max_trips") or table.get("reload_time")
        arguments = []
        for row, (first, final) in enumerate(zip(self._starts, self._ends, strict=True)):
            start = node_at(first) if first else cells["start_depot"][row]
            last = node_at(final) if final else cells["end_depot"][row]
            is_open = cells["open"][row] or cells["returns"][row] is False
            if is_open and last not in (None, "open"):
                table.refuse(row, table.get("end_depot"), "an open route has no end depot")
            home = "start" if last is None else last
            reload = cells["reload_depots"][row]
            if trips and not table.get("reload_depots"):
                reload = key(trips.cells[row]) not in ("", "1" if table.get("max_trips") else "")
            arguments.append(
                {
                    "start_depot": start,
                    "end_depot": None if is_open or last == "open" else home,
                    "reload_depots": [start or 0] if reload is True else reload or (),
                }
            )
        if len(depots) > 1 and any(one["start_depot"] is None for one in arguments):
            table.notes.append(f"Vehicle types with no depot start at {quoted(depots[0])}.")
        if trips and not table.get("reload_depots"):
            table.notes.append("Vehicles reload where they start: reload_depots can say otherwise.")
        return arguments


def _is_remark(column: Column, find: Callable[[Cell], int | None]) -> bool:
    """Whether a column that only may name depots has a single other name, such as a town's."""
    texts = set(map(key, column.sample))
    with contextlib.suppress(CellError):
        unknown = len(texts) == 1 and find(column.sample[0]) is None and not texts & {*OPEN_ENDS}
        return unknown and column.meaning is not None and column.meaning.worded
    return False


def read_yes(cell: Cell) -> bool:
    if not is_yes_or_no(cell) and key(cell) != "open":
        raise CellError(f"{quoted(cell)} is neither yes nor no")
    return not means(cell, "no")
