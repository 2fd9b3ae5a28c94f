"""What embedding costs: a compiled `route_cost`, `price_routes`, and small default solves.

python -m bench.embedding --seconds 2 --seeds 3
"""

from __future__ import annotations

import argparse
import statistics
import time
import timeit
from collections.abc import Iterator
from functools import partial
from typing import Any

from numba import cfunc, types

import swarmroute as sr
from swarmroute.kernels import Kernels

from .generate import soft_problem

SIGNATURE = types.double(types.CPointer(types.intc), types.intc, types.intc, types.voidptr)

Row = tuple[str, str]


def steps_a_second(problem: sr.Problem, seconds: float, seed: int, route_cost: Any) -> float:
    solver = sr.Solver(problem, time_limit=seconds, seed=seed, route_cost=route_cost)
    set_up = solver.progress.elapsed
    searched = solver.run().elapsed - set_up
    return solver.steps / searched


def route_costs(problem: sr.Problem, seconds: float, seeds: int) -> Iterator[Row]:
    """A fee on every route is the dearer case: insertions then ask for it too."""
    costs = {
        "none": None,
        "compiled, always 0": cfunc(SIGNATURE)(lambda stops, size, kind, data: 0.0),
        "compiled, always 1": cfunc(SIGNATURE)(lambda stops, size, kind, data: 1.0),
        "Python, always 0": lambda stops, kind: 0.0,
    }
    runs = [
        [steps_a_second(problem, seconds, seed, cost) for cost in costs.values()]
        for seed in range(seeds)
    ]
    speeds = [statistics.median(column) for column in zip(*runs, strict=True)]
    for name, speed in zip(costs, speeds, strict=True):
        yield f"route_cost: {name}", f"{speed:,.0f} steps/s, {speed / speeds[0]:.0%}"


def prices(problem: sr.Problem) -> Iterator[Row]:
    kernels = Kernels(problem)
    routes = [route.path for route in kernels.descend([]).routes] * 100
    stops = statistics.mean(map(len, routes))
    for name, given in ((f"{len(routes):,} routes", routes), ("one route", routes[:1])):
        call = partial(kernels.price_routes, given, [0] * len(given))
        each = statistics.median(timeit.repeat(call, number=1, repeat=31)) / len(given)
        yield (
            f"price_routes: {name} a call, of about {stops:.0f} stops",
            f"{1e6 * each:.1f} µs each",
        )


def small_solves(count: int) -> Row:
    times = []
    for seed in range(count):
        problem, started = soft_problem(10, seed), time.perf_counter()
        sr.solve(problem)
        times.append(1e3 * (time.perf_counter() - started))
    return "default solve", f"median {statistics.median(times):.0f} ms, longest {max(times):.0f} ms"


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--customers", type=int, nargs="+", default=[100, 1000])
    parser.add_argument("--seconds", type=float, default=2.0, help="for each search")
    parser.add_argument("--seeds", type=int, default=3)
    parser.add_argument("--small", type=int, default=30, help="solves of 10 customers")
    arguments = parser.parse_args()
    print("| customers | what | result |\n| --- | --- | --- |")
    print(f"| 10 | {' | '.join(small_solves(arguments.small))} |")
    for size in arguments.customers:
        problem = soft_problem(size)
        for row in (*route_costs(problem, arguments.seconds, arguments.seeds), *prices(problem)):
            print(f"| {size} | {' | '.join(row)} |", flush=True)


if __name__ == "__main__":
    main()
