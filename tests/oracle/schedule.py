"""The times and the cost of one route, under every choice of windows, break legs and departure.

A path is a route's customers, with a depot wherever it reloads. Leg k leads to entry k of the
path, and the last leg leads home.
"""

import itertools
import math
from typing import NamedTuple

from .roads import Roads

INF = math.inf
JUST_BEFORE = 1e-9  # for the one strict limit: a route must end before a break that it leaves out


def over(value, limit):
    return value > limit + 1e-12 * abs(limit)


def priced(rate, quantity):
    return rate * quantity if rate and quantity else 0.0


class Choice(NamedTuple):
    """The window of each customer, and the leg of each break that is taken, both in order."""

    windows: tuple
    legs: tuple


class Stop(NamedTuple):
    arrival: float
    start: float
    departure: float
    earliness: float
    lateness: float
    setup: float


class Drive(NamedTuple):
    """A route driven one way. `broken` holds the kinds of limit that it breaks.

    `legs` has the start and the end of each leg. `turns` has every departure at which a cost, a
    wait or a limit begins or ends: between two of them, everything is linear.
    """

    choice: Choice
    departure: float
    end: float
    distance: float
    travel: float
    stops: list
    legs: list
    costs: dict
    broken: set
    turns: list

    @property
    def cost(self):
        return sum(self.costs.values())

    @property
    def duration(self):
        return self.end - self.departure


class Schedules:
    """A problem's fields as lists, and the rules of time on them."""

    def __init__(self, problem):
        self.problem, self.fleet, self.depots = problem, problem.fleet, set(problem.depots)
        for field in ("ready", "due", "service", "setup", "release", "early_cost", "late_cost"):
            setattr(self, field, getattr(problem, field).tolist())
        self.max_earliness = problem.max_earliness.tolist()
        self.max_lateness = problem.max_lateness.tolist()
        self.windows = problem.windows or [[one] for one in zip(self.ready, self.due, strict=True)]
        self.roads = {name: Roads(problem, name) for name in (None, *problem.profiles)}
        self.arc = self.roads[None].arc

    def hours(self, vehicle):
        """The earliest departure and the latest end."""
        opens = self.ready[vehicle.start_depot]
        closes = INF if vehicle.end_depot is None else self.due[vehicle.end_depot]
        if vehicle.shift_start is not None:
            opens = max(opens, vehicle.shift_start)
        if vehicle.shift_end is not None:
            closes = min(closes, vehicle.shift_end)
        return opens, closes

    def goods_ready(self, path):
        """The latest release on the trip with which a path begins."""
        trip = itertools.takewhile(lambda node: node not in self.depots, path)
        return max((self.release[node] for node in trip), default=-INF)

    def choices(self, path, vehicle):
        windows = [range(len(self.windows[node])) for node in path if node not in self.depots]
        for taken in range(len(vehicle.breaks) + 1):
            if not any(rest.always for rest in vehicle.breaks[taken:]):
                for legs in itertools.combinations_with_replacement(range(len(path) + 1), taken):
                    yield from (Choice(chosen, legs) for chosen in itertools.product(*windows))

    def drive(self, path, vehicle, choice, departure):
        arc, windows = self.roads[vehicle.profile].arc, iter(choice.windows)
        here, clock = vehicle.start_depot, departure
        distance = travel = work = early = late = 0.0
        busy = 0.0  # the time since the departure, had the vehicle never waited
        stops, legs, broken, turns = [], [], set(), [self.due[here]]
        for leg, node in enumerate((*path, vehicle.end_depot)):
            length, time = arc(here, node)
            time /= vehicle.speed_factor
            distance, travel = distance + length, travel + time
            arrival, free = clock + time, clock
            for rest, its_leg in zip(vehicle.breaks, choice.legs, strict=False):
                if its_leg == leg:
                    if free < INF and over(free, rest.due):
                        broken.add("break")
                    turns += rest.due - busy, rest.ready - busy - time
                    free = max(free, rest.ready) + rest.duration
                    arrival = max(arrival, rest.ready) + rest.duration
                    busy += rest.duration
            busy += time
            legs.append((clock, arrival))

            if leg == len(path):
                clock = arrival
            elif node in self.depots:
                if arrival < INF and over(arrival, self.due[node]):
                    broken.add("window")
                goods = self.goods_ready(path[leg + 1 :])
                clock = max(max(arrival, self.ready[node]) + vehicle.reload_time, goods)
                turns += self.ready[node] - busy, self.due[node] - busy
                busy += vehicle.reload_time
                turns.append(goods - busy)
            else:
                ready, due = self.windows[node][next(windows)]
                soft = self.late_cost[node] < INF
                first, last = ready - self.max_earliness[node], due
                last += self.max_lateness[node] if soft else 0.0
                if arrival < INF and over(arrival, last):
                    broken.add("window")
                earliness = max(ready - arrival, 0.0)
                lateness = arrival - due if arrival > due else 0.0
                early += priced(self.early_cost[node], earliness)
                late += priced(self.late_cost[node], lateness) if soft else 0.0
                setup = 0.0 if length == 0 else self.setup[node]
                start, task = max(arrival, first), setup + self.service[node]
                clock, work = start + task, work + task
                stops.append(Stop(arrival, start, clock, earliness, lateness, setup))
                turns += first - busy, ready - busy, due - busy, last - busy
                busy += task
            here = node

        end, closes = clock, self.hours(vehicle)[1]
        left_out = min((rest.ready for rest in vehicle.breaks[len(choice.legs) :]), default=INF)
        turns += closes - busy, left_out - JUST_BEFORE - busy
        turns += end - vehicle.max_duration, end - vehicle.regular_duration
        if distance == INF:
            broken.add("road")
        else:
            passed = {
                "shift": over(end, closes) or over(departure, self.due[vehicle.start_depot]),
                "duration": over(end, departure + vehicle.max_duration),
                "distance": over(distance, vehicle.max_distance),
                "travel": over(travel, vehicle.max_travel),
                "break": end >= left_out,
            }
            broken.update(kind for kind in passed if passed[kind])
        duration = end - departure
        overtime = duration - vehicle.regular_duration if duration > vehicle.regular_duration else 0
        costs = {
            "vehicles": vehicle.fixed_cost,
            "distance": priced(vehicle.distance_cost, distance),
            "duration": priced(vehicle.duration_cost, duration)
            + priced(vehicle.travel_cost, travel)
            + priced(vehicle.service_cost, work),
            "overtime": priced(vehicle.overtime_cost, overtime),
            "earliness": early,
            "lateness": late,
        }
        return Drive(choice, departure, end, distance, travel, stops, legs, costs, broken, turns)

    def first_departure(self, path, vehicle):
        return max(self.hours(vehicle)[0], self.goods_ready(path))

    def best_drive(self, path, vehicle):
        """Of the valid drives: the cheapest, then the shortest, then the earliest.

        If none is valid, one that leaves at once and breaks the fewest kinds of limit.
        """
        earliest = self.first_departure(path, vehicle)
        firsts = [self.drive(path, vehicle, one, earliest) for one in self.choices(path, vehicle)]
        drives = list(firsts)
        if self.problem.departure == "flexible":
            # Leaving later can shorten a route, and mends nothing else.
            for first in (first for first in firsts if first.broken <= {"duration"}):
                for time in sorted({time for time in first.turns if earliest < time < INF}):
                    drives.append(self.drive(path, vehicle, first.choice, time))
                    if drives[-1].broken - {"duration"}:
                        break
        drives = [drive for drive in drives if not drive.broken]
        if not drives:
            return min(firsts, key=lambda drive: len(drive.broken))
        for figure in (lambda drive: drive.cost, lambda drive: drive.duration):
            least = min(map(figure, drives))
            drives = [drive for drive in drives if figure(drive) <= least + 1e-10 * (1 + least)]
        return min(drives, key=lambda drive: drive.departure)
