"""`solve`."""

from __future__ import annotations

from .._model.problem import Problem
from .._model.result import Result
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
) -> Result:
    """Search for a cheap plan that breaks no hard limit.

    `time_limit` is in seconds, set-up included. With no limit, one is picked to suit the size.
    `seed` and `max_iterations` fix the plan for any number of `threads`; `seed=None` draws one.
    `algorithm` is "tuned", "paper" or "pso". `initial` is a plan or routes to start from, repaired
    if need be. `callback` gets a `Progress` after each iteration, and stops the run by returning
    true. Ctrl-C raises `Interrupted`, which holds the best plan so far.

    `balance`, "duration" or "stops", evens out the routes for at most 4% more cost. `move_cost` is
    what it must save to put a customer on another route than in `initial`; it is not in the cost.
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
    )
    return solver.run(callback)
