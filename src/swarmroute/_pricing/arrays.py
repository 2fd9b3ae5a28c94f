"""From a `Problem` to the arrays that the kernels read (see ext/swarmroute/_kernels/types.pxd)."""

from __future__ import annotations

import math
from enum import IntEnum
from typing import TypeVar

import numpy as np
from numpy.typing import NDArray

from .._kernels.model import SITE, VEHICLE, Instance, compile_instance
from .._model.checks import Floats
from .._model.fleet import VehicleType
from .._model.fleet_checks import hours
from .._model.problem import ROUNDINGS, Problem
from .day import NO_HOMES, DayData, Homes
from .networks import network_of, points_of

Ints = NDArray[np.intc]
Records = NDArray[np.void]
Limit = TypeVar("Limit", float, Floats)

# A hard limit may be passed by this share of itself, so that 0.1 + 0.2 fits in 0.3.
TOLERANCE = 1e-12


class Timing(IntEnum):
    UNTIMED = 0
    HARD = 1
    SOFT = 2
    FLEXIBLE = 3


class ModelData:
    """A problem's arrays. Times count from `origin`, and hard limits include the tolerance."""

    def __init__(self, problem: Problem, homes: Homes = NO_HOMES) -> None:
        self.problem, self.size = problem, problem.size
        self.fleet = homes.fleet(problem.fleet) if homes.types else problem.fleet
        self.customers = np.array(problem.customers, np.intc)
        self.flexible = problem.departure == "flexible"
        self.optional = bool(np.isfinite(problem.skip_cost).any())
        self.origin = min(shift(problem, vehicle)[0] for vehicle in problem.fleet)
        self.day = DayData(problem, self.fleet, homes, self.origin, self._time_tolerance)
        # Where a route's start is known, its duration is how late it is for the start of its day.
        self._known_start = not (self.flexible or self.day.released)
        self._set_geometry()
        self._set_loads()
        self._set_vehicles()
        self._set_sites()
        self._set_timing()
        self.instance: Instance = compile_instance(self)

    def _set_geometry(self) -> None:
        problem, fleet, depots = self.problem, self.fleet, self.day.depots
        self.rounding = ROUNDINGS.index(problem.rounding)
        self.speed = problem.speed / 60 if problem.geographic else problem.speed
        self.points = points_of(problem)
        self._profiles = sorted({vehicle.profile for vehicle in fleet}, key=lambda name: name or "")
        self.networks = [network_of(problem, name, self.points) for name in self._profiles]
        self.uniform = len(self.networks) == 1 and all(one.speed_factor == 1 for one in fleet)
        nodes = list(range(self.size))
        ends = [-1 if vehicle.end_depot is None else vehicle.end_depot for vehicle in fleet]
        self.source = np.array([*nodes, *(v.start_depot for v in fleet), *depots], np.intc)
        self.target = np.array([*nodes, *ends, *depots], np.intc)
        self.target[list(problem.depots)] = -1
        self.reload_nodes = {node: at for at, node in enumerate(depots, self.size + len(fleet))}

    def _set_loads(self) -> None:
        problem = self.problem
        self.capacities = _lenient(np.array([vehicle.capacities for vehicle in self.fleet]))
        depots = np.zeros((len(self.source) - self.size, self.capacities.shape[1]))
        self.delivery = np.vstack([problem.delivery.reshape(self.size, -1), depots])
        self.pickup = np.vstack([problem.pickup.reshape(self.size, -1), depots])

    def _vehicle(self, index: int, vehicle: VehicleType, last_ready: float) -> dict[str, float]:
        opens, closes = (time - self.origin for time in shift(self.problem, vehicle))
        # A duration is a difference of two times, and has their rounding error.
        latest = max(last_ready - self.origin, opens)
        longest = vehicle.max_duration + self._time_tolerance(vehicle.max_duration + latest)
        most = len(self.customers)
        trips = min(vehicle.max_trips or most, most) if vehicle.reload_depots and most else 1
        return {
            "index": index,
            "terminal": self.size + index,
            "capacity": self.capacities[index, 0] * trips,
            "duration_cost": 0.0 if self._known_start else vehicle.duration_cost,
            "opens": opens,
            "last_departure": self.problem.due[vehicle.start_depot] - self.origin,
            "max_duration": math.inf if self._known_start else longest,
            "duration_limit": math.inf if self._known_start else vehicle.max_duration,
            "max_distance": _lenient(vehicle.max_distance),
            "max_travel": _lenient(vehicle.max_travel),
            "max_stops": most if vehicle.max_stops is None else min(vehicle.max_stops, most),
            "count": most if vehicle.count is None else min(vehicle.count, most),
            "closes": closes + self._time_tolerance(closes),
            "longest": longest,
            "pace": 1 / vehicle.speed_factor,
            "max_reloads": trips - 1,
            "break_count": len(vehicle.breaks),
            "first_pause": self.day.first_pause[index],
            "profile": self._profiles.index(vehicle.profile),
        }

    def _set_vehicles(self) -> None:
        """A field of the record that is not worked out is the type's field of that name."""
        self.vehicles: Records = np.zeros(len(self.fleet), VEHICLE)
        last_ready = float(max(self.problem.ready.max(), self.problem.release.max()))
        for index, vehicle in enumerate(self.fleet):
            fields = vars(vehicle) | self._vehicle(index, vehicle, last_ready)
            self.vehicles[index] = tuple(fields[name] for name in VEHICLE.names or ())

    def _time_tolerance(self, time: Limit) -> Limit:
        return TOLERANCE * abs(time) + 2 * math.ulp(self.origin)

    def _set_sites(self) -> None:
        problem, size = self.problem, self.size
        self.sites: Records = np.zeros(len(self.source), SITE)
        self.sites[:size] = self._sites(np.arange(size), problem.ready, problem.due)
        self.sites[size + len(self.fleet) :] = self.sites[list(self.day.depots)]
        for vehicle, record in zip(self.fleet, self.vehicles, strict=True):
            self._set_terminal(vehicle, record)
        self.windows: Records = self.sites[:0]
        if problem.windows is not None:
            nodes = np.repeat(np.arange(size), self.day.terms["window_count"][:size])
            self.windows = self._sites(nodes, *np.concatenate(problem.windows).T)

    def _sites(self, nodes: NDArray[np.intp], ready: Floats, due: Floats) -> Records:
        """Some nodes, each with one window."""
        problem = self.problem
        ready, due, late_cost = ready - self.origin, due - self.origin, problem.late_cost[nodes]
        soft = np.isfinite(late_cost)
        limit = np.where(soft, due + problem.max_lateness[nodes], due)
        at_home = self.day.terms["home"][nodes] >= 0
        largest = np.maximum(self.capacities.max(axis=0), 1e-100)
        columns = {
            "ready": ready,
            "due": due,
            "opens": ready - problem.max_earliness[nodes],
            "limit": limit,
            "deadline": limit + self._time_tolerance(limit),
            "service": problem.service[nodes],
            "early_rate": problem.early_cost[nodes],
            "late_rate": np.where(soft & np.isfinite(due), late_cost, 0.0),
            "skip_cost": problem.skip_cost[nodes] + self.day.move_cost * at_home,
            "delivery": self.delivery[nodes, 0],
            "pickup": self.pickup[nodes, 0],
            "bulk": (np.maximum(self.delivery, self.pickup)[nodes] / largest).max(axis=1),
        }
        sites = np.zeros(len(nodes), SITE)
        for name, values in columns.items():
            sites[name] = values
        return sites

    def _set_terminal(self, vehicle: VehicleType, record: np.void) -> None:
        site, opens = self.sites[record["terminal"]], record["opens"]
        limit, deadline = shift(self.problem, vehicle)[1] - self.origin, record["closes"]
        if self._known_start:
            limit = min(limit, opens + vehicle.max_duration)
            deadline = min(deadline, opens + record["longest"])
            site["late_rate"] = vehicle.duration_cost
        if opens > record["last_departure"]:  # its depot has closed, so no route of it is valid
            deadline = opens - 1 - abs(opens)
        site["limit"], site["deadline"] = limit, deadline
        site["ready"] = site["due"] = site["opens"] = opens

    def _set_timing(self) -> None:
        """The least arithmetic that is exact for this problem."""
        stops = np.concatenate([self.sites[self.customers], self.windows])
        used = np.concatenate([stops, self.sites[self.size :]])
        limits = used["limit"][np.isfinite(used["limit"]) & (used["limit"] > 0)]
        spans = [span for span in self.vehicles["duration_limit"] if 0 < span < math.inf]
        self.horizon = float(np.median(np.append(limits, spans))) if len(limits) or spans else 1.0
        early = bool((stops["early_rate"] * (stops["ready"] > 0)).any())
        priced = early or self.day.overtime or self.vehicles["duration_cost"].any()
        longest_day = self._longest_day()
        ending = min(self.sites["deadline"][self.size :].max(), longest_day)
        self.windowed = bool(
            (stops["ready"] > 0).any() or self.day.released or (stops["due"] < 0.99 * ending).any()
        )
        if self.flexible and (priced or self.vehicles["max_duration"].min() < math.inf):
            self.timing = Timing.FLEXIBLE
        elif priced or used["late_rate"].any():
            self.timing = Timing.SOFT
        elif self.day.in_use or used["deadline"].min() <= longest_day:
            self.timing = Timing.HARD
        else:
            self.timing = Timing.UNTIMED

    def _longest_day(self) -> float:
        """No plain route ends later. Files without windows often give a huge due time instead."""
        ride = max(network.longest_ride(self.points, self.speed) for network in self.networks)
        work = float(self.problem.service.sum()) + self.size * ride * self.vehicles["pace"].max()
        return min(float(self.sites["ready"].max() + work), np.finfo(float).max.item())


def shift(problem: Problem, vehicle: VehicleType) -> tuple[float, float]:
    """When a vehicle may leave, and by when it must be done: its shift within the depots' hours."""
    return hours(vehicle, problem.ready, problem.due)


def _lenient(limits: Limit) -> Limit:
    return limits * (1 + TOLERANCE)
