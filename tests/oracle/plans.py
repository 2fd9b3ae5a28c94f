"""Who may serve whom, whole plans, and the optimum by enumeration."""

import itertools
import math
from collections import Counter

from .schedule import JUST_AFTER, Choice, Schedules, over

INF = math.inf


class Oracle(Schedules):
    """All of the model's rules."""

    def __init__(self, problem):
        super().__init__(problem)
        self.customers, self.skip_cost = problem.customers, problem.skip_cost.tolist()
        self.priority = problem.priority.tolist()
        self.skills = problem.skills or [()] * problem.size
        self.named = problem.vehicles or [()] * problem.size

    def timeless_faults(self, path, vehicle_type):
        """The kinds of limit that a path breaks whatever its times. More stops mend none."""
        vehicle, trips = self.fleet[vehicle_type], self.trips(path)
        stops = [node for trip in trips for node in trip]
        rows = self.leg_loads(path)
        unloaded = [node for trip in trips[:-1] for node in self.lone_pickups(trip)]
        reloads = [node in vehicle.reload_depots for node in path if node in self.depots]
        passed = {
            "capacity": any(any(map(over, row, self.capacities[vehicle_type])) for row in rows),
            "pairing": unloaded or self.lone_deliveries(path),
            "stops": vehicle.max_stops is not None and len(stops) > vehicle.max_stops,
            "trips": vehicle.max_trips is not None and len(trips) > vehicle.max_trips,
            "reload": not all(reloads),
            "skills": any(need not in vehicle.skills for n in stops for need in self.skills[n]),
            "vehicle": any(self.named[n] and vehicle.name not in self.named[n] for n in stops),
        }
        return {kind for kind in passed if passed[kind]}

    def route(self, path, vehicle_type=0):
        """The best drive of a path that has no empty trip."""
        drive = self.best_drive(path, self.fleet[vehicle_type])
        drive.broken.update(self.timeless_faults(path, vehicle_type))
        if self.lone_pickups(path):
            drive.broken.add("pairing")
        return drive

    def replay(self, route):
        """The drive of a `Route`, with the windows, break legs and departure that it states.

        A route may leave at the very moment after which a break moves to its next window, and
        take that one: the cheapest departure would otherwise not exist.
        """
        legs = tuple(rest.after + rest.reloads for rest in route.breaks)
        choice = Choice(tuple(visit.window for visit in route.visits), legs)
        vehicle, flexible = self.fleet[route.vehicle_type], self.problem.departure == "flexible"
        stated, later = (
            self.drive(route.path, vehicle, choice, route.departure + delay)
            for delay in (0, JUST_AFTER)
        )
        moved = flexible and later.rests != stated.rests and later.cost < stated.cost - 1e-6
        return later if moved and not later.broken else stated

    def price(self, routes, vehicle_types):
        """(the routes' cost, whether each is valid), without regard to the size of the fleet."""
        pairs = zip(routes, vehicle_types, strict=True)
        drives = [self.route(stops, index) for stops, index in pairs if len(stops)]
        return sum(drive.cost for drive in drives), not any(drive.broken for drive in drives)

    def fleet_suffices(self, vehicle_types):
        counts = [vehicle.count for vehicle in self.fleet]
        return all(counts[i] is None or n <= counts[i] for i, n in Counter(vehicle_types).items())

    def left_out(self, served):
        """(how many required customers are not served, what the optional ones cost)."""
        costs = [self.skip_cost[node] for node in self.customers if node not in served]
        return costs.count(INF), sum(cost for cost in costs if cost < INF)

    def lost_priority(self, served):
        """The sum of the priorities of the required customers that are not served."""
        absent = (node for node in self.customers if node not in served)
        return math.fsum(self.priority[node] for node in absent if self.skip_cost[node] == INF)

    def rank(self, plan):
        """(priority lost, unserved, cost) of a `Plan`. The least is the best."""
        served = {node for route in plan.routes for node in route.stops}
        return self.lost_priority(served), *self.judge(plan)[:2]

    def judge(self, plan):
        """(unserved, cost, valid) of a `Plan`, from its paths and vehicle types alone."""
        types = [route.vehicle_type for route in plan.routes]
        served = [node for route in plan.routes for node in route.stops]
        cost, valid = self.price([route.path for route in plan.routes], types)
        unserved, skipped = self.left_out(set(served))
        once = len(set(served)) == len(served) and set(served) <= set(self.customers)
        return unserved, cost + skipped, valid and once and self.fleet_suffices(types)

    def best_routes(self, vehicle_type):
        """The least cost of each set of customers that one vehicle can serve."""
        best, growing, vehicle = {}, [()], self.fleet[vehicle_type]
        while growing:
            head = growing.pop()
            heads = [head, *((*head, depot) for depot in vehicle.reload_depots if head)]
            rest = [node for node in self.customers if node not in head]
            for path in ((*start, node) for start in heads for node in rest):
                if self.timeless_faults(path, vehicle_type) or self.too_late(path, vehicle):
                    continue
                growing.append(path)  # even if broken: more stops may find a road home
                if self.lone_pickups(path):
                    continue
                drive, served = self.best_drive(path, vehicle), frozenset(path) - self.depots
                if not drive.broken:
                    best[served] = min(drive.cost, best.get(served, INF))
        return best

    def too_late(self, path, vehicle):
        """Whether a stop misses a window however they are chosen, with no break."""
        earliest = self.first_departure(path, vehicle)
        windows = [range(len(self.windows[node])) for node in path if node not in self.depots]
        choices = (Choice(chosen, ()) for chosen in itertools.product(*windows))
        return all("window" in self.drive(path, vehicle, one, earliest).broken for one in choices)

    def optimum(self):
        """(unserved, cost) of the best plan."""
        return self.best_rank()[1:]

    def best_rank(self):
        """The least `rank` of a valid plan, by enumeration. For up to about 7 customers."""
        covered = {frozenset(): 0.0}
        for index, vehicle in enumerate(self.fleet):
            routes, most = self.best_routes(index), len(self.customers)
            for _ in range(most if vehicle.count is None else min(vehicle.count, most)):
                pairs = itertools.product(list(covered.items()), routes.items())
                for (served, cost), (more, extra) in pairs:
                    if served.isdisjoint(more) and cost + extra < covered.get(served | more, INF):
                        covered[served | more] = cost + extra
        ranks = []
        for served, cost in covered.items():
            unserved, skipped = self.left_out(served)
            ranks.append((self.lost_priority(served), unserved, cost + skipped))
        return min(ranks)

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


_latest = []


def price_position(problem, position, vehicle_types):
    """(cost, valid) of a position whose vehicle k has the type `vehicle_types[k - 1]`."""
    if not _latest or _latest[0].problem is not problem:
        _latest[:] = [Oracle(problem)]
    oracle = _latest[0]
    return oracle.price(oracle.decode(map(float, position), len(vehicle_types)), vehicle_types)
