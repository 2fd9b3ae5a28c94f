"""Road matrices as the fields of a `Problem`, in km and minutes."""

from __future__ import annotations

import dataclasses
from collections.abc import Iterable, Sequence
from typing import Any

from numpy.typing import ArrayLike

from .._model.errors import InputError
from .._model.fleet import VehicleType
from .._model.problem import Problem
from .doubts import Label
from .matrices import road_matrices
from .sources import engines, mode_of

_OUR_NOTES = (
    *("Road distances and times", "Off the road:", "Cut off from", "The roads are not"),
    *("Moved to the nearest road", "No profile:"),
)


def road_fields(
    coords: ArrayLike | None,
    roads: Any,
    fleet: Sequence[VehicleType],
    depots: Iterable[int],
    label: Label,
    gap: float | None = None,
) -> dict[str, Any]:
    """Keyword arguments for `Problem`. See `road_matrices` for the arguments."""
    if coords is None:
        raise InputError("roads need the latitude and longitude of each place", field="roads")
    named = engines(roads).keys() - {""}
    fleet = [
        dataclasses.replace(vehicle, profile=vehicle.name)
        if not vehicle.profile and vehicle.name in named
        else vehicle
        for vehicle in fleet
    ]
    profiles = list(dict.fromkeys(vehicle.profile or "" for vehicle in fleet))
    starts = list(depots)
    ends = [] if any(vehicle.end_depot is None for vehicle in fleet) else starts
    found = road_matrices(coords, roads, profiles, starts, ends, label, gap)
    pairs = {name: (found.metres[name] / 1000, found.seconds[name] / 60) for name in profiles}
    distance, duration = pairs.pop("") if "" in pairs else pairs[profiles[0]]
    return {
        "distance": distance,
        "duration": duration,
        "profiles": pairs,
        "roads": found.sources,
        "fleet": fleet,
        "notes": [*found.notes, *_not_cars(fleet, found.sources)],
    }


def _not_cars(fleet: Sequence[VehicleType], sources: dict[str, str]) -> list[str]:
    """A note for each type that is named like a bicycle or a walker, and has no profile."""
    return [
        f"No profile: the vehicle type {name!r} drives on the roads of {sources['']}. "
        f"--roads '{name}=SOURCE' gives it its own."
        for name in dict.fromkeys(vehicle.name for vehicle in fleet if not vehicle.profile)
        if mode_of(name) != "car" and "#" not in sources[""]
    ][:3]


def with_roads(problem: Problem, roads: Any, gap: float | None = None) -> Problem:
    """The problem with road distances and times in place of its own."""
    coords = problem.coords if problem.geographic else None
    fields = road_fields(
        coords, roads, problem.fleet, problem.depots, lambda node: f"id {problem.ids[node]}", gap
    )
    costed = {name: own.cost for name, own in problem.profiles.items() if own.cost is not None}
    for name in costed.keys() & fields["profiles"].keys():
        fields["profiles"][name] += (costed[name],)
    notes = [note for note in problem.notes if not note.startswith(_OUR_NOTES)]
    if not problem.roads and (problem.distance is not None or problem.duration is not None):
        notes.append("The roads replace the file's own matrices.")
    return problem.replace(**{**fields, "notes": [*notes, *fields["notes"]]})
