"""The jobs and vehicles of VROOM's input, checked, and still in seconds and metres."""

from __future__ import annotations

import itertools
import json
import math
from collections.abc import Callable
from typing import Any, NamedTuple, TypeVar

from ..._model.errors import InputError, placed
from ..json.document import expect, integral

T = TypeVar("T")
Window = tuple[float, float]

NEVER = 2**32 - 1  # VROOM's largest time, which stands for no limit
_WORDS: dict[type, str] = {list: "a list", dict: "an object", str: "text"}
_UNMODELLED = {
    "shipments": "goods that travel between two customers are not modelled",
    "setup_per_type": "set-up time cannot depend on the vehicle",
    "service_per_type": "service time cannot depend on the vehicle",
    "max_load": "a break cannot depend on the load",
    "steps": "to start from given routes, pass a solution file as --initial",
    "costs": "a matrix of costs is not modelled; vehicles can have costs per hour and per km",
}


class Place(NamedTuple):
    """A row of the matrices, a position as (lon, lat), or both."""

    row: int | None
    position: tuple[float, float] | None


class Members:
    """A JSON object. A key that is absent or null takes its default."""

    def __init__(self, given: Any, *unmodelled: str) -> None:
        self.given: dict[str, Any] = expect("it", given, dict, "an object")
        for key in unmodelled:
            if self.given.get(key) not in (None, [], {}):
                raise InputError(f"{key} is not supported, and is not ignored: {_UNMODELLED[key]}")

    def get(self, key: str, kind: type, default: Any = None) -> Any:
        value = self.given.get(key)
        return default if value is None else expect(key, value, kind, _WORDS[kind])

    def whole(self, key: str, default: Any = 0, most: int = NEVER) -> Any:
        value = self.given.get(key)
        return default if value is None else whole(key, value, most)

    def wholes(self, key: str) -> list[int]:
        return [whole(f"each number in {key}", one, 2**63) for one in self.get(key, list, [])]

    def id(self) -> int:
        return whole("id", self.given.get("id"), 2**64)

    def place(self, key: str) -> Place | None:
        row, position = self.whole(f"{key}_index", None), self.get(key, list)
        if position is not None:
            if len(position) < 2 or not all(map(_is_number, position[:2])):
                raise InputError(f"{key} must be [lon, lat], not {json.dumps(position)[:60]}")
            position = (float(position[0]), float(position[1]))
        return None if row is None and position is None else Place(row, position)

    def windows(self) -> list[Window]:
        windows = sorted(window("time_windows", one) for one in self.get("time_windows", list, []))
        for first, second in itertools.pairwise(windows):
            if second[0] < first[1] or first == second:
                raise InputError(f"time_windows {list(first)} and {list(second)} overlap")
        return windows

    def each(self, key: str, word: str, make: Callable[[Any], T]) -> list[T]:
        """What `make` gives for each object of a list. Their ids must differ."""
        made, seen = [], set()
        for index, one in enumerate(self.get(key, list, [])):
            with placed(f"{key}[{index}]"):
                number = Members(one).id()
                if number in seen:
                    raise InputError(f"the id {number} is repeated")
            seen.add(number)
            with placed(f"{word} {number}"):
                made.append(make(one))
        return made


class Job:
    def __init__(self, given: Any) -> None:
        job = Members(given, "setup_per_type", "service_per_type")
        if (place := job.place("location")) is None:
            raise InputError("it needs a location or a location_index")
        self.id, self.place = job.id(), place
        self.description: str = job.get("description", str, "")
        self.setup, self.service = job.whole("setup"), job.whole("service")
        self.delivery, self.pickup = job.wholes("delivery"), job.wholes("pickup")
        if not self.delivery and not self.pickup:
            self.delivery = job.wholes("amount")
        self.skills = job.wholes("skills")
        self.priority: int = job.whole("priority", most=100)
        self.windows = job.windows()


class Pause:
    def __init__(self, given: Any) -> None:
        pause = Members(given, "max_load")
        self.name, self.service = _name(pause), pause.whole("service")
        self.window, *others = pause.windows() or [(0, math.inf)]
        if others:
            raise InputError("several time_windows for one break are not supported: keep one")


class Vehicle:
    def __init__(self, given: Any) -> None:
        vehicle = Members(given, "steps")
        self.id, self.name = vehicle.id(), _name(vehicle)
        self.start, self.end = vehicle.place("start"), vehicle.place("end")
        if self.start is None and self.end is None:
            raise InputError("it needs a start or an end")
        self.profile: str = vehicle.get("profile", str) or "car"
        self.capacity, self.skills = vehicle.wholes("capacity"), vehicle.wholes("skills")
        self.window = window("time_window", vehicle.get("time_window", list, [0, NEVER]))
        self.breaks = vehicle.each("breaks", "break", Pause)
        self.max_tasks: int | None = vehicle.whole("max_tasks", None, 2**64)
        self.max_travel_time = vehicle.whole("max_travel_time", math.inf)
        self.max_distance = vehicle.whole("max_distance", math.inf)
        costs = Members(vehicle.get("costs", dict, {}))
        self.fixed, self.per_hour = costs.whole("fixed"), costs.whole("per_hour", 3600)
        self.per_task_hour, self.per_km = costs.whole("per_task_hour"), costs.whole("per_km")
        factor = 1 if given.get("speed_factor") is None else given["speed_factor"]
        if not (_is_number(factor) and 1e-4 <= factor <= 5):
            raise InputError(f"speed_factor must be above 0 and at most 5, not {factor!r:.60}")
        # VROOM multiplies travel times by the inverse, in whole hundredths.
        self.speed_factor = 100 / math.floor(100 / factor + 0.5)


def whole(what: str, value: Any, most: int = NEVER) -> int:
    number = integral(value)
    if type(number) is not int or not 0 <= number <= most:
        limit = f"to {most}" if most < NEVER or (type(number) is int and number > 0) else "up"
        raise InputError(f"{what} must be a whole number from 0 {limit}, not {value!r:.60}")
    return number


def window(key: str, pair: Any) -> Window:
    if not isinstance(pair, list) or len(pair) != 2:
        raise InputError(f"{key} needs pairs [start, end], not {json.dumps(pair)[:60]}")
    start, end = (whole(f"each time in {key}", time) for time in pair)
    if start > end:
        raise InputError(f"{key} has [{start}, {end}], which ends before it starts")
    return start, math.inf if end == NEVER else end


def split_name(name: str) -> dict[str, Any]:
    """The id and any description in a vehicle's or a break's name. Empty if there is no id."""
    number, _, description = name.partition(": ")
    if not (number.isascii() and number.isdigit() and len(number) <= 20):
        return {}
    return {"id": int(number)} | ({"description": description} if description else {})


def _name(members: Members) -> str:
    description = members.get("description", str)
    return f"{members.id()}: {description}" if description else str(members.id())


def _is_number(value: Any) -> bool:
    return type(value) in (int, float) and abs(value) < 1e100
