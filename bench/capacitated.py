"""Seeded problems in which only the load limits a route, in the manner of the CVRP set X."""

from __future__ import annotations

import math

import numpy as np
from numpy.typing import NDArray

import swarmroute as sr

SIDE = 1000
CLUSTERED = {"random": 0.0, "mixed": 0.5, "clustered": 1.0}  # the share of customers in clusters


def capacitated(
    customers: int, seed: int, *, depot: str, places: str, demands: str, stops: float
) -> sr.Problem:
    """Whole coordinates, rounded distances, and room for about `stops` customers in a vehicle."""
    random = np.random.default_rng(seed)
    depots = {"centre": [SIDE // 2] * 2, "corner": [0, 0], "random": random.integers(0, SIDE, 2)}
    coords = np.array([depots[depot], *_places(random, customers, CLUSTERED[places])])
    loads = _demands(random, coords[1:], demands)
    return sr.Problem(
        coords=coords,
        delivery=[0, *loads],
        rounding="nearest",
        fleet=sr.VehicleType(max(math.ceil(stops * loads.mean()), int(loads.max()))),
        name=f"capacitated-{customers}-{seed}",
    )


def _places(random: np.random.Generator, count: int, share: float) -> NDArray[np.int64]:
    """In a cluster, the density falls by a factor of e with each 40 units from its centre."""
    clustered = round(share * count)
    centres = random.integers(0, SIDE + 1, (random.integers(3, 9), 2))
    places = list(random.integers(0, SIDE + 1, (count - clustered, 2)))
    while len(places) < count:
        place = random.integers(0, SIDE + 1, 2)
        if random.random() < np.exp(-np.linalg.norm(centres - place, axis=1) / 40).sum():
            places.append(place)
    return np.array(places)


def _demands(
    random: np.random.Generator, places: NDArray[np.int64], kind: str
) -> NDArray[np.int64]:
    """`kind` is a range such as "5-10", or "quadrants", or "few-large"."""
    count = len(places)
    small, large = random.integers(1, 51, count), random.integers(51, 101, count)
    if kind == "quadrants":
        return np.where((places[:, 0] < SIDE / 2) == (places[:, 1] < SIDE / 2), large, small)
    if kind == "few-large":
        return np.where(random.random(count) < 0.2, large, random.integers(1, 11, count))
    least, most = map(int, kind.split("-"))
    return random.integers(least, most + 1, count)
