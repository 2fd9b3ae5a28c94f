"""The flags of `read`, and how they override what a benchmark or JSON file says."""

from __future__ import annotations

import contextlib
import dataclasses
import math
import os
from collections.abc import Iterable, Mapping
from typing import Any

import numpy as np

from .._model.errors import InputError
from .._model.fields import DEFAULTS
from .._model.fleet import VehicleType
from .._model.problem import Problem

FLEET_FIELDS = {
    "capacity": "capacity",
    "vehicles": "count",
    "vehicle_cost": "fixed_cost",
    "distance_cost": "distance_cost",
}
PROBLEM_FLAGS = (
    *("early_cost", "late_cost", "max_earliness", "max_lateness"),
    *("departure", "speed", "rounding"),
)
TABLE_FLAGS = (
    *("matrix", "duration_matrix", "matrix_unit", "duration_unit", "fleet", "decimal", "sheet"),
    *(
        "columns",
        "depot",
        "depot_hours",
        "time_unit",
        "date",
        "windows",
        "addresses",
        "address_book",
    ),
)
FLAGS = (*FLEET_FIELDS, *PROBLEM_FLAGS, *TABLE_FLAGS, "roads", "road_gap", "encoding", "split")
MATRIX_FLAGS = {"distance": "matrix", "duration": "duration_matrix"}

DISTANCE_UNITS = {"km": 1.0, "m": 0.001, "mi": 1.609344}
DURATION_UNITS = {"min": 1.0, "s": 1 / 60, "h": 60.0}
CHOICES = {
    "decimal": (".", ","),
    "matrix_unit": tuple(DISTANCE_UNITS),
    "duration_unit": tuple(DURATION_UNITS),
    "time_unit": ("minutes", "hours", "seconds", "hhmm", "days"),
    "windows": ("any", "each"),
}
# What a problem has where its file says nothing, so that a flag overrides nothing.
_UNSTATED = {
    **DEFAULTS,
    "vehicle_cost": 0.0,
    "distance_cost": 1.0,
    "speed": 1.0,
    "departure": "fixed",
}


def parse_capacity(text: str) -> float | list[float] | dict[str, float]:
    """200, or 900,60 in the order of the load units, or kg=900,crates=60. Raises ValueError."""
    parts = [part.rpartition("=") for part in text.split(",")]
    sizes = [parse_number(size) for _, _, size in parts]
    if "=" not in text:
        return sizes[0] if len(sizes) == 1 else sizes
    names = [name.strip() for name, _, _ in parts]
    if not all(names) or len(set(names)) < len(names):
        raise ValueError(f"must name each load unit once, as in kg=900,crates=60, not {text!r}")
    return dict(zip(names, sizes, strict=True))


def parse_number(text: str) -> float:
    with contextlib.suppress(ValueError):
        if not math.isnan(value := float(text)):
            return value
    raise ValueError(f"must be a number such as 2.5, not {text!r}")


def split_profile(text: str) -> tuple[str, str]:
    """The profile and the source in bike=roads.csv. The profile is "" if there is none."""
    profile, sign, source = text.partition("=")
    named = sign and not set(profile) & set("/\\:") and not os.path.exists(text)
    return (profile.strip(), source) if named else ("", text)


def matrix_sources(flags: Mapping[str, Any]) -> dict[str, dict[str, Any]]:
    """For each profile, where its matrices are. The problem's own are under ""."""
    sources: dict[str, dict[str, Any]] = {}
    for field, flag in MATRIX_FLAGS.items():
        given = flags.get(flag)
        for profile, source in given.items() if isinstance(given, Mapping) else [("", given)]:
            if source is not None:
                sources.setdefault(profile, {})[field] = source
    if sources and "roads" in flags:
        raise InputError("--roads gives the distances and times, so it takes no matrix beside it")
    return sources


def apply_flags(problem: Problem, flags: Mapping[str, Any]) -> Problem:
    """`problem` with the given flags in force, but for `roads`. None of them is None."""
    for flag in TABLE_FLAGS:
        if flag in flags and not (flag == "decimal" and flags[flag] == "."):
            raise InputError(f"{flag} applies only to a planner's table, which this file is not")
    changes = {field: flags[field] for field in PROBLEM_FLAGS if field in flags}
    if flags.keys() & FLEET_FIELDS.keys():
        changes["fleet"] = _fleet(problem, flags)
    if not changes:
        return problem
    changed = problem.replace(**changes)
    # A note that suggests a flag has done its work once that flag is given.
    notes = [note for note in problem.notes if not any(_dashed(flag) in note for flag in flags)]
    for flag in (*FLEET_FIELDS, *PROBLEM_FLAGS):
        if flag == "speed" and flag in flags and problem.duration is not None:
            notes.append("The speed is not used: the file has travel times.")
        elif flag in flags and (after := _values(changed, flag)):
            before = _values(problem, flag)
            if set(before) != {_UNSTATED.get(flag)}:
                notes += override_note(flag, before, after[0], "the file's")
    return changed.replace(notes=notes)


def _values(problem: Problem, flag: str) -> list[Any]:
    if flag in FLEET_FIELDS:
        return [getattr(vehicle, FLEET_FIELDS[flag]) for vehicle in problem.fleet]
    value = getattr(problem, flag)
    return np.delete(value, problem.depots).tolist() if np.ndim(value) else [value]


def override_note(flag: str, before: Iterable[Any], after: Any, whose: str) -> list[str]:
    """A note, if a flag has put `after` in the place of other values."""

    def shown(value: Any) -> str:
        if isinstance(value, tuple):
            return "/".join(map(shown, value))
        return f"{value:g}" if isinstance(value, float) else str(value).replace("None", "inf")

    others = list(dict.fromkeys(shown(value) for value in before if value != after))
    old = ", ".join(others[:4]) + (", ..." if others[4:] else "")
    return [f"{_dashed(flag)} {shown(after)} overrides {whose} {old}."] if others else []


def _dashed(flag: str) -> str:
    return f"--{flag.replace('_', '-')}"


def _fleet(problem: Problem, flags: Mapping[str, Any]) -> list[VehicleType]:
    if "vehicles" in flags and len(problem.fleet) > 1:
        raise InputError(
            f"vehicles cannot be one number for {len(problem.fleet)} vehicle types: "
            "change their counts in the file"
        )
    fleet = list(problem.fleet)
    for flag in flags.keys() & FLEET_FIELDS.keys():
        field = FLEET_FIELDS[flag]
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
