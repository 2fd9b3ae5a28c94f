"""The rules of a working day as arrays: who may serve whom, breaks, reloads and set-ups."""

from __future__ import annotations

import dataclasses
import math
from collections.abc import Callable, Sequence
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from .._kernels.model import PAUSE, TERMS
from .._model.fleet import VehicleType
from .._model.problem import Problem


class Homes(NamedTuple):
    """The routes of an older plan, and what it costs a customer to leave its own.

    The kernels see each as a type of one vehicle, after the fleet's types.
    """

    types: Sequence[int]
    routes: Sequence[Sequence[int]]
    cost: float

    def fleet(self, fleet: Sequence[VehicleType]) -> list[VehicleType]:
        others = [
            one if one.count is None else _counted(one, one.count - self.types.count(index))
            for index, one in enumerate(fleet)
        ]
        return [*others, *(_counted(fleet[index], 1) for index in self.types)]


NO_HOMES = Homes((), (), 0.0)


class DayData:
    """`in_use` says that some rule needs more than the kernels' plain arithmetic."""

    def __init__(
        self,
        problem: Problem,
        fleet: Sequence[VehicleType],
        homes: Homes,
        origin: float,
        tolerance: Callable[[float], float],
    ) -> None:
        self.depots = problem.depots if any(vehicle.reload_depots for vehicle in fleet) else ()
        self.reloads = np.array([[d in v.reload_depots for d in self.depots] for v in fleet], bool)
        self.terms = terms = np.zeros(problem.size + len(fleet) + len(self.depots), TERMS)
        terms["release"], terms["home"], terms["window_count"] = -math.inf, -1, 1
        own = terms[: problem.size]
        own["setup"], own["release"] = problem.setup, problem.release - origin
        if problem.windows is not None:
            own["window_count"] = [len(windows) for windows in problem.windows]
            own["first_window"] = np.cumsum(own["window_count"]) - own["window_count"]
        for home, stops in enumerate(homes.routes, len(problem.fleet)):
            terms["home"][list(stops)] = home
        terms["home"][problem.size :] = -1
        own["kind"], self.barred = _access(problem, fleet)
        self.move_cost = homes.cost
        self.tolled = bool(self.barred.any() or homes.types)

        tables = [_pauses(vehicle, origin, tolerance) for vehicle in fleet]
        self.pauses = np.concatenate([table.ravel() for table in tables])
        self.first_pause = np.cumsum([0, *(table.size for table in tables)])
        self.released = bool((own["release"] > 0).any())
        self.choices = problem.windows is not None or any(vehicle.breaks for vehicle in fleet)
        self.overtime = any(v.overtime_cost and v.regular_duration < math.inf for v in fleet)
        self.in_use = bool(
            self.choices
            or self.depots
            or self.released
            or self.overtime
            or problem.setup.any()
            or any(v.travel_cost or v.service_cost or v.max_travel < math.inf for v in fleet)
        )


def _counted(vehicle: VehicleType, count: int) -> VehicleType:
    return dataclasses.replace(vehicle, count=max(count, 0))


def _access(problem: Problem, fleet: Sequence[VehicleType]) -> tuple[list[int], NDArray[np.bool_]]:
    """Each node's kind of needs, and for each kind the types that cannot meet them."""
    nothing = ((),) * problem.size
    kinds: dict[tuple[Sequence[str], Sequence[str]], int] = {((), ()): 0}
    needs = zip(problem.skills or nothing, problem.vehicles or nothing, strict=True)
    kind_of = [kinds.setdefault(need, len(kinds)) for need in needs]
    able = [(set(vehicle.skills), vehicle.name) for vehicle in fleet]
    barred = [
        [not has.issuperset(skills) or bool(names and name not in names) for has, name in able]
        for skills, names in kinds
    ]
    return kind_of, np.array(barred, bool)


def _pauses(
    vehicle: VehicleType, origin: float, tolerance: Callable[[float], float]
) -> NDArray[np.void]:
    """Entry [i, j] is the breaks from i up to j as one pause. Each follows the one before."""
    count = len(vehicle.breaks)
    table = np.zeros((count + 1, count + 1), PAUSE)
    starts = [-math.inf if one.always else one.ready - origin for one in vehicle.breaks]
    for first in range(count + 1):
        duration, ready, deadline, limit = 0.0, -math.inf, math.inf, math.inf
        table[first, first] = (0.0, ready, deadline, limit, min(starts[first:], default=math.inf))
        for last, one in enumerate(vehicle.breaks[first:], first + 1):
            due = one.due - origin
            latest = due + tolerance(due)
            deadline = min(deadline, latest - duration if ready <= latest else -math.inf)
            limit = min(limit, due - duration)
            duration, ready = duration + one.duration, max(ready, one.ready - origin) + one.duration
            table[first, last] = (duration, ready, deadline, limit, math.inf)
    return table
