"""Replanning a day at 11:00, with late orders, cancellations and delays.

    python -m bench.replanning --orders 400 --time-limits 0.25 1 10

Each row is one replanning, timed from reading the morning's plan to the new plan's JSON.
"""

from __future__ import annotations

import argparse
import json
import math
import time

import numpy as np

import swarmroute as sr

NOW = 660
NEW, CANCELLED = 0.05, 0.02  # shares of the morning's orders


def days(orders: int, seed: int) -> tuple[sr.Problem, sr.Problem]:
    """The orders of the morning, and those at 11:00. A tenth of them are shipments' ends."""
    rng = np.random.default_rng(seed)
    size = 1 + orders + round(NEW * orders)
    nodes = np.arange(size)
    coords = np.vstack([(0, 0), rng.uniform(-30, 30, (size - 1, 2))])
    ready = np.where(nodes > orders, NOW, 480) + rng.choice([0, 0, 120, 240], size)
    due = ready + rng.choice([180, 300], size)
    pairs = [(node, node + 1) for node in range(1, size - 1, 20) if node != orders]
    delivery, pickup = rng.integers(1, 9, size), rng.integers(0, 4, size)
    for first, second in pairs:
        delivery[[first, second]] = pickup[[first, second]] = 0
        due[second] = max(due[second], ready[first] + 180)
    ready[0], due[0], delivery[0], pickup[0] = 420, 1260, 0, 0
    van = sr.VehicleType(
        60, orders // 12, 100, breaks=[sr.Break(30, 690, 840)], reload_depots=[0], reload_time=20
    )

    def problem(kept: list[int]) -> sr.Problem:
        index = {node: at for at, node in enumerate(kept)}
        return sr.Problem(
            ids=[f"K{node}" for node in kept],
            coords=coords[kept],
            delivery=delivery[kept],
            pickup=pickup[kept],
            ready=ready[kept],
            due=due[kept],
            service=8,
            shipments=[sr.Shipment(index[a], index[b], 4) for a, b in pairs if a in index],
            fleet=van,
            clock=True,
        )

    single = np.flatnonzero(delivery[: orders + 1])
    cancelled = rng.choice(single, round(CANCELLED * orders), replace=False)
    return problem(nodes[: orders + 1].tolist()), problem(np.setdiff1d(nodes, cancelled).tolist())


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--orders", type=int, default=400)
    parser.add_argument("--seeds", type=int, default=3)
    parser.add_argument("--morning", type=float, default=5.0, help="seconds for the first plan")
    parser.add_argument("--time-limits", type=float, nargs="+", default=[0.25, 1.0, 5.0])
    arguments = parser.parse_args()
    print("| seed | move cost | limit | seconds | cost | unserved | moved | violations |")
    print("| --- " * 8 + "|")
    for seed in range(arguments.seeds):
        morning, later = days(arguments.orders, seed)
        first = sr.solve(morning, time_limit=arguments.morning, seed=seed).plan
        stored = json.dumps(first.to_dict()).encode()
        delays = dict(zip(first.numbers, (25, 10, 45), strict=False))
        for move_cost in (0.0, math.inf):
            for limit in arguments.time_limits:
                started = time.perf_counter()
                initial = sr.read_plan(later, stored)
                options = {"now": NOW, "delays": delays, "move_cost": move_cost}
                plan = sr.solve(later, initial=initial, time_limit=limit, **options).plan
                json.dumps(plan.to_dict())
                seconds = time.perf_counter() - started
                counts = len(plan.unserved), len(plan.changes.moved), len(plan.violations)
                cells = seed, move_cost, limit, f"{seconds:.2f}", f"{plan.cost:.1f}", *counts
                print("| " + " | ".join(map(str, cells)) + " |", flush=True)


if __name__ == "__main__":
    main()
