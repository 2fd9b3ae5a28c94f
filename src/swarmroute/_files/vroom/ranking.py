"""The price of leaving a task out, which ranks plans as VROOM does."""

from __future__ import annotations

import math

import numpy as np

from ..._model.checks import Floats
from .entries import Vehicle
from .request import Request


def skip_costs(request: Request) -> list[float]:
    """Plans rank by priority served, then tasks served, then cost.

    One task outweighs any saving. The least step in priority outweighs all the other tasks. Where
    the priorities are equal, they rank as the count of tasks does.
    """
    tasks, one_task = request.tasks, math.floor(_dearest_plan(request)) + 1.0
    priorities = {task.priority for task in tasks}
    step = math.gcd(*priorities) if len(priorities) > 1 else math.inf
    return [one_task * (1 + len(tasks) * task.priority / step) for task in tasks]


def _dearest_plan(request: Request) -> float:
    """No plan costs more: each task, and each route's end, is reached by its dearest arc."""
    longest = {
        name: {
            key: np.max(one, axis=0, where=one < math.inf, initial=0) for key, one in own.items()
        }
        for name, own in request.travel.matrices.items()
    }
    nodes = [task.node for task in request.tasks]
    work = np.array(
        [
            max([task.setup, *task.setup_per_type.values()])
            + max([task.service, *task.service_per_type.values()])
            for task in request.tasks
        ]
    )
    tasks, ends = np.zeros(len(nodes)), []
    for vehicle in request.vehicles:
        arcs = _arc_costs(vehicle, longest[vehicle.profile])
        tasks = np.maximum(tasks, arcs[nodes] + work * vehicle.per_task_hour / 3600)
        ends.append(
            vehicle.cost_of_use + (0 if vehicle.end_node is None else arcs[vehicle.end_node])
        )
    return float(tasks.sum() + sum(sorted(ends, reverse=True)[: len(nodes)]))


def _arc_costs(vehicle: Vehicle, arcs: dict[str, Floats]) -> Floats:
    if "costs" in arcs:
        return arcs["costs"]
    driving = arcs["durations"] * (vehicle.pace / 100 * vehicle.per_hour / 3600)
    return driving + arcs.get("distances", 0.0) * vehicle.per_km / 1000
