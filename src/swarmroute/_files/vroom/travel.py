"""The places of VROOM's input, and the matrices between them: from the file, or from roads."""

from __future__ import annotations

import contextlib
import itertools
from collections import Counter
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Any

import numpy as np

from ..._model.checks import Floats
from ..._model.errors import InputError, placed
from ..._model.limits import check_size
from .entries import PER_HOUR, Task, Vehicle
from .members import NEVER, Members, Place

if TYPE_CHECKING:
    from ..._roads.matrices import Roads

_KEYS = ("durations", "distances", "costs")


class Places:
    """The nodes: depots first, then the tasks. Each task and vehicle is told its own.

    A vehicle without a start leaves from a `free` depot, which is next to every task.
    """

    def __init__(self, tasks: Sequence[Task], vehicles: Sequence[Vehicle]) -> None:
        depots: dict[tuple[Place, bool], int] = {}
        self.labels: list[str] = []

        def depot(place: Place, label: str, *, free: bool = False) -> int:
            if (place, free) not in depots:
                self.labels.append(label)
            return depots.setdefault((place, free), len(depots))

        for one in vehicles:
            start, end = (f"the {word} of vehicle {one.id}" for word in ("start", "end"))
            one.end_node = None if one.end is None else depot(one.end, end)
            place = one.start or one.end
            assert place is not None
            one.start_node = depot(place, start if one.start else end, free=one.start is None)
        self.depots = len(depots)
        self.free = [node for (_, free), node in depots.items() if free]
        self.starts = sorted({one.start_node for one in vehicles if one.start})
        self.ends = sorted({one.end_node for one in vehicles if one.end_node is not None})
        self.all = [*(place for place, _ in depots), *(task.place for task in tasks)]
        self.labels += map(str, tasks)
        for node, task in enumerate(tasks, self.depots):
            task.node = node
        check_size(len(self.all), matrix=True)

    def degrees(self) -> Floats | None:
        """(lat, lon) of each node, if every one has a position on the globe."""
        if not all(place.position for place in self.all):
            return None
        coords = np.array([place.position for place in self.all])[:, ::-1]
        return coords if (np.abs(coords) <= (90, 180)).all() else None

    def on_globe(self, purpose: str) -> Floats:
        for place, label in zip(self.all, self.labels, strict=True):
            if not place.position or abs(place.position[0]) > 180 or abs(place.position[1]) > 90:
                raise InputError(f"{label} needs a position [lon, lat] in degrees, for {purpose}")
        return np.array([place.position for place in self.all])[:, ::-1]


@dataclass
class Travel:
    """Each profile's matrices by VROOM's keys, from node to node. The commonest profile is first.

    `sources` names the roads of the profiles whose matrices came from some, and `stops`
    holds where on those roads their vehicles halt.
    """

    matrices: dict[str, dict[str, Floats]]
    sources: dict[str, str] = field(default_factory=dict)
    stops: dict[str, Floats] = field(default_factory=dict)
    notes: list[str] = field(default_factory=list)


# Gives the road matrices of some places, for some profiles.
Router = Callable[[Places, list[str]], "Roads"]


def given_travel(document: Members, places: Places, vehicles: Sequence[Vehicle]) -> Travel:
    listed = document.get("matrices", dict)
    if listed is None:
        listed = {"car": {"durations": document.given["matrix"]} if document.has("matrix") else {}}
    matrices: dict[str, dict[str, Floats]] = {}
    for name, _ in Counter(one.profile for one in vehicles).most_common():
        with placed(f"matrices.{name:.60}"):
            members = Members(listed.get(name) or {}, strict=document.strict)
            matrices[name] = {
                key: _between(places, _matrix(key, members.get(key, list), members.strict))
                for key in _KEYS
                if members.has(key)
            }
    for one in vehicles:
        if "costs" in matrices[one.profile] and one.per_hour != PER_HOUR:
            raise InputError(f"vehicle {one.id}: per_hour cannot go with a matrix of costs")
    return Travel(matrices)


def complete(
    travel: Travel,
    places: Places,
    vehicles: Sequence[Vehicle],
    router: Router | None,
    measured: Callable[[Vehicle], bool],
) -> None:
    """Ask for each profile's durations, and its distances if one of its vehicles is `measured`."""
    lacks = {
        one.profile: f"vehicle {one.id} needs a matrix of {key} for profile {one.profile!r:.60}"
        for one in reversed(vehicles)
        for key in (("distances", "durations") if measured(one) else ("durations",))
        if key not in travel.matrices[one.profile]
    }
    if not lacks:
        return
    if router is None:
        first = next(lacks[one.profile] for one in vehicles if one.profile in lacks)
        raise InputError(f"{first}: add it to matrices, or pass --roads with a server or extract")
    found = router(places, [name for name in travel.matrices if name in lacks])
    for name in found.seconds:  # in whole seconds and metres, as VROOM takes them
        travel.matrices[name].setdefault("durations", np.floor(found.seconds[name] + 0.5))
        travel.matrices[name].setdefault("distances", np.floor(found.metres[name] + 0.5))
    travel.sources, travel.stops, travel.notes = found.sources, found.stops, found.notes


def ask_roads(places: Places, profiles: list[str], roads: Any, gap: float | None) -> Roads:
    from ..._roads.matrices import road_matrices

    coords, label = places.on_globe("the roads"), places.labels.__getitem__
    return road_matrices(coords, roads, profiles, places.starts, places.ends, label, gap)


def _matrix(key: str, rows: list[Any], strict: bool) -> Floats:
    kinds, most = ({int}, NEVER) if strict else ({int, float}, 2**63)
    for index, row in enumerate(rows):
        if type(row) is not list or len(row) != len(rows):
            raise InputError(f"{key}[{index}] must be a list of {len(rows)} numbers, one a row")
    if set(map(type, itertools.chain(*rows))) <= kinds:
        with contextlib.suppress(OverflowError):
            matrix = np.fromiter(itertools.chain(*rows), np.float64, len(rows) ** 2)
            if matrix.min(initial=0) >= 0 and matrix.max(initial=0) <= most:
                return matrix.reshape(len(rows), len(rows))
    place, value = next(
        (f"{key}[{index}][{column}]", value)
        for index, row in enumerate(rows)
        for column, value in enumerate(row)
        if type(value) not in kinds or not 0 <= value <= most
    )
    kind = f"whole number from 0 to {NEVER}" if strict else "number from 0 up"
    raise InputError(f"{place} must be a {kind}, not {value!r:.60}")


def _between(places: Places, matrix: Floats) -> Floats:
    for place, label in zip(places.all, places.labels, strict=True):
        if place.row is None:
            raise InputError(f"{label} needs an index into the matrix, beside its position")
        if place.row >= len(matrix):
            raise InputError(f"{label} has index {place.row}, but there are {len(matrix)} rows")
    rows = np.array([place.row for place in places.all])
    return matrix.take(rows, axis=0).take(rows, axis=1)
