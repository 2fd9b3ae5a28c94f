"""`Problem`: the validated, immutable input of every search."""

from __future__ import annotations

import datetime
import math
from collections.abc import Iterable, Iterator, Mapping
from types import MappingProxyType
from typing import Any, NoReturn

from numpy.typing import ArrayLike

from .breaks import BREAK_FIELDS
from .checks import choice, listed, number, same, switch
from .declare import Field
from .errors import InputError
from .fields import PROBLEM_FIELDS, Fields
from .fleet import VEHICLE_FIELDS, VehicleType
from .fleet_checks import check_breaks, check_profiles, checked_depots, vehicle_types, with_depots
from .node_windows import replaced, settled
from .nodes import Nodes, node_count
from .profiles import PROFILE_FIELDS, Profile, checked_profiles
from .shipment_checks import check_order, checked_shipments, paired_skip_costs
from .shipments import Shipment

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

    For each node, `skills` names what its vehicle must have, `vehicles` the types that may serve
    it, and `windows` its (ready, due) pairs, of which `ready` and `due` are then the hull. These
    three are None when no node needs them. `release` is when a customer's goods are ready, and
    `setup` is spent once an address. `profiles` are matrices that vehicle types may name.

    `shipments` go from one customer to another. Where not all required customers fit, the largest
    sum of `priority` is served. `service_by_type` and `setup_by_type` map the name of a vehicle
    type to its own per-node values, in which None or NaN stands for the usual one.

    `ids`, `name` and `extra` (the user's other columns, as text) only label the output. `clock`
    says that times are minutes after midnight, of the ISO `date` if one is given. `notes` are a
    reader's remarks on the file, `settings` the options it was read with, and `roads` the source
    of each profile's matrices ("" for the problem's own). These three take no part in equality.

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
        skills: Iterable[Iterable[str] | None] | None = None,
        vehicles: Iterable[Iterable[str] | None] | None = None,
        windows: Iterable[Iterable[Iterable[float]] | None] | None = None,
        release: ArrayLike | None = None,
        setup: ArrayLike | None = None,
        profiles: Mapping[str, Profile | Mapping[str, Any] | tuple[Any, Any]] | None = None,
        roads: Mapping[str, str] | None = None,
        settings: Mapping[str, Any] | None = None,
        shipments: Shipment | Iterable[Shipment] | None = (),
        priority: ArrayLike | None = None,
        service_by_type: Mapping[str, Any] | None = None,
        setup_by_type: Mapping[str, Any] | None = None,
    ) -> None:
        given = dict(locals())
        nodes = Nodes(node_count(coords, distance, duration), ids)
        types = vehicle_types(fleet)
        nodes.depots = homes = checked_depots(depots, types, nodes.size)
        units = len(types[0].capacities)
        geographic = switch("geographic", geographic)
        values = vars(self)
        values.update(
            fleet=tuple(with_depots(vehicle, homes) for vehicle in types),
            depots=homes,
            departure=choice("departure", departure, DEPARTURES),
            speed=_speed(speed, geographic=geographic),
            rounding=choice("rounding", rounding, ROUNDINGS),
            geographic=geographic,
            ids=nodes.ids,
            name=str(name),
            load_names=_load_names(load_names, units),
            clock=switch("clock", clock),
            date=_date(date),
            notes=tuple(map(str, listed("notes", notes))),
            roads=_remarks("roads", roads),
            settings=_remarks("settings", settings),
            profiles=checked_profiles(profiles, nodes.size, nodes.checked),
            shipments=checked_shipments(shipments, nodes, units),
            windows=None,
        )
        known = dict.fromkeys(one.name for one in types)
        for field, declared in PROBLEM_FIELDS.items():
            if declared.kind == "by type":
                usual = field.removesuffix("_by_type")
                values[field] = nodes.by_type(usual, given[field], values[usual], known)
            elif field not in values:
                values[field] = nodes.checked(field, declared, given[field], units)
        if self.shipments:
            values["skip_cost"] = paired_skip_costs(self.shipments, self.skip_cost)
        if self.geographic and self.coords is not None:
            nodes.check_degrees(self.coords)
        if windows is not None:
            values |= settled(windows, self.ready, self.due, nodes, clip_ready=ready is not None)
        nodes.check_windows(self.ready, self.due)
        nodes.check_vehicles(self.vehicles or (), known)
        check_order(self.shipments, self.ready, self.due, nodes)
        check_profiles(self.fleet, self.profiles)
        check_breaks(self.fleet, self.ready, self.due)

    @property
    def size(self) -> int:
        """The number of nodes, depots included."""
        return len(self.ids)

    @property
    def customers(self) -> tuple[int, ...]:
        """The node indices that are not depots."""
        depots = set(self.depots)
        return tuple(node for node in range(self.size) if node not in depots)

    @property
    def day_rules(self) -> tuple[str, ...]:
        """The rules of the working day that the problem uses, in plain words."""
        return tuple(dict.fromkeys(field.rule for field in self._later_fields() if field.rule))

    @property
    def format_version(self) -> int:
        """The oldest version of the JSON problem file that can hold the problem."""
        return max((field.since for field in self._later_fields()), default=1)

    def _later_fields(self) -> Iterator[Field]:
        """The fields in use that format version 1 lacks."""
        owners = [
            (self, PROBLEM_FIELDS),
            *((one, PROFILE_FIELDS) for one in self.profiles.values()),
            *((one, VEHICLE_FIELDS) for one in self.fleet),
            *((rest, BREAK_FIELDS) for one in self.fleet for rest in one.breaks),
        ]
        return (
            field
            for owner, fields in owners
            for name, field in fields.items()
            if field.since > 1 and field.differs(getattr(owner, name))
        )

    def replace(self, **changes: Any) -> Problem:
        """A copy with some arguments changed.

        `ready` and `due` move the outer ends of a node's `windows`, and drop those beyond them.
        """
        old = self._arguments()
        return Problem(**(old | changes | replaced(old, changes)))

    def _arguments(self) -> dict[str, Any]:
        values = ((field, getattr(self, field)) for field in PROBLEM_FIELDS)
        return {field: dict(one) if isinstance(one, Mapping) else one for field, one in values}

    def __setattr__(self, name: str, value: object) -> NoReturn:
        raise AttributeError(f"a Problem cannot change: use problem.replace({name}=...)")

    def __delattr__(self, name: str) -> NoReturn:
        raise AttributeError("a Problem cannot change")

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, Problem):
            return NotImplemented
        theirs = other._arguments()
        return self is other or all(
            same(value, theirs[field])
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


def _remarks(field: str, given: Any) -> Mapping[str, Any]:
    if not isinstance(given, Mapping | None):
        raise InputError(f"{field} must be a mapping, not {given!r:.80}", field=field)
    return MappingProxyType({str(key): value for key, value in (given or {}).items()})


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
