"""Why a customer is on no route: what is impossible, and what was only not found."""

from __future__ import annotations

import math
from collections.abc import Sequence
from functools import cached_property

import numpy as np

from .._kernels.rules.prices import solo_costs
from .._model.checks import Floats
from .._model.clock import show_number
from .arrays import ModelData
from .proofs import Proofs
from .words import amount


class Reasons:
    """Proofs that a customer, or all of them together, cannot be served."""

    def __init__(self, data: ModelData) -> None:
        self.data, self.problem = data, data.problem

    @cached_property
    def _proofs(self) -> Proofs:
        return Proofs(self.data)

    @cached_property
    def solo_costs(self) -> Floats:
        """For each customer, the cost of a route to it or its shipment alone, or else inf."""
        return solo_costs(self.data.instance, self.data.customers)

    @cached_property
    def impossible(self) -> dict[int, str]:
        """The customers that no route can serve. One reached only by way of others is not here."""
        doubtful = self.data.customers[np.isinf(self.solo_costs)].tolist()
        return {node: why for node in doubtful if (why := self._proofs.why_not(node))}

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
            usual += ", unless route_cost forbids it" * (not shortage and bool(self.data.custom))
        else:
            usual = f"on no route ({shortage})" if shortage else "on no route"
        return [self.impossible.get(node) or self._skipped(node) or usual for node in absent]

    def _skipped(self, node: int) -> str | None:
        stops = self._proofs.job(node)
        cost, both = float(self.problem.skip_cost[list(stops)].sum()), len(stops) > 1
        words = f"optional, and left out {'with its other end ' * both}for {show_number(cost)}"
        return words if cost < math.inf else None

    def _shortage(self) -> str | None:
        needed, what = self.fewest_vehicles
        fleet = self.fleet_size
        if needed <= fleet:
            return None
        return (
            f"impossible to serve everyone: {what} need at least {needed} vehicles, "
            f"and the fleet has {fleet}"
        )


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
