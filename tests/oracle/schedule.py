"""The times and the cost of one route, under every choice of windows, break legs and departure.

A path is a route's customers, with a depot wherever it reloads. Leg k leads to entry k of the
path, and the last leg leads home.
"""

import itertools
import math
from typing import NamedTuple

from .loads import Loads
from .roads import Roads

INF = math.inf
JUST_BEFORE = 1e-9  # for the one strict limit: a route must end before a break that it leaves out
JUST_AFTER = 2e-9  # a break's next window is used only once the one before has closed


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

    `legs` has the start and the end of each leg, and `rests` the window of each break. `turns` has
    every departure at which a cost, a wait or a limit begins or ends while the breaks keep those
    windows: between two of them, everything is linear.
    """

    choice: Choice
    departure: float
    end: float
    distance: float
    travel: float
    stops: list
    legs: list
    rests: list
    costs: dict
    broken: set
    turns: list

    @property
    def cost(self):
        return sum(self.costs.values())

    @property
    def duration(self):
        return self.end - self.departure


class Schedules(Loads):
    """A problem's fields as lists, and the rules of time on them."""

    def __init__(self, problem):
        super().__init__(problem)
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
        roads, windows = self.roads[vehicle.profile], iter(choice.windows)
        service = self.problem.service_by_type.get(vehicle.name, self.service)
        setups = self.problem.setup_by_type.get(vehicle.name, self.setup)
        here, clock = vehicle.start_depot, departure
        distance = travel = tolls = work = early = late = 0.0
        busy = 0.0  # the time since the departure, had the vehicle never waited
        stops, legs, rests, broken, turns = [], [], [], set(), [self.due[here]]
        for leg, node in enumerate((*path, vehicle.end_depot)):
            length, time = roads.arc(here, node)
            tolls += roads.toll(here, node)
            time /= vehicle.speed_factor
            distance, travel = distance + length, travel + time
            arrival, free = clock + time, clock
            for rest, its_leg in zip(vehicle.breaks, choice.legs, strict=False):
                if its_leg == leg:
                    spans = rest.windows or [(rest.ready, rest.due)]
                    ready, due = next((one for one in spans if not over(free, one[1])), spans[-1])
                    if (free < INF and over(free, due)) or self.too_full(rest, path, leg):
                        broken.add("break")
                    rests.append((ready, due))
                    turns += due - busy, ready - busy - time
                    if due < rest.due:
                        turns.append(due - busy + JUST_AFTER)
                    free = max(free, ready) + rest.duration
                    arrival = max(arrival, ready) + rest.duration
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
                setup = 0.0 if length == 0 else float(setups[node])
                start, task = max(arrival, first), setup + float(service[node])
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
            "distance": priced(vehicle.distance_cost, distance) + tolls,
            "duration": priced(vehicle.duration_cost, duration)
            + priced(vehicle.travel_cost, travel)
            + priced(vehicle.service_cost, work),
            "overtime": priced(vehicle.overtime_cost, overtime),
            "earliness": early,
            "lateness": late,
        }
        return Drive(
            choice, departure, end, distance, travel, stops, legs, rests, costs, broken, turns
        )

    def too_full(self, rest, path, leg):
        return rest.max_load and any(map(over, self.leg_loads(path)[leg], rest.max_load))

    def later_drives(self, path, vehicle, first):
        """A drive at each later turn. Leaving later can shorten a route, and mends nothing else."""
        last, times = first, set(first.turns)
        while last.broken <= {"duration"}:
            times = {time for time in times if last.departure < time < INF}
            if not times:
                return
            drive = self.drive(path, vehicle, first.choice, min(times))
            if drive.rests != last.rests:
                times.update(drive.turns)
            yield (last := drive)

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
            drives += (one for first in firsts for one in self.later_drives(path, vehicle, first))
        drives = [drive for drive in drives if not drive.broken]
        if not drives:
            return min(firsts, key=lambda drive: len(drive.broken))
        for figure in (lambda drive: drive.cost, lambda drive: drive.duration):
            least = min(map(figure, drives))
            drives = [drive for drive in drives if figure(drive) <= least + 1e-10 * (1 + least)]
        return min(drives, key=lambda drive: drive.departure)
