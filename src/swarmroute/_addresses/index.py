"""A map's houses, streets and places, as arrays that can be cached."""

from __future__ import annotations

from array import array
from collections.abc import Iterable, Sequence
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from .._model.checks import Floats

Ints = NDArray[np.int32]
Point = tuple[float, float]

# How far, in metres, a kind of place lends its name to houses that name no town themselves.
TOWNS = {"city": 12_000, "town": 6_000, "village": 3_000}
DISTRICTS = {"borough": 4_000, "suburb": 2_500, "quarter": 1_500, "neighbourhood": 1_000}
DISTRICTS["hamlet"] = 1_000


class Index(NamedTuple):
    """A text is stored as its position in `text`, where 0 is the empty one."""

    text: NDArray[np.uint8]  # UTF-8, with a zero byte between two texts
    houses: Ints  # street, number, postcode, town, district
    house_points: Floats
    ways: Ints  # name, whether it is a main road, where its corners end
    corners: Floats
    places: Ints  # name, kind
    place_points: Floats
    aliases: Ints  # a name, and another name of the same street or place
    regions: Ints  # the names of states and provinces
    countries: Ints  # their codes

    def texts(self) -> list[str]:
        return self.text.tobytes().decode().split("\0")

    def line(self, way: int) -> Floats:
        return self.corners[self.ways[way - 1, 2] if way else 0 : self.ways[way, 2]]


class Builder:
    def __init__(self) -> None:
        self._texts = {"": 0}
        self._houses, self._ways, self._places = array("i"), array("i"), array("i")
        self._house_points, self._corners, self._place_points = array("d"), array("d"), array("d")
        self._aliases: set[tuple[int, int]] = set()
        self._regions: set[int] = set()
        self._countries: set[int] = set()

    def house(
        self, point: Point, street: str, number: str, postcode: str, town: str, district: str = ""
    ) -> None:
        town = town if any(map(str.isalpha, town)) else ""
        self._houses.extend(map(self._id, (street, number, postcode, town, district)))
        self._house_points.extend(point)

    def way(self, line: Sequence[Point], name: str, major: bool = False) -> None:
        for point in line:
            self._corners.extend(point)
        self._ways.extend((self._id(name), major, len(self._corners) // 2))

    def place(self, point: Point, name: str, kind: str) -> None:
        self._places.extend((self._id(name), self._id(kind)))
        self._place_points.extend(point)

    def aliases(self, name: str, others: Iterable[str]) -> None:
        self._aliases.update((self._id(name), self._id(one)) for one in others if one != name)

    def regions(self, names: Iterable[str]) -> None:
        self._regions.update(self._id(name) for name in names if name)

    def country(self, code: str) -> None:
        if len(code) == 2:
            self._countries.add(self._id(code))

    def _id(self, text: str) -> int:
        if not text.isprintable():
            text = "".join(c if c.isprintable() else " " for c in text)
        return self._texts.setdefault(text.strip()[:255], len(self._texts))

    def index(self) -> Index:
        def table(values: Any, width: int, dtype: type = np.int32) -> NDArray[Any]:
            return np.array(values, dtype).reshape(-1, width)

        return Index(
            np.frombuffer("\0".join(self._texts).encode(), np.uint8),
            *(table(self._houses, 5), table(self._house_points, 2, float)),
            *(table(self._ways, 3), table(self._corners, 2, float)),
            *(table(self._places, 2), table(self._place_points, 2, float)),
            table(sorted(self._aliases), 2),
            table(sorted(self._regions), 1).ravel(),
            table(sorted(self._countries), 1).ravel(),
        )


def metres(points: Floats, point: Sequence[float] | Floats) -> Floats:
    """From each of the points to one, exact enough within a town."""
    north, east = (points - point).T
    return np.asarray(np.hypot(north, east * np.cos(np.radians(point[0]))) * 111_195)


def rows_by(column: Ints) -> dict[int, NDArray[np.intp]]:
    """The rows that have each value."""
    order = np.argsort(column, kind="stable")
    values, starts = np.unique(column[order], return_index=True)
    return dict(zip(values.tolist(), np.split(order, starts[1:]), strict=False))
