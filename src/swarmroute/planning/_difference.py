"""How one plan differs from another, in figures."""

from __future__ import annotations

from dataclasses import dataclass

from .._model.plan import Plan, Route, Violation


@dataclass(frozen=True, slots=True)
class LoadChange:
    """The most that the route with this number carries, in each load unit."""

    route: int
    before: tuple[float, ...]
    after: tuple[float, ...]
    capacity: tuple[float, ...]


@dataclass(frozen=True, slots=True)
class Difference:
    """Each figure is the second plan's less the first's.

    `left_out` counts unserved and skipped customers, and `violations` broken limits. `broken`
    lists the second plan's violations that the first does not have.
    """

    cost: float
    distance: float
    vehicles: int
    lateness: float
    late_stops: int
    left_out: int
    violations: int
    loads: tuple[LoadChange, ...]
    broken: tuple[Violation, ...]


def difference(before: Plan, after: Plan) -> Difference:
    """What is gained and lost by going from one plan to the other. Routes are paired by number."""
    late_before, late_after = _lateness(before), _lateness(after)
    known = {one.message for one in before.violations}
    return Difference(
        cost=_less(after.cost, before.cost),
        distance=_less(after.distance, before.distance),
        vehicles=len(after.routes) - len(before.routes),
        lateness=_less(sum(late_after), sum(late_before)),
        late_stops=len(late_after) - len(late_before),
        left_out=_left_out(after) - _left_out(before),
        violations=len(after.violations) - len(before.violations),
        loads=_load_changes(before, after),
        broken=tuple(one for one in after.violations if one.message not in known),
    )


def peak_loads(route: Route) -> tuple[float, ...]:
    """The most that is on board at any time, in each load unit."""
    later = [visit.loads for visit in route.visits] + [call.loads for call in route.reloads]
    return tuple(map(max, zip(route.start_loads, *later, strict=True)))


def _less(after: float, before: float) -> float:
    """Two plans that both use a missing road do not differ by NaN."""
    return 0.0 if after == before else after - before


def _lateness(plan: Plan) -> list[float]:
    return [visit.lateness for route in plan.routes for visit in route.visits if visit.lateness > 0]


def _left_out(plan: Plan) -> int:
    return len(plan.unserved) + len(plan.skipped)


def _load_changes(before: Plan, after: Plan) -> tuple[LoadChange, ...]:
    old = dict(zip(before.numbers, before.routes, strict=True))
    new = dict(zip(after.numbers, after.routes, strict=True))
    changes = []
    for number in sorted(old.keys() | new.keys()):
        was, now = old.get(number), new.get(number)
        plan, route = (after, now) if now else (before, old[number])
        capacity = plan.problem.fleet[route.vehicle_type].capacities
        peaks = [peak_loads(one) if one else (0.0,) * len(capacity) for one in (was, now)]
        if peaks[0] != peaks[1]:
            changes.append(LoadChange(number, peaks[0], peaks[1], capacity))
    return tuple(changes)
