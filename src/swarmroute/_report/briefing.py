"""What a driver is told about a route and its steps, in the same words on the page and on paper."""

from __future__ import annotations

import math
from collections.abc import Sequence

from .._model.plan import Plan, Route
from .._model.problem import Problem
from . import words
from .schedule import BREAK, RELOAD, Step, overtime


def facts(problem: Problem, route: Route) -> list[str]:
    return [
        words.count(len(route.stops), "stop"),
        words.hours(problem, route),
        f"distance {words.length(problem, route.distance)}",
    ]


def extras(problem: Problem, route: Route) -> list[str]:
    """The route's trips and overtime, if it has any."""
    found = []
    if route.reloads:
        found.append(words.count(len(route.reloads) + 1, "trip"))
    if extra := overtime(problem, route):
        found.append(f"overtime {words.period(problem, extra)}")
    return found


def status(plan: Plan, number: int) -> list[str]:
    """When a plan under way was made, and what was known of this route's vehicle then."""
    if plan.now is None:
        return []
    found = [f"replanned at {words.moment(plan.problem, plan.now)}"]
    held = (one.held_until for one in plan.journeys if one.number == number)
    if math.inf in (delay := plan.delays.get(number, 0.0), *held):
        found.append("out of service")
    elif delay:
        found.append(f"delayed by {words.period(plan.problem, delay)}")
    return found


def loading(problem: Problem, route: Route) -> str:
    """What to load at the start, and at each reload."""

    def listed(loads: Sequence[float]) -> str:
        return ", ".join(words.amounts(problem, loads)) or "nothing"

    later = (
        f"at {words.moment(problem, one.arrival)} reload {listed(one.loads)}"
        for one in route.reloads
    )
    return "; ".join([f"Load {listed(route.start_loads)}", *later])


def alert(problem: Problem, step: Step) -> str:
    """What is wrong with a step's time, if anything."""
    if step.visit and step.arrival == math.inf:
        return "no road"
    if step.visit and words.is_late(step.visit):
        return f"{words.period(problem, step.visit.lateness)} late"
    return ""


def remarks(problem: Problem, step: Step, *, from_arrival: bool = True) -> list[str]:
    """How the time at a step is spent, to be read beside its arrival, or else beside its start."""
    if step.kind in (BREAK, RELOAD):
        return [f"until {words.moment(problem, step.departure)}"] * (step.departure > step.start)
    found = []
    if (visit := step.visit) and math.isfinite(visit.arrival):
        if visit.wait > 0 and from_arrival:
            found.append(f"waits {words.period(problem, visit.wait)}")
        elif visit.wait > 0:
            found.append(f"waits from {words.moment(problem, visit.arrival)}")
        elif visit.earliness > 0:
            found.append(f"{words.period(problem, visit.earliness)} early")
        if visit.setup > 0:
            found.append(f"set-up {words.period(problem, visit.setup)}")
    return found
