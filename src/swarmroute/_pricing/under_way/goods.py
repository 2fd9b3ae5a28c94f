"""What is on a vehicle that has left."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np

from ..._model.checks import Floats
from ..._model.journey import Journey
from ..._model.problem import Problem
from ..vehicles import shift
from ..words import amount
from .journeys import Places
from .stops import beyond


class Cargo(NamedTuple):
    """The trip that left at `loaded`, after its fixed stops. It carries the goods of `aboard`.

    Those orders, with the returns collected, now weigh `least`. `faults` tell of goods that the
    orders ask for, and that the vehicle did not leave with.
    """

    loaded: float
    aboard: frozenset[int]
    least: Floats
    faults: tuple[str, ...]


def from_depot(problem: Problem, node: int) -> bool:
    """Whether a customer needs goods from a depot. One that waits for a release does."""
    if problem.delivery[node].any():
        return True
    release = problem.release[node]
    return bool(
        release > -np.inf and any(release > shift(problem, one)[0] for one in problem.fleet)
    )


def cargo_of(places: Places, journey: Journey, at: int, fixed: int) -> Cargo:
    """The trip that the call `at` belongs to, or ends. The first `fixed` calls are done with."""
    problem, calls = places.problem, journey.calls
    first = next((index + 1 for index in reversed(range(at)) if calls[index].kind != "stop"), 0)
    last = next(index for index in range(at, len(calls)) if calls[index].kind != "stop")
    loaded = calls[first - 1].departure if first else journey.departure
    loads = np.array(
        [
            calls[first - 1].loads if first else journey.start_loads,
            *(call.loads for call in calls[first:last]),
        ]
    )
    nodes = [places.customer(call.id) for call in calls[first:last]]
    done = [node for node in nodes[: max(fixed - first, 0)] if node is not None]
    delivery = problem.delivery.reshape(problem.size, -1)
    if journey.loaded == loaded:  # its stops may have changed since, but not its goods
        aboard = {node for node in map(places.customer, journey.aboard) if node is not None}
    else:
        aboard = {node for node in nodes if node is not None and from_depot(problem, node)}
    picked = set(done)
    moving = [one for one in problem.shipments if one.pickup in picked]
    moving = [one for one in moving if one.delivery not in picked]
    aboard = (aboard | {one.delivery for one in moving}) - picked
    least = delivery[list(aboard)].sum(axis=0)
    cancelled = np.array([node is None for node in nodes], bool)
    left_with = loads[0] - np.maximum(-np.diff(loads, axis=0), 0)[cancelled].sum(axis=0)
    # A cancelled shipment is unloaded too, but did not come from the depot.
    left_with += np.maximum(np.diff(loads, axis=0), 0)[cancelled].sum(axis=0)
    faults = _shortfalls(
        problem, least + delivery[done].sum(axis=0), np.minimum(left_with, loads[0])
    )
    least = least + problem.pickup.reshape(problem.size, -1)[done].sum(axis=0)
    least = least + np.sum([one.loads for one in moving], axis=0)
    return Cargo(loaded, frozenset(aboard), least, tuple(faults))


def _shortfalls(problem: Problem, needed: Floats, left_with: Floats) -> Iterator[str]:
    for unit, (need, have) in enumerate(zip(needed.tolist(), left_with.tolist(), strict=True)):
        if beyond(need, have) > 1e-9 * need:
            yield (
                f"left with {amount(problem, max(have, 0.0), unit)} for orders that now ask for "
                f"{amount(problem, need, unit)}: enter what was added as a new order"
            )


def misplaced(
    problem: Problem, path: Sequence[int], own: frozenset[int] | None, holders: dict[int, str]
) -> Iterator[tuple[int, str]]:
    """The stops of a remainder whose goods are not there. `own` is None before it has left.

    `holders` says where the goods are that have left the depot.
    """
    for node in path:
        if node in problem.depots:
            own = None
        elif own is not None and node in own:
            continue
        elif node in holders:
            yield node, f"serves customer {problem.ids[node]}, whose goods {holders[node]}"
        elif own is not None and from_depot(problem, node):
            yield node, f"serves customer {problem.ids[node]}, whose goods are still at the depot"
