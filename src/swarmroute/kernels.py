"""The compiled kernels on NumPy arrays, for use in other optimizers (see docs/embedding.md)."""

from __future__ import annotations

import math
from collections.abc import Iterable
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import ArrayLike, NDArray

from ._kernels.moves.table import TABLE
from ._kernels.paper.encoding import Codec
from ._kernels.routes import probe
from ._kernels.routes.workspace import Workspace
from ._kernels.rules.prices import price_routes, pricer_capsule
from ._kernels.rules.timetable import timetable
from ._kernels.tuned import descent
from ._kernels.tuned.repair import repair
from ._kernels.watch import Watch
from ._model.checks import Floats, choice, floats, frozen, listed, number, whole
from ._model.errors import InputError
from ._model.plan import Plan, Route
from ._model.problem import Problem
from ._pricing.arrays import Ints
from ._pricing.custom import CostFunction, custom_cost
from ._pricing.driven import Driven
from ._pricing.evaluate import build_plan, compiled
from ._pricing.reasons import Reasons
from ._pricing.routes import (
    Routes,
    TypedRoute,
    checked_routes,
    checked_stops,
    checked_type,
    types_for,
)
from ._pricing.words import type_name
from ._search.paper.positions import by_slot, penalty_weight, vehicle_slots
from ._search.solution import Solution, tour_of

__all__ = ["MOVES", "Kernels", "MovePrice", "RoutePrices", "Schedule"]

MOVES: tuple[str, ...] = tuple(TABLE)

_LEFT_OUT = -1
_INTEGERS = (int, np.int64, np.int32)  # need no full check, which takes longer than a price


class MovePrice(NamedTuple):
    """The change of cost, and whether the routes that the move makes break no hard limit."""

    change: float
    feasible: bool


class RoutePrices(NamedTuple):
    """Each route's cost, and whether it breaks no hard limit."""

    costs: Floats
    valid: NDArray[np.bool_]


class Schedule(NamedTuple):
    """When a route `leaves` its depot and `ends`, then arrays with one entry a customer."""

    leaves: float
    ends: float
    arrival: Floats
    wait: Floats
    start: Floats
    departure: Floats
    earliness: Floats
    lateness: Floats
    penalty: Floats


class Kernels:
    """One problem, compiled once. It can be pickled, and threads may share it.

    A position has one entry a customer. The integer part is a vehicle number, from 1, and the
    fractional parts order that vehicle's stops. Entries outside `bounds` count as the bound.

    `vehicles` is how many vehicle numbers there are, within the fleet: a total, or one count a
    type. The default is one more of each type than a quick first plan uses. `penalty` weighs
    broken limits in `price`, in multiples of the dearest route to a single customer.
    `route_cost` is the caller's own cost of a route, as in `solve`, and counts in every price.
    """

    def __init__(
        self,
        problem: Problem,
        *,
        vehicles: int | Iterable[int] | None = None,
        penalty: float = 10.0,
        route_cost: CostFunction | None = None,
    ) -> None:
        self._penalty = number("penalty", penalty, high=1e9)
        self._data = data = compiled(problem).charge(custom_cost(route_cost))
        data.instance.aim_at(data.customers)
        self._reasons = Reasons(data)
        self._customers: Ints = frozen(data.customers)
        lengths = [network.distance for network in data.networks if network.distance is not None]
        self._closed_roads = any(matrix.max() == math.inf for matrix in lengths)
        types = self._slots(vehicles)
        if data.optional or not len(types):
            types = np.append(types, _LEFT_OUT).astype(np.intc)
        self._types: Ints = frozen(types)
        weight = penalty_weight(self._reasons, self._penalty)
        self._codec = Codec(data.instance, self._types, weight)
        self._capsule = pricer_capsule(data.instance)

    def __reduce__(self) -> tuple[Any, ...]:
        counts = np.bincount(self._types[self._types >= 0], minlength=len(self.problem.fleet))
        route_cost = self._data.custom and self._data.custom.given
        return _rebuild, (self.problem, counts.tolist(), self._penalty, route_cost)

    def __repr__(self) -> str:
        return f"<Kernels: {len(self._customers)} customers, {len(self._types)} vehicle number(s)>"

    @property
    def problem(self) -> Problem:
        return self._data.problem

    @property
    def customers(self) -> Ints:
        """The node that each entry of a position stands for."""
        return self._customers

    @property
    def vehicle_types(self) -> Ints:
        """The fleet index of each vehicle number. A last entry of -1 means left out."""
        return self._types

    @property
    def bounds(self) -> tuple[float, float]:
        """The lowest and the highest value of every entry of a position."""
        return 1.0, len(self._types) + 0.99

    @property
    def capsule(self) -> object:
        """What `get_pricer` in `swarmroute.pricing` takes, to price routes from Cython."""
        return self._capsule

    def encode(self, routes: Routes, vehicle_types: Iterable[int] | None = None) -> Floats:
        """The position of some routes. Each takes the next vehicle number of its type."""
        typed = self._data.call(checked_routes, self._data, routes, vehicle_types)
        if any((stops >= self._data.size).any() for _, stops in typed):
            raise InputError("a position cannot hold a reload: it has entries for customers only")
        stops = by_slot(typed, self._types) or by_slot([r for r in typed if len(r[1])], self._types)
        if stops is None:
            raise InputError(self._shortage(typed))
        absent = np.setdiff1d(self._customers, np.concatenate(stops)).astype(np.intc)
        if self._types[-1] == _LEFT_OUT:
            stops[-1] = absent
        elif len(absent):
            raise InputError(f"stop {absent[0]} is on no route, and a position places everyone")
        return self._codec.encode(stops)

    def decode(self, position: ArrayLike) -> list[Ints]:
        """The stops of each vehicle number, empty routes too, without the left-out customers."""
        routes = self._codec.decode(self._positions(position, matrix=False))
        return routes[:-1] if self._types[-1] == _LEFT_OUT else routes

    def price(self, positions: ArrayLike) -> Any:
        """The cost of each row of a matrix, as an array; or of one position, as a float.

        It is the plan's cost if the position is feasible. Broken limits add a finite penalty.
        """
        return self._assess(positions)[0]

    def feasible(self, positions: ArrayLike) -> Any:
        """Whether each row of a matrix, or one position, is a feasible plan."""
        return self._assess(positions)[1]

    def plan(self, position: ArrayLike) -> Plan:
        """The plan of a position, as it is: with its violations, and without the penalty."""
        typed = list(zip(self._types.tolist(), self.decode(position), strict=False))
        return build_plan(self._data, typed, self._reasons)

    def price_routes(
        self, routes: Routes, vehicle_types: Iterable[int | None] | None = None
    ) -> RoutePrices:
        """Price each route on its own: they may share customers, and outnumber the fleet.

        A plain list of stops that is given no type gets the cheapest that can drive it.
        """
        data = self._data
        given = listed("routes", routes.routes if isinstance(routes, Plan) else routes)
        paths = [one.path if isinstance(one, Route) else one for one in given]
        types = types_for(given, vehicle_types)
        count = len(data.vehicles)
        for index in types:
            if not (index is None or (type(index) in _INTEGERS and 0 <= index < count)):
                checked_type(data, index, "each of vehicle_types")
        known = np.array([-1 if index is None else index for index in types], np.intc)
        costs, valid, bad = data.call(price_routes, data.instance, paths, known)
        if bad >= 0:
            checked_stops(data, paths[bad], f"route {bad + 1}")
            raise InputError(
                f"route {bad + 1} has an unknown or repeated stop, or too many reloads"
            )
        return RoutePrices(costs, valid)

    def load_profile(self, stops: Iterable[int]) -> Floats:
        """The load on leaving the depot and each stop, in a column a unit if there are several."""
        route = checked_stops(self._data, stops)
        shape = (len(route) + 1, *self.problem.delivery.shape[1:])
        return Driven(self._data, 0, route).loads.reshape(shape) if len(route) else np.zeros(shape)

    def schedule(self, stops: Iterable[int], vehicle_type: int = 0) -> Schedule:
        """The times of one route, whether or not it keeps the hard limits."""
        route = checked_stops(self._data, stops)
        index = checked_type(self._data, vehicle_type)
        if not len(route):
            opens = float(self._data.vehicles["opens"][index]) + self._data.origin
            return Schedule(opens, opens, *(np.empty(0) for _ in Schedule._fields[2:]))
        driven = Driven(self._data, index, route).route
        columns = ([getattr(v, name) for v in driven.visits] for name in Schedule._fields[2:])
        return Schedule(driven.departure, driven.end, *map(np.array, columns))

    def price_move(
        self,
        routes: Routes,
        move: str,
        first: int,
        i: int,
        j: int,
        *,
        second: int | None = None,
        size: int = 1,
        vehicle_types: Iterable[int] | None = None,
    ) -> MovePrice:
        """Price one of `MOVES` at `i` of route `first` and at `j` of route `second`.

        A move within a route has no `second`. `size` is how many stops `shift` and `exchange` take
        from `first`. The change has no penalty for broken limits, and is inf over a missing road.
        """
        typed = checked_routes(self._data, routes, vehicle_types)
        return self._try_move(typed, move, first, second, i, j, size)[0]

    def apply_move(
        self,
        routes: Routes,
        move: str,
        first: int,
        i: int,
        j: int,
        *,
        second: int | None = None,
        size: int = 1,
        vehicle_types: Iterable[int] | None = None,
    ) -> list[Ints]:
        """All the routes after the move that `price_move` prices, as new arrays in their order."""
        typed = checked_routes(self._data, routes, vehicle_types)
        changed = self._try_move(typed, move, first, second, i, j, size)[1]
        return [self._data.source[changed.get(at, stops)] for at, (_, stops) in enumerate(typed)]

    def descend(
        self, routes: Routes, *, vehicle_types: Iterable[int] | None = None, seed: int = 0
    ) -> Plan:
        """Repair the routes, insert absent customers, and make moves until none improves."""
        typed = checked_routes(self._data, routes, vehicle_types)
        found = self._improved(typed, whole("seed", seed, high=2**64 - 1), descend=True)
        return build_plan(self._data, found.routes(), self._reasons, searched=True)

    def _slots(self, vehicles: Any) -> Ints:
        if np.iterable(vehicles):
            limits = self._data.vehicles["count"].tolist()
            counts = [whole("vehicles", count) for count in listed("vehicles", vehicles)]
            if len(counts) != len(limits):
                raise InputError(f"vehicles has {len(counts)} counts for {len(limits)} type(s)")
            return np.repeat(np.arange(len(limits), dtype=np.intc), list(map(min, counts, limits)))
        wanted = None if vehicles is None else whole("vehicles", vehicles, low=1)
        return vehicle_slots(self._reasons, [self._improved([], 0, descend=False)], wanted)

    def _shortage(self, typed: list[TypedRoute]) -> str:
        used = [index for index, stops in typed if len(stops)]
        numbers = self._types.tolist()
        index = max(set(used), key=lambda index: used.count(index) - numbers.count(index))
        return (
            f"the routes need {used.count(index)} vehicle(s) of {type_name(self.problem, index)}, "
            f"and positions have {numbers.count(index)}: see `vehicles` of Kernels"
        )

    def _positions(self, given: ArrayLike, *, matrix: bool) -> Floats:
        # A copy, so that no other thread can put a NaN in it after the check.
        values = np.array(floats("a position", given), order="C")
        size = len(self._customers)
        if values.shape[-1:] != (size,) or values.ndim > 1 + matrix:
            wanted = f"({size},) or (rows, {size})" if matrix else f"({size},)"
            raise InputError(f"a position has one entry a customer: {wanted}, not {values.shape}")
        if np.isnan(values).any():
            raise InputError(f"a position holds NaN at {np.argwhere(np.isnan(values))[0].tolist()}")
        return values

    def _assess(self, positions: ArrayLike) -> tuple[Floats | float, NDArray[np.bool_] | bool]:
        values = self._positions(positions, matrix=True)
        costs, valid = self._data.call(self._codec.price, np.atleast_2d(values))
        return (costs, valid) if values.ndim == 2 else (float(costs[0]), bool(valid[0]))

    def _workspace(self, typed: list[TypedRoute], seed: int, watch: Watch) -> Workspace:
        work = Workspace(self._data.instance, seed, watch)
        self._data.call(work.load, tour_of(typed))
        return work

    def _improved(self, typed: list[TypedRoute], seed: int, *, descend: bool) -> Solution:
        watch = Watch()
        work = self._workspace([route for route in typed if len(route[1])], seed, watch)
        self._data.call(repair, work)
        if descend:
            self._data.call(descent.descend, work)
        if watch.error is not None:
            raise watch.error
        return Solution(*work.current())

    def _try_move(
        self, typed: list[TypedRoute], move: str, first: int, second: Any, i: int, j: int, size: int
    ) -> tuple[MovePrice, dict[int, Ints]]:
        """The price, and the new stops by route index."""
        code, between, largest = TABLE[choice("move", move, MOVES)]
        indices = _route_indices(move, between, len(typed), first, second)
        old = [typed[index] for index in indices]
        i, j = whole("i", i), whole("j", j)
        size = whole(f"the size of {move}", size, low=1, high=largest)
        found = None
        if max(i, j) <= 2 * self._data.size:
            work = self._workspace(old, 0, Watch())
            found = self._data.call(probe.try_move, work, code, i, j, size)
        if found is None:
            lengths = " and ".join(str(len(stops)) for _, stops in old)
            raise InputError(f"there is no {move} at i={i}, j={j}, size={size} on {lengths} stops")
        change, feasible, routes = found
        if self._lacks_road(zip((index for index, _ in old), routes, strict=True)):
            change = math.inf
        elif self._lacks_road(old):
            change = -math.inf
        return MovePrice(change, bool(feasible)), dict(zip(indices, routes, strict=True))

    def _lacks_road(self, typed: Iterable[TypedRoute]) -> bool:
        return self._closed_roads and any(
            "road" in self._data.call(timetable, self._data.instance, index, stops)[1]
            for index, stops in typed
            if len(stops)
        )


def _route_indices(move: str, between: bool, routes: int, first: Any, second: Any) -> list[int]:
    if not routes:
        raise InputError(f"{move} needs a route, and none is given")
    one = whole("first", first, high=routes - 1)
    other = one if second is None else whole("second", second, high=routes - 1)
    if between and one == other:
        raise InputError(f"{move} acts on two routes: give a second that differs from first")
    if not between and one != other:
        raise InputError(f"{move} acts within one route: give no second")
    return [one, other] if between else [one]


def _rebuild(
    problem: Problem, vehicles: list[int], penalty: float, route_cost: CostFunction | None = None
) -> Kernels:
    return Kernels(problem, vehicles=vehicles, penalty=penalty, route_cost=route_cost)
