"""`solve`."""

from __future__ import annotations

from collections.abc import Iterable, Mapping

from .._model.problem import Problem
from .._model.result import Result
from .._pricing.custom import CostFunction
from .._pricing.routes import Routes
from .parameters import Parameters
from .solver import Callback, Solver


def solve(
    problem: Problem,
    *,
    time_limit: float | None = None,
    max_iterations: int | None = None,
    seed: int | None = 0,
    algorithm: str = "tuned",
    threads: int = 1,
    initial: Routes | None = None,
    callback: Callback | None = None,
    parameters: Parameters | None = None,
    balance: str | None = None,
    move_cost: float = 0.0,
    now: float | None = None,
    delays: Mapping[int | str, float] | None = None,
    locked: Iterable[int | str] | None = None,
    route_cost: CostFunction | None = None,
) -> Result:
    """Search for a cheap plan that breaks no hard limit.

    `time_limit` is in seconds, set-up included. With no limit, one is picked to suit the size.
    `seed` and `max_iterations` fix the plan for any number of `threads`; `seed=None` draws one.
    `algorithm` is "tuned", "paper" or "pso". `initial` is a plan or routes to start from, repaired
    if need be. `callback` gets a `Progress` after each iteration, and stops the run by returning
    true. Ctrl-C raises `Interrupted`, which holds the best plan so far.

    `balance`, "duration" or "stops", evens out the routes for at most 4% more cost. `move_cost` is
    what it must save to put a customer on another route than in `initial`, or out of its order
    there; it is not in the cost.

    At the time `now`, the vehicles have driven by `initial`: what is over stays, and so do the
    goods on board. `delays` makes vehicles later, and with `math.inf` takes them out. `locked`
    routes stay as they are. Both go by route number or vehicle name.

    `route_cost(stops, vehicle_type)` gives a route an extra cost of 0 or more, or `inf` to forbid
    it. It may be a C function: see docs/embedding.md. An exception in it ends the search, and
    reaches the caller with the run so far as its `result`.
    """
    solver = Solver(
        problem,
        time_limit=time_limit,
        max_iterations=max_iterations,
        seed=seed,
        algorithm=algorithm,
        threads=threads,
        initial=initial,
        parameters=parameters,
        balance=balance,
        move_cost=move_cost,
        now=now,
        delays=delays,
        locked=locked,
        route_cost=route_cost,
    )
    return solver.run(callback)
