"""Road matrices, matched to the places by id where they have ids."""

from __future__ import annotations

import contextlib
import itertools
import math
import os
from collections.abc import Iterator, Sequence
from typing import Any

import numpy as np

from ...._model.checks import Floats, floats
from ...._model.errors import InputError
from ...._model.limits import MAX_MATRIX_NODES, check_size
from ..cells import Cell, CellError, IdIndex, key, quoted, some, text_of
from ..cells.grid import Grid, Row, frame_grid, is_frame, is_numbered
from ..cells.sources import open_grids
from ..evidence.headers import ARCS
from ..evidence.numerals import Numerals, decimal_marks, is_number
from ..evidence.times import read_length
from ..evidence.words import KM_IN, MINUTES_IN
from .orders import Orders


def read_matrix(source: Any, field: str, orders: Orders, size: float | None) -> Floats:
    """The "distance" or "duration" matrix, in the order of the problem's nodes.

    `size` is its unit in km or minutes, if the user has stated that.
    """
    check_size(len(orders.stops), matrix=True)
    label = f"the {field} matrix"
    if is_frame(source):
        index = not is_numbered(source.index)
        header = index or not is_numbered(source.columns)
        grid = frame_grid(label, source, index=index, header=header)
    elif isinstance(source, str | os.PathLike):
        sheets = open_grids(source, orders.layout.flags.get("encoding"), orders.notes)
        named = (grid for name, grid in sheets.items() if _means(name, field))
        grid = next(named, next(iter(sheets.values())))
    else:
        values = floats(field, source)
        order = _written_order(label, values.shape, orders)
        return values[np.ix_(order, order)] * (size or 1.0)
    errors = []
    for ids in _ids(orders, {text_of(cell) for row in grid.head()[:3] for cell in row.cells}):
        try:
            return _Reader(grid, field, orders, ids, size).read()
        except InputError as error:
            errors.append(error)
    raise errors[-1]


def _ids(orders: Orders, labels: set[str]) -> Iterator[list[str]]:
    """What the matrix may call each node: its id, or the place that another column gives it."""
    stops = orders.stops
    yield [stop.id or str(node) for node, stop in enumerate(stops)]
    for column in orders.layout.orders.columns:
        texts = orders.by_node(list(map(text_of, column.cells)), "")
        texts = [text or stop.name or stop.id for text, stop in zip(texts, stops, strict=True)]
        named = {text for text in texts[len(orders.layout.depots) :] if not is_number(text)}
        if (column.copied or column.field == "id") and named & labels:
            yield texts


def _means(name: Cell, field: str) -> bool:
    meaning = ARCS.meaning(name) or ARCS.meaning(key(name).removesuffix("s"))
    return meaning is not None and meaning.field == field


def _written_order(label: str, shape: tuple[int, ...], orders: Orders) -> list[int]:
    """Each node's place in a matrix with no ids: added depots, and then the table's rows."""
    places = [
        (-1, node) if s.row is None else (s.row, -s.at_origin)
        for node, s in enumerate(orders.stops)
    ]
    order = {place: at for at, place in enumerate(sorted(set(places)))}
    if shape != (size := len(order), size):
        raise InputError(
            f"{label} has {' by '.join(map(str, shape)) or 'no'} figures and no ids, but the "
            f"table's {size} places (depots included) need {size} by {size}"
        )
    return [order[place] for place in places]


class _Reader:
    """Several orders may be at one place, so `ids` are the different ones among the nodes'."""

    def __init__(
        self, grid: Grid, field: str, orders: Orders, ids: list[str], unit: float | None
    ) -> None:
        self.grid, self.field, self.orders, self.unit = grid, field, orders, unit
        self.named, self.ids = ids, list(dict.fromkeys(ids))
        self.size, self.index = len(self.ids), IdIndex(self.ids)
        self.remark = ""
        top = next(self.rows(), None)
        if top is None:
            raise InputError(f"{grid.label} holds no matrix")
        self.top = top
        # The top row and the first column may hold ids, which prove nothing about numbers.
        inner = (row.cells[1:] for row in itertools.islice(self.rows(), 1, None))
        proven = next(filter(None, map(decimal_marks, inner)), set[str]())
        decimal = orders.layout.flags.get("decimal")
        self.numerals = Numerals(decimal, frozenset(proven), grid.delimiter)

    def read(self) -> Floats:
        values, how = self.arcs() if self.lists_arcs() else self.square()
        self.orders.notes.append(f"The {self.field} matrix is matched {how}.")
        if self.remark:
            self.orders.notes.append(f"In the {self.field} matrix, {self.remark}.")
        place = {name: at for at, name in enumerate(self.ids)}
        order = [place[name] for name in self.named]
        return values if len(order) == self.size else values[np.ix_(order, order)]

    def rows(self) -> Iterator[Row]:
        """The rows below any title, without the blank cells at their ends."""
        begun = self.size == 1
        for place, cells in self.grid.rows():
            last = next(at for at in reversed(range(len(cells))) if text_of(cells[at]))
            begun = begun or last > 0
            if begun:
                yield Row(place, cells[: last + 1])

    def figure(self, row: Row, at: int, *, diagonal: bool = False) -> float:
        cell = row.cells[at] if at < len(row.cells) else ""
        try:
            if diagonal and text_of(cell) in ("", "-"):
                return 0.0
            if not text_of(cell):
                raise CellError("the figure is missing (inf means that there is no road)")
            length = read_length(cell) if self.field == "duration" else None
            value = self.numerals.read(cell) * (self.unit or 1.0) if length is None else length
            self.remark = self.remark or self.numerals.remark(cell)
            if value < 0:
                raise CellError(f"{value:g} is negative")
        except CellError as error:
            raise InputError(f"{self.grid.label}, {row.place}, column {at + 1}: {error}") from None
        return value

    def figures(self, row: Row, columns: Sequence[int], diagonal: int) -> Floats:
        """The cells of a row, all at once where they are plain numbers."""
        marks = self.numerals.given or self.numerals.proven
        with contextlib.suppress(ValueError, IndexError, TypeError):
            cells: list[Any] = [row.cells[at] for at in columns]
            text = "|".join(cells)
            if "_" not in text and all(mark in marks for mark in ".," if mark in text):
                values = np.array(text.replace(",", ".").split("|"), dtype=np.float64)
                if len(marks) < 2 and len(values) == len(columns) and values.min() >= 0:
                    return values * (self.unit or 1.0)
        return np.array([self.figure(row, at, diagonal=at == diagonal) for at in columns])

    def square(self) -> tuple[Floats, str]:
        firsts, width = [], 0
        for row in self.rows():
            firsts.append(row.cells[0])
            width = max(width, len(row.cells))
            if max(len(firsts), width) > 4 * MAX_MATRIX_NODES:
                check_size(max(len(firsts), width), matrix=True)
        across, down = self._labels(firsts, width)
        left = int(down is not None)
        if across is None and down is None:
            columns = rows = _written_order(self.grid.label, (len(firsts), width), self.orders)
        else:
            columns = self._positions((down or []) if across is None else across, "column")
            rows = self._positions((across or []) if down is None else down, "row")
        nodes: dict[int, list[int]] = {}
        for node, position in enumerate(rows):
            nodes.setdefault(position, []).append(node)
        columns = [position + left for position in columns]
        values = np.full((len(rows), len(rows)), math.nan)
        for position, row in enumerate(itertools.islice(self.rows(), across is not None, None)):
            for node in nodes.get(position, ()):
                values[node] = self.figures(row, columns, columns[node])
        how = "by id" if across or down else "in the order of the table's rows, as it has no ids"
        return values, how

    def _labels(
        self, firsts: list[Cell], width: int
    ) -> tuple[list[Cell] | None, list[Cell] | None]:
        """The ids along the top and down the side, where there are any."""
        top, height = self.top.cells, len(firsts)
        corner_is_text = not is_number(top[0]) and read_length(top[0]) is None
        if height == width + 1 and len(top) == width and text_of(top[0]):
            return top, None
        if width == height + 1 and text_of(top[0]) and self._is_known(top[0]):
            return None, firsts
        if height == width == len(top) + 1 and all(map(self._is_known, top[:1] + firsts[1:2])):
            return top, firsts[1:]  # R leaves out the corner
        if height == width == self.size and text_of(top[0]) in ("", "-"):
            index = IdIndex(firsts[1:])
            if not all(self._is_known(cell) and index.find(cell) is not None for cell in top[1:]):
                return None, None  # a blank diagonal
        mirrored = list(map(text_of, top[1:])) == list(map(text_of, firsts[1:]))
        if corner_is_text or (mirrored and height != self.size and self._is_known(top[-1])):
            if width > len(top):
                raise InputError(
                    f"{self.grid.label}, {self.top.place}: this row has {len(top) - 1} id(s), but "
                    f"a row below has {width - 1} figures; ids go in the first row and column"
                )
            return top[1:], firsts[1:]
        return None, None

    def _is_known(self, cell: Cell) -> bool:
        try:
            return self.index.find(cell) is not None
        except CellError:
            return True

    def _positions(self, labels: list[Cell], line: str) -> list[int]:
        index = IdIndex(labels)
        try:
            found = [index.find(one) for one in self.ids]
        except CellError as error:
            raise InputError(f"{self.grid.label}: a {line} id is repeated: {error}") from None
        taken: dict[int, int] = {}
        for node, position in enumerate(found):
            if position is None or taken.setdefault(position, node) != node:
                place = self.orders.stops[self.named.index(self.ids[node])].place
                raise InputError(
                    f"{self.grid.label} has no {line} for {quoted(self.ids[node])} ({place} of "
                    f"the table); its ids are {some(labels) or 'missing'}"
                )
        return list(taken)

    def lists_arcs(self) -> bool:
        """By its header, or else by a first row of two places and a figure."""
        top, below = self.top.cells, next(itertools.islice(self.rows(), 1, None), self.top).cells
        named = None not in (self._column("from"), self._column("to"))
        texts = len(below) > 2 and not any(is_number(cell) for cell in below[:2])
        pair = texts and all(map(self._is_known, below[:2]))
        return len(top) < 20 and (named or pair) and not all(map(self._is_known, top[1:]))

    def _column(self, field: str) -> int | None:
        return next((at for at, cell in enumerate(self.top.cells) if _means(cell, field)), None)

    def arcs(self) -> tuple[Floats, str]:
        """A matrix as a list: from, to, distance, duration."""
        label, top, at = self.grid.label, self.top.cells, self._column(self.field)
        if at is None and (len(top) != 3 or ARCS.meaning(top[2])):
            raise InputError(f"{label}, {self.top.place}: there is no {self.field} column")
        at, ends = 2 if at is None else at, [self._column("from"), self._column("to")]
        sides = [0, 1] if None in ends else [one or 0 for one in ends]
        self.unit = self.unit or (KM_IN | MINUTES_IN).get(ARCS.unit(self.field, text_of(top[at])))
        values = np.full((self.size, self.size), math.nan)
        headed = not self._is_known(top[0]) or None not in ends
        for row in itertools.islice(self.rows(), headed, None):
            try:
                start, end = (
                    self.index.find(row.cells[i]) if i < len(row.cells) else None for i in sides
                )
                if start is None or end is None:
                    continue  # a place that has no order today
                value = self.figure(row, at, diagonal=start == end)
                if not math.isnan(values[start, end]) and values[start, end] != value:
                    raise CellError("this road is listed above with another figure")
            except CellError as error:
                raise InputError(f"{label}, {row.place}: {error}") from None
            values[start, end] = value
        one_way = np.isnan(np.triu(values + values.T, 1)).sum() == self.size * (self.size - 1) / 2
        values = np.fmin(values, values.T) if one_way else values
        np.fill_diagonal(values, 0.0)
        for start, end in np.argwhere(np.isnan(values))[:1]:
            raise InputError(
                f"{label} has no row from {quoted(self.ids[start])} to {quoted(self.ids[end])} "
                "(list each pair once, or all in both directions; inf means that there is no road)"
            )
        return values, "by id" + (", and each pair holds both ways" if one_way else "")
