"""Vehicle types."""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import KW_ONLY, MISSING, dataclass
from typing import Any, Literal

import numpy as np

from .breaks import Break, checked_breaks
from .checks import amounts, listed, names, number, whole
from .declare import Field, declarations, declared


@dataclass(frozen=True)
class VehicleType:
    """Identical vehicles.

    `capacity` is one number, or one for each load unit. `count` and `max_stops` are unlimited when
    None. The shift narrows the depots' opening hours. Depots are node indices: `start_depot` None
    is the problem's first depot, `end_depot` "start" returns there, and None is an open route.

    The vehicle may call at its `reload_depots` between trips. `profile` names its matrices among
    the problem's, and `speed_factor` divides its travel times. Beside `duration_cost`, it pays
    `overtime_cost` beyond `regular_duration`, `travel_cost` while it drives, and `service_cost`
    during set-up and service. `max_travel` limits its driving time. `driver` labels the sheets.
    """

    capacity: float | Sequence[float] = declared("load", MISSING, endless=True)
    count: int | None = declared("count")
    fixed_cost: float = declared("cost", 0.0)
    _: KW_ONLY
    distance_cost: float = declared("cost", 1.0)
    duration_cost: float = declared("rate", 0.0)
    shift_start: float | None = declared("time")
    shift_end: float | None = declared("time", endless=True)
    max_duration: float = declared("span", math.inf, endless=True)
    max_distance: float = declared("distance", math.inf, endless=True)
    max_stops: int | None = declared("count")
    start_depot: int | None = declared("depot")
    end_depot: int | Literal["start"] | None = declared("depot", "start")
    name: str = declared("text", "")
    skills: Sequence[str] = declared("names", (), rule="skills")
    breaks: Sequence[Break] = declared("breaks", (), rule="breaks")
    reload_depots: Sequence[int] = declared("depots", (), rule="reloading")
    reload_time: float = declared("span", 0.0, rule="reloading")
    max_trips: int | None = declared("count", rule="reloading")
    profile: str | None = declared("text", rule="profiles")
    speed_factor: float = declared("factor", 1.0, rule="speed factors")
    regular_duration: float = declared("span", math.inf, endless=True, rule="overtime")
    overtime_cost: float = declared("rate", 0.0, rule="overtime")
    travel_cost: float = declared("rate", 0.0, rule="costs of driving time")
    service_cost: float = declared("rate", 0.0, rule="costs of service time")
    max_travel: float = declared("span", math.inf, endless=True, rule="limits on driving time")
    driver: str = declared("text", "", version=3)

    def __post_init__(self) -> None:
        for name, field in VEHICLE_FIELDS.items():
            object.__setattr__(self, name, _checked(name, field, getattr(self, name)))
        if self.shift_start is not None and self.shift_end is not None:
            number("shift_end", self.shift_end, low=self.shift_start, finite=False)
        if self.max_trips is not None:
            whole("max_trips", self.max_trips, low=1)

    def __setstate__(self, state: dict[str, Any]) -> None:
        """An older pickle lacks the fields that were added since."""
        vars(self).update({name: one.default for name, one in VEHICLE_FIELDS.items()} | state)

    @property
    def capacities(self) -> tuple[float, ...]:
        """The capacity in each load unit."""
        return tuple(np.ravel(self.capacity).tolist())


VEHICLE_FIELDS = declarations(VehicleType)


def _checked(name: str, field: Field, value: Any) -> Any:
    if value is field.default is not MISSING:
        return value
    if field.kind == "load":
        sizes = amounts(name, value, finite=False)
        return sizes[0] if len(sizes) == 1 else sizes
    if field.kind == "count":
        return None if isinstance(value, float) and value == math.inf else whole(name, value)
    if field.kind == "depot":
        word = isinstance(value, str) and value == field.default
        return value if word or value is None else whole(name, value)
    if value is None and field.since > 1:
        return field.default
    if field.kind == "text":
        return str(value) or field.default
    if field.kind == "names":
        return names(name, value)
    if field.kind == "breaks":
        return checked_breaks(value)
    if field.kind == "depots":
        nodes = [value] if isinstance(value, int | np.integer) else listed(name, value)
        return tuple(dict.fromkeys(whole(name, node) for node in nodes))
    if field.kind == "factor":
        return number(name, value, low=1e-6, high=1e6)
    low = -math.inf if field.kind == "time" else 0.0
    return number(name, value, low=low, finite=not field.endless)
