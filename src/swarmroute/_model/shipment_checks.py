"""Checks of shipments against the rest of their problem: nodes, load units and windows."""

from __future__ import annotations

import math
from collections.abc import Mapping, Sequence
from typing import Any, NoReturn

import numpy as np

from .checks import Floats, frozen, listed
from .errors import InputError
from .nodes import Nodes, label
from .shipments import Shipment


def checked_shipments(given: Any, nodes: Nodes, units: int) -> tuple[Shipment, ...]:
    """One shipment or several, each with two customers of its own and a load in every unit."""
    if given is None:
        return ()
    entries = [given] if isinstance(given, Shipment | Mapping) else listed("shipments", given)
    depots, shipments = set(nodes.depots), []
    owners: dict[int, int] = {}
    for index, entry in enumerate(entries):
        one = _as_shipment(index, entry)
        for end, node in (("pickup", one.pickup), ("delivery", one.delivery)):
            if node >= nodes.size:
                _refuse(index, f"its {end} is node {node}, but the last node is {nodes.size - 1}")
            place = f"its {end}, {label(nodes.ids, node)},"
            if node in depots:
                _refuse(index, f"{place} is a depot: both ends must be customers", node)
            if owners.get(node) == index:
                _refuse(index, f"{place} is also its pickup: each end needs a node", node)
            if owners.setdefault(node, index) != index:
                cause = f"{place} is already in shipments[{owners[node]}]: each end needs a node"
                _refuse(index, cause, node)
        if one.load == 0:
            one = Shipment(one.pickup, one.delivery, (0.0,) * units)
        if (count := len(one.loads)) != units:
            cause = f"its load has {count} number(s), but the capacity has {units} load unit(s)"
            _refuse(index, cause, one.pickup)
        shipments.append(one)
    return tuple(shipments)


def check_order(shipments: Sequence[Shipment], ready: Floats, due: Floats, nodes: Nodes) -> None:
    for index, one in enumerate(shipments):
        if due[one.delivery] < ready[one.pickup]:
            cause = (
                f"its delivery, {label(nodes.ids, one.delivery)}, closes at "
                f"{due[one.delivery]:.12g}, before its pickup, {label(nodes.ids, one.pickup)}, "
                f"opens at {ready[one.pickup]:.12g}"
            )
            _refuse(index, cause, one.delivery)


def paired_skip_costs(shipments: Sequence[Shipment], skip_cost: Floats) -> Floats:
    """A shipment with one required end is required at both."""
    ends = np.array([(one.pickup, one.delivery) for one in shipments], np.intp).reshape(-1, 2)
    costs = skip_cost.copy()
    costs[ends[np.isinf(skip_cost[ends]).any(axis=1)]] = math.inf
    return frozen(costs)


def _as_shipment(index: int, given: Any) -> Shipment:
    if isinstance(given, Shipment):
        return given
    try:
        return Shipment(**given) if isinstance(given, Mapping) else Shipment(*listed("it", given))
    except TypeError:
        _refuse(index, f"it must be Shipment(pickup, delivery, load), not {given!r:.80}")
    except InputError as error:
        _refuse(index, error.cause)


def _refuse(index: int, cause: str, node: int | None = None) -> NoReturn:
    message = f"shipments[{index}]: {cause}"
    raise InputError(message, field="shipments", node=node, shipment=index, cause=cause)
