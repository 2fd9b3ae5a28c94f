"""Seeded problems of any size, alike in density, windows and route length."""

from __future__ import annotations

import dataclasses
import math
from collections.abc import Callable
from typing import Any

import numpy as np

import swarmroute as sr

Variant = Callable[[sr.Problem], sr.Problem]


def soft_problem(customers: int, seed: int = 1) -> sr.Problem:
    """Uniform places around a central depot: one early rate, one late rate, fixed departure."""
    random = np.random.default_rng(seed)
    size = customers + 1
    side = 10 * math.sqrt(customers)
    coords = random.uniform(-side / 2, side / 2, (size, 2))
    coords[0] = 0
    ready = np.linalg.norm(coords, axis=1) + random.uniform(0, 360, size)
    due = ready + random.uniform(30, 120, size)
    ready[0], due[0] = 0, 600 + 1.5 * side
    return sr.Problem(
        coords=coords,
        delivery=random.integers(1, 30, size),
        pickup=random.integers(0, 25, size),
        ready=ready,
        due=due,
        service=10,
        early_cost=0.5,
        late_cost=2,
        fleet=sr.VehicleType(capacity=200, fixed_cost=100),
        name=f"uniform-{customers}",
    )


def with_own_rates(problem: sr.Problem, seed: int = 1) -> sr.Problem:
    """Each customer's rates become between half and one and a half times what they were."""
    early, late = np.random.default_rng(seed).uniform(0.5, 1.5, (2, problem.size))
    return problem.replace(
        early_cost=early * problem.early_cost, late_cost=late * problem.late_cost
    )


def day_without_windows(customers: int, seed: int = 1) -> sr.Problem:
    """Only the load limits a route, so the cheapest routes differ much in length."""
    return soft_problem(customers, seed).replace(ready=0, due=math.inf, early_cost=0)


def _fleet(problem: sr.Problem, *changes: dict[str, Any], **fields: Any) -> sr.Problem:
    """Each of the problem's types becomes one for each set of changes."""
    fleet = [dataclasses.replace(old, **change) for old in problem.fleet for change in changes]
    return problem.replace(fleet=fleet, **fields)


def _every_third(problem: sr.Problem, name: str) -> list[list[str]]:
    return [[name] * (node % 3 == 1) for node in range(problem.size)]


def _two_windows(problem: sr.Problem) -> sr.Problem:
    pairs = zip(problem.ready.tolist(), problem.due.tolist(), strict=True)
    windows = [[(a, b), (b + 60, b + 120)][: 1 + node % 2] for node, (a, b) in enumerate(pairs)]
    return problem.replace(windows=windows)


def _own_roads(problem: sr.Problem) -> sr.Problem:
    assert problem.coords is not None
    blocks = abs(problem.coords[:, None] - problem.coords).sum(axis=2)
    lorry = {"profile": "lorry", "capacity": 260}
    return _fleet(problem, {}, lorry, profiles={"lorry": sr.Profile(blocks, blocks / 1.2)})


def _with_release(problem: sr.Problem) -> sr.Problem:
    """A third of the goods are ready later, but in time."""
    return problem.replace(release=[40 * (node % 3 == 1) for node in range(problem.size)])


# Each adds one rule of the working day to `soft_problem`, and leaves routes about as long.
RULES: dict[str, Variant] = {
    "skills": lambda p: _fleet(
        p, {}, {"skills": ["cold"], "fixed_cost": 120}, skills=_every_third(p, "cold")
    ),
    "vehicles": lambda p: _fleet(
        p, {"name": "a"}, {"name": "b", "fixed_cost": 120}, vehicles=_every_third(p, "b")
    ),
    "windows": _two_windows,
    "breaks": lambda p: _fleet(p, {"breaks": [sr.Break(30, 200, 300)]}),
    "reloads": lambda p: _fleet(p, {"capacity": 100, "reload_depots": [0], "reload_time": 10}),
    "release": _with_release,
    "profiles": _own_roads,
    "speed": lambda p: _fleet(p, {"speed_factor": 1.25}),
    "setup": lambda p: p.replace(setup=5, service=5, coords=p.coords[(np.arange(p.size) + 1) // 2]),
    "overtime": lambda p: _fleet(p, {"regular_duration": 420, "overtime_cost": 0.5}),
}


def with_idle_rule(problem: sr.Problem) -> sr.Problem:
    """A limit that no route comes near."""
    return _fleet(problem, {"max_travel": 1e9})


def with_all_rules(problem: sr.Problem) -> sr.Problem:
    """Every rule of `RULES`, on two types: a van, and a lorry with a skill and its own roads."""
    for name, rule in RULES.items():
        if name not in ("skills", "vehicles", "profiles"):
            problem = rule(problem)
    roads = _own_roads(problem).profiles
    lorry = {"name": "b", "skills": ["cold"], "profile": "lorry", "fixed_cost": 120}
    needs = {"skills": _every_third(problem, "cold"), "vehicles": _every_third(problem, "b")}
    return _fleet(problem, {"name": "a"}, lorry, profiles=roads, **needs)


def with_shipments(problem: sr.Problem) -> sr.Problem:
    """Two thirds of the customers pair up, each with the nearest whose window opens well after."""
    assert problem.coords is not None
    free, shipments = np.arange(problem.size) > 0, []
    for pickup in np.argsort(problem.ready, kind="stable"):
        later = np.flatnonzero(free & (problem.ready > problem.ready[pickup] + 60))
        if free[pickup] and len(later) and len(shipments) < len(problem.customers) // 3:
            away = np.linalg.norm(problem.coords[later] - problem.coords[pickup], axis=1)
            delivery = later[away.argmin()]
            shipments.append(sr.Shipment(int(pickup), int(delivery), problem.delivery[pickup]))
            free[[pickup, delivery]] = False
    loads = {"delivery": free * problem.delivery, "pickup": free * problem.pickup}
    return problem.replace(shipments=shipments, **loads)
