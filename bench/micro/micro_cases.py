"""Seeded routes for the microbenchmarks, loose enough that most moves keep them valid.

A broken limit ends a move's pricing early, so tight routes would flatter it.
"""

import dataclasses
from functools import cache
from typing import NamedTuple

import numpy as np

import swarmroute as sr
from swarmroute._kernels.routes.workspace import Workspace
from swarmroute._kernels.watch import Watch
from swarmroute._pricing.arrays import ModelData, Timing
from swarmroute._search.solution import tour_of

WINDOWS = ("hard", "soft", "day")
STOPS = (10, 100)
ROUTES = 4


class Case(NamedTuple):
    data: ModelData
    routes: list[np.ndarray]

    def workspace(self) -> Workspace:
        work = Workspace(self.data.instance, 1, Watch())
        work.load(tour_of((0, route) for route in self.routes))
        return work


@cache
def make_case(windows: str, stops: int) -> Case:
    rng = np.random.default_rng(stops)
    size = ROUTES * stops + 1
    routes = list(np.arange(1, size, dtype=np.intc).reshape(ROUTES, stops))
    untimed = sr.Problem(
        coords=rng.uniform(0, 100, (size, 2)),
        delivery=rng.uniform(1, 9, size),
        pickup=rng.uniform(1, 9, size),
        service=10,
        fleet=sr.VehicleType(capacity=9 * stops, fixed_cost=100),
    )
    problem = _with_windows(untimed, routes, windows, rng)
    if windows == "day":
        problem = _as_working_day(problem)
    data = ModelData(problem)
    data.instance.aim_at(data.customers)
    assert sr.evaluate(problem, routes).feasible
    assert data.timing == (Timing.HARD if windows == "hard" else Timing.SOFT)
    return Case(data, routes)


def _as_working_day(problem: sr.Problem) -> sr.Problem:
    """A second window for each customer, set-up times, and two breaks."""
    pairs = zip(problem.ready.tolist(), problem.due.tolist(), strict=True)
    windows = [[(a, b), (b + 60, b + 160)][: 1 + (node > 0)] for node, (a, b) in enumerate(pairs)]
    day = problem.due[0] / 4
    breaks = [sr.Break(20, share * day, share * day + 100) for share in (0.3, 0.6)]
    van = dataclasses.replace(problem.fleet[0], breaks=breaks)
    return problem.replace(windows=windows, setup=2, fleet=van)


def _with_windows(
    problem: sr.Problem, routes: list[np.ndarray], windows: str, rng: np.random.Generator
) -> sr.Problem:
    """Windows around the routes' own arrivals: wide if hard, and narrow, often missed, if soft."""
    plan = sr.evaluate(problem, routes)
    arrival = np.array([0, *(visit.arrival for route in plan.routes for visit in route.visits)])
    day = max(route.duration for route in plan.routes)
    if windows == "hard":
        ready = arrival * rng.uniform(0, 0.15, problem.size)
        due = arrival + day * rng.uniform(1.1, 1.5, problem.size)
        rates = {}
    else:
        ready = np.maximum(arrival + rng.uniform(-150, 30, problem.size), 0)
        due = ready + 100
        rates = {"early_cost": 0.5, "late_cost": 2.0}
    ready[0], due[0] = 0, 4 * day
    return problem.replace(ready=ready, due=due, **rates)
