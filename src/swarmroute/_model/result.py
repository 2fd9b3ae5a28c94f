"""What a search reports: while it runs, and when it ends."""

from __future__ import annotations

from dataclasses import dataclass, field

from .plan import Plan


@dataclass(frozen=True, slots=True)
class Progress:
    """The search after one iteration.

    `best_cost`, `vehicles` and `unserved` (a count) describe the best plan so far. `gbest_cost` is
    that of the plan that leads the swarm, which may get worse. `perturbation` names the
    neighbourhood of this iteration's APM pass, if one ran. `fraction` is the share of the run done.
    """

    iteration: int
    elapsed: float = field(compare=False)
    fraction: float
    best_cost: float
    gbest_cost: float
    vehicles: int
    unserved: int
    perturbation: str | None = None


@dataclass(frozen=True, slots=True)
class Result:
    """The best plan of a run, and how the run went.

    `history` holds at most a few thousand iterations, evenly spaced, with the first and the last.
    `stopped_by` is time_limit, max_iterations, converged, callback, interrupt, error (in
    `route_cost`), or running.
    """

    plan: Plan
    algorithm: str
    seed: int
    iterations: int
    elapsed: float = field(compare=False)
    stopped_by: str
    history: tuple[Progress, ...] = field(repr=False)


class Interrupted(KeyboardInterrupt):
    """Ctrl-C during `solve`. `result` holds the best plan so far."""

    def __init__(self, result: Result) -> None:
        super().__init__(result)
        self.result = result

    def __str__(self) -> str:
        return f"stopped with a plan that costs {self.result.plan.cost:g} (see .result)"
