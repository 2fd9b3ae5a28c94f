"""The whole day of a vehicle that has left: what is fixed, and then its new remainder."""

from __future__ import annotations

import dataclasses
import itertools
import math
from collections.abc import Iterator

from ..._model.plan import Costs, Reload, Rest, Route, Visit
from ..._model.problem import Problem
from .past import Past
from .stops import beyond, visit_of


def joined(problem: Problem, past: Past, rest: Route | None) -> Route:
    """Without a `rest`, the route ends with the last fixed call."""
    vehicle, journey = problem.fleet[past.vehicle_type], past.journey
    last = past.calls[-1][1]
    visits: list[Visit] = []
    reloads: list[Reload] = []
    for node, call in past.calls:
        if call.kind == "stop":
            visits.append(visit_of(problem, node, call))
        elif call.kind == "reload" and (call is not last or past.out):
            times = (call.arrival, call.departure, call.loads, call.distance, call.travel)
            reloads.append(Reload(len(visits), node, *times))
    stops = [0, *itertools.accumulate(call.kind == "stop" for _, call in past.calls)]
    breaks = [
        Rest(
            one.index,
            stops[one.leg],
            min(one.leg - stops[one.leg], len(reloads)),
            one.start,
            one.end,
        )
        for one in past.pauses
    ]
    committed = len(visits)
    early = math.fsum(problem.early_cost[one.node] * one.earliness for one in visits)
    costs = Costs(
        earliness=early, lateness=max(math.fsum(one.penalty for one in visits) - early, 0)
    )
    distance = math.fsum(call.distance for _, call in past.calls)
    travel = math.fsum(call.travel for _, call in past.calls)
    end = last.arrival if last.kind == "end" else last.departure
    if rest is None:
        breaks = [one for one in breaks if not beyond(one.end, end)]
    else:
        breaks += (
            dataclasses.replace(
                one, after=one.after + committed, reloads=one.reloads + len(reloads)
            )
            for one in rest.breaks
        )
        more, onward = _linked(past, rest)
        reloads += (dataclasses.replace(one, after=one.after + committed) for one in onward)
        visits += more
        distance, travel, end = distance + rest.distance, travel + rest.travel, rest.end
        costs = Costs(
            earliness=costs.earliness + rest.costs.earliness,
            lateness=costs.lateness + rest.costs.lateness,
            custom=rest.costs.custom,
        )
    assert vehicle.start_depot is not None and vehicle.end_depot != "start"
    ended = None if last.kind != "end" or last.id is None else past.calls[-1][0]
    route = Route(
        stops=tuple(visit.node for visit in visits),
        vehicle_type=past.vehicle_type,
        start_depot=past.start_depot,
        end_depot=ended if rest is None else vehicle.end_depot,
        departure=journey.departure,
        end=end,
        distance=distance,
        duration=end - journey.departure,
        start_loads=journey.start_loads,
        costs=costs,
        visits=tuple(visits),
        reloads=tuple(reloads),
        breaks=tuple(breaks),
        travel=travel,
        number=past.number,
        committed=committed,
    )
    return dataclasses.replace(route, costs=_priced(problem, route))


def _linked(past: Past, rest: Route) -> tuple[list[Visit], list[Reload]]:
    """The remainder's calls. The first takes in the way to the depot that they start from."""
    visits, reloads = list(rest.visits), list(rest.reloads)
    node, last = past.calls[-1]
    if last.kind == "stop" or not visits:
        return visits, reloads
    if reloads and reloads[0].after == 0:
        one = reloads[0]
        reloads[0] = dataclasses.replace(
            one,
            arrival=last.arrival if one.depot == node and not _rests_first(rest) else one.arrival,
            distance=one.distance + last.distance,
            travel=one.travel + last.travel,
        )
    else:
        first = visits[0]
        distance, travel = first.distance + last.distance, first.travel + last.travel
        visits[0] = dataclasses.replace(first, distance=distance, travel=travel)
    return visits, reloads


def _rests_first(route: Route) -> bool:
    return any(one.after == one.reloads == 0 for one in route.breaks)


def _priced(problem: Problem, route: Route) -> Costs:
    """The kernels have not seen the fixed part, so the whole route's totals are priced here."""
    vehicle = problem.fleet[route.vehicle_type]
    work = math.fsum(one.departure - one.start for one in route.visits if one.start < math.inf)
    hours = (
        (vehicle.duration_cost, route.duration),
        (vehicle.travel_cost, route.travel),
        (vehicle.service_cost, work),
    )
    return dataclasses.replace(
        route.costs,
        vehicles=vehicle.fixed_cost,
        distance=_cost((vehicle.distance_cost, route.distance)) + sum(_charges(problem, route)),
        duration=_cost(*hours),
        overtime=_cost((vehicle.overtime_cost, beyond(route.duration, vehicle.regular_duration))),
    )


def _charges(problem: Problem, route: Route) -> Iterator[float]:
    name = problem.fleet[route.vehicle_type].profile
    if name is not None and (cost := problem.profiles[name].cost) is not None:
        for origin, goal in itertools.pairwise([route.start_depot, *route.path, route.end_depot]):
            yield 0.0 if goal is None else float(cost[origin, goal])


def _cost(*terms: tuple[float, float]) -> float:
    return sum((rate * quantity for rate, quantity in terms if rate), 0.0)
