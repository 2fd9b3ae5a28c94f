"""Seeded working days, in minutes and km: several windows, two breaks, reloads and returns."""

from __future__ import annotations

import dataclasses
import math
from typing import Any

import numpy as np

import swarmroute as sr

HOUR = 60
OPENS, CLOSES = 6 * HOUR, 20 * HOUR
KM_A_MINUTE = 0.6

# Each of these prices one more thing than the last. They are keywords of `Problem.replace`.
PRICES: dict[str, dict[str, Any]] = {
    "hard": {},
    "late": {"late_cost": 0.5},
    "early": {"late_cost": 0.5, "early_cost": 0.1},
    "flexible": {"late_cost": 0.5, "early_cost": 0.1, "departure": "flexible"},
}


def workday(orders: int = 200, seed: int = 1, prices: str = "hard") -> sr.Problem:
    """Half of the orders lie in five villages, and each order has two or three windows."""
    random = np.random.default_rng(seed)
    size = orders + 1
    coords = random.uniform(-15, 15, (size, 2))
    villages = random.uniform(-12, 12, (5, 2))
    coords[::2] = random.normal(random.choice(villages, len(coords[::2])), 2)
    coords[0] = random.uniform(-5, 5, 2)
    breaks = [sr.Break(15, 9 * HOUR, 10.5 * HOUR), sr.Break(30, 12 * HOUR, 13.5 * HOUR)]
    van = sr.VehicleType(
        capacity=int(random.integers(45, 70)),
        fixed_cost=100,
        breaks=breaks,
        reload_depots=[0],
        reload_time=10,
        max_trips=6,
    )
    problem = sr.Problem(
        coords=coords,
        speed=KM_A_MINUTE,
        delivery=random.integers(1, 9, size),
        pickup=random.integers(0, 7, size),
        windows=[[(OPENS, CLOSES)], *(_windows(random) for _ in range(orders))],
        service=random.integers(5, 11, size),
        fleet=van,
        name=f"workday-{orders}-{seed}",
    )
    return problem.replace(**PRICES[prices])


def _windows(random: np.random.Generator) -> list[tuple[int, int]]:
    first, width = random.integers(7 * HOUR, 10.5 * HOUR), random.choice([60, 90, 120])
    starts = first + 3 * HOUR * np.arange(random.choice([2, 3, 3]))
    return [(int(start), int(start + width)) for start in starts]


def long_routes(orders: int = 1_000, seed: int = 1) -> sr.Problem:
    """A letter round: 500 quick stops a route, with soft windows and two breaks."""
    day = workday(orders, seed, "early")
    assert day.coords is not None
    breaks = day.fleet[0].breaks
    return day.replace(
        coords=day.coords / 30,
        service=0.5,
        delivery=1,
        pickup=0,
        fleet=sr.VehicleType(500, count=math.ceil(orders / 500), fixed_cost=100, breaks=breaks),
    )


def many_reloads(orders: int = 20_000, seed: int = 1) -> sr.Problem:
    """Only the depot's hours limit a route, so each van makes many trips."""
    day = workday(orders, seed)
    van = dataclasses.replace(day.fleet[0], breaks=(), max_trips=None)
    return day.replace(windows=None, ready=OPENS, due=CLOSES, fleet=van)


def named_vans(orders: int = 10_000, seed: int = 1) -> sr.Problem:
    """A van for each 20 orders, each a type of its own, with its own size and shift."""
    day = workday(orders, seed, "late")
    random = np.random.default_rng(seed)
    fleet = [
        sr.VehicleType(
            capacity=int(random.integers(120, 180)),
            count=1,
            fixed_cost=100,
            shift_start=OPENS + 15 * int(random.integers(5)),
            name=f"van {number}",
        )
        for number in range(1, math.ceil(orders / 20) + 1)
    ]
    return day.replace(fleet=fleet)
