"""The places of VROOM's input, and the matrices between them: from the file, or from roads."""

from __future__ import annotations

import math
from collections import Counter
from collections.abc import Sequence
from typing import Any

import numpy as np

from ..._model.checks import Floats
from ..._model.errors import InputError, placed
from ..._model.limits import check_size
from ..._model.profiles import Profile
from .entries import Job, Members, Place, Vehicle

# Set-up is spared only between stops that are no distance apart. This keeps two places apart,
# and is too small to change any sum.
_APART = 1e-30
_Matrices = dict[str, dict[str, Floats]]


class Places:
    """The nodes: depots first, then the jobs.

    A vehicle without a start leaves from a `free` depot, which is next to every job.
    """

    def __init__(self, jobs: Sequence[Job], vehicles: Sequence[Vehicle]) -> None:
        depots: dict[tuple[Place, bool], int] = {}
        self.labels: list[str] = []

        def depot(place: Place, label: str, *, free: bool = False) -> int:
            if (place, free) not in depots:
                self.labels.append(label)
            return depots.setdefault((place, free), len(depots))

        self.starts, self.ends = [], []
        for one in vehicles:
            start, end = (f"the {word} of vehicle {one.id}" for word in ("start", "end"))
            self.ends.append(None if one.end is None else depot(one.end, end))
            place = one.start or one.end
            assert place is not None
            self.starts.append(depot(place, start if one.start else end, free=one.start is None))
        self.depots = len(depots)
        self.free = [node for (_, free), node in depots.items() if free]
        self.all = [*(place for place, _ in depots), *(job.place for job in jobs)]
        self.labels += (f"job {job.id}" for job in jobs)
        check_size(len(self.all), matrix=True)

    def degrees(self) -> Floats | None:
        """(lat, lon) of each node, if every one has a position on the globe."""
        if not all(place.position for place in self.all):
            return None
        coords = np.array([place.position for place in self.all])[:, ::-1]
        return coords if (np.abs(coords) <= (90, 180)).all() else None


def travel_fields(
    document: Members, places: Places, vehicles: Sequence[Vehicle], roads: Any, *, setups: bool
) -> dict[str, Any]:
    """`Problem`'s arguments for positions, matrices and profiles, in km and minutes."""
    names = [name for name, _ in Counter(one.profile for one in vehicles).most_common()]
    matrices = _given(document, places, names)
    filed = any(matrices.values())
    fields: dict[str, Any] = {"notes": []}
    if lack := _lack(matrices, vehicles):
        if roads is None:
            raise InputError(
                f"{lack}: add it to matrices, or pass --roads with a server or extract"
            )
        fields = _from_roads(matrices, places, roads)
    elif roads is not None:
        fields["notes"].append("The roads are not used: the file has its own matrices.")

    keys = [place.row if filed else place.position for place in places.all]
    numbers = {key: number for number, key in enumerate(keys)}
    spot = np.array([numbers[key] for key in keys])
    spot[places.free] = -1
    coords = places.degrees()
    if coords is not None and not all("distances" in pair for pair in matrices.values()):
        # Straight lines would stand in for the distances, so they must tell the same places apart.
        pairs = set(zip(spot.tolist(), map(tuple, coords.tolist()), strict=True))
        agree = len(pairs) == len(set(spot.tolist())) == len({point for _, point in pairs})
        coords = coords if agree or not (setups or places.free) else None
    profiles = {}
    for name, pair in matrices.items():
        for matrix in pair.values():
            matrix[places.free] = 0.0
            if setups:
                matrix[(matrix == 0) & (spot[:, None] != spot)] = _APART
        distance = pair["distances"] / 1000 if "distances" in pair else None
        profiles[name] = Profile(distance, pair["durations"] / 60)
    own = profiles.pop(names[0])
    return fields | vars(own) | {"profiles": profiles, "coords": coords}


def _given(document: Members, places: Places, names: Sequence[str]) -> _Matrices:
    listed = document.get("matrices", dict)
    if listed is None:
        listed = {"car": {"durations": document.get("matrix", list)}}
    matrices: _Matrices = {name: {} for name in names}
    for name in names:
        with placed(f"matrices.{name:.60}"):
            members = Members(listed.get(name) or {}, "costs")
            for key in ("durations", "distances"):
                if (rows := members.get(key, list)) is not None:
                    matrices[name][key] = _between(places, _matrix(key, rows))
    return matrices


def _matrix(key: str, rows: list[Any]) -> Floats:
    for index, row in enumerate(rows):
        if type(row) is not list or len(row) != len(rows):
            raise InputError(f"{key}[{index}] must be a list of {len(rows)} numbers, one a row")
        if not (set(map(type, row)) <= {int, float} and min(row) >= 0 and max(row) < 2**63):
            column, value = next(
                (column, value)
                for column, value in enumerate(row)
                if type(value) not in (int, float) or not 0 <= value < 2**63
            )
            cause = f"must be a number from 0 up, not {value!r:.60}"
            raise InputError(f"{key}[{index}][{column}] {cause}")
    return np.array(rows, dtype=np.float64)


def _between(places: Places, matrix: Floats) -> Floats:
    for place, label in zip(places.all, places.labels, strict=True):
        if place.row is None:
            raise InputError(f"{label} needs an index into the matrix, beside its position")
        if place.row >= len(matrix):
            raise InputError(f"{label} has index {place.row}, but there are {len(matrix)} rows")
    rows = np.array([place.row for place in places.all])
    return matrix.take(rows, axis=0).take(rows, axis=1)


def _lack(matrices: _Matrices, vehicles: Sequence[Vehicle]) -> str:
    """The first matrix that a vehicle needs and the file lacks, in words."""
    for one in vehicles:
        measured = one.per_km or one.max_distance < math.inf
        for key in ("durations", "distances") if measured else ("durations",):
            if key not in matrices[one.profile]:
                return f"vehicle {one.id} needs a matrix of {key} for profile {one.profile!r:.60}"
    return ""


def _from_roads(matrices: _Matrices, places: Places, roads: Any) -> dict[str, Any]:
    """Fill in what `matrices` lacks, in whole seconds and metres as VROOM takes them."""
    from ..._roads.matrices import road_matrices

    if (coords := places.degrees()) is None:
        for place, label in zip(places.all, places.labels, strict=True):
            if not place.position or abs(place.position[0]) > 180 or abs(place.position[1]) > 90:
                raise InputError(f"{label} needs a position [lon, lat] in degrees, for the roads")
    assert coords is not None
    starts = sorted(set(places.starts) - set(places.free))
    ends = sorted({node for node in places.ends if node is not None})
    found = road_matrices(coords, roads, list(matrices), starts, ends, places.labels.__getitem__)
    for name, pair in matrices.items():
        pair.setdefault("durations", np.floor(found.seconds[name] + 0.5))
        pair.setdefault("distances", np.floor(found.metres[name] + 0.5))
    sources = {name: found.sources.get(name) or found.sources[""] for name in matrices}
    sources[""] = sources.pop(next(iter(matrices)))
    return {"roads": sources, "notes": list(found.notes)}
