"""Seeded problems of any size, alike in density, windows and route length."""

from __future__ import annotations

import math

import numpy as np

import swarmroute as sr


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
