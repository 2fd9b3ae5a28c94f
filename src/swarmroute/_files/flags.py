"""The model flags, which override what a benchmark or JSON file says."""

from __future__ import annotations

import dataclasses
from collections.abc import Mapping
from typing import Any

from .._model.errors import InputError
from .._model.fleet import VehicleType
from .._model.problem import Problem

_FLEET_FIELDS = {
    "capacity": "capacity",
    "vehicles": "count",
    "vehicle_cost": "fixed_cost",
    "distance_cost": "distance_cost",
}
_PROBLEM_FIELDS = (
    *("early_cost", "late_cost", "max_earliness", "max_lateness"),
    *("departure", "speed", "rounding"),
)
TABLE_FLAGS = ("matrix", "duration_matrix", "fleet", "decimal", "sheet")
FLAGS = (*_FLEET_FIELDS, *_PROBLEM_FIELDS, *TABLE_FLAGS, "encoding")


def apply_flags(problem: Problem, flags: Mapping[str, Any]) -> Problem:
    """`problem` with the given flags in force. None of them is None."""
    for flag in TABLE_FLAGS:
        if flag in flags and not (flag == "decimal" and flags[flag] == "."):
            raise InputError(f"{flag} applies only to a planner's table, which this file is not")
    changes = {field: flags[field] for field in _PROBLEM_FIELDS if field in flags}
    if "speed" in flags and problem.duration is not None:
        changes["notes"] = (*problem.notes, "The speed is not used: the file has travel times.")
    if flags.keys() & _FLEET_FIELDS.keys():
        changes["fleet"] = _fleet(problem, flags)
    return problem.replace(**changes) if changes else problem


def _fleet(problem: Problem, flags: Mapping[str, Any]) -> list[VehicleType]:
    if "vehicles" in flags and len(problem.fleet) > 1:
        raise InputError(
            f"vehicles cannot be one number for {len(problem.fleet)} vehicle types: "
            "change their counts in the file"
        )
    fleet = list(problem.fleet)
    for flag in flags.keys() & _FLEET_FIELDS.keys():
        field = _FLEET_FIELDS[flag]
        try:
            fleet = [_changed(vehicle, field, flags[flag], problem) for vehicle in fleet]
        except InputError as error:
            raise InputError(str(error).replace(field, flag, 1), field=flag) from None
    return fleet


def _changed(vehicle: VehicleType, field: str, value: Any, problem: Problem) -> VehicleType:
    names = problem.load_names
    if field == "capacity" and isinstance(value, Mapping):
        for name in value.keys() - set(names):
            raise InputError(f"capacity names load unit {name!r}, but the file has {list(names)}")
        value = [value.get(name, old) for name, old in zip(names, vehicle.capacities, strict=True)]
    changed = dataclasses.replace(vehicle, **{field: value})
    if len(changed.capacities) != len(names):
        raise InputError(f"capacity needs {len(names)} number(s), one for each load unit")
    return changed
