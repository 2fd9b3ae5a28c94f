"""`now`, `delays` and `locked`, checked against the plan that they speak of."""

from __future__ import annotations

import itertools
import math
import numbers
from collections.abc import Mapping
from typing import Any

from ..._model.checks import listed, number
from ..._model.clock import show_time
from ..._model.errors import InputError
from ..._model.journey import Journey
from ..._model.plan import Plan
from ..._model.problem import Problem
from .journeys import journeys_of

_MOST_NAMED = 12


def refuse_without_plan(**given: Any) -> None:
    needs = {
        "now": "now needs the plan that says what has happened",
        "delays": "delays need the plan that the vehicles drive by",
        "locked": "locked needs the plan whose routes it names",
        "move_cost": "move_cost needs the plan to keep to",
    }
    for field, value in given.items():
        empty = isinstance(value, Mapping | list | tuple | set) and not value
        if value is not None and not empty:
            raise InputError(f"{needs[field]}, as initial", field=field)


class Wishes:
    """`delays` and `locked` go by route number. A spare vehicle that is named gets a journey.

    A plan that is under way stays so: without a `now`, its own holds.
    """

    def __init__(
        self,
        problem: Problem,
        before: Plan,
        now: Any = None,
        delays: Any = None,
        locked: Any = None,
    ) -> None:
        self.problem, self.before = problem, before
        self.journeys = journeys_of(before)
        self.now = before.now if now is None else number("now", now, low=-math.inf)
        if before.now is not None and self.now is not None and self.now < before.now:
            given, made = show_time(problem, self.now), show_time(problem, before.now)
            message = f"now is {given}, but the plan was made at {made}: time cannot go back"
            raise InputError(message, field="now")
        self._spares: list[Journey] = []
        self._locked = [self._number("locked", key) for key in _keys(locked)]
        self.locked = set(self._locked)
        self.delays = self._delays({} if delays is None else delays)
        for out in self.locked & {key for key, delay in self.delays.items() if delay == math.inf}:
            raise InputError(f"route {out} cannot be locked: its vehicle is out", field="locked")

    @property
    def given(self) -> dict[str, Any]:
        """Arguments that say the same again, as plain values."""
        names: dict[int, int | str] = {one.number: one.vehicle for one in self._spares}
        return {
            "now": self.now,
            "delays": {names.get(route, route): delay for route, delay in self.delays.items()},
            "locked": [names.get(route, route) for route in self._locked],
        }

    def _delays(self, given: Any) -> dict[int, float]:
        if not isinstance(given, Mapping):
            message = f"delays must map routes to times, such as {{2: 25}}, not {given!r:.80}"
            raise InputError(message, field="delays")
        if given and self.now is None:
            raise InputError("a delay counts from a time of day: give now too", field="delays")
        delays: dict[int, float] = {}
        for key, value in given.items():
            route = self._number("delays", key)
            if route in delays:
                raise InputError(f"delays names route {route} twice", field="delays")
            try:
                delays[route] = number(f"the delay of route {route}", value, finite=False)
            except InputError as error:
                raise InputError(str(error), field="delays") from None
        return {route: delay if delay < 1e100 else math.inf for route, delay in delays.items()}

    def _number(self, field: str, key: Any) -> int:
        """Text is a vehicle's name, if one has it, and otherwise a route's number."""
        journeys = self.journeys
        if isinstance(key, str):
            key = key.strip()
            named = [one.number for one in journeys if key and one.vehicle == key]
            if len(named) > 1:
                routes = _some(list(map(str, named)))
                cause = f"{key!r:.80} drives routes {routes}: give the number of one"
                raise InputError(f"{field}: {cause}", field=field)
            if named or any(key and one.name == key for one in self.problem.fleet):
                return named[0] if named else self._spare(key)
            if key.isascii() and key.isdigit() and len(key) < 19:
                key = int(key)
        whole = isinstance(key, numbers.Real) and not isinstance(key, bool)
        if whole and any(one.number == key for one in journeys):
            return int(key)
        routes = _some([f"{one.number} {one.vehicle:.40}".strip() for one in journeys])
        what = f"route {key}" if whole else f"route or vehicle {key!r:.80}"
        has = f"its routes are {routes}" if journeys else "it has none"
        raise InputError(f"{field}: the plan has no {what}; {has}", field=field)

    def _spare(self, name: str) -> int:
        taken = {one.number for one in self.journeys} | {one.route for one in self.before.filed}
        free = next(one for one in itertools.count(1) if one not in taken)
        vehicle = next(one for one in self.problem.fleet if one.name == name)
        self.journeys.append(Journey(free, None, name, self.problem.ids[vehicle.start_depot or 0]))
        self._spares.append(self.journeys[-1])
        return free


def _keys(locked: Any) -> list[Any]:
    if isinstance(locked, str | numbers.Real):
        return [locked]
    return [] if locked is None else listed("locked", locked)


def _some(names: list[str]) -> str:
    more = f" and {len(names) - _MOST_NAMED:,} more" if len(names) > _MOST_NAMED else ""
    return ", ".join(names[:_MOST_NAMED]) + more
