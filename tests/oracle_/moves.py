"""The rules of docs/model.md once more, in plain Python that shares nothing with the kernels."""

import itertools
import math
from collections import Counter
from typing import NamedTuple

INF = math.inf
EARTH_RADIUS = 6371.0088


def over(value, limit):
    return value > limit + 1e-12 * abs(limit)


def priced(rate, quantity):
    return rate * quantity if rate and quantity else 0.0


class Stop(NamedTuple):
    arrival: float
    start: float
    departure: float
    earliness: float
    lateness: float


class Trip(NamedTuple):
    """A route driven from one departure time. `broken` holds the kinds of limit that it breaks."""

    departure: float
    end: float
    distance: float
    stops: list
    costs: dict
    broken: set

    @property
    def cost(self):
        return sum(self.costs.values())

    @property
    def duration(self):
        return self.end - self.departure


class Oracle:
    """A problem's fields as lists, and the model's rules on them."""

    def __init__(self, problem):
        self.problem, self.fleet, self.customers = problem, problem.fleet, problem.customers
        for field in ("ready", "due", "service", "early_cost", "late_cost", "skip_cost"):
            setattr(self, field, getattr(problem, field).tolist())
        self.max_earliness = problem.max_earliness.tolist()
        self.max_lateness = problem.max_lateness.tolist()
        self.delivery = problem.delivery.reshape(problem.size, -1).tolist()
        self.pickup = problem.pickup.reshape(problem.size, -1).tolist()
        self.capacities = [vehicle.capacities for vehicle in self.fleet]
        self._arcs = {}

    def arc(self, a, b):
        """(distance, travel time). An open route ends at None, which is everywhere."""
        if (a, b) not in self._arcs:
            self._arcs[a, b] = (0.0, 0.0) if b is None else self._measure(a, b)
        return self._arcs[a, b]

    def _measure(self, a, b):
        problem = self.problem
        if problem.distance is not None:
            length = float(problem.distance[a, b])
        elif problem.coords is None:
            length = float(problem.duration[a, b])
        else:
            measure = great_circle if problem.geographic else math.dist
            length = measure(problem.coords[a], problem.coords[b])
        if length < INF and problem.rounding == "nearest":
            length = math.floor(length + 0.5)
        if length < INF and problem.rounding == "dimacs":
            length = math.floor(length * 10) / 10
        if problem.duration is not None:
            time = float(problem.duration[a, b])
        else:
            time = length / problem.speed * (60 if problem.geographic else 1)
        return (INF, INF) if INF in (length, time) else (length, time)

    def loads(self, stops):
        """What is on board on leaving the depot and each stop, in each unit."""
        units = range(len(self.capacities[0]))
        rows = [[sum(self.delivery[node][unit] for node in stops) for unit in units]]
        for node in stops:
            unloaded, loaded = self.delivery[node], self.pickup[node]
            rows.append([rows[-1][unit] - unloaded[unit] + loaded[unit] for unit in units])
        return rows

    def hours(self, vehicle):
        """The earliest departure and the latest end."""
        opens = self.ready[vehicle.start_depot]
        closes = INF if vehicle.end_depot is None else self.due[vehicle.end_depot]
        if vehicle.shift_start is not None:
            opens = max(opens, vehicle.shift_start)
        if vehicle.shift_end is not None:
            closes = min(closes, vehicle.shift_end)
        return opens, closes

    def last_arrival(self, node):
        return self.due[node] + (0 if self.late_cost[node] == INF else self.max_lateness[node])

    def drive(self, stops, vehicle, departure):
        here, clock, distance, early, late = vehicle.start_depot, departure, 0.0, 0.0, 0.0
        visits, broken = [], set()
        for node in stops:
            length, time = self.arc(here, node)
            arrival = clock + time
            start = max(arrival, self.ready[node] - self.max_earliness[node])
            earliness = max(self.ready[node] - arrival, 0.0)
            lateness = arrival - self.due[node] if arrival > self.due[node] else 0.0
            if arrival < INF and over(arrival, self.last_arrival(node)):
                broken.add("window")
            early += priced(self.early_cost[node], earliness)
            late += priced(self.late_cost[node], lateness) if self.late_cost[node] < INF else 0.0
            here, clock, distance = node, start + self.service[node], distance + length
            visits.append(Stop(arrival, start, clock, earliness, lateness))
        length, time = self.arc(here, vehicle.end_depot)
        end, distance = clock + time, distance + length
        if distance == INF:
            broken.add("road")
        else:
            if over(end, self.hours(vehicle)[1]) or over(departure, self.due[vehicle.start_depot]):
                broken.add("shift")
            if over(end, departure + vehicle.max_duration):
                broken.add("duration")
            if over(distance, vehicle.max_distance):
                broken.add("distance")
        costs = {
            "vehicles": vehicle.fixed_cost,
            "distance": priced(vehicle.distance_cost, distance),
            "duration": priced(vehicle.duration_cost, end - departure),
            "earliness": early,
            "lateness": late,
        }
        return Trip(departure, end, distance, visits, costs, broken)

    def departures(self, stops, vehicle, first):
        """Every departure at which a cost, a wait or a limit can begin or end."""
        times = {self.due[vehicle.start_depot], first.end - vehicle.max_duration}
        here, busy = vehicle.start_depot, 0.0
        for node in stops:
            busy += self.arc(here, node)[1]
            ready, due = self.ready[node], self.due[node]
            marks = (ready - self.max_earliness[node], ready, due, self.last_arrival(node))
            times.update(mark - busy for mark in marks)
            here, busy = node, busy + self.service[node]
        times.add(self.hours(vehicle)[1] - busy - self.arc(here, vehicle.end_depot)[1])
        return sorted(time for time in times if first.departure < time < INF)

    def cheapest_trip(self, stops, vehicle, first):
        """Of the valid departures: the cheapest, then the shortest, then the earliest."""
        later = (self.drive(stops, vehicle, t) for t in self.departures(stops, vehicle, first))
        trips = [trip for trip in (first, *later) if not trip.broken]
        if not trips:
            return first
        for figure in (lambda trip: trip.cost, lambda trip: trip.duration):
            least = min(map(figure, trips))
            trips = [trip for trip in trips if figure(trip) <= least + 1e-10 * (1 + least)]
        return trips[0]

    def route(self, stops, vehicle_type=0):
        """The trip of a route that is not empty."""
        vehicle = self.fleet[vehicle_type]
        trip = self.drive(stops, vehicle, self.hours(vehicle)[0])
        if self.problem.departure == "flexible" and trip.broken <= {"duration"}:
            trip = self.cheapest_trip(stops, vehicle, trip)
        if any(any(map(over, row, self.capacities[vehicle_type])) for row in self.loads(stops)):
            trip.broken.add("capacity")
        if vehicle.max_stops is not None and len(stops) > vehicle.max_stops:
            trip.broken.add("stops")
        return trip

    def price(self, routes, vehicle_types):
        """(the routes' cost, whether each is valid), without regard to the size of the fleet."""
        pairs = zip(routes, vehicle_types, strict=True)
        trips = [self.route(stops, index) for stops, index in pairs if len(stops)]
        return sum(trip.cost for trip in trips), not any(trip.broken for trip in trips)

    def fleet_suffices(self, vehicle_types):
        counts = [vehicle.count for vehicle in self.fleet]
        return all(counts[i] is None or n <= counts[i] for i, n in Counter(vehicle_types).items())

    def left_out(self, served):
        """(how many required customers are not served, what the optional ones cost)."""
        costs = [self.skip_cost[node] for node in self.customers if node not in served]
        return costs.count(INF), sum(cost for cost in costs if cost < INF)

    def judge(self, plan):
        """(unserved, cost, valid) of a `Plan`, from its stops and vehicle types alone."""
        routes = [route.stops for route in plan.routes]
        types = [route.vehicle_type for route in plan.routes]
        served = [node for stops in routes for node in stops]
        cost, valid = self.price(routes, types)
        unserved, skipped = self.left_out(set(served))
        once = len(set(served)) == len(served) and set(served) <= set(self.customers)
        return unserved, cost + skipped, valid and once and self.fleet_suffices(types)

    def best_routes(self, vehicle_type):
        """The least cost of each set of customers that one vehicle can serve."""
        best, growing = {}, [()]
        while growing:
            head = growing.pop()
            for stops in ((*head, node) for node in self.customers if node not in head):
                trip = self.route(stops, vehicle_type)
                if not trip.broken:
                    best[frozenset(stops)] = min(trip.cost, best.get(frozenset(stops), INF))
                # More stops mend no overload and no missed window, but may find a road home.
                if not trip.broken & {"capacity", "stops", "window"}:
                    growing.append(stops)
        return best

    def optimum(self):
        """(fewest unserved, least cost) by enumeration. For up to about 7 customers."""
        covered = {frozenset(): 0.0}
        for index, vehicle in enumerate(self.fleet):
            routes, most = self.best_routes(index), len(self.customers)
            for _ in range(most if vehicle.count is None else min(vehicle.count, most)):
                pairs = itertools.product(list(covered.items()), routes.items())
                for (served, cost), (more, extra) in pairs:
                    if served.isdisjoint(more) and cost + extra < covered.get(served | more, INF):
                        covered[served | more] = cost + extra
        plans = ((self.left_out(served), cost) for served, cost in covered.items())
        return min((unserved, cost + skipped) for (unserved, skipped), cost in plans)

    def decode(self, position, vehicles):
        routes = [[] for _ in range(vehicles)]
        keys = [min(max(key, 1.0), vehicles + 0.99) for key in position]
        for key, node in sorted(zip(keys, self.customers, strict=True)):
            routes[int(key) - 1].append(node)
        return routes

    def encode(self, routes):
        keys = {
            node: k + 0.99 * i / (len(stops) + 1)
            for k, stops in enumerate(routes, 1)
            for i, node in enumerate(stops, 1)
        }
        return [keys[node] for node in self.customers]


def great_circle(p, q):
    (lat1, lon1), (lat2, lon2) = map(math.radians, p), map(math.radians, q)
    across = math.cos(lat1) * math.cos(lat2) * math.sin((lon2 - lon1) / 2) ** 2
    return 2 * EARTH_RADIUS * math.asin(math.sqrt(math.sin((lat2 - lat1) / 2) ** 2 + across))


_latest = []


def price_position(problem, position, vehicle_types):
    """(cost, valid) of a position whose vehicle k has the type `vehicle_types[k - 1]`."""
    if not _latest or _latest[0].problem is not problem:
        _latest[:] = [Oracle(problem)]
    oracle = _latest[0]
    return oracle.price(oracle.decode(map(float, position), len(vehicle_types)), vehicle_types)


# The moves. Each returns the new routes, or None where it does not exist. As a cut, an index lies
# before its stop.


def cross1(one, other, i, j, size):
    if i > len(one) or j > len(other):
        return None
    return [one[:i] + other[j:], other[:j] + one[i:]]


def cross2(one, other, i, j, size):
    if i > len(one) or j > len(other):
        return None
    return [one[:i] + other[:j][::-1], other[j:][::-1] + one[i:]]


def shift(one, other, i, j, size):
    if i + size > len(one) or j > len(other):
        return None
    return [one[:i] + one[i + size :], other[:j] + one[i : i + size] + other[j:]]


def exchange(one, other, i, j, size):
    if i + size > len(one) or j >= len(other):
        return None
    return [[*one[:i], other[j], *one[i + size :]], other[:j] + one[i : i + size] + other[j + 1 :]]


def swap(one, other, i, j, size):
    if i == j or max(i, j) >= len(one):
        return None
    stops = list(one)
    stops[i], stops[j] = stops[j], stops[i]
    return [stops]


def _relocated(one, i, j, size):
    run = one[i : i + size]
    if len(run) < size or j > len(one) or i <= j <= i + size:
        return None
    before, after = ([node for node in part if node not in run] for part in (one[:j], one[j:]))
    return [before + run + after]


def insert(one, other, i, j, size):
    return _relocated(one, i, j, 1)


def or_opt(one, other, i, j, size):
    return _relocated(one, i, j, 2)


def two_opt(one, other, i, j, size):
    start, end = sorted((i, j))
    if end - start < 2 or end > len(one):
        return None
    return [one[:start] + one[start:end][::-1] + one[end:]]


MOVES = {
    move.__name__: move for move in (cross1, cross2, shift, exchange, swap, insert, or_opt, two_opt)
}
