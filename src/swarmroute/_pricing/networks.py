"""The distances and times that vehicles drive by: the problem's own, or a profile's."""

from __future__ import annotations

import math
from enum import IntEnum
from typing import NamedTuple

import numpy as np

from .._model.checks import Floats
from .._model.problem import Problem


class Surface(IntEnum):
    PLANE = 0
    SPHERE = 1
    MATRIX = 2


class Network(NamedTuple):
    """Without `distance` the surface gives it, and without `duration` the speed does."""

    surface: Surface
    distance: Floats | None
    duration: Floats | None
    cost: Floats | None

    def longest_ride(self, points: Floats | None, speed: float) -> float:
        if self.duration is not None:
            return float(self.duration.max())
        if self.distance is not None:
            return float(self.distance.max()) / speed
        assert points is not None
        radius = 10_100.0 if self.surface == Surface.SPHERE else 1.0  # arc over chord, at most
        return (radius * math.hypot(*np.ptp(points, axis=0)) + 1) / speed


def points_of(problem: Problem) -> Floats | None:
    if problem.coords is None:
        return None
    if not problem.geographic:
        return np.column_stack([problem.coords, np.zeros(problem.size)])
    lat, lon = np.radians(problem.coords).T
    return np.column_stack([np.cos(lat) * np.cos(lon), np.cos(lat) * np.sin(lon), np.sin(lat)])


def network_of(problem: Problem, profile: str | None, points: Floats | None) -> Network:
    """An `inf` in either matrix closes the road in both."""
    source = problem if profile is None else problem.profiles[profile]
    distance, duration = source.distance, source.duration
    cost = None if profile is None else problem.profiles[profile].cost
    if distance is None and duration is not None:
        if points is None:
            distance = duration
        elif duration.max() == math.inf:
            distance = straight_lines(points, problem.geographic)
    if distance is None:
        return Network(
            Surface.SPHERE if problem.geographic else Surface.PLANE, None, duration, cost
        )
    if problem.rounding == "nearest":
        distance = np.floor(distance + 0.5)
    elif problem.rounding == "dimacs":
        distance = np.floor(distance * 10) / 10
    if duration is not None and max(distance.max(), duration.max()) == math.inf:
        closed = np.isinf(distance) | np.isinf(duration)
        distance, duration = (np.where(closed, math.inf, arcs) for arcs in (distance, duration))
    return Network(Surface.MATRIX, distance, duration, cost)


def straight_lines(points: Floats, geographic: bool) -> Floats:
    chords = np.array([np.sqrt(np.square(points - point).sum(axis=1)) for point in points])
    return 2 * 6371.0088 * np.arcsin(np.minimum(chords / 2, 1.0)) if geographic else chords
