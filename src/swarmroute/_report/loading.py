"""What goes onto a vehicle at the depot, in the order of loading."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from .._model.plan import Route
from .._model.problem import Problem
from . import words
from .schedule import RELOAD, START, Step, steps

HINT = "Load from the top down, so that the first stop's goods go in last."


class Goods(NamedTuple):
    stop: int  # its number on the route
    node: int
    amounts: list[float]


class Trip(NamedTuple):
    """`start` is the step at the depot. The last stop's goods come first."""

    title: str
    start: Step
    goods: list[Goods]

    def facts(self, problem: Problem) -> list[str]:
        assert self.start.node is not None
        depot, time = words.place(problem, self.start.node), self.start.departure
        total = ", ".join(words.amounts(problem, self.start.collect))
        return [
            f"leaves {depot} at {words.moment(problem, time)}",
            *[f"{total} in all"] * bool(total),
        ]


def trips(problem: Problem, route: Route, number: int) -> list[Trip]:
    """Returns and shipments bring no goods from the depot. A stop with no amounts is listed."""
    found: list[Trip] = []
    for step in steps(problem, route):
        if step.kind in (START, RELOAD):
            title = f"Route {number}" + f", trip {len(found) + 1}" * bool(route.reloads)
            found.append(Trip(title, step, []))
        elif step.visit:
            node = step.visit.node
            amounts = np.ravel(problem.delivery[node]).tolist()
            if any(amounts) or not (step.other_end or any(step.collect)):
                found[-1].goods.append(Goods(step.number, node, amounts))
    for trip in found:
        trip.goods.reverse()
    return found
