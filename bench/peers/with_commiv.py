"""commiv 0.6, on one thread."""

from __future__ import annotations

import time
from collections.abc import Callable
from functools import partial
from typing import Any

import commiv
import numpy as np

import swarmroute as sr

from ..pricing import Tour
from .scaled import Classic
from .trace import Snapshots


def solve(problem: sr.Problem, seconds: float, seed: int, vehicles_first: bool) -> Snapshots:
    """Only its search for the fewest vehicles is paced by the clock. The rest count iterations."""
    model = Classic(problem)
    matrix = model.drive.astype(np.uint32)
    times = model.ready, model.due, model.service
    if model.shipments:
        if model.singles:
            raise NotImplementedError("commiv takes shipments alone, or none")
        pickups, deliveries, loads = zip(*model.shipments, strict=True)
        pairs = pickups, deliveries, [load for (load,) in loads]
        run = partial(commiv.solve_pdptw, matrix, *pairs, model.capacity, *times)
    elif model.is_timed:
        run = partial(commiv.solve_vrptw, matrix, model.demand, model.capacity, *times)
    else:
        run = partial(commiv.solve_cvrp, matrix, model.demand, model.capacity)
    try:
        if vehicles_first:
            found = run(seed=seed, fleet_min=True, wall_ms=round(1000 * seconds))
        else:
            found = run(seed=seed, iters=_iterations(run, seconds))
    except commiv.InfeasibleError:
        return {}
    return {seconds: [Tour(tuple(route)) for route in found.routes]}


def _iterations(run: Callable[..., Any], seconds: float) -> int:
    """As many as fill the limit, to judge by a run of about a thirtieth of it."""

    def timed(iterations: int) -> float:
        started = time.perf_counter()
        run(iters=iterations)
        return time.perf_counter() - started

    set_up, iterations = timed(1), 1_000
    while (taken := timed(iterations) - set_up) < seconds / 40:
        iterations *= 2
    return max(round(iterations * (seconds - set_up) / taken), 1)
