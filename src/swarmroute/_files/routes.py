"""Routes as a plan file lists them, checked while their place in the file is still known."""

from __future__ import annotations

import dataclasses
import json
import math
import numbers
from collections.abc import Mapping
from typing import Any

from .._model.changes import Slot
from .._model.errors import InputError
from .._model.nodes import label
from .._model.plan import Plan
from .._model.problem import Problem
from .._pricing.evaluate import evaluate

_MOST_NAMED = 10


class Routes:
    """A reader adds each route, and may fill in the rest before it asks for the plan.

    `filed` holds the stops as the file has them, `cancelled` the ids that the problem lacks, and
    `settings` those that the plan was made under, if the file says.
    """

    def __init__(self, problem: Problem) -> None:
        self.problem = problem
        self.stops: list[list[int]] = []
        self.types: list[int | None] = []
        self.numbers: list[int | None] = []
        self.filed: list[Slot] = []
        self.cancelled: list[str | int] = []
        self.settings: Mapping[str, Any] | None = None
        self._places: dict[int, str] = {}
        self._depots = set(problem.depots)
        self._reloading = any(vehicle.reload_depots for vehicle in problem.fleet)

    def add(
        self, place: str, stops: list[int], vehicle_type: int | None, number: int | None = None
    ) -> None:
        """A depot among the stops is a reload. A route without customers is dropped."""
        for node in stops:
            if node in self._depots and not self._reloading:
                cause = "is a depot: a route lists only customers, as no vehicle reloads"
                raise InputError(f"{label(self.problem.ids, node)} {cause}")
            if node in self._places:
                cause = f"is visited twice (see {self._places[node]})"
                raise InputError(f"{label(self.problem.ids, node)} {cause}")
            if node not in self._depots:
                self._places[node] = place
        if not self._depots.issuperset(stops):
            self.stops.append(stops)
            self.types.append(vehicle_type)
            self.numbers.append(number)

    def priced(self) -> Plan:
        types = [one for one in self.types if one is not None]
        if types and len(types) < len(self.types):
            raise InputError("give a vehicle type for every route, or for none")
        if self.cancelled and not self.stops:
            raise InputError(
                "this is a plan for another problem: "
                f"the problem has no customer with id {_some(self.cancelled, 'or')}"
            )
        plan = self._numbered(evaluate(self.problem, self.stops, types or None))
        notes = [*plan.notes, *self._cancelled_note(), *self._settings_note()]
        return dataclasses.replace(plan, notes=tuple(notes), filed=tuple(self.filed))

    def _numbered(self, plan: Plan) -> Plan:
        """Numbers count only if they tell the routes apart."""
        given = [number for number in self.numbers if number is not None]
        if len(set(given)) < len(given) or min(given, default=0) < 1:
            return plan
        pairs = zip(plan.routes, self.numbers, strict=True)
        routes = tuple(dataclasses.replace(route, number=number) for route, number in pairs)
        if plan.violations:  # they name their routes
            return evaluate(self.problem, routes)
        return dataclasses.replace(plan, routes=routes)

    def _cancelled_note(self) -> list[str]:
        if not (gone := list(dict.fromkeys(self.cancelled))):
            return []
        orders = "1 order" if len(gone) == 1 else f"{len(gone):,} orders"
        return [f"Dropped {orders} that the problem no longer has: {_some(gone, 'and')}."]

    def _settings_note(self) -> list[str]:
        if self.settings is None:
            return []
        then, now = _plain(self.settings), stored_settings(self.problem)
        changes = [
            f"{key} was {_shown(then.get(key))} and is now {_shown(now.get(key))}"
            for key in then | now
            if then.get(key) != now.get(key)
        ]
        words = "The plan was made under other settings, so its figures may differ"
        return [f"{words}: {'; '.join(changes)}."] if changes else []


def stored_settings(problem: Problem) -> dict[str, Any]:
    """The problem's settings as strict JSON values."""
    return dict(_plain(problem.settings))


def _plain(value: Any) -> Any:
    if isinstance(value, Mapping):
        return {str(key): _plain(one) for key, one in value.items()}
    if isinstance(value, list | tuple):
        return [_plain(one) for one in value]
    if isinstance(value, bool | str | None):
        return value
    if isinstance(value, numbers.Real) and -math.inf < value < math.inf:  # type: ignore[operator]
        return int(value) if value == int(value) else float(value)  # type: ignore[call-overload]
    return str(value)


def _shown(value: Any) -> str:
    return "not given" if value is None else json.dumps(value, ensure_ascii=False)[:80]


def _some(ids: list[str | int], word: str) -> str:
    shown = ", ".join(f"{one!r:.80}" for one in ids[:_MOST_NAMED])
    return shown if len(ids) <= _MOST_NAMED else f"{shown} {word} {len(ids) - _MOST_NAMED:,} more"
