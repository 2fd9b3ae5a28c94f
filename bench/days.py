"""Seeded working days in VROOM's JSON: a city with a ring of suburbs, and its own matrices."""

from __future__ import annotations

import math
import random
from collections.abc import Callable
from typing import Any

import numpy as np

Json = dict[str, Any]
Has = Callable[[str], bool]
MINUTE, HOUR = 60, 3600
RULES = ("two windows", "skills", "breaks", "setup", "profiles", "limits", "priorities", "open")
DEPOTS = [(-3_000.0, 2_000.0), (12_000.0, -9_000.0)]
PACES = {"car": 0.09, "truck": 0.12}  # seconds a metre


def working_day(seed: int, jobs: int | None = None) -> Json:
    """From 100 to 200 jobs, unless told. With priorities, the fleet cannot serve them all."""
    rng = random.Random(seed)
    rules = [rule for rule in RULES if rng.random() < 0.55]
    has, jobs = rules.__contains__, jobs or rng.randint(100, 200)
    addresses = [_address(rng) for _ in range(jobs * 2 // 3 + 1 if has("setup") else jobs)]
    places = [*range(len(addresses)), *rng.choices(range(len(addresses)), k=jobs)][:jobs]
    points = np.array([*DEPOTS, *addresses])
    blocks = abs(points[:, None] - points)
    detours = np.random.default_rng(seed).uniform(1.05, 1.2, blocks.shape[:2])
    metres = detours * (blocks.sum(axis=2) + np.linalg.norm(blocks, axis=2)) / 2
    vans = max(jobs // (20 if has("priorities") else 9), 2)
    return {
        "description": ", ".join(rules),
        "jobs": [_job(rng, has, n, len(DEPOTS) + place) for n, place in enumerate(places, 1)],
        "vehicles": [_vehicle(rng, has, number) for number in range(1, vans + 1)],
        "matrices": {
            name: {"distances": _whole(metres), "durations": _whole(metres * pace)}
            for name, pace in PACES.items()
            if name == "car" or has("profiles")
        },
    }


def with_shipments(day: Json, seed: int) -> Json:
    """The same day, where a third of the jobs have become the two ends of shipments."""
    rng = random.Random(seed)
    jobs = rng.sample(day["jobs"], len(day["jobs"]))
    shipments = []
    for _ in range(len(jobs) // 6):
        ends = sorted([dict(jobs.pop()), dict(jobs.pop())], key=lambda job: job["time_windows"])
        shipment = {"amount": ends[0]["delivery"], "pickup": ends[0], "delivery": ends[1]}
        for end in ends:
            del end["delivery"], end["pickup"]
            shipment |= {key: end.pop(key) for key in ("skills", "priority") if key in end}
        shipments.append(shipment)
    rules = ", ".join(filter(None, [day["description"], "shipments"]))
    return day | {"description": rules, "jobs": jobs, "shipments": shipments}


def _whole(matrix: Any) -> Any:
    return np.rint(matrix).astype(int).tolist()


def _address(rng: random.Random) -> tuple[float, float]:
    angle, radius = rng.randrange(7) * math.tau / 7, rng.choice([0, 11_000, 19_000])
    return rng.gauss(radius * math.cos(angle), 2_500), rng.gauss(radius * math.sin(angle), 2_500)


def _job(rng: random.Random, has: Has, number: int, place: int) -> Json:
    opens = 8 * HOUR + rng.randrange(12) * 15 * MINUTE
    windows = [[opens, opens + rng.choice([60, 90, 120]) * MINUTE]]
    windows.append([time + 5 * HOUR + 30 * MINUTE for time in windows[0]])
    job: Json = {
        "id": number,
        "location_index": place,
        "service": rng.randint(2, 10) * MINUTE,
        "delivery": [rng.randint(5, 120), rng.randint(1, 6)],
        "pickup": [rng.randint(0, 90), rng.randint(0, 6)],
        "time_windows": windows if has("two windows") and number % 2 else [rng.choice(windows)],
    }
    if has("skills"):
        job["skills"] = [skill for skill in (1, 2) if rng.random() < 0.15]
    if has("setup"):
        job["setup"] = rng.choice([2, 6]) * MINUTE
    if has("priorities"):
        job["priority"] = rng.choice([0, 0, 1, 5, 40])
    return job


def _vehicle(rng: random.Random, has: Has, number: int) -> Json:
    heavy, home = number % 4 == 1, int(number % 3 == 0)
    van: Json = {
        "id": number,
        "start_index": home,
        "capacity": [1500, 80] if heavy else [800, 50],
        "time_window": [7 * HOUR + 30 * MINUTE, 19 * HOUR],
        "costs": {"fixed": 10_000 if heavy else 7_000, "per_km": 50 if heavy else 25},
    }
    if not (has("open") and rng.random() < 0.4):
        van["end_index"] = home
    if has("skills"):
        van["skills"] = [1, 2] if heavy else rng.choice([[], [1], [2]])
    if has("breaks"):
        van["breaks"] = [
            {"id": 1, "service": 30 * MINUTE, "time_windows": [[12 * HOUR, 14 * HOUR]]}
        ]
    if has("profiles"):
        van["profile"], van["speed_factor"] = ("truck", 1) if heavy else ("car", 1.1)
    if has("limits"):
        van["max_tasks"], van["max_travel_time"] = 18, 3 * HOUR + 30 * MINUTE
    return van
