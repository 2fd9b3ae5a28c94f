"""For a place on a road that is cut off, the nearest road that is not.

OSRM puts a place on the nearest road, which may be a closed yard, or a one-way street that leaves
the map. The driver would stop round the corner.
"""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np

from .._model.checks import Floats
from .._model.errors import InputError
from . import cache, doubts
from .engine import Engine, TooBig
from .progress import report
from .table import Indices, Table, between, table_of

FURTHEST = 200.0  # metres: beyond this, there may be a river in between
_CANDIDATES = 100  # OSRM's usual limit
_AT_ONCE = 12


def reachable(
    engine: Engine, places: Floats, starts: Sequence[int], ends: Sequence[int], most: float
) -> tuple[Table, Floats]:
    """The table between the places, and the metres that each had to move, if at all."""
    table, moved = table_of(engine, places), np.zeros(len(places))
    if (table.gaps > most).any():
        return table, moved
    for stuck in (_stuck_depots, _stuck_customers, _stuck_depots_at_last):
        points, found = table.points.copy(), stuck(table.seconds, starts, ends)
        for done, (node, sources, targets) in enumerate(found, 1):
            road = _road(engine, table, node, sources, targets)
            if len(road) and not moved[node] and road[2] <= min(most, FURTHEST):
                points[node], moved[node] = road[:2], max(road[2], 1.0)
            report("Looking for open roads", done, len(found))
        if (points != table.points).any():
            table = table_of(engine, points, table)
    return table, moved


_Stuck = list[tuple[int, Sequence[int], Sequence[int]]]  # a node, whence and whither it must go


def _stuck_customers(seconds: Floats, starts: Sequence[int], ends: Sequence[int]) -> _Stuck:
    return [(node, starts, ends) for node in sorted(doubts.cut_off(seconds, starts, ends))]


def _stuck_depots(
    seconds: Floats, starts: Sequence[int], ends: Sequence[int], lead: int = 1
) -> _Stuck:
    """Those cut off from the largest group of places that reach each other, by `lead` places."""
    is_open = np.isfinite(seconds)
    group = (is_open & is_open.T).sum(axis=1)
    depots = sorted({*starts, *ends})
    customers = np.setdiff1d(np.arange(len(seconds)), depots)
    if not len(customers):
        return []
    hub = int(customers[group[customers].argmax()])
    return [
        (depot, [hub] * (depot in ends), [hub] * (depot in starts))
        for depot in depots
        if group[hub] >= group[depot] + lead
        and (
            (depot in starts and not is_open[depot, hub])
            or (depot in ends and not is_open[hub, depot])
        )
    ]


def _stuck_depots_at_last(seconds: Floats, starts: Sequence[int], ends: Sequence[int]) -> _Stuck:
    """With a single customer, only trying shows which of the two is cut off."""
    nobody = len(doubts.cut_off(seconds, starts, ends)) + len({*starts, *ends}) == len(seconds)
    return _stuck_depots(seconds, starts, ends, -len(seconds)) if nobody else []


def _road(
    engine: Engine, table: Table, node: int, sources: Sequence[int], targets: Sequence[int]
) -> Floats:
    """Latitude, longitude and metres of the nearest road that will do. Empty if there is none."""
    if table.gaps[node] >= FURTHEST:
        return np.zeros(0)
    ends = table.points[[node, *sources]], table.points[list(targets)], table.gaps[[node]]
    file = cache.folder("nearby") / f"{cache.digest(engine.identity, *ends)}.npz"
    if cache.is_fresh(file) and (stored := cache.load(file, "road")):
        return stored[0]
    roads, count = np.zeros((0, 3)), _CANDIDATES
    while count:
        try:
            roads = engine.nearest(table.points[node], count)
            break
        except TooBig:
            count //= 2
        except InputError:
            return np.zeros(0)  # a server may offer nothing but tables and routes
    roads = np.unique(roads[roads[:, 2] <= FURTHEST], axis=0)  # pieces share their corners
    roads = roads[np.argsort(roads[:, 2], kind="stable")]
    found, ways = np.zeros(0), (table.points[list(sources)], table.points[list(targets)])
    for first in range(0, len(roads), _AT_ONCE):
        some = roads[first : first + _AT_ONCE]
        if len(found := some[_connected(engine, some[:, :2], *ways)][:1].ravel()):
            break
    cache.store(file, {"road": found})
    return found


def _connected(engine: Engine, points: Floats, sources: Floats, targets: Floats) -> Indices:
    """The points that have a road from one of the sources, and one to one of the targets."""
    everything = np.vstack([points, sources, targets])
    own, come, go = np.split(np.arange(len(everything)), np.cumsum([len(points), len(sources)]))
    seconds = between(engine, everything, [(come, own), (own, go)]).seconds
    there = np.isfinite(seconds[np.ix_(come, own)]).any(axis=0) | (not len(come))
    back = np.isfinite(seconds[np.ix_(own, go)]).any(axis=1) | (not len(go))
    return np.flatnonzero(there & back)
