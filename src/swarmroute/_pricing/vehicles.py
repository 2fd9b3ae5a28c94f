"""The vehicles as the kernels see them: the fleet's types, then those with their own start."""

from __future__ import annotations

import math
from collections import Counter
from typing import NamedTuple

from .._model.breaks import Break
from .._model.fleet import VehicleType
from .._model.fleet_checks import hours
from .._model.problem import Problem
from .situation import Position, Situation


class Shift(NamedTuple):
    """What is left of a vehicle's day. `used` is all zeros for one that has not left."""

    fleet_index: int
    vehicle: VehicleType
    available: int | None
    opens: float
    closes: float
    breaks: tuple[Break, ...]
    used: Position
    under_way: bool


def shift(problem: Problem, vehicle: VehicleType) -> tuple[float, float]:
    """When a vehicle may leave, and by when it must be done: its shift within the depots' hours."""
    return hours(vehicle, problem.ready, problem.due)


def shifts(problem: Problem, situation: Situation) -> list[Shift]:
    taken = Counter([*situation.withdrawn, *(start.vehicle_type for start in situation.starts)])
    result = []
    for index, vehicle in enumerate(problem.fleet):
        count = None if vehicle.count is None else max(vehicle.count - taken[index], 0)
        result.append(_at_depot(problem, index, count, situation.now))
    for start in situation.starts:
        index, where = start.vehicle_type, start.position
        vehicle = problem.fleet[index]
        if where is None:
            result.append(_at_depot(problem, index, 1, max(situation.now, start.not_before)))
        else:
            breaks, closes = tuple(vehicle.breaks[where.breaks :]), shift(problem, vehicle)[1]
            result.append(
                Shift(index, vehicle, 1, where.clock, closes, breaks, where, under_way=True)
            )
    return result


def _at_depot(problem: Problem, index: int, count: int | None, now: float) -> Shift:
    """A driver who starts late has no break that is over by then."""
    vehicle = problem.fleet[index]
    opens, closes = shift(problem, vehicle)
    over = now if now > opens else -math.inf
    passed = max(
        (index + 1 for index, one in enumerate(vehicle.breaks) if one.due < over), default=0
    )
    assert vehicle.start_depot is not None
    used = Position(vehicle.start_depot, opens, (0.0,) * len(vehicle.capacities), breaks=passed)
    breaks = tuple(vehicle.breaks[passed:])
    return Shift(index, vehicle, count, max(opens, now), closes, breaks, used, under_way=False)
