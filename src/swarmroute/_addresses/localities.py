"""Whether the towns and postcodes that an address names fit a spot on the map.

Many houses on the map have neither, so the houses around them and the nearest places stand in.
"""

from __future__ import annotations

import functools
import math
import re
from collections import defaultdict
from collections.abc import Iterable, Sequence
from typing import NamedTuple

import numpy as np

from .._model.checks import Floats
from .index import DISTRICTS, TOWNS, Index, metres, rows_by
from .words import name_keys, split, texts

Cell = tuple[int, int]

CELL = 0.005  # degrees of latitude, about 550 m
WRONG, UNKNOWN, NEAR, OWN = -1, 0, 1, 2


class Spot(NamedTuple):
    """A house, or with no texts but its street's a point on that street."""

    lat: float
    lon: float
    street: int
    number: int = 0
    postcode: int = 0
    town: int = 0
    district: int = 0


class Mention(NamedTuple):
    """A town or a postcode in an address, as the map's texts that it may stand for."""

    text: str
    ids: frozenset[int]
    is_postcode: bool


class Localities:
    def __init__(self, index: Index, text: list[str], aliases: dict[int, list[int]]) -> None:
        self._index, self._text = index, text
        points = index.house_points if len(index.houses) else index.corners
        latitude = float(np.median(points[:, 0])) if len(points) else 0.0
        self._step = CELL, CELL / max(math.cos(math.radians(latitude)), 0.05)
        self._postcodes, self._towns, self._districts = map(rows_by, index.houses.T[2:])
        self._places = rows_by(index.places[:, 0])
        kinds = [text[kind] for kind in index.places[:, 1].tolist()]
        self._reach = np.array([(TOWNS | DISTRICTS)[kind] for kind in kinds], float)
        self._is_town = np.array([kind in TOWNS for kind in kinds], bool)
        self.postcodes: dict[str, set[int]] = defaultdict(set)
        for code in self._postcodes.keys() - {0}:
            for key in postcode_keys(texts(split(text[code]))):
                self.postcodes[key].add(code)
        self.names: dict[str, set[int]] = defaultdict(set)
        for name in {*self._towns, *self._districts, *self._places} - {0}:
            for spelling in (name, *aliases.get(name, ())):
                for key in name_keys(text[spelling]):
                    self.names[key] |= {name, *aliases.get(name, ())}
        self.regions = {key for name in index.regions.tolist() for key in name_keys(text[name])}
        self.countries = {text[code].upper() for code in index.countries.tolist()}
        self._tagged = functools.cache(self._cells_with)
        self.fit = functools.lru_cache(maxsize=2**17)(self._fit)
        self._nearest_town = functools.lru_cache(maxsize=2**16)(self._find_nearest_town)

    def cells(self, points: Floats) -> set[Cell]:
        return set(map(tuple, np.floor(points / self._step).astype(int).tolist()))

    def cell(self, spot: Spot) -> Cell:
        return math.floor(spot.lat / self._step[0]), math.floor(spot.lon / self._step[1])

    def _fit(self, mention: Mention, spot: Spot) -> int:
        if mention.is_postcode:
            if spot.postcode in mention.ids:
                return OWN
            if self._is_near(spot, "postcode", mention.ids):
                return NEAR
            return WRONG if mention.ids or self._is_near(spot, "postcode", None) else UNKNOWN
        if spot.town in mention.ids or spot.district in mention.ids:
            return OWN
        if not spot.district and self._is_near(spot, "district", mention.ids):
            return NEAR
        if not spot.town and self._is_near(spot, "town", mention.ids):
            return NEAR
        return NEAR if self._is_in_place(mention, spot) else WRONG

    def is_elsewhere(self, house: Spot, spot: Spot) -> bool:
        """Whether the spot lies in another town than the house."""
        if house.town and self._is_near(spot, "town", None):
            return not self._is_near(spot, "town", frozenset([house.town]))
        return self._nearest_town(house) != self._nearest_town(spot)

    def town_of(self, spot: Spot) -> str:
        """The spot's town, or else the nearest one."""
        if spot.town:
            return self._text[spot.town]
        if (place := self._nearest_town(spot)) is not None:
            return f"near {self._text[self._index.places[place, 0]]}"
        return ""

    def _is_in_place(self, mention: Mention, spot: Spot) -> bool:
        """A district or a village may lie within the town that its houses name."""
        has_town = spot.town or self._is_near(spot, "town", None)
        is_tagged = not mention.ids.isdisjoint(self._towns)
        for place in (row for name in mention.ids for row in self._places.get(name, ())):
            if metres(self._index.place_points[place], spot[:2]) > self._reach[place]:
                continue
            if not self._is_town[place]:
                return True
            if not (has_town and is_tagged) and self._nearest_town(spot) == place:
                return True
        return False

    def _find_nearest_town(self, spot: Spot) -> int | None:
        """The larger a town, the further it reaches."""
        shares = metres(self._index.place_points, spot[:2]) / self._reach
        shares[~self._is_town] = np.inf
        return int(shares.argmin()) if (shares <= 1).any() else None

    def _is_near(self, spot: Spot, field: str, ids: frozenset[int] | None) -> bool:
        return self.cell(spot) in self._tagged(field, ids)

    def _cells_with(self, field: str, ids: frozenset[int] | None) -> set[Cell]:
        """The cells in or beside which a house has one of these values, or with None any."""
        rows = {"postcode": self._postcodes, "town": self._towns, "district": self._districts}[
            field
        ]
        chosen = [rows[one] for one in (rows if ids is None else ids) if one and one in rows]
        if not chosen:
            return set()
        return around(self.cells(self._index.house_points[np.concatenate(chosen)]), 1)


def around(cells: Iterable[Cell], reach: int) -> set[Cell]:
    steps = range(-reach, reach + 1)
    return {(row + up, column + right) for row, column in cells for up in steps for right in steps}


def postcode_keys(words: Sequence[str]) -> list[str]:
    """The whole, and the area of 1012 AB or of 12345-6789. Spreadsheets drop leading zeros."""
    whole = re.sub(r"[-/]", "", "".join(words))
    area = re.fullmatch(r"(\d{4})[a-z]{2}|(\d{5})-\d{4}", "".join(words))
    return [key.lstrip("0") for key in (whole, *(area.groups() if area else ())) if key]
