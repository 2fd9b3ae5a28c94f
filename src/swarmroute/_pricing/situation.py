"""Where a search begins when it does not begin with an empty day."""

from __future__ import annotations

import math
from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass, field


@dataclass(frozen=True)
class Position:
    """A vehicle on the road: it is free to leave the node `place` at `clock`, with `load`.

    `aboard` are the customers whose goods, from the depot or of a shipment, are part of that load.
    Only this vehicle can serve them, before its next reload. The other fields say how much of
    its day is used: the time since it left, the breaks taken, and so on.
    """

    place: int
    clock: float
    load: Sequence[float]
    aboard: Collection[int] = ()
    elapsed: float = 0.0
    distance: float = 0.0
    travel: float = 0.0
    stops: int = 0
    reloads: int = 0
    breaks: int = 0


@dataclass(frozen=True)
class Start:
    """One vehicle with a route of its own. The kernels number these after the fleet's types.

    `planned` are its customers in the older plan, in order. It is at its depot, and leaves no
    earlier than `not_before`, unless it has a `position`.
    """

    vehicle_type: int
    planned: Sequence[int] = ()
    position: Position | None = None
    not_before: float = -math.inf


@dataclass(frozen=True)
class Situation:
    """`settled` customers and one vehicle for each of the `withdrawn` types are out of the search.

    No vehicle leaves a depot before `now`, and one that has not left skips the breaks that are
    over by then. A planned customer pays `move_cost` on any other route, or when it comes directly
    after one that it was planned before. `worth` weighs the required customers that are left out,
    as whole numbers from 1, in place of the weights that follow from the problem's priorities.
    """

    starts: Sequence[Start] = ()
    move_cost: float = 0.0
    now: float = -math.inf
    settled: Collection[int] = ()
    withdrawn: Sequence[int] = ()
    worth: Mapping[int, int] = field(default_factory=dict)


NEW_DAY = Situation()
