"""After replanning: routes keep their numbers and vehicles, and the plan says what changed."""

from __future__ import annotations

import dataclasses
import heapq
import itertools
import math
import re
from collections import Counter, defaultdict
from collections.abc import Hashable, Iterator, Mapping, Sequence, Set

from .._model.changes import NOTABLE_SHIFT, Change, Changes, Slot
from .._model.plan import Plan, Violation
from .._model.problem import Problem


def replanned(before: Plan, after: Plan) -> Plan:
    """`after`, numbered like `before` and in that order, with its `changes`.

    `before` may be of another problem. A route of `after` that has a number keeps it, with its
    vehicle. The others are matched, and get no vehicle that is held up or out.
    """
    kinds = _kinds(after.problem)
    old_types = _old_types(before, after.problem)
    known = {route.number for route in after.routes} | {one.number for one in after.journeys}
    old_numbers = before.numbers
    claimed = {old for old, number in enumerate(old_numbers) if number in known}
    heirs = _heirs(before, after, old_types, kinds, claimed)
    types = _keep_vehicles(after, {new: old_types[old] for new, old in heirs.items()}, kinds)
    # A file knows its cancelled orders, and the times that were promised before they went.
    was = {str(slot.id): slot for slot in (*_slots(before), *before.filed)}
    taken = {*old_numbers, *known, *(slot.route for slot in before.filed)}
    fresh = (number for number in itertools.count(1) if number not in taken)
    given = [
        route.number or (old_numbers[heirs[at]] if at in heirs else next(fresh))
        for at, route in enumerate(after.routes)
    ]
    order = sorted(range(len(given)), key=given.__getitem__)
    places = {at: place for place, at in enumerate(order)}
    violations = [_renumbered(one, places, given) for one in after.violations]
    plan = dataclasses.replace(
        after,
        routes=tuple(
            dataclasses.replace(after.routes[at], number=given[at], vehicle_type=types[at])
            for at in order
        ),
        violations=tuple(sorted(violations, key=lambda one: (one.route is None, one.route))),
        notes=tuple(
            dict.fromkeys((*(before.notes if before.changes is None else ()), *after.notes))
        ),
    )
    return dataclasses.replace(plan, changes=_changes(was, plan))


def _slots(plan: Plan) -> Iterator[Slot]:
    for number, route in zip(plan.numbers, plan.routes, strict=True):
        for visit in route.visits:
            yield Slot(visit.id, number, visit.start if math.isfinite(visit.start) else None)


def _changes(was: Mapping[str, Slot], plan: Plan) -> Changes:
    now = {str(slot.id): slot for slot in _slots(plan)}
    kept = [Change(slot.id, was[key], slot) for key, slot in now.items() if key in was]

    def shift(change: Change) -> float:
        assert change.before and change.after
        old, new = change.before.time, change.after.time
        if old is None or new is None:
            return 0
        return abs(round(new) - round(old) if plan.problem.clock else new - old)  # as printed

    shifted = (change for change in kept if shift(change) > NOTABLE_SHIFT)
    return Changes(
        added=tuple(Change(slot.id, None, slot) for key, slot in now.items() if key not in was),
        dropped=tuple(Change(slot.id, slot, None) for key, slot in was.items() if key not in now),
        moved=tuple(one for one in kept if was[str(one.id)].route != now[str(one.id)].route),
        shifted=tuple(sorted(shifted, key=shift, reverse=True)),
    )


def _renumbered(broken: Violation, places: Mapping[int, int], numbers: Sequence[int]) -> Violation:
    if broken.route is None:
        return broken
    message = re.sub(r"^route \d+", f"route {numbers[broken.route]}", broken.message)
    return dataclasses.replace(broken, message=message, route=places[broken.route])


def _kinds(problem: Problem) -> list[int]:
    """For each vehicle type, the first type that differs from it only in name and count.

    A search swaps such vehicles freely, and swapping them back changes no figure.
    """
    wanted: dict[str, list[int]] = defaultdict(list)
    for at, names in enumerate(set(problem.vehicles or ())):
        for name in names:
            wanted[name].append(at)
    for at, name in enumerate((*problem.service_by_type, *problem.setup_by_type)):
        wanted[name].append(-1 - at)
    first: dict[Hashable, int] = {}
    return [
        first.setdefault(
            (dataclasses.replace(one, name="", driver="", count=None), *wanted[one.name]), at
        )
        for at, one in enumerate(problem.fleet)
    ]


def _old_types(before: Plan, problem: Problem) -> list[int | None]:
    """The type in `problem` of each route of `before`, found by its name, if it is still there."""
    old, new = ([one.name for one in fleet] for fleet in (before.problem.fleet, problem.fleet))
    named = {name: at for at, name in reversed(list(enumerate(new)))}

    def found(at: int) -> int | None:
        if len(old) == len(new) == 1 or (at < len(new) and new[at] == old[at]):
            return at
        return named.get(old[at])

    return [found(route.vehicle_type) for route in before.routes]


def _heirs(
    before: Plan,
    after: Plan,
    old_types: Sequence[int | None],
    kinds: Sequence[int],
    claimed: Set[int],
) -> dict[int, int]:
    """For each route of `after` without a number, the route of `before` that it carries on."""
    old_kinds = [None if at is None else kinds[at] for at in old_types]
    homes = {
        str(visit.id): old
        for old, route in enumerate(before.routes)
        if old not in claimed
        for visit in route.visits
    }
    shared: dict[int, dict[int, int]] = {}
    for new, route in enumerate(after.routes):
        if route.number is None:
            counts = Counter(homes.get(str(visit.id)) for visit in route.visits)
            shared[new] = {
                old: count
                for old, count in counts.items()
                if old is not None and old_kinds[old] in (None, kinds[route.vehicle_type])
            }
    heirs = best_matching(shared)
    # A vehicle that is one of a kind keeps its number, even with all its customers changed.
    continued = {*claimed, *heirs.values()}
    single = {
        at: old
        for old, at in enumerate(old_types)
        if old not in continued and at is not None and after.problem.fleet[at].count == 1
    }
    for new, route in enumerate(after.routes):
        if new in shared and new not in heirs and route.vehicle_type in single:
            heirs[new] = single.pop(route.vehicle_type)
    return heirs


def _keep_vehicles(plan: Plan, wanted: Mapping[int, int | None], kinds: Sequence[int]) -> list[int]:
    """Each route's type: the one that is `wanted`, else its own, else a free one of its kind."""
    own = [route.vehicle_type for route in plan.routes]
    if any(broken.kind in ("fleet", "skills", "vehicle") for broken in plan.violations):
        return own  # these messages speak of the types as they are
    free = [math.inf if one.count is None else one.count for one in plan.problem.fleet]
    types = {at: route.vehicle_type for at, route in enumerate(plan.routes) if route.number}
    driving = {route.number for route in plan.routes}
    held = (one.vehicle_type for one in plan.journeys if one.number not in driving)
    for at in (*types.values(), *held):
        if at is not None and free[at]:
            free[at] -= 1
    for route, at in (*wanted.items(), *enumerate(own)):
        if route not in types and at is not None and free[at] and kinds[at] == kinds[own[route]]:
            types[route] = at
            free[at] -= 1
    for route in sorted(set(range(len(own))) - types.keys()):
        alike = (at for at, kind in enumerate(kinds) if kind == kinds[own[route]] and free[at])
        types[route] = next(alike)
        free[types[route]] -= 1
    return [types[route] for route in range(len(own))]


def best_matching(gains: Mapping[int, Mapping[int, int]]) -> dict[int, int]:
    """Pair rows with columns for the greatest total of `gains[row][column]`; both count from 0.

    The Hungarian method, by shortest paths over the few pairs that gain. Column ~row stands for
    leaving that row single, which keeps each search near where it starts.
    """
    holder: dict[int, int] = {}
    held: dict[int, int] = {}
    price: dict[int, int] = defaultdict(int)
    offers = {row: {**columns, ~row: 0} for row, columns in gains.items()}
    for start in offers:
        heap: list[tuple[int, bool, int, int]] = []
        reached: dict[int, tuple[int, int]] = {}
        row, base = start, 0
        while True:
            for column, gain in offers[row].items():
                if column not in reached:
                    heapq.heappush(
                        heap, (base + price[column] - gain, column in holder, column, row)
                    )
            loss, _, column, row = heapq.heappop(heap)
            while column in reached:
                loss, _, column, row = heapq.heappop(heap)
            reached[column] = loss, row
            if column not in holder:
                break
            row = holder[column]
            base = loss + offers[row][column] - price[column]
        for passed, (nearer, _) in reached.items():
            price[passed] += loss - nearer
        while True:
            row = reached[column][1]
            holder[column] = row
            held[row], column = column, held.get(row, column)
            if row == start:
                break
    return {row: column for row, column in held.items() if column >= 0}
