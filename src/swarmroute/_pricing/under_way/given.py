"""A caller's whole-day routes, as what they leave to drive."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from typing import NamedTuple

from ..._model.checks import listed
from ..._model.plan import Plan, Route
from ..assemble import Fault, Priced
from ..routes import Routes, checked_routes
from .day import Day, Draft
from .past import Past
from .unserved import Unserved


class Given(NamedTuple):
    """A checked route. Its `vehicle_type` may be a guess, where it was not `typed`."""

    vehicle_type: int
    path: Sequence[int]
    number: int | None = None
    typed: bool = True


def given_routes(
    day: Day, routes: Routes, vehicle_types: Iterable[int | None] | None = None
) -> list[Given]:
    data = day.any_day.data
    given = listed("routes", routes.routes if isinstance(routes, Plan) else routes)
    checked = checked_routes(data, given, vehicle_types)
    return [
        Given(index, data.source[stops].tolist(), one.number, one.vehicle_type is not None)
        if isinstance(one, Route)
        else Given(index, data.source[stops].tolist(), None, vehicle_types is not None)
        for one, (index, stops) in zip(given, checked, strict=True)
    ]


def drafts_of(day: Day, routes: Sequence[Given]) -> list[Draft]:
    """A draft for each route, in order. The fixed stops stay where they are, and not in these."""
    drivers = {past.number: driver for driver, past in enumerate(day.own, len(day.problem.fleet))}
    drafts = []
    for route, past in zip(routes, _vehicles(day, routes), strict=True):
        driver = route.vehicle_type if past is None else drivers[past.number]
        own = [at for at, node in enumerate(route.path) if past and day.fixed.get(node) is past]
        first = own[-1] if own and past and _keeps_its_past(day, past, route.path) else 0
        path = [node for node in route.path[first:] if node not in day.fixed]
        taken = past is None and route.number in drivers
        drafts.append(Draft(driver, day.tidy(driver, path), None if taken else route.number))
    return drafts


def evaluated(day: Day, routes: Sequence[Given]) -> Plan:
    """Routes that change what is fixed get it back, and a violation that says so."""
    drafts = drafts_of(day, routes)
    paths = {draft.driver: route.path for draft, route in zip(drafts, routes, strict=True)}
    drafts += (Draft(draft.driver, ()) for draft in day.complete(drafts)[len(drafts) :])
    priced = []
    for draft in drafts:
        past, faults = day.past_of(draft.driver), list[Fault]()
        if past is not None:
            faults += _changed(day, past, paths.get(draft.driver, ()))
            if draft.path and _is_over(day, past):
                why = "is out" if past.out else "has driven its last trip"
                faults.append(("past", None, f"can take no more stops: its vehicle {why}"))
                draft = draft._replace(path=()) if past.calls else draft
            elif past.retired and not past.aboard.issuperset(draft.path):
                faults.append(("fleet", None, "can take no more stops: its vehicle left the fleet"))
        if (one := day.priced(draft)) is not None:
            priced.append(Priced(one.route, [*faults, *one.faults]))
    return day.plan(priced, Unserved(day, searched=False))


def _is_over(day: Day, past: Past) -> bool:
    at_depot = past.position is not None and past.position.place in day.problem.depots
    return past.out or (at_depot and not day.problem.fleet[past.vehicle_type].reload_depots)


def _vehicles(day: Day, routes: Sequence[Given]) -> list[Past | None]:
    """Each route's vehicle, if it is one of `own`: by number, or else by the stops that it had."""
    free = {past.number: past for past in day.own}
    homes = {node: past.number for past in day.own for node in past.planned}
    homes = {node: number for node, number in homes.items() if node not in day.problem.depots}
    homes |= {node: past.number for node, past in day.fixed.items()}
    numbered = {past.number for past in day.pasts}
    found: list[Past | None] = [None] * len(routes)

    def by_number(route: Given) -> Iterator[int | None]:
        yield route.number

    def by_first_stop(route: Given) -> Iterator[int | None]:
        yield from (homes[node] for node in route.path[:1] if node in day.fixed)

    def by_most_stops(route: Given) -> Iterator[int | None]:
        if route.number is None or route.number in numbered - {past.number for past in day.loose}:
            yield from (one for one, _ in Counter(map(homes.get, route.path)).most_common())

    for rule in (by_number, by_first_stop, by_most_stops):
        for at, route in enumerate(routes):
            for past in (free[one] for one in rule(route) if one in free and found[at] is None):
                fits = not route.typed or route.vehicle_type == past.vehicle_type
                if past.calls:
                    fits = rule is not by_most_stops or not set(past.stops).isdisjoint(route.path)
                elif past.out:
                    fits = rule is by_number
                if fits:
                    found[at] = free.pop(past.number)
    return found


def _keeps_its_past(day: Day, past: Past, path: Sequence[int]) -> bool:
    stops = past.stops
    return [node for node in path if node not in day.problem.depots][: len(stops)] == stops


def _changed(day: Day, past: Past, path: Sequence[int]) -> Iterator[Fault]:
    stops = [node for node in path if node not in day.problem.depots]
    for at, node in enumerate(past.stops):
        if stops[at : at + 1] != [node]:
            reached = f"has reached customer {day.problem.ids[node]}, or is driving there"
            yield "past", node, f"{reached}: that stays its stop {at + 1}"
            return
