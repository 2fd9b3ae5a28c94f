"""Vehicle types."""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import KW_ONLY, dataclass
from typing import Any, Literal

import numpy as np

from .checks import floats, number, whole
from .errors import InputError


@dataclass(frozen=True)
class VehicleType:
    """Identical vehicles.

    `capacity` is one number, or one for each load unit. `count` and `max_stops` are unlimited when
    None. The shift narrows the depots' opening hours. Depots are node indices: `start_depot` None
    is the problem's first depot, `end_depot` "start" returns there, and None is an open route.
    """

    capacity: float | Sequence[float]
    count: int | None = None
    fixed_cost: float = 0.0
    _: KW_ONLY
    distance_cost: float = 1.0
    duration_cost: float = 0.0
    shift_start: float | None = None
    shift_end: float | None = None
    max_duration: float = math.inf
    max_distance: float = math.inf
    max_stops: int | None = None
    start_depot: int | None = None
    end_depot: int | Literal["start"] | None = "start"
    name: str = ""

    def __post_init__(self) -> None:
        def keep(field: str, value: Any) -> None:
            object.__setattr__(self, field, value)

        if floats("capacity", self.capacity).ndim > 1 or np.size(self.capacity) == 0:
            raise InputError("capacity must be one number, or one for each load unit")
        given = np.ravel(self.capacity).tolist()
        sizes = tuple(number("capacity", size, finite=False) for size in given)
        keep("capacity", sizes[0] if len(sizes) == 1 else sizes)
        for field in ("fixed_cost", "distance_cost", "duration_cost"):
            keep(field, number(field, getattr(self, field)))
        for field in ("max_duration", "max_distance"):
            keep(field, number(field, getattr(self, field), finite=False))
        for field in ("count", "max_stops"):
            value = getattr(self, field)
            unlimited = value is None or (isinstance(value, float) and value == math.inf)
            keep(field, None if unlimited else whole(field, value))
        if self.start_depot is not None:
            keep("start_depot", whole("start_depot", self.start_depot))
        if self.end_depot not in (None, "start"):
            keep("end_depot", whole("end_depot", self.end_depot))
        if self.shift_start is not None:
            keep("shift_start", number("shift_start", self.shift_start, low=-math.inf))
        if self.shift_end is not None:
            opens = -math.inf if self.shift_start is None else self.shift_start
            keep("shift_end", number("shift_end", self.shift_end, low=opens, finite=False))
        keep("name", str(self.name))

    @property
    def capacities(self) -> tuple[float, ...]:
        """The capacity in each load unit."""
        return tuple(np.ravel(self.capacity).tolist())
