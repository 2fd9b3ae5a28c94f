"""One route as the kernels drive it, turned into a `Route`."""

from __future__ import annotations

import math
from collections.abc import Iterator
from typing import Any

import numpy as np

from .._kernels.rules.timetable import timetable
from .._model.plan import Costs, Reload, Rest, Route, Visit
from .arrays import TOLERANCE, Ints, ModelData


class Driven:
    """A route with its schedule and loads. Its type and `nodes` are given in the kernels' numbers.

    For a vehicle on the road it is the remainder, from where that is. No other may be empty.
    """

    def __init__(
        self, data: ModelData, vehicle_type: int, nodes: Ints, number: int | None = None
    ) -> None:
        self.data, self.problem, self.nodes = data, data.problem, nodes
        self.vehicle_type, self.shift = vehicle_type, data.shifts[vehicle_type]
        if (own := vehicle_type - len(data.problem.fleet)) >= 0:
            self.vehicle_type = data.situation.starts[own].vehicle_type
        self.vehicle = self.shift.vehicle
        self.leaves, self.faults, self.rows, self.loads, self._costs = data.call(
            timetable, data.instance, vehicle_type, nodes
        )
        # What is left when everything is unloaded is rounding error.
        self.loads[self.loads < TOLERANCE * self.loads.max(axis=0)] = 0.0
        self.route = self._route(number)

    def _route(self, number: int | None) -> Route:
        data, vehicle, origin = self.data, self.vehicle, self.data.origin
        rows, loads = self.rows.tolist(), self.loads.tolist()
        visits: list[Visit] = []
        reloads: list[Reload] = []
        for node, row, load in zip(self.nodes.tolist(), rows, loads[1:], strict=False):
            leg, ride, arrival, start, departure, setup, *misses, _, window = row[:11]
            if node >= data.size:
                times = (arrival + origin, departure + origin)
                depot = int(data.source[node])
                reloads.append(Reload(len(visits), depot, *times, tuple(load), leg, ride))
                continue
            clock = (arrival + origin, _beyond(start, arrival), start + origin, departure + origin)
            label = self.problem.ids[node]
            figures: tuple[Any, ...] = (*clock, *misses, tuple(load), window, setup, leg, ride)
            visits.append(Visit(node, label, *figures))
        distance, end = sum(row[0] for row in rows), rows[-1][2]
        travel, span = sum(row[1] for row in rows) if end < math.inf else end, end - self.leaves
        assert vehicle.end_depot != "start"
        return Route(
            stops=tuple(visit.node for visit in visits),
            vehicle_type=self.vehicle_type,
            start_depot=self.shift.used.place,
            end_depot=vehicle.end_depot,
            departure=self.leaves + origin,
            end=end + origin,
            distance=distance,
            duration=span,
            start_loads=tuple(loads[0]),
            costs=Costs(**self._costs),
            visits=tuple(visits),
            reloads=tuple(reloads),
            breaks=tuple(self._rests()) if vehicle.breaks else (),
            travel=travel,
            number=number,
        )

    def _rests(self) -> Iterator[Rest]:
        """Each break at the end of its leg if its window allows, else at the start, else late."""
        origin, taken = self.data.origin, [0, *self.rows["breaks"].tolist()]
        for leg in np.flatnonzero(np.diff(taken)).tolist():
            customers = int((self.nodes[:leg] < self.data.size).sum())
            free = origin + float(self.rows["departure"][leg - 1] if leg else self.leaves)
            stretches = []
            for one in self.shift.breaks[taken[leg] : taken[leg + 1]]:
                ready, due = one.window_at(free - TOLERANCE * abs(free))
                stretches.append((one.duration, ready, due, free))
                free = max(free, ready) + one.duration
            rests, end = [], origin + float(self.rows["arrival"][leg])
            numbered = enumerate(stretches, self.shift.used.breaks + taken[leg])
            for index, (duration, ready, due, free) in reversed(list(numbered)):
                start = end - duration
                if start > due:
                    start = free if free >= ready else due
                end = start = max(start, free, ready)
                rests.append(Rest(index, customers, leg - customers, start, start + duration))
            yield from reversed(rests)


def _beyond(time: float, mark: float) -> float:
    """By how much `time` passes `mark`, if by more than rounding error."""
    return time - mark if time > mark + TOLERANCE * abs(mark) else 0.0
