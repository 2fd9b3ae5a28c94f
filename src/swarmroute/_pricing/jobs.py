"""What ties a customer to a vehicle or to another customer, as the kernels' arrays."""

from __future__ import annotations

import math
from collections.abc import Sequence
from enum import IntEnum

import numpy as np
from numpy.typing import NDArray

from .._model.checks import Floats
from .._model.fleet import VehicleType
from .._model.problem import Problem
from .situation import Situation

_MOST_WORTH = 1e17  # of all customers together: it has to fit 63 bits


class Role(IntEnum):
    SINGLE = 0
    PICKUP = 1
    DELIVERY = 2


def access(problem: Problem, fleet: Sequence[VehicleType]) -> tuple[list[int], NDArray[np.bool_]]:
    """Each node's kind of needs, and for each kind the types that cannot meet them."""
    nothing = ((),) * problem.size
    kinds: dict[tuple[Sequence[str], Sequence[str]], int] = {((), ()): 0}
    needs = zip(problem.skills or nothing, problem.vehicles or nothing, strict=True)
    kind_of = [kinds.setdefault(need, len(kinds)) for need in needs]
    holders: dict[str, list[int]] = {}
    named: dict[str, list[int]] = {}
    for index, vehicle in enumerate(fleet):
        named.setdefault(vehicle.name, []).append(index)
        for skill in set(vehicle.skills):
            holders.setdefault(skill, []).append(index)
    barred = np.zeros((len(kinds), len(fleet)), bool)
    for row, (skills, names) in zip(barred, kinds, strict=True):
        wishes = [holders.get(skill, []) for skill in skills]
        wishes += [[index for name in names for index in named.get(name, [])]] * bool(names)
        for able in wishes:
            row |= np.bincount(able, minlength=len(fleet)) == 0
    return kind_of, barred


def tie_goods(
    problem: Problem, situation: Situation, clients: NDArray[np.void], delivery: Floats
) -> Floats:
    """Note the shipments, the older plan's routes and the goods that are aboard.

    Returns each node's change of load by these. What is aboard leaves `delivery`.
    """
    carried, settled = np.zeros_like(delivery), set(situation.settled)
    nobody = len(problem.fleet) + len(situation.starts)
    clients["partner"] = clients["home"] = clients["holder"] = -1
    for shipment in problem.shipments:
        ends = [shipment.pickup, shipment.delivery]
        carried[ends] = np.outer((1, -1), shipment.loads)
        if settled.isdisjoint(ends):
            clients["partner"][ends] = ends[::-1]
            clients["role"][ends] = Role.PICKUP, Role.DELIVERY
        else:
            clients["holder"][ends] = nobody
    for index, start in enumerate(situation.starts, len(problem.fleet)):
        planned = list(start.planned)
        clients["home"][planned], clients["rank"][planned] = index, range(len(planned))
        aboard = list(start.position.aboard) if start.position else []
        clients["holder"][aboard], clients["release"][aboard] = index, -math.inf
        carried[aboard] -= delivery[aboard]
        delivery[aboard] = 0.0
    clients["from_depot"] = delivery.any(axis=1) | (clients["release"] > 0)
    return carried


def worths(problem: Problem, situation: Situation) -> NDArray[np.int64]:
    """Whole numbers whose sums rank as priorities do, and then as numbers of customers."""
    worth = np.ones(problem.size, np.int64)
    priority = np.where(np.isinf(problem.skip_cost), problem.priority, 0.0)
    if situation.worth:
        worth[list(situation.worth)] = list(situation.worth.values())
    elif np.ptp(priority[list(problem.customers) or [0]]):
        finest = _MOST_WORTH / (problem.size + 1) / priority.sum()
        units = np.rint(priority * 10.0 ** min(math.floor(math.log10(finest)), 300)).astype(
            np.int64
        )
        worth += units // np.gcd.reduce(units) * (problem.size + 1)
    return worth
