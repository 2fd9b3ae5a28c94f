"""Small seeded problems, each with its own mix of the features that PyVRP can model too."""

from __future__ import annotations

import math
from collections.abc import Callable, Collection
from typing import Any

import numpy as np

import swarmroute as sr

FEATURES = (
    *("windows", "pickups", "units", "optional", "same_address", "one_way", "closed_roads"),
    *("types", "tight_fleet", "depots", "open", "shifts", "duration_cost", "flexible"),
    *("max_duration", "max_distance", "max_stops"),
    *("skills", "reloads", "release", "speed", "profiles", "overtime"),
)
DAY = 1000
Has = Callable[[str], bool]


def features_of(seed: int, always: Collection[str] = (), never: Collection[str] = ()) -> list[str]:
    random = np.random.default_rng([seed, 0])
    chosen = random.random(len(FEATURES)) < random.choice([0.15, 0.3, 0.5])
    pairs = zip(FEATURES, chosen, strict=True)
    return [name for name, on in pairs if (on or name in always) and name not in never]


def mixed_problem(seed: int, features: Collection[str], most: int = 50) -> sr.Problem:
    random, has = np.random.default_rng([seed, 1]), features.__contains__
    depots = 1 + 2 * has("depots")
    size = depots + int(random.integers(min(10, most), most + 1))
    is_customer = np.arange(size) >= depots
    shape = (size, 1 + has("units"))
    delivery = random.integers(1, 25, shape) * is_customer[:, None]
    pickup = random.integers(0, 25, shape) * is_customer[:, None] * has("pickups")
    fields = _roads(random, has, size)
    fields["service"] = random.integers(2, 15, size) * is_customer
    fields["ready"], fields["due"] = np.zeros(size), np.full(size, DAY)
    if has("windows"):
        fields["ready"] = random.integers(0, 500, size) * is_customer
        closes = np.maximum(fields["ready"], 200) + random.integers(30, 200, size)
        fields["due"] = np.where(is_customer, closes, DAY)
    if has("release"):
        fields["release"] = np.maximum(fields["ready"] - random.integers(0, 500, size), 0)
    if has("optional"):
        prizes = random.uniform(0.5, 1.5, size) * random.choice([15, 30, 60])
        fields["skip_cost"] = np.where(
            random.random(size) < random.choice([0.5, 1]), prizes, math.inf
        )
    if has("skills"):
        fields["skills"] = [
            ["cold"] * bool(one) for one in is_customer & (random.random(size) < 0.3)
        ]
    kinds = 3 if any(map(has, ("types", "depots", "skills", "profiles", "shifts"))) else 1
    load = max(delivery.sum(axis=0).max(), pickup.sum(axis=0).max()) / kinds
    fleet = [_vehicle(random, has, kind, shape[1], load) for kind in range(kinds)]
    departure = "flexible" if has("flexible") else "fixed"
    return sr.Problem(
        **fields,
        delivery=delivery,
        pickup=pickup,
        fleet=fleet,
        depots=range(depots),
        departure=departure,
        name=f"mixed-{seed}",
    )


def _roads(random: np.random.Generator, has: Has, size: int) -> dict[str, Any]:
    towns = random.uniform(0, 100, (random.choice([3, size]), 2))
    coords = towns[random.integers(len(towns), size=size)] + random.normal(0, 6, (size, 2))
    if has("same_address"):
        coords[3:] = coords[random.integers(3, 3 + size // 3, size)][3:]
    distance = np.linalg.norm(coords[:, None] - coords, axis=2)
    fields: dict[str, Any] = {"coords": coords}
    if has("profiles"):
        fields["profiles"] = {"lorry": sr.Profile(abs(coords[:, None] - coords).sum(axis=2))}
    if has("one_way"):
        fields["distance"] = distance = distance * random.uniform(1, 1.6, distance.shape)
    if has("closed_roads"):
        closed = (random.random(distance.shape) < random.choice([0.2, 0.6])) & (distance > 0)
        if has("windows"):  # or few such problems would have a plan
            closed[0] = closed[:, 0] = False
        fields["distance"] = np.where(closed, math.inf, distance)
    return fields


def _vehicle(
    random: np.random.Generator, has: Has, kind: int, units: int, load: float
) -> sr.VehicleType:
    """`load` is this type's share of the goods."""
    capacity = int(random.choice([50, 90, 150, 400][: 2 if has("reloads") else 4]))
    fields: dict[str, Any] = {"fixed_cost": int(random.choice([0, 1, 2])) * capacity}
    options: dict[str, dict[str, list[Any]]] = {
        "types": {"distance_cost": [0.5, 1, 2, 10]},
        "open": {"end_depot": [None, None, "start"]},
        "shifts": {"shift_start": [0, 100 * kind], "shift_end": [DAY, DAY - 200 * kind]},
        "duration_cost": {"duration_cost": [0.2, 1]},
        "max_duration": {"max_duration": [450 if has("flexible") else 650, 800]},
        "max_distance": {"max_distance": [300, 400]},
        "max_stops": {} if has("reloads") else {"max_stops": [5, 9]},
        "reloads": {"reload_time": [0, 15], "max_trips": [None, 2, 4], "reload_depots": [[0]]},
        "speed": {"speed_factor": [0.8, 1.5]},
        "profiles": {"profile": [None, "lorry"]},
        "overtime": {"regular_duration": [150, 400], "overtime_cost": [0.5, 2]},
    }
    for feature in filter(has, options):
        fields |= {
            name: some[random.integers(len(some))] for name, some in options[feature].items()
        }
    if has("depots"):
        fields["start_depot"] = kind
    if has("skills") and kind != 1:
        fields["skills"] = ["cold"]
    if has("tight_fleet"):
        fields["count"] = math.ceil(1.02 * load / capacity / (1 + has("reloads")))
    return sr.VehicleType([capacity] * units, **fields)
