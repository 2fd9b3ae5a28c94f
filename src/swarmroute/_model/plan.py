"""Plans: routes with their schedules and costs. `evaluate` and `solve` make them."""

from __future__ import annotations

from dataclasses import dataclass, field

from .problem import Problem


@dataclass(frozen=True, slots=True)
class Visit:
    """One stop. `loads` is what is on board on leaving it, in each load unit."""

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

    @property
    def load(self) -> float:
        """The load on leaving, in the first load unit."""
        return self.loads[0]


@dataclass(frozen=True, slots=True)
class Costs:
    """A cost by part. `skipped` is paid for optional customers that are left out."""

    vehicles: float = 0.0
    distance: float = 0.0
    duration: float = 0.0
    earliness: float = 0.0
    lateness: float = 0.0
    skipped: float = 0.0

    @property
    def total(self) -> float:
        travel = self.vehicles + self.distance + self.duration
        return travel + self.earliness + self.lateness + self.skipped


@dataclass(frozen=True, slots=True)
class Route:
    """One vehicle's day. It leaves `start_depot` at `departure` with `start_loads` on board.

    `stops` are node indices, without depots. `vehicle_type` indexes the problem's fleet. `end` is
    the arrival at `end_depot`, or the end of the last service on an open route (`end_depot` None).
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

    @property
    def cost(self) -> float:
        return self.costs.total


@dataclass(frozen=True, slots=True)
class Violation:
    """A hard limit that a plan breaks. `route` indexes `Plan.routes`.

    `kind` is capacity, window, road, shift, duration, distance, stops or fleet.
    """

    kind: str
    message: str
    route: int | None = None
    node: int | None = None

    def __str__(self) -> str:
        return self.message


@dataclass(frozen=True, slots=True)
class Plan:
    """Priced routes, none of them empty.

    `unserved` maps each required customer on no route to the reason, by node index, and `skipped`
    does the same for optional customers. A route over a missing road has `inf` in its figures.
    """

    routes: tuple[Route, ...]
    costs: Costs
    unserved: dict[int, str] = field(hash=False)
    skipped: dict[int, str] = field(hash=False)
    violations: tuple[Violation, ...]
    problem: Problem = field(repr=False, hash=False)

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
