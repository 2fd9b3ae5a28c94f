"""The time limit and Ctrl-C, on problems whose first plan or whose single steps are slow."""

from __future__ import annotations

import argparse
import math
import signal
import threading
import time
from collections.abc import Callable
from functools import partial
from typing import NamedTuple

import swarmroute as sr

from .deadline import call_within
from .pricing import price, tours_of
from .tables import against, table
from .workdays import long_routes, many_reloads, named_vans, workday

Make = Callable[[], sr.Problem]

SLACK = 0.2  # seconds that a run may take beyond its limit, or beyond Ctrl-C
WITHOUT_LIMIT = 15  # seconds for 200 orders
NO_PLAN = "no plan"
HARD_CASES: dict[str, tuple[str, Make]] = {
    "long": ("Two routes of 500 stops, soft windows and breaks", long_routes),
    "reloads": ("20,000 orders with reloads", many_reloads),
    "vans": ("10,000 orders, 500 named vans", named_vans),
    "flexible": ("A day of 200 orders, flexible departure", partial(workday, prices="flexible")),
    "unlimited": ("A day of 200 orders, priced windows", partial(workday, prices="early")),
}


class Ending(NamedTuple):
    """How long a run took to end. `fault` says what is wrong with its plan, or why it has none."""

    seconds: float
    cost: float = math.inf
    fault: str = ""

    def __str__(self) -> str:
        seconds = [f"{self.seconds:.2f} s"] if self.seconds < math.inf else []
        return ", ".join([*seconds, f"**{self.fault}**" if self.fault else f"cost {self.cost:.0f}"])


def limited_run(make: Make, seconds: float | None) -> Ending:
    """The seconds are all of `solve`, from a `Problem` to a `Plan`."""
    problem = make()
    started = time.perf_counter()
    plan = sr.solve(problem, time_limit=seconds, seed=1).plan
    return _judged(time.perf_counter() - started, problem, plan)


def interrupted_run(make: Make, after: float) -> Ending:
    """The seconds are from the moment that Ctrl-C is due until the caller has control again."""
    problem = make()
    signal.signal(signal.SIGINT, signal.default_int_handler)
    timer = threading.Timer(after, signal.raise_signal, [signal.SIGINT])
    due = time.perf_counter() + after
    try:
        timer.start()
        sr.solve(problem, time_limit=after + 30, seed=1)
    except sr.Interrupted as stop:
        return _judged(time.perf_counter() - due, problem, stop.result.plan)
    except KeyboardInterrupt:
        return Ending(time.perf_counter() - due, fault=NO_PLAN)
    finally:
        timer.cancel()
    return Ending(math.inf, fault="Ctrl-C was not heard")


def _judged(seconds: float, problem: sr.Problem, plan: sr.Plan) -> Ending:
    verdict = price(problem, tours_of(plan))
    return Ending(seconds, verdict.cost, "; ".join(verdict.faults[:2]))


def limits_table(seconds: float, options: argparse.Namespace) -> str:
    """Ctrl-C comes at the limit, and at a tenth of it, when there need not be a plan yet."""

    def ending(run: Callable[..., Ending], make: Make, at: float | None) -> Ending:
        try:
            return call_within((at or 0) + options.time_out, run, make, at)
        except TimeoutError as error:
            return Ending(math.inf, fault=str(error))

    rows = []
    for name in options.cases:
        about, make = HARD_CASES[name]
        limit = None if name == "unlimited" else seconds
        trials = [
            (f"a limit of {limit:g} s", limited_run, limit, limit + SLACK)
            if limit
            else ("no limit", limited_run, None, WITHOUT_LIMIT)
        ]
        for at in (seconds / 10, seconds):
            trials.append((f"Ctrl-C at {at:g} s", interrupted_run, at, SLACK))
        for what, run, at, allowed in trials:
            end = ending(run, make, at)
            is_sound = not end.fault or (end.fault == NO_PLAN and at != seconds)
            target = against(f"in {allowed:g} s", is_sound and end.seconds <= allowed)
            rows.append([about, what, end, target])
    return "## The time limit and Ctrl-C\n\n" + table(
        ["problem", "run", "measured", "target"], rows
    )
