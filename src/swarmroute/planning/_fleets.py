"""The same orders with another fleet."""

from __future__ import annotations

from collections import Counter
from collections.abc import Callable, Mapping
from dataclasses import dataclass, replace
from typing import Any

from .._model.checks import whole
from .._model.errors import InputError
from .._model.plan import Plan
from .._model.problem import Problem
from .._model.result import Result
from .._pricing.evaluate import evaluate
from .._search.solve import solve
from ._difference import Difference, difference

RELOAD_MINUTES = 15.0
_UNDER_WAY = "The day is under way, so its fleet is settled."
_MOST_TRIED = 50  # unserved customers, in choosing the type of an extra vehicle


@dataclass(frozen=True, slots=True)
class Alternative:
    """One other fleet. `key` is "fewer", "more" or "second_trips", and `name` says so in words.

    `plan.problem` has that fleet. Where the question does not arise, `plan` and `difference` are
    None and `note` says why.
    """

    key: str
    name: str
    plan: Plan | None = None
    difference: Difference | None = None
    note: str = ""


def with_vehicles(problem: Problem, counts: Mapping[int, int]) -> Problem:
    """The problem with so many vehicles of each of these types, by index in the fleet."""
    fleet = list(problem.fleet)
    for kind, count in counts.items():
        at = whole("a vehicle type", kind, high=len(fleet) - 1)
        fleet[at] = replace(fleet[at], count=count)
    return problem.replace(fleet=fleet)


def usual_reload_time(problem: Problem) -> float:
    """15 minutes, or no time where the problem's unit is not known."""
    return RELOAD_MINUTES if problem.clock or problem.geographic else 0.0


def with_second_trips(problem: Problem, reload_time: float | None = None) -> Problem:
    """The problem in which each vehicle that could not reload may do so once, where it starts.

    Reloading takes the `usual_reload_time` by default.
    """
    if reload_time is None:
        reload_time = usual_reload_time(problem)
    return problem.replace(
        fleet=[
            one
            if one.reload_depots and one.max_trips != 1
            else replace(
                one,
                reload_depots=one.reload_depots or [one.start_depot or 0],
                reload_time=one.reload_time or reload_time,
                max_trips=2,
            )
            for one in problem.fleet
        ]
    )


def what_if(
    plan: Plan, *, search: Callable[..., Result] = solve, **options: Any
) -> tuple[Alternative, ...]:
    """The plan's orders with one vehicle fewer than it uses, one more, and with second trips.

    Each is one call of `search`, which starts from the plan and takes the `options` of `solve`.
    """
    if not isinstance(plan, Plan):
        raise InputError(f"what_if takes a Plan, not {type(plan).__name__}")
    problem = plan.problem
    used = dict.fromkeys(range(len(problem.fleet)), 0) | Counter(
        route.vehicle_type for route in plan.routes
    )

    def searched(changed: Problem) -> Plan:
        return search(changed, initial=plan, **options).plan

    def found(key: str, name: str, other: Plan, note: str = "") -> Alternative:
        return Alternative(key, name, other, difference(plan, other), note)

    def fewer(key: str, name: str) -> Alternative:
        if len(plan.routes) < 2:
            return Alternative(key, name, note="The plan has no vehicle to spare.")
        kind = min(plan.routes, key=lambda route: len(route.stops)).vehicle_type
        other = searched(with_vehicles(problem, used | {kind: used[kind] - 1}))
        return found(key, name, other, _which(problem, kind, "Without"))

    def more(key: str, name: str) -> Alternative:
        kind = _most_useful(plan, used)
        larger = with_vehicles(problem, used | {kind: used[kind] + 1})
        # The search takes the vehicles as paid for, or it would seldom use the extra one.
        paid = larger.replace(fleet=[replace(one, fixed_cost=0) for one in larger.fleet])
        free = searched(paid)
        if len(free.routes) <= len(plan.routes) and len(free.unserved) >= len(plan.unserved):
            return Alternative(key, name, note="Another vehicle would stay at the depot.")
        other = replace(evaluate(larger, free), unserved=free.unserved, changes=free.changes)
        return found(key, name, other, _which(problem, kind, "With another"))

    def second_trips(key: str, name: str) -> Alternative:
        reloading = with_second_trips(problem)
        if reloading.fleet == problem.fleet:
            return Alternative(key, name, note="Every vehicle may reload already.")
        other = searched(reloading)
        if not any(route.reloads for route in other.routes):
            return Alternative(key, name, note="No vehicle would make a second trip.")
        time = usual_reload_time(problem)
        return found(key, name, other, f"Reloading takes {time:g} minutes." if time else "")

    questions = (
        (fewer, "fewer", "One vehicle fewer"),
        (more, "more", "One vehicle more"),
        (second_trips, "second_trips", "Second trips allowed"),
    )
    if plan.now is not None:
        return tuple(Alternative(key, name, note=_UNDER_WAY) for _, key, name in questions)
    return tuple(ask(key, name) for ask, key, name in questions)


def _which(problem: Problem, kind: int, words: str) -> str:
    name = problem.fleet[kind].name or f"vehicle of type {kind + 1}"
    return f"{words} {name}." if len(problem.fleet) > 1 else ""


def _most_useful(plan: Plan, used: Mapping[int, int]) -> int:
    """The type that could serve most of the unserved, and among those the one most used."""
    alone = [[node] for node in plan.unserved][:_MOST_TRIED]

    def refused(kind: int) -> int:
        trial = evaluate(plan.problem, alone, [kind] * len(alone))
        return len({one.route for one in trial.violations} - {None})

    return min(used, key=lambda kind: (refused(kind) if alone else 0, -used[kind]))
