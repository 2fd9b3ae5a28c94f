"""Easier problems to start from, for plans that no run of single insertions leads to."""

from __future__ import annotations

import dataclasses
import math

import numpy as np

from ..._kernels.model import Instance, with_clients
from ..._model.checks import Floats
from ..._model.profiles import Profile
from ..._pricing.arrays import Ints, ModelData
from ..context import Context

MOST_BRIDGED = 1500  # places: the matrices are copied
LONGEST_BRIDGE = 0.4  # of the farthest that a vehicle may drive: a longer one would be of no use
ROOM = 15  # what a vehicle's room is worth, in dearest routes to one customer


def requiring(context: Context, nodes: Ints) -> Instance:
    """The problem in which these customers must be served."""
    clients = context.data.clients.copy()
    clients["skip_cost"][nodes] = math.inf
    return with_clients(context.data.instance, clients)


def relaxed(context: Context) -> Instance | None:
    """Every customer pays for a route, and a missing road is a long one. None if that is so now.

    Optional customers may pay only as a group. Where the fleet is short, the bulky ones count for
    a little less, since leaving them out makes room.
    """
    data, instance = context.data, None
    lengths = [one.distance for one in data.networks if one.distance is not None]
    if data.size <= MOST_BRIDGED and any(np.isinf(one).mean() > 0.05 for one in lengths):
        instance = _bridged(context)
    if not data.optional:
        return instance
    clients, solo = data.clients.copy(), context.reasons.solo_costs
    route = float(solo[np.isfinite(solo)].max(initial=0.0))
    worth = np.maximum(clients["skip_cost"], 2 * route)
    clients["skip_cost"] = worth - np.minimum(
        ROOM * route * clients["bulk"], np.minimum(worth, 1e300) / 3
    )
    return with_clients(instance or data.instance, clients)


def _bridged(context: Context) -> Instance:
    data, problem = context.data, context.problem
    lengths = np.concatenate([one.distance for one in data.networks if one.distance is not None])
    bridge = 10 * float(lengths[np.isfinite(lengths)].max(initial=0.0)) + 1
    rate = max(min(vehicle.distance_cost for vehicle in problem.fleet), 1e-9)
    bridge = min(bridge + 2 * max(vehicle.fixed_cost for vehicle in problem.fleet) / rate, 1e99)
    bridge = min(bridge, LONGEST_BRIDGE * max(vehicle.max_distance for vehicle in problem.fleet))
    profiles = {}
    for index, (_, distance, duration, cost) in enumerate(data.networks):
        if duration is None and distance is not None:
            duration = distance / data.speed
        profiles[str(index)] = Profile(_filled(distance, bridge), _filled(duration, 0.0), cost)
    fleet = [
        dataclasses.replace(vehicle, profile=str(index))
        for vehicle, index in zip(problem.fleet, data.vehicles["profile"], strict=False)
    ]
    easier = ModelData(problem.replace(fleet=fleet, profiles=profiles), data.situation)
    easier.charge(data.custom).instance.aim_at(context.customers)
    return easier.instance


def _filled(matrix: Floats | None, value: float) -> Floats | None:
    return None if matrix is None else np.where(np.isinf(matrix), value, matrix)
