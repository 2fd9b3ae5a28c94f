"""The JSON problem file: `Problem`'s arguments by name, with "inf" for infinity."""

from __future__ import annotations

import math
from collections.abc import Collection, Mapping
from difflib import get_close_matches
from typing import Any

import numpy as np

from ..._model.errors import InputError, placed
from ..._model.fields import PROBLEM_FIELDS
from ..._model.fleet import VEHICLE_FIELDS, VehicleType
from ..._model.problem import Problem
from . import document as json_text
from .document import as_id, expect

_TYPES = {"text": (str, "text"), "switch": (bool, "true or false"), "list": (list, "a list")}
_KEYS = {key: field for key, field in PROBLEM_FIELDS.items() if field.kind != "remarks"}


def problem_json(problem: Problem) -> str:
    """Everything but the notes. Fields that are at their default throughout are left out."""
    document = json_text.header("problem")
    for key, field in _KEYS.items():
        value = getattr(problem, key)
        if field.kind in (*_TYPES, "number") or np.any(value != field.default):
            document[key] = _spelt(value)
    if not problem.extra:
        del document["extra"]
    return json_text.dump(document)


def read_problem_json(text: str) -> Problem:
    document = json_text.load(text, "problem")
    _check_keys(document, _KEYS)
    arguments = {key: value for key, value in document.items() if value is not None}
    fleet = expect("fleet", arguments.get("fleet"), list, "a list of vehicle types")
    for key, value in arguments.items():
        if (kind := _KEYS[key].kind) in _TYPES:
            expect(key, value, *_TYPES[kind])
        elif kind not in ("number", "texts"):
            arguments[key] = _unspelt(key, value)
    if "ids" in arguments:
        arguments["ids"] = [as_id(f"ids[{row}]", one) for row, one in enumerate(arguments["ids"])]
    arguments["fleet"] = [_vehicle(f"fleet[{index}]", one) for index, one in enumerate(fleet)]
    return Problem(**arguments)


def _spelt(value: Any) -> Any:
    if isinstance(value, np.ndarray):
        endless = np.isinf(value)
        return (np.where(endless, "inf", value.astype(object)) if endless.any() else value).tolist()
    if isinstance(value, VehicleType | Mapping):
        members = value if isinstance(value, Mapping) else vars(value)
        return {key: _spelt(one) for key, one in members.items()}
    if isinstance(value, tuple):
        items = tuple(map(_spelt, value))
        return list(items) if items and isinstance(items[0], dict) else items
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
        _check_keys(members, VEHICLE_FIELDS)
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
