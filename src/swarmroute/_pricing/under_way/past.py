"""What is fixed of one vehicle's day."""

from __future__ import annotations

import math
from dataclasses import dataclass, field

from ..._model.journey import Call, Journey, Pause
from ..situation import Position


@dataclass(eq=False)
class Past:
    """One vehicle at `now`. `planned` is the rest of its older route, as nodes.

    If it has left, `calls` are the fixed ones with their nodes, less the cancelled, and `pauses`
    count their legs among those. The last call may be at the depot that it is at or driving to.
    It is `done` if its day ends there unless it is given more, and `closed` if its rest is fixed.
    A `retired` vehicle is no longer of the fleet.
    """

    journey: Journey
    vehicle_type: int
    start_depot: int
    planned: list[int]
    held_until: float = -math.inf
    aboard: frozenset[int] = frozenset()
    loaded: float | None = None
    calls: list[tuple[int, Call]] = field(default_factory=list)
    pauses: list[Pause] = field(default_factory=list)
    position: Position | None = None
    faults: tuple[str, ...] = ()
    done: bool = False
    closed: bool = False
    retired: bool = False

    @property
    def number(self) -> int:
        return self.journey.number

    @property
    def out(self) -> bool:
        return self.held_until == math.inf

    @property
    def stops(self) -> list[int]:
        return [node for node, call in self.calls if call.kind == "stop"]
