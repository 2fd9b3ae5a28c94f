"""Looks streets and their houses up in an index."""

from __future__ import annotations

import functools
from collections import defaultdict
from collections.abc import Iterable
from typing import NamedTuple

import numpy as np

from . import numbers
from .extra import library
from .index import Index, rows_by
from .localities import CELL, Cell, Localities, Spot, around
from .matches import Candidate
from .words import name_keys

_LEAST_LIKENESS = 78  # of 100: a slip in five letters, or two in nine


class Street(NamedTuple):
    """All the streets of one name, wherever they are."""

    written: dict[str, list[Spot]]  # the houses, by number
    ranged: dict[str, list[Spot]]  # those whose range takes a number in
    points: dict[Cell, Spot]  # one in each cell that the street touches
    pieces: dict[Cell, Cell]  # the same for cells that hang together

    def houses(self, keys: Iterable[str]) -> list[Spot]:
        return [spot for key in keys for spot in self.written.get(key) or self.ranged.get(key, [])]


class Gazetteer:
    def __init__(self, index: Index) -> None:
        self._index, self.text = index, index.texts()
        self._houses, self._ways = rows_by(index.houses[:, 0]), rows_by(index.ways[:, 0])
        aliases = defaultdict(list)
        for name, other in index.aliases.tolist():
            aliases[name].append(other)
        self.localities = Localities(index, self.text, aliases)
        self._names: dict[str, set[int]] = defaultdict(set)
        for name in {*self._houses, *self._ways} - {0}:
            spellings = [name, *aliases.get(name, ())]
            for key in set().union(*(name_keys(self.text[one]) for one in spellings)):
                self._names[key].add(name)
        self._keys = sorted(self._names)
        self.street = functools.lru_cache(maxsize=4096)(self._street)

    def named(self, keys: Iterable[str]) -> frozenset[int]:
        return frozenset(name for key in keys for name in self._names.get(key, ()))

    def like(self, key: str) -> list[tuple[float, frozenset[int]]]:
        """Names that are spelled nearly so, with their likeness."""
        fuzz = library("rapidfuzz")
        found = fuzz.process.extract(
            key, self._keys, scorer=fuzz.fuzz.ratio, score_cutoff=_LEAST_LIKENESS, limit=4
        )
        return [(likeness, self.named([other])) for other, likeness, _ in found]

    def candidate(self, spot: Spot) -> Candidate:
        house = f"{self.text[spot.street]} {self.text[spot.number].partition(',')[0]}".strip()
        place = f"{self.text[spot.postcode]} {self.localities.town_of(spot)}".strip()
        label = ", ".join(filter(None, [house, place]))
        return Candidate(label, round(spot.lat, 6), round(spot.lon, 6))

    def _street(self, names: frozenset[int]) -> Street:
        index, street = self._index, Street({}, {}, {}, {})
        for name in sorted(names):
            for way in self._ways.get(name, ()):
                for lat, lon in _along(index.line(way).tolist()):
                    spot = Spot(lat, lon, name)
                    street.points.setdefault(self.localities.cell(spot), spot)
            for row in self._houses.get(name, ()):
                house = Spot(*index.house_points[row].tolist(), *index.houses[row].tolist())
                street.points.setdefault(self.localities.cell(house), house._replace(number=0))
                keys = numbers.mapped(self.text[house.number])
                for by_number, some in zip(street[:2], keys, strict=True):
                    for key in some:
                        by_number.setdefault(key, []).append(house)
        for first in street.points:
            reached = {first}
            while reached := {cell for cell in reached if cell not in street.pieces}:
                street.pieces.update(dict.fromkeys(reached, first))
                reached = {cell for cell in around(reached, 2) if cell in street.points}
        return street


def _along(line: list[list[float]]) -> Iterable[list[float]]:
    """The line's corners, with points between those that are far apart."""
    yield line[len(line) // 2]
    for start, end in zip(line, [*line[1:], line[-1]], strict=True):
        count = int(max(abs(end[0] - start[0]), abs(end[1] - start[1])) / CELL)
        yield from np.linspace(start, end, min(count, 100) + 2).tolist() if count else [start]
