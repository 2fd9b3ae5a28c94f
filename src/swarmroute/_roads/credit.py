"""The credit that OpenStreetMap's licence asks for, wherever its data is shown."""

from __future__ import annotations

from .._model.problem import Problem

CREDIT = "© OpenStreetMap contributors, ODbL"
LICENCE_URL = "https://www.openstreetmap.org/copyright"
NOTICE = f"Map data {CREDIT}: {LICENCE_URL}"


def uses_map(problem: Problem) -> bool:
    """Whether the problem's roads or positions come from OpenStreetMap."""
    return bool(problem.roads) or any(NOTICE in note for note in problem.notes)
