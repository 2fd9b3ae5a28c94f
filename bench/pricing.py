"""Price a plan with the tests' oracle, which is plain Python on the fields of a `Problem`.

Nothing here calls the search, the kernels or `evaluate`: a fault there cannot flatter a figure.
"""

from __future__ import annotations

import math
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

from oracle import Choice, Oracle

import swarmroute as sr

from .elsewhere import tour_fields


class Tour(NamedTuple):
    """A route as every solver hands it over: its nodes, with a depot only where it reloads.

    Our own routes also state their times: the window of each customer, the leg of each break, and
    the departure.
    """

    stops: Sequence[int]
    vehicle_type: int = 0
    windows: Sequence[int] = ()
    break_legs: Sequence[int] = ()
    departure: float | None = None


@dataclass(frozen=True)
class Price:
    """A plan is valid when it has no `faults`. Its `cost` is `inf` otherwise."""

    cost: float
    vehicles: int
    faults: tuple[str, ...]


def tours_of(plan: sr.Plan) -> list[Tour]:
    return [Tour(*tour_fields(route)) for route in plan.routes]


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
        route_cost, broken = _drive(oracle, tour)
        cost += route_cost
        faults += [f"route {number} breaks a limit: {kind}" for kind in sorted(broken)]
    return Price(math.inf if faults else cost, len(tours), tuple(faults))


def _drive(oracle: Oracle, tour: Tour) -> tuple[float, set[str]]:
    """A route's cost, and the kinds of limit that it breaks.

    The oracle tries every choice of windows and break legs, which only a short route allows. So
    where there is such a choice, a route that states its times is driven as it states.
    """
    vehicle = oracle.fleet[tour.vehicle_type]
    if tour.departure is None or not (oracle.problem.windows or vehicle.breaks):
        drive = oracle.route(tour.stops, tour.vehicle_type)
        return drive.cost, drive.broken
    legs = list(tour.break_legs)
    drive = oracle.drive(tour.stops, vehicle, Choice(tour.windows, legs), tour.departure)
    broken = drive.broken | oracle.timeless_faults(tour.stops, tour.vehicle_type)
    if oracle.lone_pickups(tour.stops):
        broken.add("pairing")
    delay = tour.departure - oracle.first_departure(tour.stops, vehicle)
    if delay < -1e-9 or (delay > 1e-9 and oracle.problem.departure == "fixed"):
        broken.add("departure")
    on_route = all(0 <= leg <= len(tour.stops) for leg in legs) and legs == sorted(legs)
    if not on_route or any(rest.always for rest in vehicle.breaks[len(legs) :]):
        broken.add("break")
    return drive.cost, broken
