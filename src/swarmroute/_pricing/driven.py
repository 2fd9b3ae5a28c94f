"""One route as the kernels drive it, turned into a `Route`."""

from __future__ import annotations

import math
from collections.abc import Iterator

import numpy as np

from .._kernels.rules.assess import timetable
from .._model.plan import Costs, Reload, Rest, Route, Visit
from .arrays import TOLERANCE, Ints, ModelData


class Driven:
    """A route that is not empty, with its schedule and loads. `nodes` are the kernels' numbers."""

    def __init__(
        self, data: ModelData, vehicle_type: int, nodes: Ints, number: int | None = None
    ) -> None:
        self.data, self.problem, self.nodes = data, data.problem, nodes
        self.vehicle_type = vehicle_type
        self.vehicle = data.problem.fleet[vehicle_type]
        self.leaves, self.faults, self.calls, self.loads = timetable(
            data.instance, vehicle_type, nodes
        )
        if "road" in self.faults:
            stranded = np.logical_or.accumulate(np.isinf(self.calls["leg"]))
            for name in ("arrival", "start", "departure"):
                self.calls[name][stranded] = math.inf
        # What is left when everything is unloaded is rounding error.
        self.loads[self.loads < TOLERANCE * self.loads.max(axis=0)] = 0.0
        self.route = self._route(number)

    def _route(self, number: int | None) -> Route:
        data, vehicle, origin = self.data, self.vehicle, self.data.origin
        rows, loads = self.calls.tolist(), self.loads.tolist()
        sites = data.sites[self.nodes]
        if len(data.windows):
            own = np.flatnonzero(self.nodes < data.size)
            first = data.day.terms["first_window"][self.nodes[own]]
            sites[own] = data.windows[first + self.calls["window"][own]]
        terms = sites[["ready", "due", "early_rate", "late_rate", "service"]].tolist()
        visits: list[Visit] = []
        reloads: list[Reload] = []
        early_cost = late_cost = work = 0.0
        for node, row, load, site in zip(self.nodes.tolist(), rows, loads[1:], terms, strict=False):
            _, _, arrival, start, departure, setup, _, window, _ = row
            if node >= data.size:
                times = (arrival + origin, departure + origin)
                reloads.append(Reload(len(visits), int(data.source[node]), *times, tuple(load)))
                continue
            ready, due, early_rate, late_rate, service = site
            earliness, lateness = _beyond(ready, arrival), _beyond(arrival, due)
            early, late = early_rate * earliness, _priced(late_rate, lateness)
            early_cost, late_cost, work = (
                early_cost + early,
                late_cost + late,
                work + service + setup,
            )
            clock = (arrival + origin, _beyond(start, arrival), start + origin, departure + origin)
            misses = (earliness, lateness, early + late)
            label = self.problem.ids[node]
            visits.append(Visit(node, label, *clock, *misses, tuple(load), window, setup))
        distance, end = sum(row[0] for row in rows), rows[-1][2]
        travel, span = sum(row[1] for row in rows) if end < math.inf else end, end - self.leaves
        hours = _priced(vehicle.duration_cost, span) + _priced(vehicle.travel_cost, travel)
        assert vehicle.start_depot is not None and vehicle.end_depot != "start"
        return Route(
            stops=tuple(visit.node for visit in visits),
            vehicle_type=self.vehicle_type,
            start_depot=vehicle.start_depot,
            end_depot=vehicle.end_depot,
            departure=self.leaves + origin,
            end=end + origin,
            distance=distance,
            duration=span,
            start_loads=tuple(loads[0]),
            costs=Costs(
                vehicles=vehicle.fixed_cost,
                distance=_priced(vehicle.distance_cost, distance),
                duration=hours + vehicle.service_cost * work,
                earliness=early_cost,
                lateness=late_cost,
                overtime=_priced(vehicle.overtime_cost, _beyond(span, vehicle.regular_duration)),
            ),
            visits=tuple(visits),
            reloads=tuple(reloads),
            breaks=tuple(self._rests()) if vehicle.breaks else (),
            travel=travel,
            number=number,
        )

    def _rests(self) -> Iterator[Rest]:
        """Each break at the end of its leg if its window allows, else at the start, else late."""
        origin, taken = self.data.origin, [0, *self.calls["breaks"].tolist()]
        for leg in np.flatnonzero(np.diff(taken)).tolist():
            customers = int((self.nodes[:leg] < self.data.size).sum())
            free = origin + float(self.calls["departure"][leg - 1] if leg else self.leaves)
            stretches = []
            for one in self.vehicle.breaks[taken[leg] : taken[leg + 1]]:
                stretches.append((one, free))
                free = max(free, one.ready) + one.duration
            rests, end = [], origin + float(self.calls["arrival"][leg])
            for index, (one, free) in reversed(list(enumerate(stretches, taken[leg]))):
                start = end - one.duration
                if start > one.due:
                    start = free if free >= one.ready else one.due
                end = start = max(start, free, one.ready)
                rests.append(Rest(index, customers, leg - customers, start, start + one.duration))
            yield from reversed(rests)


def _beyond(time: float, mark: float) -> float:
    """By how much `time` passes `mark`, if by more than rounding error."""
    return time - mark if time > mark + TOLERANCE * abs(mark) else 0.0


def _priced(rate: float, quantity: float) -> float:
    return rate * quantity if rate else 0.0
