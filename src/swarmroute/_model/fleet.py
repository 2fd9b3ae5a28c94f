"""Vehicle types."""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import KW_ONLY, MISSING, dataclass
from typing import Any, Literal

import numpy as np

from .checks import floats, number, whole
from .declare import Field, declarations, declared
from .errors import InputError


@dataclass(frozen=True)
class VehicleType:
    """Identical vehicles.

    `capacity` is one number, or one for each load unit. `count` and `max_stops` are unlimited when
    None. The shift narrows the depots' opening hours. Depots are node indices: `start_depot` None
    is the problem's first depot, `end_depot` "start" returns there, and None is an open route.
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

    def __post_init__(self) -> None:
        for name, field in VEHICLE_FIELDS.items():
            object.__setattr__(self, name, _checked(name, field, getattr(self, name)))
        if self.shift_start is not None and self.shift_end is not None:
            number("shift_end", self.shift_end, low=self.shift_start, finite=False)

    @property
    def capacities(self) -> tuple[float, ...]:
        """The capacity in each load unit."""
        return tuple(np.ravel(self.capacity).tolist())


VEHICLE_FIELDS = declarations(VehicleType)


def _checked(name: str, field: Field, value: Any) -> Any:
    if value is field.default is not MISSING:
        return value
    if field.kind == "load":
        if floats(name, value).ndim > 1 or np.size(value) == 0:
            raise InputError(f"{name} must be one number, or one for each load unit")
        sizes = tuple(number(name, size, finite=False) for size in np.ravel(value).tolist())
        return sizes[0] if len(sizes) == 1 else sizes
    if field.kind == "count":
        return None if isinstance(value, float) and value == math.inf else whole(name, value)
    if field.kind == "depot":
        word = isinstance(value, str) and value == field.default
        return value if word or value is None else whole(name, value)
    if field.kind == "text":
        return str(value)
    low = -math.inf if field.kind == "time" else 0.0
    return number(name, value, low=low, finite=not field.endless)
