"""The table of places: ids, depots, coordinates and loads."""

from __future__ import annotations

import re
from collections.abc import Sequence

import numpy as np

from ..._model.checks import Floats
from ..._model.errors import InputError
from ..._model.limits import MAX_MAGNITUDE, MAX_NODES
from .cells import Cell, CellError, plain, quoted, some
from .grid import Grid
from .names import PLACES, key
from .numerals import Numerals, is_number
from .table import Column, Table

_DEPOT_IDS = ("depot", "仓库", "配送中心", "车场")
_DEPOT_KINDS = (*_DEPOT_IDS, "warehouse", "hub")
_DEGREES = re.compile(r"([nsew]?) ?([^ °nsew]+) ?°? ?([nsew]?)")


class Places:
    """`order` lists the table's rows as the nodes of the problem: the depots, then the rest."""

    def __init__(self, grid: Grid, decimal: str | None, notes: list[str]) -> None:
        self._notes = notes
        self.table = table = Table(grid, PLACES, limit=MAX_NODES, notes=notes, decimal=decimal)
        if not any(column.meaning for column in table.columns):
            table.refuse_header(
                f"no column is known among {some(table.header.cells)}: the header needs names "
                "such as id, lat, lon, delivery, pickup, ready, due"
            )
        table.choose_columns()
        if not table.places:
            table.refuse_header("there are no places below the header")
        self._refuse_pickup_rows()
        self._drop_false_friends()
        ids = self._ids()
        self.units = self._units()
        depots = self._depots()
        self.depots = len(depots)
        self.order = depots + sorted(set(range(len(table.places))) - set(depots))
        self.ids = None if ids is None else [ids[row] for row in self.order]

    def _refuse_pickup_rows(self) -> None:
        """With one column of quantities, a row marked "pickup" would pass for a delivery."""
        column = self.table.get("kind")
        if column and self.table.all("delivery") and not self.table.all("pickup"):
            for row, cell in enumerate(column.cells):
                if (meaning := PLACES.meaning(cell)) and meaning.field == "pickup":
                    cause = f"{quoted(cell)} rows need their load in a column named pickup"
                    self.table.refuse(row, column, cause)

    def _drop_false_friends(self) -> None:
        """A column with a loose name, such as "type" or "to", counts only if its cells fit."""
        for column in self.table.columns:
            if column.meaning is None or not column.meaning.loose:
                continue
            texts = column.texts
            if column.meaning.field == "id":
                fits = all(texts) and len(set(texts)) == len(texts)
                if not fits:
                    self._notes.append(
                        f"Column {quoted(column.header)} has blanks or repeats, so it is not the "
                        "id: places are numbered from 0, depots first."
                    )
            elif column.meaning.field == "kind":
                fits = any(key(text) in _DEPOT_KINDS for text in texts)
            else:
                filled = list(filter(None, texts))
                fits = 2 * sum(text[0].isdigit() or "午" in text for text in filled) > len(filled)
            if not fits:
                column.meaning = None

    def _ids(self) -> list[str] | None:
        column = self.table.get("id")
        if column is None:
            return None
        ids, first = column.texts, dict[str, int]()
        for row, one in enumerate(ids):
            if not one:
                self.table.refuse(row, column, "the id is missing")
            if first.setdefault(one, row) != row:
                cause = f"{quoted(one)} is repeated (see {self.table.places[first[one]]})"
                self.table.refuse(row, column, cause)
        return ids

    def _units(self) -> list[str]:
        """With "delivery (kg)" and a plain "pickup", both are in kg."""
        units = self.table.units()
        columns = [*self.table.all("delivery").values(), *self.table.all("pickup").values()]
        if len(columns) == len(units) == 2 and "" in units and len(self.table.all("pickup")) == 1:
            units.remove("")
            for column in columns:
                column.meaning = column.meaning and column.meaning._replace(unit=units[0])
        return units

    def _depots(self) -> list[int]:
        table = self.table
        blank = [""] * len(table.places)
        kind, ids = table.get("kind"), table.get("id")
        kinds = list(map(key, kind.cells)) if kind else blank
        names = list(map(key, ids.cells)) if ids else blank
        for row, word in enumerate(kinds):
            if word != "depot" and sorted(word.removesuffix("s")) == sorted("depot"):
                table.refuse(row, kind, f"{word!r} looks like a misspelling of 'depot'")
        depots = [
            row
            for row, (word, name) in enumerate(zip(kinds, names, strict=True))
            if word in _DEPOT_KINDS or (name in _DEPOT_IDS and word != "customer")
        ]
        for row in depots or [0]:
            if column := self._load_at(row):
                if not depots:
                    cause = (
                        "no row is the depot, and the first has a load: add a row whose id or "
                        "kind is 'depot'"
                    )
                    table.refuse(row, column, cause)
                self._notes.append(f"The depot's load in {table.places[row]} is not used.")
        if not depots:
            self._notes.append(f"The first place, in {table.places[0]}, is taken as the depot.")
        return depots or [0]

    def _load_at(self, row: int) -> Column | None:
        for column in (*self.table.all("delivery").values(), *self.table.all("pickup").values()):
            if is_number(column.cells[row]) and Numerals().read(column.cells[row], small=True):
                return column
        return None

    def coordinates(self, *, required: bool) -> tuple[Floats | None, bool]:
        """The coordinates, and whether they are latitude and longitude."""
        table = self.table
        for pair in (("lat", "lon"), ("x", "y")):
            first, second = map(table.get, pair)
            if first and second:
                break
        else:
            if required:
                table.refuse_header(
                    "places need the columns lat and lon, or x and y, or else --matrix; the "
                    f"header has {', '.join(quoted(column.header) for column in table.columns)}"
                )
            first = second = None
        for field in ("lat", "lon", "x", "y"):
            if (column := table.get(field)) and column not in (first, second):
                column.meaning = None
        if first is None or second is None:
            return None, False
        geographic, axes = pair[0] == "lat", []
        for column, limit in ((first, 90), (second, 180)):
            values = table.read(column, _degrees) if geographic else table.numbers(column)
            for row, value in enumerate(values):
                if value is None:
                    table.refuse(row, column, "the cell is empty, and every place needs a position")
                if abs(value) > MAX_MAGNITUDE:
                    table.refuse(row, column, f"{value:g} is too large")
                if geographic and abs(value) > limit:
                    word = "latitude" if column is first else "longitude"
                    cause = f"{word} {value:.12g} is not between -{limit} and {limit}"
                    table.refuse(row, column, cause)
            axes.append(self.by_node(values, 0.0))
        return np.column_stack(axes), geographic

    def by_node(self, values: Sequence[float | None], default: float) -> Floats:
        return np.array([default if values[row] is None else values[row] for row in self.order])

    def loads(self, field: str) -> Floats | None:
        columns = self.table.all(field)
        if not columns:
            return None
        loads = np.zeros((len(self.order), len(self.units)))
        for unit, column in columns.items():
            values = self.table.numbers(column)
            for row, value in enumerate(values):
                if value is not None and not 0 <= value < np.inf:
                    fault = "negative" if value < 0 else "too large"
                    self.table.refuse(row, column, f"{value:g} is {fault}")
            loads[:, self.units.index(unit)] = self.by_node(values, 0.0)
        return loads

    def extra(self) -> dict[str, list[str]]:
        """The columns that ride along, under names made unique."""
        extra: dict[str, list[str]] = {}
        for column in self.table.unused():
            name, texts = column.header, column.texts
            while name in extra:
                name += " (2)"
            extra[name] = [texts[row] for row in self.order]
        return extra

    def place_error(self, error: InputError) -> None:
        """Raise an error of `Problem` again with its row and column, if it has them."""
        if error.node is not None and error.field not in ("distance", "duration"):
            columns = self.table.all(error.field or "").values()
            self.table.refuse(self.order[error.node], next(iter(columns), None), error.cause)


def _degrees(cell: Cell) -> float:
    """52.37, 52.37° or 52.37 N."""
    match = _DEGREES.fullmatch(plain(cell))
    if is_number(cell) or match is None or not is_number(match[2]):
        return Numerals().read(cell, small=True)
    value, side = Numerals().read(match[2], small=True), match[1] + match[3]
    if len(side) > 1 or (side and value < 0):
        raise CellError(f"{quoted(cell)} is not a number of degrees")
    return -value if side in ("s", "w") else value
