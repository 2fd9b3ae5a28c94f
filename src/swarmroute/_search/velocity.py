"""The velocity update and the adaptive inertia, for the whole swarm at once."""

from __future__ import annotations

import numpy as np

from .._model.checks import Floats
from .parameters import Parameters


def inertia(fitness: Floats, parameters: Parameters) -> Floats:
    """`w_min` for the best particle, rising to `w_max` for those that are average or worse."""
    least, mean = fitness.min(), fitness.mean()
    if not mean > least:
        return np.full(len(fitness), parameters.w_min)
    share = np.minimum((fitness - least) / (mean - least), 1.0)
    weights: Floats = parameters.w_min + (parameters.w_max - parameters.w_min) * share
    return weights


def next_velocity(
    velocity: Floats,
    weight: Floats,
    to_pbest: Floats,
    to_gbest: Floats,
    limit: float,
    parameters: Parameters,
    rng: np.random.Generator,
) -> Floats:
    """v = w v + c1 r1 (pbest - x) + c2 r2 (gbest - x), clamped to the limit either way."""
    r1, r2 = rng.random((2, *velocity.shape))
    pulled = weight * velocity + parameters.c1 * r1 * to_pbest + parameters.c2 * r2 * to_gbest
    clamped: Floats = np.minimum(np.maximum(pulled, -limit), limit)
    return clamped
