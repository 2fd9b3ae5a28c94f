"""The JSON problem file: `Problem`'s arguments by name, with "inf" for infinity."""

from __future__ import annotations

import math
from collections.abc import Collection, Mapping
from difflib import get_close_matches
from typing import Any

import numpy as np

from ..._model.breaks import BREAK_FIELDS, Break
from ..._model.errors import InputError, placed
from ..._model.fields import PROBLEM_FIELDS
from ..._model.fleet import VEHICLE_FIELDS, VehicleType
from ..._model.problem import Problem
from ..._model.profiles import PROFILE_FIELDS, Profile
from ..._model.shipments import Shipment
from . import document as json_text
from .document import as_id, expect

_TYPES = {"text": (str, "text"), "switch": (bool, "true or false"), "list": (list, "a list")}
_PARTS = {VehicleType: VEHICLE_FIELDS, Break: BREAK_FIELDS, Profile: PROFILE_FIELDS}
_KEYS = {key: field for key, field in PROBLEM_FIELDS.items() if field.kind != "remarks"}


def problem_json(problem: Problem) -> str:
    """Everything but the remarks. Arrays and day rules that are at their default are left out."""
    document = json_text.header("problem", problem.format_version)
    for key, field in _KEYS.items():
        value = getattr(problem, key)
        if field.kind in (*_TYPES, "number") or field.differs(value):
            document[key] = _spelt(value)
    return json_text.dump(document)


def read_problem_json(text: str) -> Problem:
    document = json_text.load(text, "problem")
    _check_keys(document, _KEYS)
    arguments = {key: value for key, value in document.items() if value is not None}
    fleet = expect("fleet", arguments.get("fleet"), list, "a list of vehicle types")
    for key, value in arguments.items():
        if (kind := _KEYS[key].kind) in _TYPES:
            expect(key, value, *_TYPES[kind])
        elif kind == "profiles":
            members = expect(key, value, dict, "an object").items()
            arguments[key] = {name: _numbers(f"profile {name!r}", one) for name, one in members}
        elif kind == "shipments":
            entries = enumerate(expect(key, value, list, "a list"))
            arguments[key] = [_numbers(f"{key}[{row}]", one) for row, one in entries]
        elif kind == "by type":
            members = expect(key, value, dict, "an object").items()
            arguments[key] = {name: _or_null(f"{key}[{name!r:.60}]", one) for name, one in members}
        elif kind == "windows":
            entries = enumerate(expect(key, value, list, "a list"))
            arguments[key] = [one and _unspelt(f"{key}[{row}]", one) for row, one in entries]
        elif kind not in ("number", "texts", "names"):
            arguments[key] = _unspelt(key, value)
    if "ids" in arguments:
        arguments["ids"] = [as_id(f"ids[{row}]", one) for row, one in enumerate(arguments["ids"])]
    arguments["fleet"] = [_vehicle(f"fleet[{index}]", one) for index, one in enumerate(fleet)]
    return Problem(**arguments)


def _spelt(value: Any) -> Any:
    if isinstance(value, np.ndarray):
        if (endless := np.isinf(value)).any():
            words = np.where(value[endless] > 0, "inf", "-inf")
            value = value.astype(object)
            value[endless] = words
        return value.tolist()
    if fields := next((_PARTS[part] for part in _PARTS if isinstance(value, part)), None):
        return {
            key: _spelt(getattr(value, key))
            for key, field in fields.items()
            if field.since == 1 or field.differs(getattr(value, key))
        }
    if isinstance(value, Shipment | Mapping):
        members = value if isinstance(value, Mapping) else vars(value)
        return {key: _spelt(one) for key, one in members.items()}
    if isinstance(value, tuple):
        items = tuple(map(_spelt, value))
        return list(items) if items and isinstance(items[0], dict) else items
    return str(value) if isinstance(value, float) and math.isinf(value) else value


def _numbers(place: str, given: Any) -> dict[str, Any]:
    """The members of a profile, a break or a shipment."""
    members = {}
    with placed(place):
        for key, value in expect("it", given, dict, "an object").items():
            if key in ("always", "name"):
                members[key] = expect(key, value, *_TYPES["text" if key == "name" else "switch"])
            elif value is not None:
                members[key] = _unspelt(key, value)
    return members


def _or_null(place: str, value: Any) -> Any:
    """A number, or a list of them with gaps."""
    if not isinstance(value, list):
        return value if value is None else _unspelt(place, value, 0)
    entries = enumerate(value)
    return [one if one is None else _unspelt(f"{place}[{row}]", one, 0) for row, one in entries]


def _unspelt(place: str, value: Any, depth: int = 2) -> Any:
    """A number, a list or a matrix, with infinity for each "inf"."""
    if isinstance(value, list) and depth:
        if set(map(type, value)) <= {int, float}:
            return value
        return [_unspelt(f"{place}[{index}]", one, depth - 1) for index, one in enumerate(value)]
    if value in ("inf", "-inf"):
        return float(value)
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
            elif key == "breaks":
                breaks = enumerate(expect(key, value, list, "a list"))
                members[key] = [_numbers(f"breaks[{index}]", one) for index, one in breaks]
            elif (kind := VEHICLE_FIELDS[key].kind) not in ("text", "names") and key != "end_depot":
                members[key] = _unspelt(key, value, depth=int(kind in ("load", "depots")))
        return VehicleType(**members)


def _check_keys(members: dict[str, Any], known: Collection[str]) -> None:
    for key in members:
        if key not in known:
            close = get_close_matches(key[:60], known, 1)
            hint = f"did you mean {close[0]}?" if close else f"the keys are {', '.join(known)}"
            raise InputError(f"the key {key!r:.60} is not known: {hint}")
