"""A problem of the suites as VROOM's JSON. `with_vroom` runs the program."""

from __future__ import annotations

import swarmroute as sr

from ..deadline import time_out
from ..pricing import Tour
from . import with_vroom
from .scaled import Classic
from .trace import Snapshots
from .with_vroom import Json


def solve(problem: sr.Problem, seconds: float, seed: int, vehicles_first: bool) -> Snapshots:
    """It has no seed, leaves the fleet size to the fixed cost, and may end before the limit."""
    solution = with_vroom.solve(_day(Classic(problem)), time_out(seconds), limit=seconds)
    routes = (route["steps"] for route in solution["routes"])
    return {seconds: [Tour(tuple(s["id"] for s in steps if "id" in s)) for steps in routes]}


def _day(model: Classic) -> Json:
    """By default a unit of driving time costs 1, and here the time is the distance."""

    def task(node: int) -> Json:
        windows = {"time_windows": [[model.ready[node], model.due[node]]]} if model.is_timed else {}
        return {"id": node, "location_index": node, "service": model.service[node], **windows}

    van = {"start_index": 0, "end_index": 0, "capacity": [model.capacity]}
    van["costs"] = {"fixed": model.fixed_cost}
    if model.is_timed:
        van["time_window"] = [model.ready[0], model.due[0]]
    matrix = model.drive.tolist()
    return {
        "vehicles": [{"id": number, **van} for number in range(model.vehicles)],
        "jobs": [{**task(node), "delivery": [model.demand[node]]} for node in model.singles],
        "shipments": [
            {"pickup": task(pickup), "delivery": task(delivery), "amount": load}
            for pickup, delivery, load in model.shipments
        ],
        "matrices": {"car": {"durations": matrix, "distances": matrix}},
    }
