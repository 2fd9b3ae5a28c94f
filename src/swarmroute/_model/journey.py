"""A vehicle's day as its plan gave it out. Places go by id, so it outlasts a change of orders."""

from __future__ import annotations

import math
from dataclasses import dataclass
from typing import Literal

Id = str | int


@dataclass(frozen=True, slots=True)
class Call:
    """A stop, a reload or the route's end, which has no id if the route is open.

    `distance` and `travel` are those of the leg to it.
    """

    kind: Literal["stop", "reload", "end"]
    id: Id | None
    arrival: float
    start: float
    departure: float
    loads: tuple[float, ...]
    distance: float
    travel: float
    window: int = 0
    setup: float = 0.0


@dataclass(frozen=True, slots=True)
class Pause:
    """The vehicle type's break `index`, taken on the leg to the call numbered `leg`."""

    index: int
    leg: int
    start: float
    end: float


@dataclass(frozen=True, slots=True)
class Journey:
    """The vehicle of the route `number`. It has no `calls` if its route says all, or it has none.

    `vehicle_type` indexes the fleet of the plan's problem, and is None if that lacks the `vehicle`.

    The last three fields are for a plan under way. Nothing more happens to the vehicle before
    `held_until`, which is inf if it is out. `aboard` are the customers whose goods it carried at
    the plan's `now`, and `loaded` is when the trip with those goods left.
    """

    number: int
    vehicle_type: int | None
    vehicle: str
    start_depot: Id
    departure: float = math.inf
    start_loads: tuple[float, ...] = ()
    calls: tuple[Call, ...] = ()
    pauses: tuple[Pause, ...] = ()
    held_until: float = -math.inf
    aboard: tuple[Id, ...] = ()
    loaded: float | None = None
