"""A matrix may have anything for the way from a depot to itself, which no whole route drives."""

from __future__ import annotations

from typing import Any

from ..._model.checks import Floats
from ..._model.problem import Problem
from ..._model.profiles import Profile


def without_depot_loops(problem: Problem) -> Problem:
    depots = list(problem.depots)

    def cleared(owner: Any, *fields: str) -> dict[str, Floats]:
        matrices = {field: getattr(owner, field) for field in fields}
        found = {
            field: matrix.copy()
            for field, matrix in matrices.items()
            if matrix is not None and matrix[depots, depots].any()
        }
        for matrix in found.values():
            matrix[depots, depots] = 0.0
        return found

    changes: dict[str, Any] = cleared(problem, "distance", "duration")
    profiles = {
        name: Profile(**(vars(one) | found))
        for name, one in problem.profiles.items()
        if (found := cleared(one, *vars(one)))
    }
    if profiles:
        changes["profiles"] = {**problem.profiles, **profiles}
    return problem.replace(**changes) if changes else problem
