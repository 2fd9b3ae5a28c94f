"""Why a customer is on no route: what is impossible, and what was only not found."""

from __future__ import annotations

import math
from collections.abc import Sequence
from functools import cached_property

import numpy as np

from .._kernels.rules.prices import solo_costs
from .._kernels.rules.reach import shortest
from .._model.checks import Floats
from .._model.clock import show_number, show_time
from .arrays import ModelData
from .driven import Driven
from .vehicles import shift
from .violations import faults_of
from .words import amount, refusals, type_name

_TYPES_NAMED = 6
_MOST_WAYS = 8  # with more depots than this, one search from all of them bounds every type


class Reasons:
    """Proofs that a customer, or all of them together, cannot be served."""

    def __init__(self, data: ModelData) -> None:
        self.data, self.problem = data, data.problem
        self._ways: dict[tuple[object, ...], Floats] = {}

    @cached_property
    def solo_costs(self) -> Floats:
        """For each customer, the cost of a route to it alone; inf where there is none."""
        return solo_costs(self.data.instance, self.data.customers)

    @cached_property
    def impossible(self) -> dict[int, str]:
        """The customers that no route can serve. One reached only by way of others is not here."""
        doubtful = self.data.customers[np.isinf(self.solo_costs)].tolist()
        found = {node: why for node in doubtful if (why := self._no_type_fits(node))}
        for node, why in list(found.items()):
            if (partner := int(self.data.clients["partner"][node])) >= 0:
                other = f"the other end of its shipment, {self.problem.ids[node]}, cannot be served"
                found.setdefault(partner, f"{other}: {why}")
        return found

    @cached_property
    def forced_unserved(self) -> int:
        return int(np.isinf(self.problem.skip_cost[list(self.impossible)]).sum())

    @cached_property
    def forced_skip_cost(self) -> float:
        costs = self.problem.skip_cost[list(self.impossible)]
        return float(costs[np.isfinite(costs)].sum())

    @cached_property
    def required(self) -> list[int]:
        """The customers that must be served, and that are not known to be impossible."""
        customers = self.data.customers
        nodes = customers[np.isinf(self.problem.skip_cost[customers])].tolist()
        return [node for node in nodes if node not in self.impossible]

    @cached_property
    def fleet_size(self) -> int:
        return int(self.data.vehicles["count"].sum())

    @cached_property
    def fewest_vehicles(self) -> tuple[int, str]:
        """How many vehicles the required customers need at least, and for what."""
        data, problem = self.data, self.problem
        counts = data.vehicles["count"]
        stops, trips = data.vehicles["max_stops"], data.vehicles["max_reloads"] + 1
        needs = [(_vehicles_for(len(self.required), stops, counts), f"{len(self.required)} stops")]
        for word, loads in (("deliveries", data.delivery), ("pickups", data.pickup)):
            for unit, total in enumerate(loads[self.required].sum(axis=0).tolist()):
                needed = _vehicles_for(total, data.capacities[:, unit] * trips, counts)
                needs.append((needed, f"{word} of {amount(problem, total, unit)} in all"))
        return max(needs, key=lambda need: need[0])

    def explain(self, absent: Sequence[int], *, searched: bool) -> list[str]:
        """A reason for each absent customer. `searched` says that the solver left them out."""
        if not absent:
            return []
        shortage = self._shortage()
        if searched:
            usual = shortage or "no place was found in time; more time or vehicles may find one"
        else:
            usual = f"on no route ({shortage})" if shortage else "on no route"
        return [self.impossible.get(node) or self._skipped(node) or usual for node in absent]

    def _skipped(self, node: int) -> str | None:
        cost = float(self.problem.skip_cost[node])
        return f"optional, and left out for {show_number(cost)}" if cost < math.inf else None

    def _shortage(self) -> str | None:
        needed, what = self.fewest_vehicles
        fleet = self.fleet_size
        if needed <= fleet:
            return None
        return (
            f"impossible to serve everyone: {what} need at least {needed} vehicles, "
            f"and the fleet has {fleet}"
        )

    def _no_type_fits(self, node: int) -> str | None:
        problem, types = self.problem, range(len(self.problem.fleet))
        wishes = [refusals(problem, node, index) for index in types]
        if problem.skills and all("skills" in one for one in wishes):
            held = {skill for vehicle in problem.fleet for skill in vehicle.skills}
            needed = [skill for skill in problem.skills[node] if skill not in held]
            wish = " and ".join(map(repr, needed or problem.skills[node]))
            return f"needs {wish}, which no vehicle has{'' if needed else ' together'}"
        faults = []
        for index, refused in zip(types, wishes, strict=True):
            fault = " and ".join(refused.values()) or self._load_fault(node, index)
            fault = fault or self._travel_fault(node, index) or self._day_fault(node, index)
            if fault is None:
                return None
            faults.append(fault)
        if len(set(faults)) == 1:
            return faults[0] if len(faults) == 1 else f"fits no vehicle type: {faults[0]}"
        named = [f"{type_name(self.problem, index)}: {why}" for index, why in enumerate(faults)]
        more = f"; and {len(named) - _TYPES_NAMED} more" if len(named) > _TYPES_NAMED else ""
        return f"fits no vehicle type ({'; '.join(named[:_TYPES_NAMED])}{more})"

    def _load_fault(self, node: int, index: int) -> str | None:
        data, problem, vehicle = self.data, self.problem, self.problem.fleet[index]
        for word, loads in (("delivery", data.delivery), ("pickup", data.pickup)):
            for unit, load in enumerate(loads[node].tolist()):
                if load > data.capacities[index, unit]:
                    capacity = amount(problem, vehicle.capacities[unit], unit)
                    return f"{word} {amount(problem, load, unit)} exceeds capacity {capacity}"
        if vehicle.count == 0:
            return "there is no vehicle (count is 0)"
        return "max_stops is 0" if vehicle.max_stops == 0 else None

    def _travel_fault(self, node: int, index: int) -> str | None:
        data, problem, vehicle = self.data, self.problem, self.problem.fleet[index]
        limits = data.vehicles[index]
        if limits["opens"] > limits["last_departure"]:
            closes = show_time(problem, limits["last_departure"] + data.origin)
            return f"the depot closes at {closes}, before the shift starts"
        out, back = (float(self._way(index, way, True)[node]) for way in (True, False))
        if out == math.inf:
            return "no road leads to it from the depot"
        if back == math.inf:
            return "no road leads from it back to the depot"
        release = float(data.clients["release"][node])
        arrival = max(limits["opens"] + out, release + (0.0 if self._other_depots(index) else out))
        held = ""
        if arrival > limits["opens"] + out:
            held = f"its goods are released at {show_time(problem, release + data.origin)}: "
        if arrival > data.clients["window"]["deadline"][node]:
            closes = show_time(problem, data.clients["window"]["limit"][node] + data.origin)
            earliest = (
                f"the earliest possible arrival is {show_time(problem, arrival + data.origin)}"
            )
            return f"{held}its window closes at {closes}, and {earliest}"
        end = max(arrival, data.clients["window"]["opens"][node]) + problem.service[node] + back
        if end > limits["closes"]:
            ends = show_time(problem, end + data.origin)
            closes = show_time(problem, shift(problem, vehicle)[1])
            return (
                f"{held}a route to it ends at {ends} at the earliest, but the day ends at {closes}"
            )
        busy = out + problem.service[node] + back
        span = busy if data.flexible or data.released else end - limits["opens"]
        if span > limits["longest"]:
            most = show_number(vehicle.max_duration)
            way = "; it could leave later with --departure flexible" * bool(
                busy <= limits["longest"]
            )
            return (
                f"a route to it takes at least {show_number(span)}, over max_duration {most}{way}"
            )
        if limits["max_distance"] < math.inf:
            length = self._way(index, True, False)[node] + self._way(index, False, False)[node]
            if length > limits["max_distance"]:
                least, most = show_number(length), show_number(vehicle.max_distance)
                return f"a route to it is at least {least} long, over max_distance {most}"
        return None

    def _day_fault(self, node: int, index: int) -> str | None:
        """What a route to it alone breaks, where no company could help."""
        data, problem = self.data, self.problem
        if not data.walked or (data.released and self._start_matters(index)):
            return None
        driven = Driven(data, index, np.array([node], np.intc))
        for name in ("ride", "leg"):
            for outbound, direct in zip((True, False), driven.rows[name], strict=True):
                if self._way(index, outbound, name == "ride")[node] < direct * (1 - 1e-9):
                    return None
        if problem.setup[node] and self._shares_address(node, index):
            return None
        fault = next(faults_of(driven), None)
        rules = [
            rule
            for rule, used in (
                ("its breaks", driven.route.breaks),
                ("the set-up", problem.setup[node]),
                ("the wait for its release", data.clients["release"][node] > 0),
                ("the wait for its next window", driven.route.visits[0].window),
            )
            if used
        ]
        cause = f"with {' and '.join(rules)}, " if rules else ""
        return fault and f"{cause}even a route to it alone {fault[2]}"

    def _start_matters(self, index: int) -> bool:
        """Whether a later release, or an earlier trip, could make a route valid."""
        limited = not self.data.flexible and self.problem.fleet[index].max_duration < math.inf
        return limited or bool(self.problem.fleet[index].reload_depots)

    def _other_depots(self, index: int) -> bool:
        vehicle = self.problem.fleet[index]
        return any(depot != vehicle.start_depot for depot in vehicle.reload_depots)

    def _shares_address(self, node: int, index: int) -> bool:
        data = self.data
        lengths = data.networks[data.vehicles["profile"][index]].distance
        others = np.flatnonzero(np.arange(data.size) != node)
        if lengths is not None:
            return not lengths[others, node].all()
        assert data.points is not None
        rounded = self.problem.rounding != "none"
        return rounded or not (data.points[others] - data.points[node]).any(axis=1).all()

    def _way(self, index: int, outbound: bool, timed: bool) -> Floats:
        """No way of this type from its depot to a node, or back, is shorter."""
        if (index, outbound, timed) not in self._ways:
            keys = [
                (one.profile, one.start_depot if outbound else one.end_depot, one.speed_factor)
                for one in self.problem.fleet
            ]
            matrices = any(
                one.distance is not None or one.duration is not None for one in self.data.networks
            )
            width = 1 if matrices and len(set(keys)) > _MOST_WAYS else 3
            alike = [at for at, key in enumerate(keys) if key[:width] == keys[index][:width]]
            least = shortest(self.data.instance, np.array(alike, np.intc), outbound, timed)
            self._ways.update({(at, outbound, timed): least for at in alike})
        return self._ways[index, outbound, timed]


def _vehicles_for(total: float, sizes: Floats, counts: Sequence[int] | np.ndarray) -> int:
    """The fewest vehicles that hold `total`: the largest first, then more of that size."""
    needed = 0
    stock = sorted((float(s), int(c)) for s, c in zip(sizes, counts, strict=True) if s > 0 and c)
    for size, count in reversed(stock):
        if total <= 0:
            return needed
        taken = min(count, max(1, math.ceil(total / size)))
        needed, total = needed + taken, total - taken * size
    return needed + (math.ceil(total / stock[-1][0]) if total > 0 and stock else 0)
