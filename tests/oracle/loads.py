"""What is on board along a path, and whether its shipments are whole."""

import itertools


class Loads:
    def __init__(self, problem):
        self.problem, self.fleet, self.depots = problem, problem.fleet, set(problem.depots)
        self.delivery = problem.delivery.reshape(problem.size, -1).tolist()
        self.pickup = problem.pickup.reshape(problem.size, -1).tolist()
        self.capacities = [vehicle.capacities for vehicle in self.fleet]
        self.shipment = {
            end: one for one in problem.shipments for end in (one.pickup, one.delivery)
        }

    def trips(self, path):
        groups = itertools.groupby(path, self.depots.__contains__)
        return [tuple(nodes) for reload, nodes in groups if not reload]

    def carried(self, trip):
        """The shipments on board after each stop. Only what was picked up can be delivered."""
        aboard, rows = [], []
        for node in trip:
            if one := self.shipment.get(node):
                rest = [other for other in aboard if other is not one]
                aboard = [*rest, one] if node == one.pickup else rest
            rows.append(aboard)
        return rows

    def loads(self, trip):
        """What is on board on leaving the depot and each stop, in each unit."""
        units = range(len(self.capacities[0]))
        own = [sum(self.delivery[node][unit] for node in trip) for unit in units]
        rows = [own]
        for node, aboard in zip(trip, self.carried(trip), strict=True):
            unloaded, loaded = self.delivery[node], self.pickup[node]
            own = [own[unit] - unloaded[unit] + loaded[unit] for unit in units]
            rows.append([own[unit] + sum(one.loads[unit] for one in aboard) for unit in units])
        return rows

    def leg_loads(self, path):
        """What is on board on each leg of a path that has no empty trip."""
        return [row for trip in self.trips(path) for row in self.loads(trip)]

    def lone_deliveries(self, path):
        """The shipments' deliveries whose pickup is not earlier on the same trip."""
        return [
            node
            for trip in self.trips(path)
            for at, node in enumerate(trip)
            if (one := self.shipment.get(node)) and one.pickup not in trip[: at + 1]
        ]

    def lone_pickups(self, path):
        """The shipments' pickups whose delivery is not later on the same trip."""
        return [one.pickup for trip in self.trips(path) for one in self.carried(trip)[-1]]

    def ends(self, node):
        """The stops that are served together with a customer, in order."""
        one = self.shipment.get(node)
        return (one.pickup, one.delivery) if one else (node,)
