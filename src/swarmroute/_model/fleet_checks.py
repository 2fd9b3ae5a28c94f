"""Checks of a fleet against the rest of its problem: load units, depots, profiles and hours."""

from __future__ import annotations

import dataclasses
import math
from collections.abc import Collection, Sequence
from typing import Any, NoReturn

from .checks import Floats, listed, whole
from .errors import InputError
from .fleet import VehicleType
from .limits import MAX_LOAD_UNITS, MAX_VEHICLE_TYPES


def vehicle_types(fleet: Any) -> list[VehicleType]:
    single = fleet is None or isinstance(fleet, VehicleType)
    types = [fleet] if single else listed("fleet", fleet)
    if not types or not all(isinstance(vehicle, VehicleType) for vehicle in types):
        raise InputError("fleet must be a VehicleType(capacity=...), or a list of them")
    if len(types) > MAX_VEHICLE_TYPES:
        raise InputError(f"fleet has {len(types)} types: the limit is {MAX_VEHICLE_TYPES}")
    units = len(types[0].capacities)
    if units > MAX_LOAD_UNITS:
        raise InputError(f"capacity has {units} load units: the limit is {MAX_LOAD_UNITS}")
    for index, vehicle in enumerate(types):
        if len(vehicle.capacities) != units:
            raise InputError(
                f"fleet[{index}] has a capacity in {len(vehicle.capacities)} load unit(s), "
                f"but fleet[0] in {units}"
            )
    return types


def checked_depots(depots: Any, types: Sequence[VehicleType], size: int) -> tuple[int, ...]:
    """The depots as given, or else node 0 and every node where a vehicle starts or ends."""
    named = [
        (f"fleet[{index}].{field}", node)
        for index, vehicle in enumerate(types)
        for field in ("start_depot", "end_depot")
        if isinstance(node := getattr(vehicle, field), int)
    ]
    for place, node in named:
        whole(place, node, high=size - 1)
    if depots is None:
        depots = sorted({0, *(node for _, node in named)})
    homes = tuple(whole("depots", node, high=size - 1) for node in listed("depots", depots))
    if not homes or len(known := set(homes)) < len(homes):
        raise InputError(f"depots must name one node or more, each once, not {list(homes)}")
    for place, node in named:
        if node not in known:
            raise InputError(f"{place} is node {node}, which is not in depots {list(homes)}")
    for index, vehicle in enumerate(types):
        for node in sorted(set(vehicle.reload_depots) - known):
            cause = f"it reloads at node {node}, which is not in depots {list(homes)}"
            _refuse(types, index, "reload_depots", cause)
    return homes


def with_depots(vehicle: VehicleType, depots: Sequence[int]) -> VehicleType:
    start = depots[0] if vehicle.start_depot is None else vehicle.start_depot
    end = start if vehicle.end_depot == "start" else vehicle.end_depot
    return dataclasses.replace(vehicle, start_depot=start, end_depot=end)


def hours(vehicle: VehicleType, ready: Floats, due: Floats) -> tuple[float, float]:
    """When a vehicle may leave, and by when it must be done: its shift within the depots' hours."""
    opens = float(ready[vehicle.start_depot])
    closes = math.inf if vehicle.end_depot is None else float(due[int(vehicle.end_depot)])
    return (
        opens if vehicle.shift_start is None else max(opens, vehicle.shift_start),
        closes if vehicle.shift_end is None else min(closes, vehicle.shift_end),
    )


def check_profiles(types: Sequence[VehicleType], profiles: Collection[str]) -> None:
    for index, vehicle in enumerate(types):
        if vehicle.profile is not None and vehicle.profile not in profiles:
            known = ", ".join(map(repr, profiles)) or "none"
            cause = f"the profile {vehicle.profile!r:.60} is not known (the problem has {known})"
            _refuse(types, index, "profile", cause)


def check_breaks(types: Sequence[VehicleType], ready: Floats, due: Floats) -> None:
    """A short shift may share the fleet's lunch break, which it then never has to take."""
    shifts = [hours(vehicle, ready, due) for vehicle in types]
    last = max(closes for _, closes in shifts)
    for index, (vehicle, (opens, closes)) in enumerate(zip(types, shifts, strict=True)):
        for number, rest in enumerate(vehicle.breaks, 1):
            if rest.due < opens or rest.ready > (closes if rest.always else last):
                side = "closes before it starts" if rest.due < opens else "opens after it ends"
                cause = f"break {number} is outside the shift: its window {side}"
                _refuse(types, index, "breaks", cause)
            if rest.max_load is not None and len(rest.max_load) != len(vehicle.capacities):
                cause = (
                    f"the max_load of break {number} has {len(rest.max_load)} number(s), "
                    f"but the capacity has {len(vehicle.capacities)} load unit(s)"
                )
                _refuse(types, index, "breaks", cause)


def _refuse(types: Sequence[VehicleType], index: int, field: str, cause: str) -> NoReturn:
    name = f" ({types[index].name!r})" if types[index].name else ""
    raise InputError(f"fleet[{index}]{name}: {cause}", field=field, vehicle=index, cause=cause)
