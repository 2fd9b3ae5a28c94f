"""The space of the paper's positions: its vehicles, and its price for broken limits."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np

from ..._kernels.paper.nearest import nearest_neighbour
from ..._kernels.routes.workspace import Workspace
from ..._pricing.arrays import Ints
from ..._pricing.reasons import Reasons
from ..._pricing.routes import TypedRoute
from ..solution import Solution


def nearest_plan(work: Workspace, reasons: Reasons, first: int) -> Solution:
    """The nearest-neighbour plan from customer `first`, with the largest vehicles first."""
    order = np.argsort(-reasons.data.capacities[:, 0], kind="stable").astype(np.intc)
    nearest_neighbour(work, order, first)
    return Solution(*work.current())


def vehicle_slots(reasons: Reasons, plans: Sequence[Solution], wanted: int | None) -> Ints:
    """The type of each vehicle number: one more of each than any plan uses, within the fleet.

    A `wanted` total replaces that, again within the fleet.
    """
    counts = reasons.data.vehicles["count"]
    used = [np.bincount(-1 - plan.tour[plan.tour < 0], minlength=len(counts)) for plan in plans]
    slots = np.minimum(np.max(used, axis=0, initial=0) + 1, counts)
    if any(plan.missing for plan in plans):
        slots = np.minimum(slots + max(plan.missing for plan in plans), counts)
    most = max(len(reasons.data.customers), 1)
    wanted = min(wanted or slots.sum(), counts.sum(), most + len(counts))
    while slots.sum() > wanted:
        slots[slots.argmax()] -= 1
    while slots.sum() < wanted:
        slots[np.where(slots < counts, slots, most + 1).argmin()] += 1
    return np.repeat(np.arange(len(counts)), slots).astype(np.intc)


def penalty_weight(reasons: Reasons, factor: float) -> float:
    """`factor` times the dearest route to one customer, so it scales with the user's units."""
    costs = reasons.solo_costs[np.isfinite(reasons.solo_costs)]
    return factor * (float(costs.max(initial=0.0)) or 1.0)


def by_slot(routes: Sequence[TypedRoute], slots: Ints) -> list[Ints] | None:
    """The stops of each vehicle number, or None if the routes need more vehicles of a type."""
    free = {kind: np.flatnonzero(slots == kind).tolist()[::-1] for kind in set(slots.tolist())}
    stops = [np.empty(0, np.intc)] * len(slots)
    for vehicle_type, route in routes:
        if free.get(vehicle_type):
            stops[free[vehicle_type].pop()] = np.ascontiguousarray(route)
        elif len(route):
            return None
    return stops
