"""Lower bounds on the way between two places, whatever a route serves in between."""

from __future__ import annotations

import itertools

import numpy as np

from .._kernels.rules.reach import shortest
from .._model.checks import Floats
from .arrays import ModelData
from .networks import straight_lines

_MOST_WAYS = 8  # with more depots than this, one search from all of them bounds every type
_MOST_ARCS = 200_000_000  # for all the ways between customers together. Then the bound is 0.


class Ways:
    """Times if `timed`, or else distances, for the vehicle type `index`."""

    def __init__(self, data: ModelData) -> None:
        self.data = data
        self._depots: dict[tuple[int, bool, bool], Floats] = {}
        self._between: dict[tuple[int, int, int, bool], float] = {}
        self._arcs_left = _MOST_ARCS

    def legs(self, index: int, stops: tuple[int, ...], *, timed: bool) -> list[float]:
        """To the first stop, from each to the next, and home from the last."""
        inner = (self._inner(index, a, b, timed) for a, b in itertools.pairwise(stops))
        out, back = (self._depot(index, outbound, timed) for outbound in (True, False))
        return [float(out[stops[0]]), *inner, float(back[stops[-1]])]

    def _depot(self, index: int, outbound: bool, timed: bool) -> Floats:
        if (index, outbound, timed) not in self._depots:
            keys = [
                (one.profile, one.start_depot if outbound else one.end_depot, one.speed_factor)
                for one in self.data.problem.fleet
            ]
            matrices = any(
                one.distance is not None or one.duration is not None for one in self.data.networks
            )
            width = 1 if matrices and len(set(keys)) > _MOST_WAYS else 3
            alike = [at for at, key in enumerate(keys) if key[:width] == keys[index][:width]]
            least = shortest(self.data.instance, np.array(alike, np.intc), outbound, timed)
            self._depots.update({(at, outbound, timed): least for at in alike})
        return self._depots[index, outbound, timed]

    def _inner(self, index: int, a: int, b: int, timed: bool) -> float:
        data, record = self.data, self.data.vehicles[index]
        network = data.networks[record["profile"]]
        own_times = timed and network.duration is not None
        key = (int(record["profile"]), a, b, own_times)
        if key not in self._between:
            arcs = network.duration if own_times else network.distance
            self._between[key] = self._straight(a, b) if arcs is None else self._least(arcs, a, b)
        length = self._between[key] * (1 - 1e-12)
        return (
            length * float(record["pace"]) / (1 if own_times else data.speed) if timed else length
        )

    def _straight(self, a: int, b: int) -> float:
        """Rounded arcs can add up to anything less."""
        problem, points = self.data.problem, self.data.points
        assert points is not None
        if problem.rounding != "none":
            return 0.0
        return float(straight_lines(points[[a, b]], problem.geographic)[0, 1])

    def _least(self, arcs: Floats, a: int, b: int) -> float:
        """Bellman and Ford's method, from the customers that are still nearer than `b`."""
        customers, least = self.data.customers, arcs[a].copy()
        nearer = customers[least[customers] < least[b]]
        while len(nearer):
            self._arcs_left -= len(nearer) * len(arcs)
            if self._arcs_left < 0:
                return 0.0
            found = least.copy()
            for rows in np.array_split(nearer, len(nearer) // 256 + 1):
                np.minimum(found, (least[rows, None] + arcs[rows]).min(axis=0), out=found)
            nearer = customers[found[customers] < np.minimum(least[customers], found[b])]
            least = found
        return float(least[b])
