"""The vehicles of an older plan at `now`, with those that are no longer in the fleet."""

from __future__ import annotations

import dataclasses
import math
from collections import Counter

from ..._model.errors import InputError
from ..._model.fleet import VehicleType
from ..._model.journey import Journey
from ..._model.problem import Problem
from .cut import cut
from .journeys import Places, type_in
from .past import Past
from .wishes import Wishes


class Vehicles:
    """`pasts` has each vehicle that is still there, and `gone` the rest, with their routes.

    One that has left the fleet but is on the road finishes what it has loaded. If its type is gone
    too, `problem` has that again, with a count of 0.
    """

    def __init__(self, wishes: Wishes) -> None:
        self._wishes, self._now = wishes, -math.inf if wishes.now is None else wishes.now
        old, under_way = wishes.before.problem, wishes.now is not None
        self._places = Places(wishes.problem, old, under_way=under_way)
        self._fleet = list(wishes.problem.fleet)
        types = [self._type(journey) for journey in wishes.journeys]
        self.problem = wishes.problem
        if len(self._fleet) > len(self.problem.fleet):
            self.problem = self.problem.replace(fleet=self._fleet)
        self.places = places = Places(self.problem, old, under_way=under_way)
        self.gone: dict[int, list[int]] = {}
        self.pasts: list[Past] = []
        for journey, index in zip(wishes.journeys, types, strict=True):
            if index is None:
                self._give_up(journey.number, places.path(journey.calls))
            else:
                delay = wishes.delays.get(journey.number, 0.0)
                self.pasts.append(cut(places, journey, index, self._now, delay))
        self._share_goods()
        self._count()

    def _has_left(self, journey: Journey) -> bool:
        carrying = bool(journey.aboard) and journey.held_until > self._now
        return carrying or (bool(journey.calls) and journey.departure < self._now)

    def _type(self, journey: Journey) -> int | None:
        problem, old = self._wishes.problem, self._wishes.before.problem
        index = type_in(problem, old, journey)
        if not self._has_left(journey):
            return index
        if index is not None:
            # A type may have been renamed, but one vehicle does not have the goods of another.
            one = problem.fleet[index]
            if one.count != 1 or not (one.name and journey.vehicle) or one.name == journey.vehicle:
                return index
        vehicle = self._former(journey)
        if vehicle not in self._fleet:
            self._fleet.append(vehicle)
        return self._fleet.index(vehicle)

    def _former(self, journey: Journey) -> VehicleType:
        """Its older type, if that is known. Otherwise it is taken to be like one at its depot."""
        problem, old = self._wishes.problem, self._wishes.before.problem
        if journey.vehicle_type is not None and old.depots == problem.depots:
            known = old.fleet[journey.vehicle_type]
            if known.name == journey.vehicle and known.profile in (None, *problem.profiles):
                return dataclasses.replace(known, count=0)
        depot = self._places.depot(journey.start_depot)
        like = min(problem.fleet, key=lambda one: one.start_depot != depot)
        loads = [like.capacities, *(call.loads for call in journey.calls)]
        loads += [journey.start_loads] * bool(journey.calls)
        needs = problem.skills or ((),) * problem.size
        return dataclasses.replace(
            like,
            name=journey.vehicle,
            count=0,
            capacity=[max(unit) for unit in zip(*loads, strict=True)],
            start_depot=depot,
            skills=[name for node in self._places.path(journey.calls) for name in needs[node]],
            reload_depots=(),
            max_trips=None,
        )

    def _share_goods(self) -> None:
        """If a faulty plan has the same goods on two trips, they are on the one that left first."""
        taken: set[int] = set()
        for past in sorted(
            self.pasts, key=lambda past: -math.inf if past.loaded is None else past.loaded
        ):
            for node in taken.intersection(past.stops):
                past.faults += (f"has gone to {self.problem.ids[node]} without its goods",)
            past.aboard -= taken
            if past.position is not None:
                aboard = past.aboard.intersection(past.position.aboard)
                past.position = dataclasses.replace(past.position, aboard=aboard)
            taken |= past.aboard

    def _count(self) -> None:
        """Where a type has too few vehicles, the last of those that have not left give way."""
        used: Counter[int] = Counter()
        locked = self._wishes.locked

        def claim(past: Past) -> tuple[bool, ...]:
            return past.out, not past.calls, past.number not in locked, not past.planned

        for past in sorted(self.pasts, key=claim):
            used[past.vehicle_type] += 1
            count = self.problem.fleet[past.vehicle_type].count
            if past.number in locked:
                past.closed = True
            if count is None or used[past.vehicle_type] <= count:
                continue
            if past.calls or past.aboard:
                past.retired = True
                if not past.closed:
                    past.closed, past.planned = True, self._loaded(past)
            elif past.number not in locked:
                self._give_up(past.number, past.planned)
        self.pasts = [past for past in self.pasts if past.number not in self.gone]

    def _loaded(self, past: Past) -> list[int]:
        depots = (at for at, node in enumerate(past.planned) if node in self.problem.depots)
        trip = past.planned[: next(depots, None)] if past.calls else []
        return [node for node in trip if node in past.aboard]

    def _give_up(self, number: int, path: list[int]) -> None:
        if number in self._wishes.locked:
            cause = f"route {number} cannot be locked: its vehicle has left the fleet"
            raise InputError(cause, field="locked")
        self.gone[number] = path


def refuse_other_units(problem: Problem, old: Problem) -> None:
    then, now = len(old.load_names), len(problem.load_names)
    if then != now:
        cause = f"the plan has {then} load unit(s) and the problem {now}"
        raise InputError(f"{cause}, so what is on board is not known", field="now")
