"""From a `Problem` to the arrays that the kernels read (see ext/swarmroute/_kernels/types.pxd)."""

from __future__ import annotations

import math
from collections.abc import Callable
from enum import IntEnum
from functools import cached_property
from typing import Any, ParamSpec, TypeVar

import numpy as np
from numpy.typing import NDArray

from .._kernels.model import CLIENT, VEHICLE, WINDOW, Instance, compile_instance
from .._kernels.rules.timetable import timetable
from .._model.checks import Floats
from .._model.problem import ROUNDINGS, Problem
from .breaks import BreakTable
from .custom import CustomCost
from .jobs import access, tie_goods, worths
from .networks import network_of, points_of
from .situation import NEW_DAY, Situation
from .vehicles import Shift, shift, shifts

Ints = NDArray[np.intc]
Records = NDArray[np.void]
Limit = TypeVar("Limit", float, Floats)
P = ParamSpec("P")
T = TypeVar("T")

# A hard limit may be passed by this share of itself, so that 0.1 + 0.2 fits in 0.3.
TOLERANCE = 1e-12
# Up to this many customers, the judge prices every change, so that the optimum can be found.
JUDGED = 12


class Timing(IntEnum):
    UNTIMED = 0
    HARD = 1
    SOFT = 2
    FLEXIBLE = 3


class ModelData:
    """A problem's arrays. Times count from `origin`, and hard limits include the tolerance.

    `fleet` has the type of each of the kernels' vehicles. The switches are those of `Model`.
    """

    custom: CustomCost | None = None

    def __init__(self, problem: Problem, situation: Situation = NEW_DAY) -> None:
        self.problem, self.situation, self.size = problem, situation, problem.size
        self.shifts = shifts(problem, situation)
        self.fleet = [one.vehicle for one in self.shifts]
        self.customers: Ints = np.array(problem.customers, np.intc)
        self.customers = self.customers[~np.isin(self.customers, list(situation.settled))]
        self.flexible = problem.departure == "flexible"
        self.optional = bool(np.isfinite(problem.skip_cost).any())
        self.origin = min(shift(problem, vehicle)[0] for vehicle in problem.fleet)
        self._set_geometry()
        self._set_clients()
        # Where a route's start is known, its duration is how late it is for the start of its day.
        self._known_start = not (self.flexible or self.released)
        self._set_times_by_type()
        self._set_vehicles()
        self._set_rules()
        self._set_timing()
        self.instance: Instance = compile_instance(self)
        for index, one in enumerate(self.shifts):
            if one.under_way:
                homeward = sum(timetable(self.instance, index, self.customers[:0])[4].values())
                self.vehicles["fixed_cost"][index] = -homeward if homeward < math.inf else 0.0

    def charge(self, custom: CustomCost | None) -> ModelData:
        """Add the caller's own cost to every route, here and in later copies of the instance."""
        if custom is not None:
            self.custom = custom
            custom.hook.attach(self.instance)
        return self

    def call(self, kernel: Callable[P, T], *args: P.args, **kwargs: P.kwargs) -> T:
        """Run a kernel that may ask for the caller's cost, and raise if that has failed."""
        if self.custom is None:
            return kernel(*args, **kwargs)
        return self.custom.call(kernel, *args, **kwargs)

    def _set_geometry(self) -> None:
        problem, fleet = self.problem, self.fleet
        depots = problem.depots if any(vehicle.reload_depots for vehicle in fleet) else ()
        self.reloads = np.array([[d in v.reload_depots for d in depots] for v in fleet], bool)
        self.rounding = ROUNDINGS.index(problem.rounding)
        self.speed = problem.speed / 60 if problem.geographic else problem.speed
        self.points = points_of(problem)
        self._profiles = sorted({vehicle.profile for vehicle in fleet}, key=lambda name: name or "")
        self.networks = [network_of(problem, name, self.points) for name in self._profiles]
        self.uniform = len(self.networks) == 1 and all(one.speed_factor == 1 for one in fleet)
        nodes = list(range(self.size))
        ends = [-1 if vehicle.end_depot is None else vehicle.end_depot for vehicle in fleet]
        self.source = np.array([*nodes, *(one.used.place for one in self.shifts), *depots], np.intc)
        self.target = np.array([*nodes, *ends, *depots], np.intc)
        self.target[list(problem.depots)] = -1
        self.reload_nodes = {node: at for at, node in enumerate(depots, self.size + len(fleet))}

    def _set_clients(self) -> None:
        problem, size, width = self.problem, self.size, len(self.source)
        self.capacities = _lenient(np.array([vehicle.capacities for vehicle in self.fleet]))
        depots = np.zeros((width - size, self.capacities.shape[1]))
        self.delivery = np.vstack([problem.delivery.reshape(size, -1), depots])
        self.pickup = np.vstack([problem.pickup.reshape(size, -1), depots])
        self.clients: Records = np.zeros(width, CLIENT)
        clients, own = self.clients, self.clients[:size]
        clients["release"], clients["window_count"] = -math.inf, 1
        own["release"], own["setup"] = problem.release - self.origin, problem.setup
        own["service"], own["worth"] = problem.service, worths(problem, self.situation)
        own["kind"], self.barred = access(problem, self.fleet)
        carried = tie_goods(problem, self.situation, clients, self.delivery)
        under_way = any(one.under_way for one in self.shifts)
        self.carried = carried if under_way or problem.shipments else None
        self.aboard = np.array([one.used.load for one in self.shifts], float)
        own["skip_cost"] = problem.skip_cost + self.situation.move_cost * (own["home"] >= 0)
        clients["delivery"], clients["pickup"] = self.delivery[:, 0], self.pickup[:, 0]
        sizes = np.maximum(np.maximum(self.delivery, self.pickup), abs(carried))
        clients["bulk"] = (sizes / np.maximum(self.capacities.max(axis=0), 1e-100)).max(axis=1)
        self.released = bool((own["release"] > 0).any())

        own["window"] = self._windows(np.arange(size), problem.ready, problem.due)
        clients["window"][size + len(self.fleet) :] = own["window"][list(self.reload_nodes)]
        self.windows: Records = np.zeros(0, WINDOW)
        if problem.windows is not None:
            own["window_count"] = [len(windows) for windows in problem.windows]
            own["first_window"] = np.cumsum(own["window_count"]) - own["window_count"]
            nodes = np.repeat(np.arange(size), own["window_count"])
            self.windows = self._windows(nodes, *np.concatenate(problem.windows).T)

    def _windows(self, nodes: NDArray[np.intp], ready: Floats, due: Floats) -> Records:
        """One window for each of some nodes."""
        problem = self.problem
        ready, due, late_cost = ready - self.origin, due - self.origin, problem.late_cost[nodes]
        soft = np.isfinite(late_cost)
        limit = np.where(soft, due + problem.max_lateness[nodes], due)
        windows = np.zeros(len(nodes), WINDOW)
        windows["ready"], windows["due"] = ready, due
        windows["opens"] = ready - problem.max_earliness[nodes]
        windows["limit"], windows["deadline"] = limit, limit + self._time_tolerance(limit)
        windows["early_rate"] = problem.early_cost[nodes]
        windows["late_rate"] = np.where(soft & np.isfinite(due), late_cost, 0.0)
        return windows

    def _set_times_by_type(self) -> None:
        """Row 0 is for the types that have no times of their own."""
        problem = self.problem
        services, setups = problem.service_by_type, problem.setup_by_type
        names = [None, *{**services, **setups}] if services or setups else []
        self._timed: dict[Any, int] = {name: row for row, name in enumerate(names)}
        self.times = np.array(
            [
                np.transpose([services.get(name, problem.service), setups.get(name, problem.setup)])
                for name in self._timed
            ]
        )
        if self._timed:
            own = self.clients[: self.size]
            own["service"] = self.times[..., 0].min(axis=0)
            own["setup"] = self.times[..., 1].max(axis=0)

    def _set_vehicles(self) -> None:
        """A field of the record that is not worked out is the type's field of that name."""
        lists = [one.breaks for one in self.shifts]
        self.breaks = BreakTable(lists, self.origin, self._time_tolerance)
        self.vehicles: Records = np.zeros(len(self.fleet), VEHICLE)
        last_ready = float(max(self.problem.ready.max(), self.problem.release.max()))
        for index, one in enumerate(self.shifts):
            fields = vars(one.vehicle) | self._vehicle(index, one, last_ready)
            self.vehicles[index] = tuple(fields[name] for name in VEHICLE.names or ())
            self._set_terminal(one, self.vehicles[index])

    def _vehicle(self, index: int, day: Shift, last_ready: float) -> dict[str, float]:
        vehicle, used = day.vehicle, day.used
        opens, closes = day.opens - self.origin, day.closes - self.origin
        # A duration is a difference of two times, and has their rounding error.
        latest = max(last_ready - self.origin, opens)
        duration = vehicle.max_duration - used.elapsed
        longest = duration + self._time_tolerance(vehicle.max_duration + latest)
        most = len(self.customers)
        trips = most + day.under_way if vehicle.reload_depots and most else 1
        if vehicle.max_trips is not None:
            trips = max(min(trips, vehicle.max_trips - used.reloads), 1)
        stops = most if vehicle.max_stops is None else vehicle.max_stops - used.stops
        leaves = day.opens if day.under_way else self.problem.due[used.place]
        return {
            "index": index,
            "fleet_index": day.fleet_index,
            "terminal": self.size + index,
            "capacity": self.capacities[index, 0] * trips,
            "duration_cost": 0.0 if self._known_start else vehicle.duration_cost,
            "opens": opens,
            "last_departure": leaves - self.origin,
            "max_duration": math.inf if self._known_start else longest,
            "duration_limit": math.inf if self._known_start else duration,
            "regular_duration": vehicle.regular_duration - used.elapsed,
            "max_distance": _lenient(vehicle.max_distance) - used.distance,
            "max_travel": _lenient(vehicle.max_travel) - used.travel,
            "max_stops": max(min(stops, most), 0),
            "count": most if day.available is None else min(day.available, most),
            "closes": closes + self._time_tolerance(closes),
            "longest": longest,
            "pace": 1 / vehicle.speed_factor,
            "max_reloads": trips - 1,
            "break_count": len(day.breaks),
            "first_run": self.breaks.first_run[index],
            "times": self._timed.get(vehicle.name, 0 if self._timed else -1),
            "under_way": day.under_way * (1 + (used.place in self.problem.depots)),
            "profile": self._profiles.index(vehicle.profile),
        }

    def _time_tolerance(self, time: Limit) -> Limit:
        return TOLERANCE * abs(time) + 2 * math.ulp(self.origin)

    def _set_terminal(self, day: Shift, record: np.void) -> None:
        window, opens = self.clients["window"][record["terminal"]], record["opens"]
        limit, deadline = day.closes - self.origin, record["closes"]
        if self._known_start:
            limit = min(limit, opens + day.vehicle.max_duration - day.used.elapsed)
            deadline = min(deadline, opens + record["longest"])
            window["late_rate"] = day.vehicle.duration_cost
        if opens > record["last_departure"]:  # its depot has closed, so no route of it is valid
            deadline = opens - 1 - abs(opens)
        window["limit"], window["deadline"] = limit, deadline
        window["ready"] = window["due"] = window["opens"] = opens

    def _set_rules(self) -> None:
        """Which of the kernels' ways the problem needs. A limit that cannot bind needs none."""
        vehicles, clients = self.vehicles, self.clients
        self.paired = bool((clients["partner"] >= 0).any())
        self.weighted = bool((clients["worth"][self.customers] > 1).any())
        self.restricted = bool(
            self.barred.any() or self.situation.starts or (clients["holder"] >= 0).any()
        )
        self.choices = bool(len(self.windows) or vehicles["break_count"].any())
        days = np.minimum(vehicles["closes"] - vehicles["opens"], vehicles["longest"])
        self._overtime = bool(vehicles["overtime_cost"][vehicles["regular_duration"] < days].any())
        self.walked = bool(
            self.choices
            or self.reload_nodes
            or self.released
            or self._overtime
            or self.carried is not None
            or self.situation.starts
            or self._timed
            or clients["setup"].any()
            or vehicles["travel_cost"].any()
            or vehicles["service_cost"].any()
            or (vehicles["max_travel"] < np.minimum(days, self._longest_day)).any()
            or any(network.cost is not None for network in self.networks)
        )
        self.exact = self.walked and (len(self.customers) <= JUDGED or len(self.breaks.loads) > 0)

    def _set_timing(self) -> None:
        """The least arithmetic that is exact for this problem."""
        windows = self.clients["window"]
        stops = np.concatenate([windows[self.customers], self.windows])
        used = np.concatenate([stops, windows[self.size :]])
        limits = used["limit"][np.isfinite(used["limit"]) & (used["limit"] > 0)]
        spans = [span for span in self.vehicles["duration_limit"] if 0 < span < math.inf]
        self.horizon = float(np.median(np.append(limits, spans))) if len(limits) or spans else 1.0
        early = bool((stops["early_rate"] * (stops["ready"] > 0)).any())
        priced = early or self._overtime or self.vehicles["duration_cost"].any()
        ending = min(windows["deadline"][self.size :].max(), self._longest_day)
        self.windowed = bool(
            (stops["ready"] > 0).any() or self.released or (stops["due"] < 0.99 * ending).any()
        )
        if self.flexible and (priced or self.vehicles["max_duration"].min() < math.inf):
            self.timing = Timing.FLEXIBLE
        elif priced or used["late_rate"].any():
            self.timing = Timing.SOFT
        elif self.walked or used["deadline"].min() <= self._longest_day:
            self.timing = Timing.HARD
        else:
            self.timing = Timing.UNTIMED

    @cached_property
    def _longest_day(self) -> float:
        """No plain route ends later. Files without windows often give a huge due time instead."""
        ride = max(network.longest_ride(self.points, self.speed) for network in self.networks)
        work = float(self.problem.service.sum()) + self.size * ride * self.vehicles["pace"].max()
        return min(float(self.clients["window"]["ready"].max() + work), np.finfo(float).max.item())


def _lenient(limits: Limit) -> Limit:
    return limits * (1 + TOLERANCE)
