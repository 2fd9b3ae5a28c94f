"""Price a plan with the tests' oracle, which is plain Python on the fields of a `Problem`.

Nothing here calls the search, the kernels or `evaluate`: a fault there cannot flatter a figure.
"""

from __future__ import annotations

import math
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

from oracle import Oracle

import swarmroute as sr


class Tour(NamedTuple):
    """A route as every solver hands it over: its nodes, with a depot only where it reloads."""

    stops: tuple[int, ...]
    vehicle_type: int = 0


@dataclass(frozen=True)
class Price:
    """A plan is valid when it has no `faults`. Its `cost` is `inf` otherwise."""

    cost: float
    vehicles: int
    faults: tuple[str, ...]


def tours_of(plan: sr.Plan) -> list[Tour]:
    return [Tour(tuple(route.path), route.vehicle_type) for route in plan.routes]


def price(problem: sr.Problem, tours: Sequence[Tour]) -> Price:
    oracle, tours = Oracle(problem), [tour for tour in tours if tour.stops]
    visits = Counter(node for tour in tours for node in tour.stops if node not in oracle.depots)
    if wrong := [n for n, times in visits.items() if times > 1 or not 0 <= n < problem.size]:
        return Price(math.inf, len(tours), (f"node {wrong[0]} is repeated, or is no customer",))

    unserved, cost = oracle.left_out(visits)
    faults = [f"{unserved} unserved"] if unserved else []
    for kind, used in Counter(tour.vehicle_type for tour in tours).items():
        count = problem.fleet[kind].count
        if count is not None and used > count:
            faults.append(f"{used} routes for {count} vehicles of type {kind}")
    for number, tour in enumerate(tours, 1):
        drive = oracle.route(*tour)
        cost += drive.cost
        faults += [f"route {number} breaks a limit: {kind}" for kind in sorted(drive.broken)]
    return Price(math.inf if faults else cost, len(tours), tuple(faults))
