"""The objects of VROOM's JSON, and the kinds of value in them."""

from __future__ import annotations

import itertools
import json
import math
from collections.abc import Callable, Iterator
from difflib import get_close_matches
from typing import Any, NamedTuple, TypeVar

from ..._model.errors import InputError, placed
from ..json.document import expect, integral

T = TypeVar("T")
Window = tuple[float, float]

NEVER = 2**32 - 1  # VROOM's largest time, which stands for no limit
_WORDS: dict[type, str] = {list: "a list", dict: "an object", str: "text"}
_MOST_STRAYS = 50


class Place(NamedTuple):
    """A row of the matrices, a position as (lon, lat), or both."""

    row: int | None
    position: tuple[float, float] | None

    @property
    def spot(self) -> object:
        """Equal for the stops that share one set-up."""
        return self.position if self.row is None else self.row


class Members:
    """A JSON object. A key that is absent takes its default.

    Unless `strict`, as VROOM itself is, so does a null, and 5.0 passes for 5.
    """

    def __init__(self, given: Any, *, strict: bool = False) -> None:
        self.given: dict[str, Any] = expect("it", given, dict, "an object")
        self.strict = strict
        self._asked: set[str] = set()
        # By what has it and its key, an unknown key's first place and the keys that are known.
        self._strays: dict[tuple[str, str], tuple[str, set[str]]] = {}

    def has(self, key: str) -> bool:
        self._asked.add(key)
        return key in self.given and (self.strict or self.given[key] is not None)

    def get(self, key: str, kind: type, default: Any = None) -> Any:
        return expect(key, self.given[key], kind, _WORDS[kind]) if self.has(key) else default

    def whole(self, key: str, default: Any = 0, most: int = NEVER) -> Any:
        return self._whole(key, self.given[key], most) if self.has(key) else default

    def wholes(self, key: str) -> list[int]:
        return [self._whole(f"each number in {key}", one, 2**63) for one in self.get(key, list, [])]

    def id(self, key: str = "id") -> int:
        return self._whole(key, self.given[key] if self.has(key) else None, 2**64)

    def per_type(self, key: str) -> dict[str, int]:
        times = self.get(key, dict, {})
        if "" in times:
            raise InputError(f"{key} has an empty vehicle type")
        return {name: self._whole(f"{key}.{name:.60}", time) for name, time in times.items()}

    def place(self, key: str) -> Place | None:
        row, position = self.whole(f"{key}_index", None), self.get(key, list)
        if position is not None:
            if len(position) < 2 or not all(map(is_number, position[:2])):
                raise InputError(f"{key} must be [lon, lat], not {json.dumps(position)[:60]}")
            position = (float(position[0]), float(position[1]))
        return None if row is None and position is None else Place(row, position)

    def window(self) -> Window:
        return self._window("time_window", self.get("time_window", list, [0, NEVER]))

    def windows(self) -> list[Window]:
        listed = self.get("time_windows", list, [])
        if self.strict and not listed and self.has("time_windows"):
            raise InputError("time_windows is empty")
        windows = sorted(self._window("time_windows", one) for one in listed)
        for first, second in itertools.pairwise(windows):
            if second[0] < first[1] + self.strict or first == second:
                raise InputError(f"time_windows {list(first)} and {list(second)} overlap")
        return windows

    def part(self, given: Any, word: str, place: str, make: Callable[[Members], T]) -> T:
        """What `make` gives for an object inside this one."""
        with placed(place):
            members = Members(given, strict=self.strict)
            members._strays = self._strays
            made = make(members)
        for key in members.given.keys() - members._asked:
            if len(self._strays) < _MOST_STRAYS:
                self._strays.setdefault((word, key), (place, members._asked))
        return made

    def each(
        self, key: str, word: str, make: Callable[[Members], T], *, unique: bool = True
    ) -> list[T]:
        """What `make` gives for each object of a list, which is named by its id."""
        made, seen = [], set()
        for index, one in enumerate(self.get(key, list, [])):
            with placed(f"{key}[{index}]"):
                number = Members(one, strict=self.strict).id()
                if unique and number in seen:
                    raise InputError(f"the id {number} is repeated")
            seen.add(number)
            made.append(self.part(one, word, f"{word} {number}", make))
        return made

    def near_misses(self) -> Iterator[str]:
        """A note on each kind of unknown key, inside this object, that looks like a known one."""
        for (_, key), (place, known) in sorted(self._strays.items()):
            for close in get_close_matches(key[:60], sorted(known), 1, 0.85):
                yield f"{key!r:.60} of {place} is ignored, as VROOM does: did you mean {close}?"

    def _whole(self, what: str, value: Any, most: int = NEVER) -> int:
        number = value if self.strict else integral(value)
        if type(number) is not int or not 0 <= number <= most:
            limit = f"to {most}" if most < NEVER or (type(number) is int and number > 0) else "up"
            shown = json.dumps(value)[:60]
            raise InputError(f"{what} must be a whole number from 0 {limit}, not {shown}")
        return number

    def _window(self, key: str, pair: Any) -> Window:
        if not isinstance(pair, list) or len(pair) != 2:
            raise InputError(f"{key} needs pairs [start, end], not {json.dumps(pair)[:60]}")
        start, end = (self._whole(f"each time in {key}", time) for time in pair)
        if start > end:
            raise InputError(f"{key} has [{start}, {end}], which ends before it starts")
        return start, math.inf if end == NEVER else end


def is_number(value: Any) -> bool:
    return type(value) in (int, float) and abs(value) < 1e100
