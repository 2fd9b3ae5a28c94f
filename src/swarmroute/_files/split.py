"""Orders that no vehicle can hold, as parts that fit."""

from __future__ import annotations

import math
from collections.abc import Sequence

import numpy as np

from .._model.checks import Floats
from .._model.limits import check_size
from .._model.problem import Problem
from .._model.selection import only


def split_orders(problem: Problem) -> Problem:
    """Each such order or shipment becomes the fewest parts that fit: full loads and a rest."""
    out, back = (loads.reshape(problem.size, -1) for loads in (problem.delivery, problem.pickup))
    ends = {node for one in problem.shipments for node in (one.pickup, one.delivery)}
    cuts: dict[int, Floats] = {}  # for each node that is split: its parts' deliveries and pickups
    carried: dict[int, Floats] = {}  # and by its pickup, those of a shipment's load
    size = problem.size
    for node in (node for node in problem.customers if node not in ends):
        if (parts := _parts(problem, [node], np.array([out[node], back[node]]), size)) is not None:
            cuts[node], size = parts, size + len(parts) - 1
    for one in problem.shipments:
        pair = [one.pickup, one.delivery]
        if (parts := _parts(problem, pair, np.array([one.loads]), size)) is not None:
            carried[one.pickup], size = parts[:, 0], size + 2 * (len(parts) - 1)
            for node in pair:  # the goods from and for the depot go with the last part
                cuts[node] = np.zeros((len(parts), 2, out.shape[1]))
                cuts[node][-1] = out[node], back[node]
    if not cuts:
        return problem
    counts = [len(cuts[node]) if node in cuts else 1 for node in range(problem.size)]
    matrix = problem.distance is not None or problem.duration is not None or bool(problem.profiles)
    check_size(size, matrix=matrix)
    nodes, first = np.repeat(range(problem.size), counts), np.cumsum([0, *counts]).tolist()
    ids, loads = [problem.ids[node] for node in nodes], np.stack([out, back], axis=1)[nodes]
    skip_cost = problem.skip_cost[nodes]
    for node, parts in cuts.items():
        start, count = first[node], counts[node]
        loads[start : start + count] = parts
        skip_cost[start : start + count] /= count
        ids[start : start + count] = (f"{ids[start]} ({at + 1}/{count})" for at in range(count))
    shipments = [
        (first[one.pickup] + at, first[one.delivery] + at, list(load))
        for one in problem.shipments
        for at, load in enumerate(carried.get(one.pickup, [one.loads]))
    ]
    note = f"--split divides {len(cuts) - len(carried)} order(s) that no vehicle can hold."
    changes = {"delivery": loads[:, 0], "pickup": loads[:, 1], "skip_cost": skip_cost}
    notes = (*problem.notes, note)
    return only(problem, nodes.tolist(), ids=ids, shipments=shipments, notes=notes, **changes)


def _parts(problem: Problem, nodes: Sequence[int], loads: Floats, size: int) -> Floats | None:
    """Each part's `loads`, or None if a vehicle that may serve the nodes holds them, or none can.

    A load has the same make-up in each of its parts: half the kilos are half the pallets. `size`
    is the number of nodes so far.
    """
    skills = {skill for node in nodes for skill in (problem.skills[node] if problem.skills else ())}
    named = [problem.vehicles[node] for node in nodes] if problem.vehicles else []
    best: tuple[float, Floats, Floats] | None = None
    for vehicle in problem.fleet:
        allowed = all(not names or vehicle.name in names for names in named)
        if vehicle.count != 0 and allowed and skills <= set(vehicle.skills):
            if all(a <= b for load in loads for a, b in zip(load, vehicle.capacities, strict=True)):
                return None
            room = np.array(vehicle.capacities)
            with np.errstate(divide="ignore", invalid="ignore"):
                fulls = np.where(loads > 0, loads / room, 0.0).max(axis=1, keepdims=True)
            if fulls.max() < (best[0] if best else math.inf):
                best = float(fulls.max()), fulls, room
    if best is None or (count := math.ceil(best[0] - 1e-9)) < 2:
        return None
    check_size(size + count - 1, matrix=False)
    _, fulls, room = best
    full = np.minimum((loads / np.maximum(fulls, 1.0)).round(9), room)
    taken = np.minimum(np.arange(count + 1)[:, None, None] * full, loads)
    taken[-1] = loads
    parts: Floats = np.minimum(np.diff(taken, axis=0).round(9), room)
    return parts
