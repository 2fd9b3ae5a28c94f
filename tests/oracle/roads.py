"""The distance and the travel time of an arc."""

import math

INF = math.inf
EARTH_RADIUS = 6371.0088


class Roads:
    """The roads as one profile sees them. None is the problem's own."""

    def __init__(self, problem, profile=None):
        source = problem if profile is None else problem.profiles[profile]
        self.problem, self.distance, self.duration = problem, source.distance, source.duration
        self.cost = None if profile is None else source.cost
        self._arcs = {}

    def toll(self, a, b):
        """The arc's entry in the cost matrix."""
        return 0.0 if self.cost is None or b is None else float(self.cost[a, b])

    def arc(self, a, b):
        """(distance, travel time). An open route ends at None, which is everywhere."""
        if (a, b) not in self._arcs:
            self._arcs[a, b] = (0.0, 0.0) if b is None else self._measure(a, b)
        return self._arcs[a, b]

    def _measure(self, a, b):
        problem = self.problem
        if self.distance is not None:
            length = float(self.distance[a, b])
        elif problem.coords is None:
            length = float(self.duration[a, b])
        else:
            measure = great_circle if problem.geographic else math.dist
            length = measure(problem.coords[a], problem.coords[b])
        if length < INF and problem.rounding == "nearest":
            length = math.floor(length + 0.5)
        if length < INF and problem.rounding == "dimacs":
            length = math.floor(length * 10) / 10
        if self.duration is not None:
            time = float(self.duration[a, b])
        else:
            time = length / problem.speed * (60 if problem.geographic else 1)
        return (INF, INF) if INF in (length, time) else (length, time)


def great_circle(p, q):
    (lat1, lon1), (lat2, lon2) = map(math.radians, p), map(math.radians, q)
    across = math.cos(lat1) * math.cos(lat2) * math.sin((lon2 - lon1) / 2) ** 2
    return 2 * EARTH_RADIUS * math.asin(math.sqrt(math.sin((lat2 - lat1) / 2) ** 2 + across))
