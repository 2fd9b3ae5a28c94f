"""VROOM's vehicles as vehicle types, in minutes and km."""

from __future__ import annotations

import math
from collections.abc import Sequence
from typing import Any

import numpy as np

from ..._model.breaks import Break
from ..._model.checks import Floats
from ..._model.fleet import VehicleType
from .entries import Vehicle
from .members import Window
from .names import name_of
from .request import Request


def vehicle_type(
    vehicle: Vehicle, zero: int, matrices: dict[str, Floats], **fields: Any
) -> VehicleType:
    (opens, closes), metered = in_minutes(vehicle.window, zero), "costs" not in matrices
    breaks = [
        Break(
            pause.service / 60,
            windows=[in_minutes(window, zero) for window in pause.windows],
            always=True,
            max_load=pause.max_load or None,
            name=name_of(pause),
        )
        for pause in vehicle.breaks
    ]
    return VehicleType(
        vehicle.capacity or math.inf,
        fixed_cost=vehicle.cost_of_use,
        distance_cost=vehicle.per_km * metered,
        travel_cost=vehicle.per_hour / 60 * metered,
        service_cost=vehicle.per_task_hour / 60,
        shift_start=opens,
        shift_end=closes,
        max_stops=vehicle.max_tasks,
        max_travel=vehicle.max_travel_time / 60,
        max_distance=vehicle.max_distance / 1000 if "distances" in matrices else math.inf,
        speed_factor=100 / vehicle.pace,
        skills=vehicle.skills,
        breaks=breaks,
        start_depot=vehicle.start_node,
        end_depot=vehicle.end_node,
        **fields,
    )


def times_by_type(request: Request, names: Sequence[str], key: str, depots: int) -> dict[str, Any]:
    """The minutes of `key`, service or setup, for each vehicle whose type has its own."""
    own = [(getattr(task, f"{key}_per_type"), getattr(task, key)) for task in request.tasks]
    used = {kind for times, _ in own for kind in times} & {one.type for one in request.vehicles}
    minutes = {
        kind: np.array([0] * depots + [times.get(kind, usual) for times, usual in own]) / 60
        for kind in used
    }
    pairs = zip(names, request.vehicles, strict=True)
    return {name: minutes[one.type] for name, one in pairs if one.type in minutes}


def in_minutes(window: Window, zero: int) -> Window:
    return (window[0] - zero) / 60, (window[1] - zero) / 60
