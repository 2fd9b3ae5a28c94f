"""Routes as a plan file lists them, checked while their place in the file is still known."""

from __future__ import annotations

import dataclasses
import json
import math
import numbers
import unicodedata
from collections.abc import Mapping
from typing import Any

from .._model.changes import Slot
from .._model.errors import InputError
from .._model.journey import Id, Journey
from .._model.nodes import label
from .._model.plan import Costs, Plan, Route
from .._model.problem import Problem
from .._pricing.evaluate import evaluate
from .._pricing.routes import unpriced
from .._pricing.under_way.journeys import journey_of, type_named

_MOST_NAMED = 10


class Routes:
    """A reader adds each route, and may fill in the rest before it asks for the plan.

    `filed` holds the stops as the file has them, `cancelled` the ids that the problem lacks, and
    `settings` those that the plan was made under, if the file says. A plan under way has its
    `now` and `delays`.
    """

    def __init__(self, problem: Problem) -> None:
        self.problem = problem
        self.stops: list[list[int]] = []
        self.types: list[int | None] = []
        self.numbers: list[int | None] = []
        self.filed: list[Slot] = []
        self.cancelled: list[str | int] = []
        self.settings: Mapping[str, Any] | None = None
        self.now: float | None = None
        self.delays: dict[int, float] = {}
        self._journeys: list[Journey] = []
        self._gone: dict[int, str] = {}
        self._places: dict[int, str] = {}
        self._depots = set(problem.depots)
        self._reloading = any(vehicle.reload_depots for vehicle in problem.fleet)

    def add(
        self,
        place: str,
        stops: list[int],
        vehicle_type: int | None,
        number: int | None = None,
        *,
        gone: str | None = None,
    ) -> None:
        """A depot among the stops is a reload. A route without customers is dropped.

        `gone` is the name of its vehicle, if the fleet no longer has that.
        """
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
            if gone is not None:
                self._gone[len(self.stops)] = gone
            self.stops.append(stops)
            self.types.append(vehicle_type)
            self.numbers.append(number)

    def keep(self, journey: Journey) -> None:
        """The times and loads that the file gives a vehicle."""
        self._journeys.append(journey)

    def priced(self) -> Plan:
        types = [one for at, one in enumerate(self.types) if at not in self._gone]
        if None in types and any(one is not None for one in types):
            raise InputError("give a vehicle type for every route, or for none")
        if self.cancelled and not self.stops and self.now is None:
            raise InputError(
                "this is a plan for another problem: "
                f"the problem has no customer with id {_some(self.cancelled, 'or')}"
            )
        numbers = self._numbers()
        journeys = self._usable_journeys(numbers)
        for at in [at for at in self._gone if self._has_left(journeys.get(numbers[at] or 0))]:
            del self._gone[at]
        rows = enumerate(zip(self.stops, self.types, numbers, strict=True))
        routes = [unpriced(*row) for at, row in rows if at not in self._gone]
        if self.now is None:
            plan = evaluate(self.problem, routes)
        else:
            plan = self._under_way(routes, journeys)
        plan = self._without_the_gone(plan, numbers, journeys)
        notes = [*plan.notes, *self._cancelled_note(), *self._settings_note()]
        return dataclasses.replace(plan, notes=tuple(notes), filed=tuple(self.filed))

    def _has_left(self, journey: Journey | None) -> bool:
        return journey is not None and self.now is not None and journey.departure < self.now

    def _numbers(self) -> list[int | None]:
        """Numbers count only if they tell the routes apart."""
        given = [number for number in self.numbers if number is not None]
        if len(set(given)) == len(given) and min(given, default=1) >= 1:
            return self.numbers
        if self.now is not None:
            raise InputError("each route of a plan under way needs a number of its own, from 1")
        self._journeys = []
        return [None] * len(self.numbers)

    def _usable_journeys(self, numbers: list[int | None]) -> dict[int, Journey]:
        """By number, with today's vehicle types. A plan under way cannot do without them."""
        problem, units = self.problem, len(self.problem.load_names)
        types = dict(zip(numbers, self.types, strict=True))
        ids = {form(label): label for form in (composed, str) for label in problem.ids}
        journeys = {}
        for one in self._journeys:
            loads = [one.start_loads, *(call.loads for call in one.calls)] if one.calls else []
            if any(len(load) != units for load in loads):
                if self.now is None:
                    continue
                cause = f"route {one.number} has other load units than the problem's {units}"
                raise InputError(f"{cause}, so what is on board is not known")
            index = type_named(problem, one.vehicle, one.vehicle_type, one.start_depot)
            if index is None:
                index = types.get(one.number)
            journeys[one.number] = dataclasses.replace(_respelt(one, ids), vehicle_type=index)
        return journeys

    def _without_the_gone(
        self, plan: Plan, numbers: list[int | None], journeys: dict[int, Journey]
    ) -> Plan:
        """Their customers are on no route. Their journeys say what they have done by any time."""
        reasons: dict[int, str] = {}
        for at, name in self._gone.items():
            reasons |= dict.fromkeys(self.stops[at], f"was on {name}, which has left the fleet")
            if (number := numbers[at]) is not None:
                (route,) = evaluate(self.problem, [unpriced(self.stops[at])]).routes
                journey = journeys.get(number) or journey_of(self.problem, route, number, None)
                journeys[number] = dataclasses.replace(journey, vehicle_type=None, vehicle=name)
        names = list[str | int](dict.fromkeys(self._gone.values()))
        note = f"The fleet no longer has {_some(names, 'or')}."
        return dataclasses.replace(
            plan,
            unserved={node: reasons.get(node, why) for node, why in plan.unserved.items()},
            skipped={node: reasons.get(node, why) for node, why in plan.skipped.items()},
            notes=(*plan.notes, *[note] * bool(names)),
            journeys=tuple(journeys.values()),
        )

    def _under_way(self, routes: list[Route], journeys: dict[int, Journey]) -> Plan:
        if not journeys and routes:
            raise InputError("the plan is under way, but its journeys are missing")
        under_way = {"now": self.now, "delays": self.delays, "journeys": tuple(journeys.values())}
        before = Plan((), Costs(), {}, {}, (), self.problem, **under_way)  # type: ignore[arg-type]
        plan = evaluate(self.problem, routes, initial=before)
        # The plan's problem has the types that have left the fleet.
        fleet = [vehicle.name for vehicle in plan.problem.fleet]
        for number, one in journeys.items():
            if one.vehicle in fleet[len(self.problem.fleet) :]:
                journeys[number] = dataclasses.replace(one, vehicle_type=fleet.index(one.vehicle))
        return plan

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


def composed(one: str | int) -> str:
    """An id with its accents in one form: macOS often stores them apart from their letters."""
    return unicodedata.normalize("NFC", str(one))


def stored_settings(problem: Problem) -> dict[str, Any]:
    """The problem's settings as strict JSON values."""
    return dict(_plain(problem.settings))


def _respelt(journey: Journey, ids: Mapping[str, Id]) -> Journey:
    """With each id as the problem spells it, so that none passes for cancelled."""

    def own(label: Id) -> Id:
        return ids.get(str(label), ids.get(composed(label), label))

    calls = (
        call
        if call.id is None or own(call.id) == call.id
        else dataclasses.replace(call, id=own(call.id))
        for call in journey.calls
    )
    aboard, depot = tuple(map(own, journey.aboard)), own(journey.start_depot)
    return dataclasses.replace(journey, calls=tuple(calls), aboard=aboard, start_depot=depot)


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
