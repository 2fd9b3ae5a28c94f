"""Plans as the search passes them around: plain values that pickle."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from typing import Any, NamedTuple, Protocol

import numpy as np

from .._model.plan import Plan, Route
from .._pricing.arrays import Ints
from .._pricing.routes import TypedRoute, unpriced

Row = tuple[int, tuple[int, ...], int | None]  # a route's vehicle type, path and number


class Candidate(Protocol):
    """What the loop needs to know of a plan."""

    @property
    def cost(self) -> float: ...
    @property
    def missing(self) -> int: ...
    @property
    def valid(self) -> bool: ...


class Solution(NamedTuple):
    """Routes that break no limit. In `tour`, each is -1 - its vehicle type, then its stops.

    `missing` is the worth of the required customers that are left out: 1 each, without priorities.
    """

    tour: Ints
    cost: float
    missing: int
    vehicles: int

    @property
    def valid(self) -> bool:
        return True

    def routes(self) -> list[TypedRoute]:
        pieces = np.split(self.tour, np.flatnonzero(self.tour < 0))[1:]
        return [(-1 - int(piece[0]), piece[1:]) for piece in pieces]


class Stored(list[Route]):
    """The routes of a pickled solver. `before` is the plan that its run began with."""

    before: Plan | None = None

    @classmethod
    def of(cls, rows: Sequence[Any]) -> Stored:
        """From `Row`s, or from a tour, as pickles before version 3 have it."""
        if rows and not isinstance(rows[0], tuple):
            routes = Solution(np.array(rows, np.intc), 0.0, 0, 0).routes()
            rows = [(vehicle_type, stops.tolist(), None) for vehicle_type, stops in routes]
        return cls(unpriced(path, vehicle_type, number) for vehicle_type, path, number in rows)


def tour_of(routes: Iterable[TypedRoute]) -> Ints:
    pieces = [piece for vehicle_type, stops in routes for piece in ([-1 - vehicle_type], stops)]
    return np.concatenate([[], *pieces]).astype(np.intc)


def better(one: Candidate, other: Candidate) -> bool:
    """Serving more customers comes before any cost. Rounding noise is no improvement."""
    if one.missing != other.missing:
        return one.missing < other.missing
    return one.cost < other.cost - 1e-11 * abs(other.cost)


def rank(candidate: Candidate) -> tuple[int, float]:
    return candidate.missing, candidate.cost
