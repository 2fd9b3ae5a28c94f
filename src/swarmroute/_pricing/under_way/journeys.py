"""The journeys of an older plan, and its places and vehicles in today's problem."""

from __future__ import annotations

import dataclasses
import math
from collections.abc import Iterator

from ..._model.errors import InputError
from ..._model.journey import Call, Id, Journey, Pause
from ..._model.plan import Plan, Reload, Route, Visit
from ..._model.problem import Problem


def journeys_of(plan: Plan) -> list[Journey]:
    """Each vehicle's journey, by number. A file's own counts until its route is changed."""
    kept = {journey.number: journey for journey in plan.journeys}
    known = set(map(str, plan.problem.ids))
    served = {str(visit.id) for route in plan.routes for visit in route.visits}
    journeys = []
    for number, route in zip(plan.numbers, plan.routes, strict=True):
        filed, stops = kept.pop(number, None), [str(visit.id) for visit in route.visits]
        if filed and filed.vehicle_type not in (None, route.vehicle_type):
            filed = None
        if filed is None or [one for one in _stops(filed) if one in known] != stops:
            filed = journey_of(plan.problem, route, number, filed)
        elif plan.now is None:
            filed = _with_legs_of(route, filed)
        journeys.append(filed)
    for journey in kept.values():
        emptied = not served.isdisjoint(_stops(journey))
        journeys.append(dataclasses.replace(journey, calls=(), pauses=()) if emptied else journey)
    return sorted(journeys, key=lambda journey: journey.number)


def issued(plan: Plan) -> list[Journey]:
    """The journeys to write. A file's own are only kept for what they say of cancelled orders."""
    known, numbers = set(map(str, plan.problem.ids)), set(plan.numbers)
    kept = tuple(
        dataclasses.replace(one, calls=(), pauses=())
        if one.number in numbers and known.issuperset(_stops(one))
        else one
        for one in plan.journeys
    )
    return journeys_of(dataclasses.replace(plan, journeys=kept))


def journey_of(problem: Problem, route: Route, number: int, state: Journey | None) -> Journey:
    """A route's journey, with what `state` says of its vehicle."""
    ids = problem.ids
    calls = list(_calls(problem, route))
    last = None if route.end_depot is None else ids[route.end_depot]
    times = (route.end, route.end, route.end)
    calls.append(Call("end", last, *times, calls[-1].loads, math.nan, math.nan))
    name = problem.fleet[route.vehicle_type].name
    journey = dataclasses.replace(
        state or Journey(number, route.vehicle_type, name, ids[route.start_depot]),
        departure=route.departure,
        start_loads=route.start_loads,
        calls=tuple(calls),
        pauses=tuple(
            Pause(rest.index, rest.after + rest.reloads, rest.start, rest.end)
            for rest in route.breaks
        ),
    )
    return with_legs(journey, route.distance, route.travel)


def with_legs(journey: Journey, distance: float, travel: float) -> Journey:
    """The last leg is what the others leave of the totals.

    Plans from before version 3 of the files have no legs: these share the distance by their times.
    """
    *calls, end = journey.calls
    if any(math.isnan(call.distance + call.travel) for call in calls):
        times = rides(journey)
        pace = distance / (math.fsum(times) or 1.0)
        legs = [(ride * pace, ride) for ride in times]
    else:
        legs = [(call.distance, call.travel) for call in calls]
        legs.append(
            (distance - sum(leg for leg, _ in legs), travel - sum(ride for _, ride in legs))
        )
    filled = (
        dataclasses.replace(call, distance=_length(leg), travel=_length(ride))
        for call, (leg, ride) in zip((*calls, end), legs, strict=True)
    )
    return dataclasses.replace(journey, calls=tuple(filled))


def _with_legs_of(route: Route, journey: Journey) -> Journey:
    """The same way over the same roads has the route's legs, which an older file only estimates."""
    own, length = in_order(route), sum(call.distance for call in journey.calls)
    if len(own) + 1 != len(journey.calls) or not math.isclose(length, route.distance):
        return journey
    pairs = zip(journey.calls, own, strict=False)
    calls = [dataclasses.replace(call, distance=one.distance) for call, one in pairs]
    journey = dataclasses.replace(journey, calls=(*calls, journey.calls[-1]))
    return with_legs(journey, route.distance, sum(call.travel for call in journey.calls))


def rides(journey: Journey) -> list[float]:
    """The time that each leg takes, less its breaks."""
    left = (journey.departure, *(call.departure for call in journey.calls))
    times = [call.arrival - time for call, time in zip(journey.calls, left, strict=False)]
    for pause in journey.pauses:
        times[pause.leg] -= pause.end - pause.start
    return list(map(_length, times))


def _length(value: float) -> float:
    """What is left after a missing road is endless too."""
    return math.inf if math.isnan(value) else max(value, 0.0)


def in_order(route: Route) -> list[Visit | Reload]:
    """A route's visits and reloads as they follow each other."""
    calls: list[Visit | Reload] = list(route.visits)
    for reload in reversed(route.reloads):
        calls.insert(reload.after, reload)
    return calls


def _calls(problem: Problem, route: Route) -> Iterator[Call]:
    for one in in_order(route):
        rest = (one.departure, one.loads, one.distance, one.travel)
        if isinstance(one, Reload):
            yield Call("reload", problem.ids[one.depot], one.arrival, one.arrival, *rest)
        else:
            yield Call("stop", one.id, one.arrival, one.start, *rest, one.window, one.setup)


def _stops(journey: Journey) -> list[str]:
    return [str(call.id) for call in journey.calls if call.kind == "stop"]


class Places:
    """The nodes of `problem` for the ids of `old`.

    If the two share no id, the nodes are taken to be the same, unless goods may be `under_way`.
    """

    def __init__(self, problem: Problem, old: Problem, *, under_way: bool = False) -> None:
        self.problem = problem
        self._customers = {str(problem.ids[node]): node for node in problem.customers}
        self._depots = {str(problem.ids[node]): node for node in problem.depots}
        theirs = {str(old.ids[node]): node for node in old.customers}
        if not under_way and old.size == problem.size and self._customers.keys().isdisjoint(theirs):
            own = set(problem.customers)
            self._customers = {label: node for label, node in theirs.items() if node in own}
        if len(old.depots) == len(problem.depots):
            pairs = zip(old.depots, problem.depots, strict=True)
            self._depots = {str(old.ids[one]): node for one, node in pairs} | self._depots

    def customer(self, label: Id | None) -> int | None:
        return self._customers.get(str(label))

    def depot(self, label: Id | None) -> int:
        """The depot that a vehicle has called at, or is driving to."""
        if str(label) in self._depots:
            return self._depots[str(label)]
        if len(self.problem.depots) == 1:
            return self.problem.depots[0]
        raise InputError(f"the plan uses depot {label!r:.80}, which the problem no longer has")

    def path(self, calls: tuple[Call, ...]) -> list[int]:
        """The customers and reloads among some calls that the problem still has."""
        reloading = any(vehicle.reload_depots for vehicle in self.problem.fleet)
        nodes = (
            self.customer(call.id) if call.kind == "stop" else self._depots.get(str(call.id))
            for call in calls
            if call.kind == "stop" or (call.kind == "reload" and reloading)
        )
        return [node for node in nodes if node is not None]


def type_named(problem: Problem, name: str, index: int | None, depot: Id | None) -> int | None:
    """The type of that name; among several, the one at that index, or else at that depot."""
    fleet = problem.fleet
    named = [at for at, vehicle in enumerate(fleet) if vehicle.name == name]
    if index in named or not named:
        return index if named else None
    return min(named, key=lambda at: str(problem.ids[fleet[at].start_depot or 0]) != str(depot))


def type_in(problem: Problem, old: Problem, journey: Journey) -> int | None:
    """A journey's vehicle type in `problem`: by its name, or by its place if it was renamed."""
    index = journey.vehicle_type
    name = journey.vehicle if index is None else old.fleet[index].name
    found = type_named(problem, name, index, journey.start_depot)
    if found is None and index is not None and len(problem.fleet) == len(old.fleet):
        renamed = problem.fleet[index].name not in {one.name for one in old.fleet}
        return index if renamed else None
    return found
