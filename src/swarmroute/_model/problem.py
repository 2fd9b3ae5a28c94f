"""`Problem`: the validated, immutable input of every search."""

from __future__ import annotations

import dataclasses
import datetime
import math
from collections.abc import Iterable, Mapping, Sequence
from typing import Any, NoReturn

import numpy as np
from numpy.typing import ArrayLike

from .checks import choice, listed, number, whole
from .errors import InputError
from .fields import PROBLEM_FIELDS, Fields
from .fleet import VehicleType
from .limits import MAX_LOAD_UNITS, MAX_VEHICLE_TYPES
from .nodes import Nodes, node_count

DEPARTURES = ("fixed", "flexible")
ROUNDINGS = ("none", "nearest", "dimacs")
DEFAULT_ROAD_SPEED = 40.0  # km/h


class Problem(Fields):
    """Places, their orders and windows, and a fleet. Node 0 is the depot unless `depots` differs.

    Give `coords`, matrices, or both; `distance` then overrides the coordinates. Travel time is
    `duration`, or else distance over `speed`. With `geographic`, coordinates are (latitude,
    longitude), distance is in km, speed in km/h (default 40) and time in minutes.

    A per-node field is a scalar or one entry a node. `delivery` and `pickup` may have a column for
    each load unit, named by `load_names`. A depot uses only its `ready` and `due`.

    `ids`, `name` and `extra` (the user's other columns, as text) only label the output. `clock`
    says that times are minutes after midnight, of the ISO `date` if one is given. `notes` are a
    reader's remarks on the file, and take no part in equality.

    Every argument is an attribute of the same name: per-node fields as read-only arrays, and
    `fleet` as a tuple whose depots are node indices.
    """

    def __init__(
        self,
        *,
        coords: ArrayLike | None = None,
        distance: ArrayLike | None = None,
        duration: ArrayLike | None = None,
        delivery: ArrayLike | None = None,
        pickup: ArrayLike | None = None,
        ready: ArrayLike | None = None,
        due: ArrayLike | None = None,
        service: ArrayLike | None = None,
        early_cost: ArrayLike | None = None,
        late_cost: ArrayLike | None = None,
        max_earliness: ArrayLike | None = None,
        max_lateness: ArrayLike | None = None,
        skip_cost: ArrayLike | None = None,
        fleet: VehicleType | Iterable[VehicleType] | None = None,
        depots: Iterable[int] | None = None,
        departure: str = "fixed",
        speed: float | None = None,
        rounding: str = "none",
        geographic: bool = False,
        ids: Iterable[str | int] | None = None,
        name: str = "",
        load_names: Iterable[str] | None = None,
        extra: Mapping[str, Iterable[object]] | None = None,
        clock: bool = False,
        date: str | None = None,
        notes: Iterable[str] = (),
    ) -> None:
        given = dict(locals())
        nodes = Nodes(node_count(coords, distance, duration), ids)
        types = _vehicle_types(fleet)
        homes = _depots(depots, types, nodes.size)
        units = len(types[0].capacities)
        values = vars(self)
        values.update(
            fleet=tuple(_with_depots(vehicle, homes) for vehicle in types),
            depots=homes,
            departure=choice("departure", departure, DEPARTURES),
            speed=_speed(speed, geographic=bool(geographic)),
            rounding=choice("rounding", rounding, ROUNDINGS),
            geographic=bool(geographic),
            ids=nodes.ids,
            name=str(name),
            load_names=_load_names(load_names, units),
            clock=bool(clock),
            date=_date(date),
            notes=tuple(map(str, listed("notes", notes))),
        )
        for field in PROBLEM_FIELDS:
            if field not in values:
                values[field] = nodes.checked(field, given[field], homes, units)
        if self.geographic and self.coords is not None:
            nodes.check_degrees(self.coords)
        nodes.check_windows(self.ready, self.due)

    @property
    def size(self) -> int:
        """The number of nodes, depots included."""
        return len(self.ids)

    @property
    def customers(self) -> tuple[int, ...]:
        """The node indices that are not depots."""
        depots = set(self.depots)
        return tuple(node for node in range(self.size) if node not in depots)

    def replace(self, **changes: Any) -> Problem:
        """A copy with some arguments changed."""
        return Problem(**{**self._arguments(), **changes})

    def _arguments(self) -> dict[str, Any]:
        arguments = {field: getattr(self, field) for field in PROBLEM_FIELDS}
        return {**arguments, "extra": dict(self.extra)}

    def __setattr__(self, name: str, value: object) -> NoReturn:
        raise AttributeError(f"a Problem cannot change: use problem.replace({name}=...)")

    def __delattr__(self, name: str) -> NoReturn:
        raise AttributeError("a Problem cannot change")

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, Problem):
            return NotImplemented
        theirs = other._arguments()
        return self is other or all(
            _same(value, theirs[field])
            for field, value in self._arguments().items()
            if PROBLEM_FIELDS[field].kind != "remarks"
        )

    def __hash__(self) -> int:
        return hash((self.ids, self.fleet, self.name))

    def __reduce__(self) -> tuple[Any, ...]:
        return _rebuild, (self._arguments(),)

    def __repr__(self) -> str:
        customers = self.size - len(self.depots)
        return f"<Problem {self.name!r}: {customers} customers, {len(self.fleet)} vehicle type(s)>"


def _rebuild(arguments: dict[str, Any]) -> Problem:
    return Problem(**arguments)


def _same(left: Any, right: Any) -> bool:
    if isinstance(left, np.ndarray) or isinstance(right, np.ndarray):
        return np.array_equal(left, right)
    return bool(left == right)


def _vehicle_types(fleet: Any) -> list[VehicleType]:
    types = [fleet] if isinstance(fleet, VehicleType) else listed("fleet", fleet or ())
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


def _depots(depots: Any, types: Sequence[VehicleType], size: int) -> tuple[int, ...]:
    """The depots as given, or else node 0 and every depot that the fleet names."""
    named = [
        (f"fleet[{index}].{field}", node)
        for index, vehicle in enumerate(types)
        for field in ("start_depot", "end_depot")
        if isinstance(node := getattr(vehicle, field), int)
    ]
    for place, node in named:
        whole(place, node, high=size - 1)
    if depots is None:
        return tuple(sorted({0, *(node for _, node in named)}))
    homes = tuple(whole("depots", node, high=size - 1) for node in listed("depots", depots))
    if not homes or len(set(homes)) < len(homes):
        raise InputError(f"depots must name one node or more, each once, not {list(homes)}")
    for place, node in named:
        if node not in homes:
            raise InputError(f"{place} is node {node}, which is not in depots {list(homes)}")
    return homes


def _with_depots(vehicle: VehicleType, depots: Sequence[int]) -> VehicleType:
    start = depots[0] if vehicle.start_depot is None else vehicle.start_depot
    end = start if vehicle.end_depot == "start" else vehicle.end_depot
    return dataclasses.replace(vehicle, start_depot=start, end_depot=end)


def _speed(speed: Any, *, geographic: bool) -> float:
    if speed is None:
        return DEFAULT_ROAD_SPEED if geographic else 1.0
    if number("speed", speed) < math.ulp(1.0):
        raise InputError(f"speed must be above 0, not {speed:g}", field="speed")
    return float(speed)


def _load_names(names: Any, units: int) -> tuple[str, ...]:
    if names is None:
        return ("",) if units == 1 else tuple(str(unit + 1) for unit in range(units))
    result = tuple(map(str, listed("load_names", names)))
    if len(result) != units or len(set(result)) != units:
        raise InputError(f"load_names must be {units} different name(s), not {list(result)}")
    return result


def _date(date: Any) -> str | None:
    try:
        return None if date is None else datetime.date.fromisoformat(str(date)).isoformat()
    except ValueError:
        raise InputError(f"date must look like 2030-01-31, not {date!r}", field="date") from None
