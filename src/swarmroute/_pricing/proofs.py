"""Proofs that no route can serve a customer. A shipment is judged as a whole."""

from __future__ import annotations

import math

import numpy as np

from .._model.checks import Floats
from .._model.clock import show_number, show_time
from .arrays import ModelData
from .driven import Driven
from .vehicles import shift
from .violations import faults_of
from .ways import Ways
from .words import amount, refusals, type_name

Stops = tuple[int, ...]  # one customer, or a shipment's pickup and delivery

_TYPES_NAMED = 6


class Proofs:
    def __init__(self, data: ModelData) -> None:
        self.data, self.problem, self._ways = data, data.problem, Ways(data)
        self._shipments = {
            end: one for one in data.problem.shipments for end in (one.pickup, one.delivery)
        }

    def job(self, node: int) -> Stops:
        """The stops that are served together with a customer, in order."""
        one = self._shipments.get(node)
        return (node,) if one is None else (one.pickup, one.delivery)

    def why_not(self, node: int) -> str | None:
        """Why no vehicle type can serve it, if that can be proved."""
        if unskilled := self._missing_skills(self.job(node)):
            return unskilled
        faults = []
        for index in range(len(self.problem.fleet)):
            if (fault := self._fault(node, index)) is None:
                return None
            faults.append(fault)
        hint = "; --split would divide it" * self._divisible(node)
        if len(set(faults)) == 1:
            return (faults[0] if len(faults) == 1 else f"fits no vehicle type: {faults[0]}") + hint
        named = [f"{type_name(self.problem, index)}: {why}" for index, why in enumerate(faults)]
        more = f"; and {len(named) - _TYPES_NAMED} more" if len(named) > _TYPES_NAMED else ""
        return f"fits no vehicle type ({'; '.join(named[:_TYPES_NAMED])}{more}){hint}"

    def _missing_skills(self, stops: Stops) -> str | None:
        problem = self.problem
        if problem.skills is None:
            return None
        wanted = dict.fromkeys(skill for stop in stops for skill in problem.skills[stop])
        if any(wanted.keys() <= set(vehicle.skills) for vehicle in problem.fleet):
            return None
        held = {skill for vehicle in problem.fleet for skill in vehicle.skills}
        needed = [skill for skill in wanted if skill not in held]
        who, wish = "its shipment " * (len(stops) > 1), " and ".join(map(repr, needed or wanted))
        return f"{who}needs {wish}, which no vehicle has{'' if needed else ' together'}"

    def _divisible(self, node: int) -> bool:
        """Whether the vehicles that may serve it would hold parts of it, and none the whole."""
        problem, stops = self.problem, self.job(node)
        allowed = [
            index
            for index, vehicle in enumerate(problem.fleet)
            if vehicle.count != 0 and not any(refusals(problem, stop, index) for stop in stops)
        ]
        load = np.maximum(self.data.delivery[node], self.data.pickup[node])
        if len(stops) > 1:
            load = np.array(self._shipments[node].loads)
        sizes = self.data.capacities[allowed][:, load > 0]
        return bool((sizes < load[load > 0]).any(axis=1).all() and sizes.all(axis=1).any())

    def _fault(self, node: int, index: int) -> str | None:
        """What rules out one type: the customer itself, its other end, or the two together."""
        stops = self.job(node)
        fault: str | None = None
        for stop in sorted(stops, key=lambda stop: stop != node):
            fault = " and ".join(refusals(self.problem, stop, index).values())
            fault = fault or self._load_fault(stop, index) or self._travel_fault((stop,), index)
            if fault:
                end = "pickup" if stop == stops[0] else "delivery"
                return fault if stop == node else f"its {end} at {self.problem.ids[stop]}: {fault}"
        if len(stops) > 1:
            fault = self._shipment_fault(stops, index) or self._travel_fault(stops, index)
        return fault or self._day_fault(stops, index)

    def _load_fault(self, node: int, index: int) -> str | None:
        data, vehicle = self.data, self.problem.fleet[index]
        for word, loads in (("delivery", data.delivery), ("pickup", data.pickup)):
            if words := self._excess(loads[node], index):
                return f"{word} {words}"
        if vehicle.count == 0:
            return "there is no vehicle (count is 0)"
        return "max_stops is 0" if vehicle.max_stops == 0 else None

    def _shipment_fault(self, stops: Stops, index: int) -> str | None:
        data, (first, second) = self.data, stops
        load = np.array(self._shipments[first].loads)
        if words := self._excess(load, index):
            return f"shipment {words}"
        for loads in (
            data.delivery[first] + data.delivery[second],
            data.pickup[first] + load + data.delivery[second],
            data.pickup[first] + data.pickup[second],
        ):
            if words := self._excess(loads, index):
                return f"with the other goods of the shipment's two ends, a load of {words}"
        few = self.problem.fleet[index].max_stops == 1
        return "a shipment has two stops, and max_stops is 1" if few else None

    def _excess(self, loads: Floats, index: int) -> str | None:
        problem = self.problem
        for unit, load in enumerate(loads.tolist()):
            if load > self.data.capacities[index, unit]:
                capacity = amount(problem, problem.fleet[index].capacities[unit], unit)
                return f"{amount(problem, load, unit)} exceeds capacity {capacity}"
        return None

    def _travel_fault(self, stops: Stops, index: int) -> str | None:
        data, problem, vehicle = self.data, self.problem, self.problem.fleet[index]
        limits = data.vehicles[index]
        if limits["opens"] > limits["last_departure"]:
            closes = self._time(limits["last_departure"])
            return f"the depot closes at {closes}, before the shift starts"
        rides = self._ways.legs(index, stops, timed=True)
        if rides[0] == math.inf:
            return "no road leads to it from the depot"
        if rides[-1] == math.inf:
            return "no road leads from it back to the depot"
        if math.inf in rides:
            return "no road leads from its pickup to its delivery"
        release = float(data.clients["release"][list(stops)].max())
        elsewhere = any(depot != vehicle.start_depot for depot in vehicle.reload_depots)
        clock = max(limits["opens"] + rides[0], release + (0.0 if elsewhere else rides[0]))
        waits = clock > limits["opens"] + rides[0]
        held = f"its goods are released at {self._time(release)}: " if waits else ""
        service = problem.service_by_type.get(vehicle.name, problem.service)[list(stops)]
        whose = (
            ("its",) if len(stops) == 1 else ("the pickup's", "after the pickup, the delivery's")
        )
        for stop, its, work, ride in zip(stops, whose, service, rides[1:], strict=True):
            window = data.clients["window"][stop]
            if clock > window["deadline"]:
                earliest = f"the earliest possible arrival is {self._time(clock)}"
                return f"{held}{its} window closes at {self._time(window['limit'])}, and {earliest}"
            clock = max(clock, window["opens"]) + work + ride
        route = "a route to it" if len(stops) == 1 else "a route for its shipment"
        if clock > limits["closes"]:
            ends, closes = self._time(clock), show_time(problem, shift(problem, vehicle)[1])
            return f"{held}{route} ends at {ends} at the earliest, but the day ends at {closes}"
        busy = sum(rides) + service.sum()
        span = busy if data.flexible or data.released else clock - limits["opens"]
        if span > limits["longest"]:
            least, most = show_number(span), show_number(vehicle.max_duration)
            way = "; it could leave later with --departure flexible"
            way *= bool(busy <= limits["longest"])
            return f"{route} takes at least {least}, over max_duration {most}{way}"
        if limits["max_distance"] < math.inf:
            length = sum(self._ways.legs(index, stops, timed=False))
            if length > limits["max_distance"]:
                least, most = show_number(length), show_number(vehicle.max_distance)
                return f"{route} is at least {least} long, over max_distance {most}"
        return None

    def _time(self, time: float) -> str:
        return show_time(self.problem, time + self.data.origin)

    def _day_fault(self, stops: Stops, index: int) -> str | None:
        """What a route to them alone breaks, where no company could help."""
        data, problem, nodes = self.data, self.problem, list(stops)
        if not data.walked or self._other_goods_could_help(index):
            return None
        driven = Driven(data, index, np.array(stops, np.intc))
        for name in ("ride", "leg"):
            least = self._ways.legs(index, stops, timed=name == "ride")
            if (least < driven.rows[name] * (1 - 1e-9)).any():
                return None
        setup = problem.setup_by_type.get(driven.vehicle.name, problem.setup)
        if any(setup[stop] and self._shares_address(stop, index) for stop in stops):
            return None
        fault = next(faults_of(driven), None)
        rules = [
            rule
            for rule, used in (
                ("its breaks", driven.route.breaks),
                ("the set-up", setup[nodes].any()),
                ("the wait for its release", data.clients["release"][nodes].max() > 0),
                ("the wait for its next window", any(one.window for one in driven.route.visits)),
            )
            if used
        ]
        cause = f"with {' and '.join(rules)}, " if rules else ""
        route = "a route to it" if len(stops) == 1 else "a route for its shipment"
        return fault and f"{cause}even {route} alone {fault[2]}"

    def _other_goods_could_help(self, index: int) -> bool:
        """Whether a later release, or another trip, could make a route valid."""
        vehicle = self.problem.fleet[index]
        if vehicle.reload_depots:
            return self.data.released or any(rest.max_load for rest in vehicle.breaks)
        return self.data.released and not self.data.flexible and vehicle.max_duration < math.inf

    def _shares_address(self, node: int, index: int) -> bool:
        data = self.data
        lengths = data.networks[data.vehicles["profile"][index]].distance
        others = np.flatnonzero(np.arange(data.size) != node)
        if lengths is not None:
            return not lengths[others, node].all()
        assert data.points is not None
        rounded = self.problem.rounding != "none"
        return rounded or not (data.points[others] - data.points[node]).any(axis=1).all()
