"""How far apart places are: from matrices or roads, and in which units."""

from __future__ import annotations

from collections.abc import Mapping
from typing import Any

import numpy as np

from ...._model.checks import Floats
from ...._model.errors import InputError
from ...._model.problem import DEFAULT_ROAD_SPEED
from ...flags import DISTANCE_UNITS, DURATION_UNITS, MATRIX_FLAGS, matrix_sources
from ..layout.positions import kilometres
from .matrix import read_matrix
from .orders import Orders

# The flag for a matrix's unit, its choices, and more than any road takes for one straight km.
_UNITS = {
    "distance": ("matrix_unit", DISTANCE_UNITS, 100),
    "duration": ("duration_unit", DURATION_UNITS, 30),
}
_WORDS = {"distance": ("km", "metres", "m"), "duration": ("minutes", "seconds", "s")}


def travel_fields(fields: Mapping[str, Any], orders: Orders) -> dict[str, Any]:
    """The matrices and profiles for the problem that has these other `fields`."""
    notes, options = orders.notes, orders.layout.flags
    if "roads" in options:
        from ...._roads.fields import road_fields

        coords = fields["coords"] if fields["geographic"] else None
        found = road_fields(
            coords,
            options["roads"],
            fields["fleet"],
            fields["depots"],
            orders.label,
            gap=options.get("road_gap"),
        )
        notes += found.pop("notes")
    else:
        profiles = {}
        for profile, sources in matrix_sources(options).items():
            profiles[profile] = {
                field: _matrix(source, field, fields, orders, "duration" in sources)
                for field, source in sources.items()
            }
        found = {**profiles.pop("", {}), "profiles": profiles}
        for name in profiles.keys() - {vehicle.profile for vehicle in fields["fleet"]}:
            raise InputError(f"a matrix is given for profile {name!r}, which no vehicle has")
    for field, (flag, _, _) in _UNITS.items():
        if flag in options and MATRIX_FLAGS[field] not in options:
            notes.append(f"--{flag.replace('_', '-')} is not used: there is no such matrix.")
    if found.get("duration") is not None:
        if "speed" in options:
            source = "the roads give" if "roads" in options else "the duration matrix gives"
            notes.append(f"The speed is not used: {source} the travel times.")
    elif "speed" not in options and fields["geographic"]:
        notes.append(f"No --speed given: {DEFAULT_ROAD_SPEED:g} km/h is assumed.")
    elif "speed" not in options and fields["clock"]:
        notes.append("No --speed given: one unit of distance a minute is assumed.")
    if fields["geographic"] and found.get("distance") is None and found.get("duration") is None:
        notes.append("Distances are straight lines: --roads gives real ones.")
    return found


def _matrix(
    source: Any, field: str, fields: Mapping[str, Any], orders: Orders, timed: bool
) -> Floats:
    """A matrix in km or minutes. `timed` says that travel times have a matrix of their own."""
    (flag, sizes, most), options = _UNITS[field], orders.layout.flags
    size = sizes[options[flag]] if flag in options else None
    values = read_matrix(source, field, orders, size)
    unit, likely, letter = _WORDS[field]
    if size is not None:
        if size != 1:
            orders.notes.append(f"The {field} matrix is converted to {unit}.")
        return values
    ratio, roads = 0.0, values[0, 1:][np.isfinite(values[0, 1:])]
    if fields["geographic"] and fields["coords"] is not None:
        km = kilometres(fields["coords"], fields["coords"][0])
        apart = (km > 0.1) & np.isfinite(values[0])
        if apart.any():
            ratio = float(np.median(values[0, apart] / np.maximum(km[apart], 0.5)))
    elif fields["clock"] and len(roads) and (fields["geographic"] or field == "duration"):
        ratio = float(np.median(roads)) / 15  # hardly a day's round
    if ratio > most:
        flag = f"--{flag.replace('_', '-')}"
        words = (
            f"{field} matrix is read as {unit}, but it looks like {likely}: give {flag} {letter}, "
            f"or {flag} {next(iter(sizes))} if it is in {unit}"
        )
        if (
            fields["clock"]
            and (field == "duration" or not timed)
            and options.get("speed", 0) < 1000
        ):
            raise InputError(f"the {words}", field=field)
        orders.notes.append(f"The {words}.")
    return values
