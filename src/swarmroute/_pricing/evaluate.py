"""`evaluate`: from routes to a `Plan`, with the limits that they break."""

from __future__ import annotations

from collections.abc import Iterable, Mapping, Sequence
from functools import partial

from .._model.checks import listed
from .._model.errors import InputError
from .._model.plan import Plan, Route
from .._model.problem import Problem
from .arrays import ModelData
from .assemble import Priced, assembled
from .custom import CostFunction, CustomCost, custom_cost
from .driven import Driven
from .reasons import Reasons
from .routes import Routes, TypedRoute, checked_routes
from .under_way.day import Day
from .under_way.given import evaluated, given_routes
from .under_way.wishes import refuse_without_plan
from .violations import faults_of


def evaluate(
    problem: Problem,
    routes: Routes,
    vehicle_types: Iterable[int] | None = None,
    *,
    initial: Routes | None = None,
    now: float | None = None,
    delays: Mapping[int | str, float] | None = None,
    route_cost: CostFunction | None = None,
) -> Plan:
    """Price any routes, and list the hard limits that they break.

    `routes` is a plan, or lists of node indices, in which a depot is a reload. `vehicle_types`
    gives each route's index in the fleet; without it a plain list of stops gets the cheapest type
    that is free and can drive it. Empty routes and trips are dropped.

    With `now` and `delays`, the routes are the whole day of vehicles that have so far driven by the
    plan `initial`. That is `routes` itself if it is a plan, and one under way has its own `now`.

    `route_cost` adds the caller's own cost to each route, as in `solve`.
    """
    custom = custom_cost(route_cost)
    if initial is None and isinstance(routes, Plan) and (routes.now, now) != (None, None):
        initial = routes
    if initial is not None:
        day = Day(checked_problem(problem), as_plan(problem, initial), now=now, delays=delays)
        charge_day(day, custom)
        return evaluated(day, given_routes(day, routes, vehicle_types))
    refuse_without_plan(now=now, delays=delays)
    data = compiled(problem).charge(custom)
    given = listed("routes", routes.routes if isinstance(routes, Plan) else routes)
    numbers = [one.number if isinstance(one, Route) else None for one in given]
    return build_plan(data, checked_routes(data, given, vehicle_types), Reasons(data), numbers)


def as_plan(problem: Problem, routes: Routes, route_cost: CostFunction | None = None) -> Plan:
    return routes if isinstance(routes, Plan) else evaluate(problem, routes, route_cost=route_cost)


def charge_day(day: Day, custom: CustomCost | None) -> None:
    """The kernels see only what is left of a route under way, and the caller prices whole ones."""
    if custom is None:
        return
    if day.now is not None:
        words = "route_cost cannot be used with now, or with a plan that is under way"
        raise InputError(words, field="route_cost")
    day.any_day.data.charge(custom)
    day.data.charge(custom)


def checked_problem(problem: Problem) -> Problem:
    if not isinstance(problem, Problem):
        raise InputError(f"expected a Problem, not {type(problem).__name__}: see swarmroute.read")
    return problem


def compiled(problem: Problem) -> ModelData:
    return ModelData(checked_problem(problem))


def build_plan(
    data: ModelData,
    typed: Sequence[TypedRoute],
    reasons: Reasons,
    numbers: Sequence[int | None] = (),
    *,
    searched: bool = False,
) -> Plan:
    """The plan of checked routes. `searched` says that they come from the solver."""
    pairs = zip(typed, numbers or [None] * len(typed), strict=True)
    driven = (Driven(data, index, stops, number) for (index, stops), number in pairs if len(stops))
    priced = [Priced(one.route, list(faults_of(one))) for one in driven]
    return assembled(data.problem, priced, partial(reasons.explain, searched=searched))
