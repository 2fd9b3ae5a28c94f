"""A route as its driver lives it: the start, stops, breaks, reloads and the end, in order."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

import numpy as np

from .._model.plan import Plan, Route, Visit
from .._model.problem import Problem
from .shapes import Span
from .shipments import OtherEnd, other_end
from .words import is_late, labels, windows

START, STOP, BREAK, RELOAD, END = "start", "stop", "break", "reload", "end"


@dataclass(frozen=True, slots=True)
class Step:
    """One row of a route. `node` is None on a break, and at the end of an open route.

    `left` is when the step before ended, and `loads` what is on board on leaving. A stop has its
    `visit` and its `number` on the route, and a break the `window` in which it must start.
    An end of a shipment has its `other_end`.
    """

    kind: str
    node: int | None
    left: float
    arrival: float
    start: float
    departure: float
    loads: Sequence[float]
    unload: Sequence[float] = ()
    collect: Sequence[float] = ()
    window: tuple[float, float] | None = None
    visit: Visit | None = None
    number: int = 0
    other_end: OtherEnd | None = None


def steps(problem: Problem, route: Route) -> list[Step]:
    leaves = route.departure
    loads: Sequence[float] = route.start_loads
    rows = [Step(START, route.start_depot, leaves, leaves, leaves, leaves, loads, collect=loads)]
    pauses = sorted(route.breaks, key=lambda rest: rest.index, reverse=True)
    numbers = {node: number for number, node in enumerate(route.stops, 1)}
    reloads = list(reversed(route.reloads))
    for served, visit in enumerate((*route.visits, None)):
        while True:
            left, loads = rows[-1].departure, rows[-1].loads
            passed = served, len(route.reloads) - len(reloads)
            if pauses and (pauses[-1].after, pauses[-1].reloads) <= passed:
                rest = pauses.pop()
                rule = problem.fleet[route.vehicle_type].breaks[rest.index]
                times = left, rest.start, rest.start, rest.end
                rows.append(
                    Step(BREAK, None, *times, loads, window=rule.window_at(rest.start - 1e-9))
                )
            elif reloads and reloads[-1].after <= served:
                call = reloads.pop()
                times = left, call.arrival, call.arrival, call.departure
                rows.append(Step(RELOAD, call.depot, *times, call.loads, loads, call.loads))
            else:
                break
        if visit is not None:
            node, times = visit.node, (left, visit.arrival, visit.start, visit.departure)
            window = windows(problem, node)[visit.window]
            amounts, other = order(problem, node), other_end(problem, node, numbers)
            rows.append(
                Step(STOP, node, *times, visit.loads, *amounts, window, visit, served + 1, other)
            )
    returns = () if route.end_depot is None else loads
    return [
        *rows,
        Step(END, route.end_depot, left, route.end, route.end, route.end, loads, returns),
    ]


def order(problem: Problem, node: int) -> tuple[list[float], list[float]]:
    """What is unloaded at a customer, and what is loaded, in each load unit."""
    unload, load = np.ravel(problem.delivery[node]), np.ravel(problem.pickup[node])
    if (shipment := labels(problem).shipments.get(node)) and node == shipment.pickup:
        load = load + shipment.loads
    elif shipment:
        unload = unload + shipment.loads
    return unload.tolist(), load.tolist()


def is_over(plan: Plan, time: float) -> bool:
    """Whether this time had passed when a plan under way was made."""
    return plan.now is not None and time < plan.now


def spans(step: Step) -> Iterator[Span]:
    """The drive to a step, and what is done there."""
    if step.kind != START:
        yield "drive", step.left, step.arrival
    if step.kind in (BREAK, RELOAD):
        yield step.kind, step.start, step.departure
    if visit := step.visit:
        if visit.wait > 0:
            yield "wait", visit.arrival, visit.start
        if visit.setup > 0:
            yield "setup", visit.start, visit.start + visit.setup
        yield (
            "serve late" if is_late(visit) else "serve",
            visit.start + visit.setup,
            visit.departure,
        )


def overtime(problem: Problem, route: Route) -> float:
    """How long the route lasts beyond its vehicle's regular duration."""
    regular = problem.fleet[route.vehicle_type].regular_duration
    return route.duration - regular if route.duration > regular * (1 + 1e-9) else 0.0
