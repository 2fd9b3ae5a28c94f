"""The JSON problem file: `Problem`'s arguments by name, with "inf" for infinity."""

from __future__ import annotations

import dataclasses
import math
from collections.abc import Collection
from difflib import get_close_matches
from typing import Any

import numpy as np

from ..._model.checks import Floats
from ..._model.errors import InputError, placed
from ..._model.fields import DEFAULTS
from ..._model.fleet import VehicleType
from ..._model.problem import Problem
from . import document as json_text
from .document import as_id, expect

_TEXT, _SWITCH, _LIST = (str, "text"), (bool, "true or false"), (list, "a list")
_SETTINGS: dict[str, tuple[type, str] | None] = {
    "name": _TEXT,
    "departure": _TEXT,
    "rounding": _TEXT,
    "speed": None,
    "geographic": _SWITCH,
    "clock": _SWITCH,
    "date": _TEXT,
    "load_names": _LIST,
    "depots": _LIST,
    "ids": _LIST,
}
_ARRAYS = {
    "delivery": 0.0,
    "pickup": 0.0,
    **DEFAULTS,
    **dict.fromkeys(("coords", "distance", "duration"), math.nan),
}
_VEHICLE_KEYS = [field.name for field in dataclasses.fields(VehicleType)]


def problem_json(problem: Problem) -> str:
    """Everything but the notes. Fields that are at their default throughout are left out."""
    document = json_text.header("problem")
    document.update({key: getattr(problem, key) for key in _SETTINGS})
    document["fleet"] = [
        {key: _spelt(getattr(vehicle, key)) for key in _VEHICLE_KEYS} for vehicle in problem.fleet
    ]
    for key, default in _ARRAYS.items():
        values = getattr(problem, key)
        if values is not None and np.any(values != default):
            document[key] = _listed(values)
    if problem.extra:
        document["extra"] = dict(problem.extra)
    return json_text.dump(document)


def read_problem_json(text: str) -> Problem:
    document = json_text.load(text, "problem")
    _check_keys(document, [*_SETTINGS, *_ARRAYS, "fleet", "extra"])
    arguments = {key: value for key, value in document.items() if value is not None}
    for key, shape in _SETTINGS.items():
        if shape and key in arguments:
            expect(key, arguments[key], *shape)
    if "ids" in arguments:
        arguments["ids"] = [as_id(f"ids[{row}]", one) for row, one in enumerate(arguments["ids"])]
    fleet = expect("fleet", arguments.get("fleet"), list, "a list of vehicle types")
    arguments["fleet"] = [_vehicle(f"fleet[{index}]", one) for index, one in enumerate(fleet)]
    for key in arguments.keys() & _ARRAYS.keys():
        arguments[key] = _unspelt(key, arguments[key])
    return Problem(**arguments)


def _listed(values: Floats) -> Any:
    if not np.isinf(values).any():
        return values.tolist()
    cells = values.astype(object)
    cells[np.isinf(values)] = "inf"
    return cells.tolist()


def _spelt(value: Any) -> Any:
    if isinstance(value, tuple):
        return tuple(map(_spelt, value))
    return "inf" if value == math.inf else value


def _unspelt(place: str, value: Any, depth: int = 2) -> Any:
    """A number, a list or a matrix, with infinity for each "inf"."""
    if isinstance(value, list) and depth:
        if set(map(type, value)) <= {int, float}:
            return value
        return [_unspelt(f"{place}[{index}]", one, depth - 1) for index, one in enumerate(value)]
    if value == "inf":
        return math.inf
    return value if type(value) is int else expect(place, value, float, 'a number or "inf"')


def _vehicle(place: str, given: Any) -> VehicleType:
    members = dict(expect(place, given, dict, "an object"))
    with placed(place):
        _check_keys(members, _VEHICLE_KEYS)
        if members.get("capacity") is None:
            raise InputError("capacity is missing")
        for key, value in given.items():
            if value is None and key != "end_depot":
                del members[key]
            elif key not in ("name", "end_depot"):
                members[key] = _unspelt(key, value, depth=int(key == "capacity"))
        return VehicleType(**members)


def _check_keys(members: dict[str, Any], known: Collection[str]) -> None:
    for key in members:
        if key not in known:
            close = get_close_matches(key[:60], known, 1)
            hint = f"did you mean {close[0]}?" if close else f"the keys are {', '.join(known)}"
            raise InputError(f"the key {key!r:.60} is not known: {hint}")
