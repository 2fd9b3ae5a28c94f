"""Plans: routes with their schedules and costs. `evaluate` and `solve` make them."""

from __future__ import annotations

import itertools
import math
from dataclasses import MISSING, dataclass, field, fields
from typing import Any, TypeVar

from .changes import Changes, Slot
from .journey import Journey
from .problem import Problem

T = TypeVar("T", bound=type)


def _grown(cls: T) -> T:
    """A pickle lists the fields in order, and an older one lacks the last: they get defaults."""

    def restore(self: Any, state: list[Any]) -> None:
        for index, one in enumerate(fields(self)):
            default = one.default if one.default_factory is MISSING else one.default_factory()
            object.__setattr__(self, one.name, state[index] if index < len(state) else default)
        if isinstance(self, Route) and len(state) <= Route.__match_args__.index("travel"):
            standing = sum(visit.departure - visit.arrival for visit in self.visits)
            endless = self.duration == float("inf")
            object.__setattr__(self, "travel", self.duration - (0.0 if endless else standing))

    setattr(cls, "__setstate__", restore)  # noqa: B010
    return cls


@_grown
@dataclass(frozen=True, slots=True)
class Visit:
    """One stop. `loads` is what is on board on leaving it, in each load unit.

    `window` indexes the node's windows. `start` is that of the `setup`, which the service follows.
    `distance` and `travel` are those of the leg to it.
    """

    node: int
    id: str | int
    arrival: float
    wait: float
    start: float
    departure: float
    earliness: float
    lateness: float
    penalty: float
    loads: tuple[float, ...]
    window: int = 0
    setup: float = 0.0
    distance: float = field(default=math.nan, compare=False, repr=False)
    travel: float = field(default=math.nan, compare=False, repr=False)

    @property
    def load(self) -> float:
        """The load on leaving, in the first load unit."""
        return self.loads[0]


@_grown
@dataclass(frozen=True, slots=True)
class Costs:
    """A cost by part. `skipped` is paid for optional customers that are left out.

    `custom` is what the caller's own pricing adds.
    """

    vehicles: float = 0.0
    distance: float = 0.0
    duration: float = 0.0
    earliness: float = 0.0
    lateness: float = 0.0
    skipped: float = 0.0
    overtime: float = 0.0
    custom: float = 0.0

    @property
    def total(self) -> float:
        travel = self.vehicles + self.distance + self.duration
        return travel + self.earliness + self.lateness + self.skipped + self.overtime + self.custom


@_grown
@dataclass(frozen=True, slots=True)
class Reload:
    """A call at `depot` between two trips, `after` so many customers. It leaves with `loads`."""

    after: int
    depot: int
    arrival: float
    departure: float
    loads: tuple[float, ...]
    distance: float = field(default=math.nan, compare=False, repr=False)
    travel: float = field(default=math.nan, compare=False, repr=False)


@dataclass(frozen=True, slots=True)
class Rest:
    """The vehicle type's break `index` as taken, `after` so many customers and `reloads`."""

    index: int
    after: int
    reloads: int
    start: float
    end: float


@_grown
@dataclass(frozen=True, slots=True)
class Route:
    """One vehicle's day. It leaves `start_depot` at `departure` with `start_loads` on board.

    `stops` are node indices, without depots. `vehicle_type` indexes the problem's fleet. `end` is
    the arrival at `end_depot`, or the end of the last service on an open route (`end_depot` None).
    `travel` is the time spent driving. `number` is what people call the route: see `Plan.numbers`.
    In a plan under way, the first `committed` stops have been reached or are being driven to.
    """

    stops: tuple[int, ...]
    vehicle_type: int
    start_depot: int
    end_depot: int | None
    departure: float
    end: float
    distance: float
    duration: float
    start_loads: tuple[float, ...]
    costs: Costs
    visits: tuple[Visit, ...] = field(repr=False)
    reloads: tuple[Reload, ...] = field(default=(), repr=False)
    breaks: tuple[Rest, ...] = field(default=(), repr=False)
    travel: float = field(default=0.0, compare=False)
    number: int | None = field(default=None, compare=False)
    committed: int = field(default=0, compare=False, repr=False)

    @property
    def cost(self) -> float:
        return self.costs.total

    @property
    def trips(self) -> tuple[tuple[int, ...], ...]:
        """The customers, grouped between the reloads."""
        cuts = (0, *(reload.after for reload in self.reloads), len(self.stops))
        return tuple(self.stops[start:end] for start, end in itertools.pairwise(cuts))

    @property
    def path(self) -> tuple[int, ...]:
        """The customers, with the depot of each reload between them."""
        nodes = list(self.stops)
        for reload in reversed(self.reloads):
            nodes.insert(reload.after, reload.depot)
        return tuple(nodes)


@dataclass(frozen=True, slots=True)
class Violation:
    """A hard limit that a plan breaks. `route` indexes `Plan.routes`.

    `kind` is capacity, window, road, shift, duration, distance, stops, fleet, skills, vehicle,
    break, reload, trips, travel or custom; and in a plan under way, past or goods.
    """

    kind: str
    message: str
    route: int | None = None
    node: int | None = None

    def __str__(self) -> str:
        return self.message


@_grown
@dataclass(frozen=True, slots=True)
class Plan:
    """Priced routes, none of them empty.

    `unserved` maps each required customer on no route to the reason, by node index, and `skipped`
    does the same for optional customers. A route over a missing road has `inf` in its figures.

    `notes` are remarks on how the plan was read, and `changes` says how it differs from the plan
    that its search started from. `filed` holds the stops as a plan file had them, cancelled too.

    `now` is when a plan under way was made, and `delays` are those reported then, by route number.
    They are in its times already. `journeys` hold what a later replanning needs beside the routes.
    """

    routes: tuple[Route, ...]
    costs: Costs
    unserved: dict[int, str] = field(hash=False)
    skipped: dict[int, str] = field(hash=False)
    violations: tuple[Violation, ...]
    problem: Problem = field(repr=False, hash=False)
    notes: tuple[str, ...] = field(default=(), compare=False)
    changes: Changes | None = field(default=None, compare=False, repr=False)
    filed: tuple[Slot, ...] = field(default=(), compare=False, repr=False)
    now: float | None = None
    delays: dict[int, float] = field(default_factory=dict, compare=False)
    journeys: tuple[Journey, ...] = field(default=(), compare=False, repr=False)

    @property
    def numbers(self) -> tuple[int, ...]:
        """Each route's number. Those without one count up from 1, past the numbers in use."""
        taken = {one.number for one in self.routes} | {one.number for one in self.journeys}
        free = (number for number in itertools.count(1) if number not in taken)
        return tuple(route.number or next(free) for route in self.routes)

    @property
    def cost(self) -> float:
        return self.costs.total

    @property
    def distance(self) -> float:
        return sum((route.distance for route in self.routes), 0.0)

    @property
    def feasible(self) -> bool:
        """Whether every required customer is served, and no hard limit is broken."""
        return not self.unserved and not self.violations

    def to_dict(self) -> dict[str, Any]:
        """What a .json plan holds, as plain dicts and lists. `read_plan` takes it back."""
        from .._views import plan_document

        return plan_document(self)

    def to_frame(self) -> Any:
        """A pandas DataFrame with one row for each customer, those on no route last."""
        from .._views import plan_frame

        return plan_frame(self)

    def _repr_html_(self) -> str:
        from .._views import plan_html

        return plan_html(self)

    def __repr__(self) -> str:
        stops = sum(len(route.stops) for route in self.routes)
        counts = {
            "unserved": self.unserved,
            "skipped": self.skipped,
            "violation(s)": self.violations,
        }
        parts = [
            f"{len(self.routes)} route(s), {stops} stop(s), cost {self.cost:.2f}",
            *(f"{len(some)} {word}" for word, some in counts.items() if some),
            "feasible" if self.feasible else "not feasible",
        ]
        return f"<Plan: {', '.join(parts)}>"
