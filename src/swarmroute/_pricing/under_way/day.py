"""A day that is planned again: routes as a search or a caller has them, and their `Plan`."""

from __future__ import annotations

import math
from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np

from ..._model.journey import Journey
from ..._model.plan import Plan
from ..._model.problem import Problem
from ..arrays import Ints, ModelData
from ..assemble import Explain, Fault, Priced, assembled
from ..driven import Driven
from ..reasons import Reasons
from ..situation import Situation, Start
from ..violations import faults_of
from .faults import WHOLE_DAY, day_faults, fixed_faults
from .goods import misplaced
from .joined import joined
from .loops import without_depot_loops
from .past import Past
from .vehicles import Vehicles, refuse_other_units
from .wishes import Wishes


class Draft(NamedTuple):
    """What is left to drive of a route, as nodes. `driver` is its type as the kernels number it."""

    driver: int
    path: tuple[int, ...]
    number: int | None = None


class Day:
    """The older plan `before`, at `now`.

    The vehicles in `own` are types of their own to the kernels, after the fleet's. Those that may
    still change come first. The `loose` ones are as good as any other of their type.
    """

    def __init__(
        self, problem: Problem, before: Plan, move_cost: float = 0.0, **wishes: Any
    ) -> None:
        self.before, self.move_cost = before, move_cost
        self.wishes = Wishes(problem, before, **wishes)
        self.now = self.wishes.now
        if self.now is not None:
            refuse_other_units(problem, before.problem)
        vehicles = Vehicles(self.wishes)
        self.problem, self.gone, self.pasts = vehicles.problem, vehicles.gone, vehicles.pasts
        self.places = vehicles.places
        own = (past for past in self.pasts if self._is_own(past))
        self.own = sorted(own, key=lambda past: past.closed)
        self.loose = [past for past in self.pasts if not self._is_own(past)]
        self.fixed = {node: past for past in self.pasts for node in past.stops}
        self.carriers = {node: past for past in self.pasts for node in past.aboard}
        self.deliveries = {one.pickup: one.delivery for one in problem.shipments}
        # A number that tells a route from all those of the older plan.
        self.no_number = 1 + max((past.number for past in self.pasts), default=0)

    @cached_property
    def any_day(self) -> Reasons:
        """The problem from the start of its day, with no older plan."""
        return Reasons(ModelData(self.problem))

    def _is_own(self, past: Past) -> bool:
        held = self.now is not None and past.held_until > self.now
        return bool(past.calls or past.closed or held or (self.move_cost and past.planned))

    def start(self, past: Past) -> Start:
        planned = [node for node in past.planned if node not in self.problem.depots]
        held = -math.inf if past.out or past.position else past.held_until
        return Start(past.vehicle_type, planned, past.position, held)

    def situation(self, pasts: Iterable[Past], **fields: Any) -> Situation:
        now = -math.inf if self.now is None else self.now
        return Situation([self.start(past) for past in pasts], now=now, **fields)

    @cached_property
    def data(self) -> ModelData:
        """For pricing: it has the closed routes too, and nothing that only steers a search."""
        if not self.own and self.now is None:
            return self.any_day.data
        return ModelData(self.driven_problem, self.situation(self.own, settled=list(self.fixed)))

    @cached_property
    def driven_problem(self) -> Problem:
        """For the kernels, in which a vehicle that is at a depot drives from there to there."""
        at_depot = any(
            one.position and one.position.place in self.problem.depots for one in self.own
        )
        return without_depot_loops(self.problem) if at_depot else self.problem

    def past_of(self, driver: int) -> Past | None:
        index = driver - len(self.problem.fleet)
        return self.own[index] if index >= 0 else None

    def as_planned(self) -> list[Draft]:
        """The routes of vehicles that are gone come last, for any vehicle that is free."""
        own = enumerate(self.own, len(self.problem.fleet))
        drivers = (*own, *((past.vehicle_type, past) for past in self.loose))
        paths = [(driver, past.planned) for driver, past in drivers]
        paths += ((0, path) for path in self.gone.values())
        return [Draft(driver, self.tidy(driver, path)) for driver, path in paths]

    def tidy(self, driver: int, path: Sequence[int]) -> tuple[int, ...]:
        """Without empty trips. A vehicle at a depot first reloads, and any on the road may."""
        past, depots = self.past_of(driver), self.problem.depots
        place = past.position.place if past and past.position else None
        reloading = past and self.problem.fleet[past.vehicle_type].reload_depots
        kept: list[int] = []
        for node in path:
            if node not in depots and not kept and place in depots and reloading:
                kept.append(place if place in reloading else reloading[0])
            if node not in depots or (kept[-1] not in depots if kept else place is not None):
                kept.append(node)
        return tuple(kept[:-1] if kept and kept[-1] in depots else kept)

    def driven(self, draft: Draft) -> Driven:
        """The limits on the whole day of a vehicle on the road are left to `day_faults`."""
        driven = Driven(self.data, draft.driver, kernel_nodes(self.data, draft.path), draft.number)
        if driven.shift.under_way:
            driven.faults = [kind for kind in driven.faults if kind not in WHOLE_DAY]
        return driven

    def priced(self, draft: Draft) -> Priced | None:
        """A route's whole day, or None if it serves nobody."""
        past = self.past_of(draft.driver)
        has_left = past is not None and bool(past.calls)
        if not (has_left or draft.path):
            return None
        own = past.aboard if past and has_left else None
        faults: list[Fault] = [
            ("goods", *fault) for fault in misplaced(self.problem, draft.path, own, self.holders)
        ]
        rest = None
        if draft.path or (past and not past.done):
            driven = self.driven(draft._replace(number=past.number) if past else draft)
            found = list(faults_of(driven))
            # Misplaced goods are named already, with their place.
            faults += [one for one in found if not (faults and one[0] in ("goods", "pairing"))]
            if "access" in driven.faults and not faults:
                faults.append(("pairing", None, "has one end of a shipment whose other is over"))
            rest = driven.route
        if past is None or not has_left:
            assert rest is not None
            return Priced(rest, faults)
        route = joined(self.problem, past, rest)
        fixed = list(fixed_faults(self.problem, past, route))
        # A load that is too large already is one fault, however far it is carried.
        heavy = any(kind == "capacity" for kind, _, _ in fixed)
        faults = [fault for fault in faults if not (heavy and fault[0] == "capacity")]
        abandoned = self._abandoned(past, draft.path)
        return Priced(route, [*fixed, *faults, *abandoned, *day_faults(self.problem, past, route)])

    def _abandoned(self, past: Past, path: Sequence[int]) -> Iterator[Fault]:
        """Half of an optional shipment. The end of a required one is listed as unserved."""
        ids, skip_cost = self.problem.ids, self.problem.skip_cost
        for node in past.stops:
            end = self.deliveries.get(node)
            if end is not None and skip_cost[end] < math.inf and end not in (*past.stops, *path):
                words = f"picks up at {ids[node]} what it does not deliver to {ids[end]}"
                yield "pairing", node, words

    @cached_property
    def holders(self) -> dict[int, str]:
        """Where the goods are that are not at a depot, in words that follow "its goods"."""
        holders = {
            node: f"are on route {past.number}" + ", whose vehicle is out" * past.out
            for node, past in self.carriers.items()
        }
        for one in self.problem.shipments:
            if one.pickup in self.fixed and one.delivery not in self.fixed:
                earlier = (
                    f"were picked up on an earlier trip of route {self.fixed[one.pickup].number}"
                )
                holders.setdefault(one.delivery, earlier)
        return holders

    def complete(self, drafts: Iterable[Draft]) -> list[Draft]:
        """With a draft for each vehicle of `own` that has none: its own if it is closed."""
        drafts = list(drafts)
        given = {draft.driver for draft in drafts}
        for driver, past in enumerate(self.own, len(self.problem.fleet)):
            if driver not in given:
                drafts.append(Draft(driver, self.tidy(driver, past.planned) if past.closed else ()))
        return drafts

    def plan(self, routes: Sequence[Priced], explain: Explain) -> Plan:
        spare: Counter[int] = Counter()
        for past in self.own:
            if past.calls and past.retired:
                spare[past.vehicle_type] += 1
            elif past.out and not (past.calls or past.retired):
                spare[past.vehicle_type] -= 1
        if self.now is None:
            return assembled(self.problem, routes, explain, spare)
        delays = dict(self.before.delays) if self.now == self.before.now else {}
        for number, delay in self.wishes.delays.items():
            delays[number] = delays.get(number, 0.0) + delay
        delays |= {past.number: math.inf for past in self.own if past.out}
        moving = (past for past in self.own if past.calls or past.held_until > self.now)
        fields = {"journeys": tuple(map(self._state, moving)), "notes": tuple(self._notes())}
        return assembled(
            self.problem, routes, explain, spare, now=self.now, delays=delays, **fields
        )

    def _state(self, past: Past) -> Journey:
        ids = self.problem.ids
        return Journey(
            past.number,
            past.vehicle_type,
            self.problem.fleet[past.vehicle_type].name,
            ids[past.start_depot],
            held_until=past.held_until,
            aboard=tuple(ids[node] for node in sorted(past.aboard)),
            loaded=past.loaded,
        )

    def _notes(self) -> Iterator[str]:
        for past in self.own:
            if past.retired and not past.out:
                name = self.problem.fleet[past.vehicle_type].name
                who = f"The vehicle of route {past.number}{f', {name},' if name else ''}"
                yield f"{who} is no longer in the fleet. It only delivers what it has loaded."


def kernel_nodes(data: ModelData, path: Sequence[int]) -> Ints:
    return np.array([data.reload_nodes.get(node, node) for node in path], np.intc)
