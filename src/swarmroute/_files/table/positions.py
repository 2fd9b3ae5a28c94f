"""Where places are, and whether those figures can be believed."""

from __future__ import annotations

import numpy as np

from ..._model.checks import Floats
from ..._model.limits import MAX_MAGNITUDE
from .cells import Cell, quoted, text_of
from .column import Column
from .names import Meaning
from .points import read_degrees, read_point
from .table import Table, column_flag
from .words import ideas_of, words_of

Point = tuple[float, float]

_KM_A_DEGREE = 111.2
_FAR_KM = 300.0
_PAIRS = (("lat", "lon"), ("x", "y"))


class Positions:
    """`axes` are the two columns of coordinates, if there are any. `origin` is where all orders
    start, if the table says that in every row."""

    def __init__(self, table: Table, *, required: bool) -> None:
        self.table = table
        self.origin: Point | None = None
        origin = _pair(table, "origin_lat", "origin_lon")
        pairs = [pair for fields in _PAIRS if (pair := _pair(table, *fields))]
        cell = table.get("position")
        paired = [cell, *(origin or ()), *(column for pair in pairs for column in pair)]
        if cell and (not pairs or _is_given([cell])):
            pairs = [self._split(cell)]
        if origin and not pairs:
            for column, field in zip(origin, _PAIRS[0], strict=True):
                column.meaning = Meaning(field, 1)
            pairs, origin = [origin], None
        pairs.sort(key=lambda pair: (not _is_given(pair), any(map(_is_worded, pair))))
        self.axes = pairs[0] if pairs else []
        self.geographic = any(axis is table.get("lat") for axis in self.axes)
        for field in ("lat", "lon", "x", "y", "position", "origin_lat", "origin_lon"):
            if (other := table.get(field)) and other not in self.axes:
                other.set_aside()
                if other not in paired:  # a lone x may be anything
                    other.spare = None
        if origin and self.geographic:
            self._take_origin(origin)
        if required and not self.axes:
            self._ask_for_positions()

    def _split(self, cell: Column) -> list[Column]:
        """Two columns in place of one that holds both numbers."""
        points = self.table.read(cell, read_point)
        named = [
            idea
            for word in words_of(cell.header)
            for idea in ("lat", "lon", "x", "y")
            if idea in word.ideas
        ]
        fields = ("x", "y") if {"x", "y"} <= set(named) else ("lat", "lon")
        wkt = any("point" in text_of(one).lower() for one in cell.sample)
        turned = named[:2] == [fields[1], fields[0]] and not wkt
        rank = cell.meaning.rank if cell.meaning and cell.meaning.given else 1
        axes = []
        for at, field in enumerate(fields):
            if other := self.table.get(field):
                other.set_aside()
            values: list[Cell] = [point[at != turned] if point else "" for point in points]
            axes.append(Column(cell.header, values, Meaning(field, rank)))
        place = self.table.columns.index(cell)
        self.table.columns[place : place + 1] = axes
        if not (named or wkt):
            self.table.notes.append(f"In {quoted(cell.header)}, the latitude is taken to be first.")
        return axes

    def _take_origin(self, origin: list[Column]) -> None:
        points = zip(*(self.table.read(column, read_degrees) for column in origin), strict=True)
        found = {(lat, lon) for lat, lon in points if lat is not None and lon is not None}
        if len(found) == 1:
            self.origin = found.pop()
        elif found:
            flags = " ".join(column_flag("text", column) for column in origin)
            self.table.ask(
                f"the orders start at different places, in {origin[0].shown}, but loads travel "
                f"only to and from a depot: to plan them all from there, give {flags}"
            )

    def _ask_for_positions(self) -> None:
        table = self.table
        headers = ", ".join(quoted(column.header) for column in table.columns)
        figures = [one for one in table.columns if any(value % 1 for value in one.figures)]
        if len(figures) < 2 and any("address" in ideas_of(one.header) for one in table.columns):
            how = (
                "Addresses are not looked up here. Get their positions from a geocoder (such as "
                "Nominatim, QGIS or your spreadsheet's add-on), and add them as lat and lon"
            )
        else:
            how = "Name two columns with --column lat=HEADER --column lon=HEADER, or x and y"
        table.ask(
            "places need the columns lat and lon, or x and y, or else --matrix; the header has "
            f"{headers}. {how}"
        )

    def read(self) -> Floats | None:
        """The coordinates of each row."""
        table, axes = self.table, []
        for column, word, limit in zip(
            self.axes, ("latitude", "longitude"), (90, 180), strict=False
        ):
            values = table.read(column, read_degrees) if self.geographic else table.numbers(column)
            for row, value in enumerate(values):
                if value is None:
                    table.refuse(row, column, "the cell is empty, and every place needs a position")
                if abs(value) > MAX_MAGNITUDE:
                    table.refuse(row, column, f"{value:g} is too large")
                if self.geographic and abs(value) > limit:
                    hint = ": are lat and lon swapped?" if abs(value) <= 180 else ""
                    cause = f"{word} {value:.12g} is not between -{limit} and {limit}{hint}"
                    table.refuse(row, column, cause)
            axes.append(np.array(values, dtype=float))
        return np.column_stack(axes) if axes else None

    def doubt_degrees(self, points: Floats, *, stop: bool) -> None:
        """Degrees in x and y make 50 km a matter of two minutes."""
        size = np.abs(points).max(axis=0)
        spread = float(np.ptp(points, axis=0).max())
        fine = np.mean(np.abs(points * 10 - np.round(points * 10)) > 1e-6)
        degrees = size.max() <= 180 and size.min() <= 90 and 0 < spread < min(size.max() / 3, 15)
        fractions = fine > 0.5 or (spread < 2 and np.mean(points % 1 != 0) > 0.5)
        if self.geographic or _is_given(self.axes) or not (degrees and fractions):
            return
        x, y = self.axes
        lat, lon = (x, y) if size[1] > 90 else (y, x)
        words = (
            f"{x.shown} and {y.shown} look like degrees, but are read as plain distances: give "
            f"{column_flag('lat', lat)} {column_flag('lon', lon)} (or the other way round), or "
            f"{column_flag('x', x)} {column_flag('y', y)} if they are not"
        )
        if stop:
            self.table.ask(words)
        else:
            self.table.notes.append(f"Columns {words}.")

    def strays(self, points: Floats) -> dict[int, tuple[float, str]]:
        """The rows that are far from the rest for a known reason: how many km, and that reason."""
        if not self.geographic or len(points) < 2:
            return {}
        centre = np.sort(points, axis=0)[len(points) // 2] if len(points) > 2 else points[0]
        km, turned = kilometres(points, centre), kilometres(points[:, ::-1], centre)
        usual = max(_FAR_KM, 10 * float(np.sort(km)[(len(km) - 1) // 2]))
        found = {}
        for row in np.flatnonzero(km > usual).tolist():
            flipped = min(kilometres(points[row] * [[-1, 1], [1, -1]], centre))
            if turned[row] < km[row] / 5:
                found[row] = km[row], "are lat and lon swapped?"
            elif not points[row].any():
                found[row] = km[row], "does 0, 0 stand for a position that was not found?"
            elif flipped < km[row] / 10 and km[row] > 3 * _FAR_KM:
                found[row] = km[row], "is a minus sign wrong?"
        return found

    @property
    def confirmed(self) -> bool:
        """Whether the user has named the columns, and so vouches for them."""
        return _is_given(self.axes)

    @property
    def way_to_confirm(self) -> str:
        lat, lon = self.axes
        flag = column_flag("position" if lat.header == lon.header else "lat", lat)
        return f" If it is right, give {flag}"


def kilometres(points: Floats, centre: Floats) -> Floats:
    """Roughly how far each (lat, lon) is from `centre`."""
    north = points[:, 0] - centre[0]
    east = (points[:, 1] - centre[1] + 180) % 360 - 180
    km: Floats = np.hypot(north, east * np.cos(np.radians((points[:, 0] + centre[0]) / 2)))
    return km * _KM_A_DEGREE


def _pair(table: Table, *fields: str) -> list[Column] | None:
    columns = [column for field in fields if (column := table.get(field))]
    return columns if len(columns) == len(fields) else None


def _is_given(columns: list[Column]) -> bool:
    return any(column.meaning and column.meaning.given for column in columns)


def _is_worded(column: Column) -> bool:
    return column.meaning is not None and column.meaning.worded
