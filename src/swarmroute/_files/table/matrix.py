"""Road matrices, matched to the places by id where they have ids."""

from __future__ import annotations

import contextlib
import itertools
import math
import os
from collections.abc import Iterator, Mapping, Sequence
from typing import Any

import numpy as np

from ..._model.checks import Floats, floats
from ..._model.errors import InputError
from ..._model.limits import MAX_MATRIX_NODES, check_size
from .cells import Cell, CellError, IdIndex, key, quoted, some, text_of
from .grid import Grid, Row, frame_grid, is_frame, is_numbered
from .names import ARCS
from .numerals import Numerals, decimal_marks, is_number
from .places import Places
from .sources import open_grids
from .times import read_length


def read_matrix(
    source: Any, field: str, places: Places, options: Mapping[str, Any], size: float | None
) -> Floats:
    """The "distance" or "duration" matrix, in the order of the problem's nodes.

    `size` is its unit in km or minutes, if the user has stated that.
    """
    check_size(len(places.order), matrix=True)
    notes = places.table.notes
    label = f"the {field} matrix"
    if is_frame(source):
        index = not is_numbered(source.index)
        grid = frame_grid(
            label, source, index=index, header=index or not is_numbered(source.columns)
        )
    elif isinstance(source, str | os.PathLike):
        sheets = open_grids(source, options.get("encoding"), notes)
        named = (grid for name, grid in sheets.items() if _means(name, field))
        grid = next(named, next(iter(sheets.values())))
    else:
        values = floats(field, source)
        _check_square(label, values.shape, places)
        return values[np.ix_(places.order, places.order)] * (size or 1.0)
    reader = _Reader(grid, field, places, options.get("decimal"), size)
    values = reader.arcs() if reader.lists_arcs() else reader.square()
    if reader.numerals.remark:
        notes.append(f"In {label}, {reader.numerals.remark}.")
    return values


def _means(name: Cell, field: str) -> bool:
    meaning = ARCS.meaning(name) or ARCS.meaning(key(name).removesuffix("s"))
    return meaning is not None and meaning.field == field


def _check_square(label: str, shape: tuple[int, ...], places: Places) -> None:
    size = len(places.order)
    if shape != (size, size):
        raise InputError(
            f"{label} has {' by '.join(map(str, shape)) or 'no'} figures and no ids, but the "
            f"table's {size} places (depots included) need {size} by {size}"
        )


class _Reader:
    def __init__(
        self, grid: Grid, field: str, places: Places, decimal: str | None, unit: float | None
    ) -> None:
        self.unit = unit
        self.grid, self.field, self.places = grid, field, places
        self.size = len(places.order)
        self.ids = places.ids or [str(node) for node in range(self.size)]
        self.index = IdIndex(self.ids)
        top = next(self.rows(), None)
        if top is None:
            raise InputError(f"{grid.label} holds no matrix")
        self.top = top
        # The top row and the first column may hold ids, which prove nothing about numbers.
        inner = (row.cells[1:] for row in itertools.islice(self.rows(), 1, None))
        proven = next(filter(None, map(decimal_marks, inner)), set[str]())
        self.numerals = Numerals(decimal, frozenset(proven), grid.delimiter)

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

    def square(self) -> Floats:
        firsts, width = [], 0
        for row in self.rows():
            firsts.append(row.cells[0])
            width = max(width, len(row.cells))
            if max(len(firsts), width) > 4 * MAX_MATRIX_NODES:
                check_size(max(len(firsts), width), matrix=True)
        across, down = self._labels(firsts, width)
        left = int(down is not None)
        if across is None and down is None:
            _check_square(self.grid.label, (len(firsts), width), self.places)
            columns = rows = self.places.order
        else:
            columns = self._positions((down or []) if across is None else across, "column")
            rows = self._positions((across or []) if down is None else down, "row")
        node_of = {position: node for node, position in enumerate(rows)}
        columns = [position + left for position in columns]
        values = np.full((self.size, self.size), math.nan)
        for position, row in enumerate(itertools.islice(self.rows(), across is not None, None)):
            if (node := node_of.get(position)) is not None:
                values[node] = self.figures(row, columns, columns[node])
        how = "by id" if across or down else "in the order of the table's rows, as it has no ids"
        self.places.table.notes.append(f"The {self.field} matrix is matched {how}.")
        return values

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
                place = self.places.table.places[self.places.order[node]]
                raise InputError(
                    f"{self.grid.label} has no {line} for {quoted(self.ids[node])} ({place} of "
                    f"the table); its ids are {some(labels) or 'missing'}"
                )
        return list(taken)

    def lists_arcs(self) -> bool:
        ends = self._column("from"), self._column("to")
        return (
            len(self.top.cells) < 20
            and None not in ends
            and not (
                all(map(self._is_known, self.top.cells[1:]))  # places named origin and destination
            )
        )

    def _column(self, field: str) -> int | None:
        return next((at for at, cell in enumerate(self.top.cells) if _means(cell, field)), None)

    def arcs(self) -> Floats:
        """A matrix as a list: from, to, distance, duration."""
        label, at = self.grid.label, self._column(self.field)
        if at is None:
            raise InputError(f"{label}, {self.top.place}: there is no {self.field} column")
        meaning = ARCS.meaning(self.top.cells[at])
        self.unit = self.unit or (meaning and meaning.scale)
        ends = [self._column("from") or 0, self._column("to") or 0]
        values = np.full((self.size, self.size), math.nan)
        for row in itertools.islice(self.rows(), 1, None):
            try:
                start, end = (
                    self.index.find(row.cells[i]) if i < len(row.cells) else None for i in ends
                )
                if start is None or end is None:
                    continue  # a place that has no order today
                value = self.figure(row, at, diagonal=start == end)
                if not math.isnan(values[start, end]) and values[start, end] != value:
                    raise CellError("this road is listed above with another figure")
            except CellError as error:
                raise InputError(f"{label}, {row.place}: {error}") from None
            values[start, end] = value
        np.fill_diagonal(values, 0.0)
        for start, end in np.argwhere(np.isnan(values))[:1]:
            raise InputError(
                f"{label} has no row from {quoted(self.ids[start])} to {quoted(self.ids[end])} "
                "(list both directions; inf means that there is no road)"
            )
        self.places.table.notes.append(f"The {self.field} matrix is matched by id.")
        return values
