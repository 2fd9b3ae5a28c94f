"""The limits that the fixed part of a route breaks, and those on its whole day."""

from __future__ import annotations

import math
from collections.abc import Iterator

from ..._model.clock import show_number, show_time
from ..._model.plan import Route
from ..._model.problem import Problem
from ..assemble import Fault
from ..vehicles import shift
from ..words import amount, refusals, type_name
from .past import Past
from .stops import beyond, hard_limit

WHOLE_DAY = ("shift", "duration", "distance", "travel", "stops", "trips")


def fixed_faults(problem: Problem, past: Past, route: Route) -> Iterator[Fault]:
    vehicle, name = problem.fleet[past.vehicle_type], type_name(problem, past.vehicle_type)
    yield from (("goods", None, words) for words in past.faults)
    for visit in route.visits[: route.committed]:
        for kind, wish in refusals(problem, visit.node, past.vehicle_type).items():
            yield kind, visit.node, f"has sent {name} to customer {visit.id}, which {wish}"
        if beyond(visit.start, limit := hard_limit(problem, visit.node, visit.window)):
            yield "window", visit.node, _late(problem, f"customer {visit.id}", visit.start, limit)
    for reload in route.reloads[: sum(call.kind == "reload" for _, call in past.calls[:-1])]:
        depot, where = reload.depot, f"depot {problem.ids[reload.depot]}"
        if beyond(reload.arrival, closes := float(problem.due[depot])):
            yield "window", depot, _late(problem, where, reload.arrival, closes)
        if depot not in vehicle.reload_depots and not past.retired:
            yield "reload", depot, f"has reloaded at {where}, where {name} may not"
    loads = [(None, route.start_loads), *((node, call.loads) for node, call in past.calls)]
    for unit, capacity in enumerate(vehicle.capacities):
        node, load = max(((node, load[unit]) for node, load in loads), key=lambda pair: pair[1])
        if beyond(load, capacity):
            carried, most = amount(problem, load, unit), amount(problem, capacity, unit)
            yield "capacity", node, f"has {carried} on board, over its capacity of {most}"
    yield from _late_breaks(problem, past, route)
    yield from _unpaired(problem, past, route)


def day_faults(problem: Problem, past: Past, route: Route) -> Iterator[Fault]:
    vehicle = problem.fleet[past.vehicle_type]
    if route.distance == math.inf:
        return
    if beyond(route.end, closes := shift(problem, vehicle)[1]):
        ends, most = show_time(problem, route.end), show_time(problem, closes)
        yield "shift", None, f"ends at {ends}, after {most}"
    totals = (route.duration, route.distance, route.travel, len(route.stops), len(route.trips))
    for kind, total in zip(WHOLE_DAY[1:], totals, strict=True):
        if (limit := getattr(vehicle, f"max_{kind}")) is not None and beyond(total, limit):
            over = f"over its max_{kind} of {show_number(limit)}"
            yield kind, None, f"comes to {show_number(total)} for the day, {over}"


def _late(problem: Problem, place: str, time: float, limit: float) -> str:
    reached, closes = show_time(problem, time), show_time(problem, limit)
    return f"reaches {place} at {reached}, after its hard limit of {closes}"


def _late_breaks(problem: Problem, past: Past, route: Route) -> Iterator[Fault]:
    breaks = problem.fleet[past.vehicle_type].breaks
    for rest in route.breaks[: len(past.pauses)]:
        if beyond(rest.start, due := breaks[rest.index].due):
            start, latest = show_time(problem, rest.start), show_time(problem, due)
            yield "break", None, f"is held up until {start}, and its break must start by {latest}"


def _unpaired(problem: Problem, past: Past, route: Route) -> Iterator[Fault]:
    places = {node: (at, trip.index(node)) for at, trip in enumerate(route.trips) for node in trip}
    fixed, ids = set(past.stops), problem.ids
    for one in (one for one in problem.shipments if one.delivery in fixed):
        trip, place = places[one.delivery]
        if not (trip, 0) <= places.get(one.pickup, (-1, 0)) < (trip, place):
            words = f"has gone to {ids[one.delivery]} without the goods from {ids[one.pickup]}"
            yield "pairing", one.delivery, words
