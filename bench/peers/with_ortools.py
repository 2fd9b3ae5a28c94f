"""OR-Tools' routing solver with guided local search: one depot and one vehicle type."""

from __future__ import annotations

import math
from typing import Any

import numpy as np
from ortools.constraint_solver import pywrapcp, routing_enums_pb2  # type: ignore[import-untyped]

import swarmroute as sr

from ..pricing import Tour
from .scaled import NEVER, Scaled
from .trace import Snapshots, Trace


def solve(problem: sr.Problem, seconds: float, seed: int, vehicles_first: bool) -> Snapshots:
    """The search has no seed, and leaves the fleet size to the fixed cost."""
    plain = len(problem.fleet) == 1 and problem.depots == (0,) and problem.departure == "fixed"
    van = problem.fleet[0]
    limits = van.max_distance < math.inf or van.max_stops is not None
    plain = plain and not (limits or van.duration_cost or van.end_depot is None)
    if not plain or problem.day_rules or np.isfinite(problem.skip_cost).any():
        raise NotImplementedError("the OR-Tools adapter does not model real fleets")
    scaled = Scaled(problem)
    manager = pywrapcp.RoutingIndexManager(problem.size, scaled.count(problem.fleet[0]), 0)
    model = _model(scaled, manager)
    successors = [model.NextVar(index) for index in range(model.Size())]
    trace: Trace[list[int]] = Trace(seconds)

    def watch() -> None:
        if (objective := model.CostVar().Min()) < trace.objective:
            trace.improve(objective, [successor.Value() for successor in successors])

    def to_tours(following: list[int]) -> list[Tour]:
        tours = []
        for vehicle in range(model.vehicles()):
            stops, index = [], following[model.Start(vehicle)]
            while not model.IsEnd(index):
                stops.append(manager.IndexToNode(index))
                index = following[index]
            tours.append(Tour(tuple(stops)))
        return tours

    model.AddAtSolutionCallback(watch)
    model.SolveWithParameters(_search(seconds, pickups=bool(problem.pickup.any())))
    return trace.snapshots(to_tours)


def _search(seconds: float, *, pickups: bool) -> Any:
    """Insertion is the better start, but with two tied loads it may find no plan in time."""
    starts = routing_enums_pb2.FirstSolutionStrategy
    search = pywrapcp.DefaultRoutingSearchParameters()
    search.first_solution_strategy = (
        starts.PATH_CHEAPEST_ARC if pickups else starts.PARALLEL_CHEAPEST_INSERTION
    )
    search.local_search_metaheuristic = (
        routing_enums_pb2.LocalSearchMetaheuristic.GUIDED_LOCAL_SEARCH
    )
    search.time_limit.FromMilliseconds(round(1000 * seconds))
    return search


def _model(scaled: Scaled, manager: Any) -> Any:
    """Costs go in as matrices, so that the search never calls back into Python for them."""
    vehicle = scaled.problem.fleet[0]
    model = pywrapcp.RoutingModel(manager)
    arcs = model.RegisterTransitMatrix(scaled.cost(vehicle.distance_cost * scaled.distance))
    model.SetArcCostEvaluatorOfAllVehicles(arcs)
    model.SetFixedCostOfAllVehicles(scaled.cost(vehicle.fixed_cost))
    for unit, capacity in enumerate(scaled.capacities(vehicle)):
        _add_load(model, scaled.delivery[:, unit], scaled.pickup[:, unit], capacity, str(unit))
    if scaled.is_timed:
        _add_time(model, manager, scaled)
    return model


def _add_load(model: Any, delivery: Any, pickup: Any, capacity: int, unit: str) -> None:
    """With pickups: what is still to deliver, and all on board, which are equal at the start."""

    def dimension(name: str, change: Any, *, from_zero: bool) -> Any:
        transit = model.RegisterUnaryTransitVector(change.tolist())
        model.AddDimension(transit, 0, capacity, from_zero, name + unit)
        return model.GetDimensionOrDie(name + unit)

    if not pickup.any():
        dimension("delivered", delivery, from_zero=True)
        return
    to_deliver = dimension("to deliver", -delivery, from_zero=False)
    on_board = dimension("on board", pickup - delivery, from_zero=False)
    for start in map(model.Start, range(model.vehicles())):
        model.solver().Add(to_deliver.CumulVar(start) == on_board.CumulVar(start))


def _add_time(model: Any, manager: Any, scaled: Scaled) -> None:
    vehicle = scaled.problem.fleet[0]
    opens, closes = scaled.hours(vehicle)
    closes = min(closes, opens + scaled.deadline(vehicle.max_duration), NEVER)
    transit = scaled.drive + np.array(scaled.service)[:, None]
    model.AddDimension(model.RegisterTransitMatrix(transit.tolist()), closes, closes, False, "time")
    clock = model.GetDimensionOrDie("time")
    for start in map(model.Start, range(model.vehicles())):
        clock.CumulVar(start).SetValue(opens)
    for node in scaled.customers:
        index = manager.NodeToIndex(node)
        clock.CumulVar(index).SetMin(scaled.ready[node])
        if math.isinf(scaled.late_cost):
            clock.CumulVar(index).SetMax(scaled.due[node])
        else:
            clock.SetCumulVarSoftUpperBound(index, scaled.due[node], scaled.rate(scaled.late_cost))
    if scaled.early_cost:
        clock.SetSlackCostCoefficientForAllVehicles(scaled.rate(scaled.early_cost))
