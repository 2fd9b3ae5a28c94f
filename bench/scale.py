"""Time per step, memory and delays, on generated problems. Needs no data and no peers."""

from __future__ import annotations

import argparse
import statistics
import sys
import time
from collections.abc import Callable, Sequence
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass
from functools import partial
from typing import Any, TypeVar

import swarmroute as sr

from .generate import (
    RULES,
    Variant,
    day_without_windows,
    soft_problem,
    with_all_rules,
    with_idle_rule,
    with_own_rates,
    with_shipments,
)
from .limits import HARD_CASES, interrupted_run, limits_table
from .pricing import price, tours_of
from .results import machine
from .runner import process_pool
from .tables import against, table

Figure = TypeVar("Figure")

MODELS: dict[str, Variant] = {
    "per-customer rates": with_own_rates,
    "flexible departure": lambda problem: problem.replace(departure="flexible"),
    "both": lambda problem: with_own_rates(problem).replace(departure="flexible"),
}
RULE_ROWS: dict[str, Variant] = {
    "idle": with_idle_rule,
    **RULES,
    "shipments": with_shipments,
    "all": with_all_rules,
    "all+shipments": lambda problem: with_all_rules(with_shipments(problem)),
}
VARIANTS: dict[str, Variant] = {"simple": lambda problem: problem, **MODELS, **RULE_ROWS}
# The most that a step should cost, against the simple one.
TARGETS = dict.fromkeys(MODELS, 2.0) | dict.fromkeys(RULE_ROWS, 1.7)
TARGETS |= {"idle": 1.1, "all": 3.0, "all+shipments": 3.0}


@dataclass(frozen=True)
class Measured:
    seconds: float
    kernel_seconds: float
    steps: int
    megabytes: float
    valid: bool

    @property
    def step_microseconds(self) -> float:
        """All the time in kernels, descents included, over the remove-and-reinsert steps."""
        return 1e6 * self.kernel_seconds / self.steps if self.steps else float("inf")

    @property
    def python_percent(self) -> float:
        return 100 * (1 - self.kernel_seconds / self.seconds)


def measure(customers: int, seconds: float, variant: str = "simple", seed: int = 1) -> Measured:
    """One solve, with its set-up. The memory is the whole process's peak."""
    import resource  # not on Windows

    problem = VARIANTS[variant](soft_problem(customers))
    started = time.perf_counter()
    solver = sr.Solver(problem, time_limit=seconds, seed=seed)
    plan = solver.run().plan
    elapsed = time.perf_counter() - started
    peak = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss
    megabytes = peak * (1 if sys.platform == "darwin" else 1024) / 1e6
    valid = not price(problem, tours_of(plan)).faults
    return Measured(elapsed, solver.kernel_seconds, solver.steps, megabytes, valid)


def first_plan_seconds(customers: int) -> float:
    """Set-up included, and with no limit that could hurry it."""
    problem = soft_problem(customers)
    started = time.perf_counter()
    solver = sr.Solver(problem, max_iterations=1)
    elapsed = time.perf_counter() - started
    return float("inf") if solver.progress.unserved else elapsed


def two_threads(customers: int, seconds: float) -> tuple[float, bool]:
    """The speed-up of two solves at once on one `Problem`, and whether the plans match."""
    problem = soft_problem(customers)
    iterations = max(sr.solve(problem, time_limit=seconds).iterations, 1)

    def solve(seed: int) -> sr.Plan:
        return sr.solve(problem, max_iterations=iterations, seed=seed).plan

    times, plans = [], []
    for threads in (1, 2):
        started = time.perf_counter()
        with ThreadPoolExecutor(threads) as pool:
            plans.append(list(pool.map(solve, (1, 2))))
        times.append(time.perf_counter() - started)
    return times[0] / times[1], plans[0] == plans[1]


def alone(function: Callable[..., Figure], *arguments: Any) -> Figure:
    """Call a function in a process of its own."""
    with process_pool(1) as pool:
        return pool.submit(function, *arguments).result()


def size_table(seconds: float, options: argparse.Namespace) -> str:
    rows = []
    for customers in (100, 1_000, 10_000):
        run = alone(measure, customers, seconds)
        if customers < 10_000:
            target = against("Python under 5%", run.python_percent < 5)
        else:
            is_met = run.valid and run.megabytes < 500 and run.seconds <= seconds + 0.2
            target = against("valid, under 500 MB, within 0.2 s of the limit", is_met)
        speed = [f"{run.steps:,}", f"{run.step_microseconds:.1f}", f"{run.python_percent:.1f}%"]
        outcome = [f"{run.megabytes:.0f}", f"{run.seconds:.2f}", "yes" if run.valid else "**no**"]
        rows.append([f"{customers:,}", *speed, *outcome, target])
    header = ["customers", "steps", "µs a step", "Python's share", "peak MB", "seconds", "valid"]
    return f"## Size, at a limit of {seconds:g} s\n\n" + table([*header, "target"], rows)


def huge_table(seconds: float, options: argparse.Namespace) -> str:
    sizes = (10_000, 100_000)
    firsts = [alone(first_plan_seconds, size - 1) for size in sizes]
    run = alone(measure, sizes[-1] - 1, seconds)
    growth = firsts[1] / firsts[0]
    in_time = run.valid and run.seconds <= seconds + 1
    outcome = (
        f"{'valid' if run.valid else '**not valid**'}, in {run.seconds:.1f} s, {run.steps:,} steps"
    )
    rows = [
        [f"first plan, {size:,} places", f"{time:.2f} s", ""]
        for size, time in zip(sizes, firsts, strict=True)
    ]
    rows += [
        ["growth for 10 times the places", f"{growth:.1f}", against("at most 15", growth <= 15)],
        [
            f"a run of {seconds:g} s, {sizes[-1]:,} places",
            outcome,
            against("valid, within 1 s of the limit", in_time),
        ],
        ["its peak memory", f"{run.megabytes:.0f} MB", against("under 1 GB", run.megabytes < 1000)],
    ]
    return "## The largest problems\n\n" + table(["case", "measured", "target"], rows)


def step_table(seconds: float, options: argparse.Namespace, variants: Sequence[str]) -> str:
    """Variants take turns within each seed, so that they meet the same noise."""
    rows, names = [], ["simple", *(one for one in variants if one in options.variants)]
    for customers in options.customers:
        rounds = [
            {v: alone(measure, customers, seconds, v, s) for v in names} for s in options.seeds
        ]
        for variant in names:
            pairs = [(runs[variant], runs["simple"]) for runs in rounds]
            step = statistics.median(run.step_microseconds for run, _ in pairs)
            ratio = statistics.median(a.step_microseconds / b.step_microseconds for a, b in pairs)
            target = ""
            if most := TARGETS.get(variant):
                is_met = ratio <= most and all(run.valid for run, _ in pairs)
                target = against(f"valid, at most {most:g}", is_met)
            rows.append([f"{customers:,}", variant, f"{step:.1f}", f"{ratio:.2f}", target])
    header = ["customers", "soft windows", "µs a step", "against simple", "target"]
    title = f"## A step: the median of {len(options.seeds)} seed(s), at a limit of {seconds:g} s"
    return f"{title}\n\n{table(header, rows)}"


def balance_table(seconds: float, options: argparse.Namespace) -> str:
    rows = []
    for seed in options.seeds:
        problem = day_without_windows(120, seed)
        plans = [
            sr.solve(problem, time_limit=seconds, seed=seed, balance=how).plan
            for how in (None, "duration")
        ]
        durations = [[route.duration for route in plan.routes] for plan in plans]
        spreads = [max(one) - min(one) for one in durations]
        plain, even = (price(problem, tours_of(plan)) for plan in plans)
        extra = 100 * (even.cost / plain.cost - 1)
        is_met = spreads[1] <= spreads[0] / 2 and extra <= 5
        is_met = is_met and not even.faults and even.vehicles <= plain.vehicles
        figures = ["{:.0f} → {:.0f}".format(*spreads), f"{plain.vehicles} → {even.vehicles}"]
        rows.append([seed, *figures, f"{extra:+.1f}%", against("half, for at most 5%", is_met)])
    header = ["seed", "longest less shortest route", "vehicles", "cost", "target"]
    return f"## Balance: 120 customers, at a limit of {seconds:g} s\n\n{table(header, rows)}"


def delay_table(seconds: float, options: argparse.Namespace) -> str:
    short = [alone(measure, 2_000, 0.1) for _ in range(3)]
    walls = [run.seconds for run in short]
    is_met = max(walls) <= 0.3 and all(run.valid for run in short)
    rows = [["2,000 customers at 0.1 s", _spread(walls), against("valid, in 0.3 s", is_met)]]
    for customers in (100, 2_000):
        make = partial(soft_problem, customers)
        stops = [alone(interrupted_run, make, after) for after in (0.5, 0.73, 0.91)]
        delays = [stop.seconds for stop in stops]
        is_met = max(delays) <= 0.2 and not any(stop.fault for stop in stops)
        target = against("valid, in 0.2 s", is_met)
        rows.append([f"Ctrl-C, {customers:,} customers", _spread(delays), target])
    speedup, same = alone(two_threads, 400, seconds)
    figure = f"{speedup:.2f} times as fast as in turn, {'the same' if same else 'other'} plans"
    target = against("1.5 times, the same plans", same and speedup >= 1.5)
    rows.append(["Two Python threads, 400 customers", figure, target])
    return "## Delays\n\n" + table(["case", "measured", "target"], rows)


def _spread(seconds: Sequence[float]) -> str:
    return f"median {statistics.median(seconds):.3f} s, worst {max(seconds):.3f} s"


def main(arguments: Sequence[str] | None = None) -> None:
    parts = {
        "size": (size_table, 5.0),
        "huge": (huge_table, 30.0),
        "model": (partial(step_table, variants=MODELS), 2.0),
        "rules": (partial(step_table, variants=RULE_ROWS), 2.0),
        "balance": (balance_table, 3.0),
        "delays": (delay_table, 1.0),
        "limits": (limits_table, 1.0),
    }
    parser = argparse.ArgumentParser(prog="python -m bench.scale", description=__doc__)
    parser.add_argument("--only", nargs="+", choices=list(parts), default=list(parts))
    parser.add_argument("--seconds", type=float, help="for each run (default: by table)")
    add, some = parser.add_argument, "for model and rules (default: %(default)s)"
    add("--seeds", type=int, nargs="+", default=[1, 2, 3], help=f"for balance, and {some}")
    add("--customers", type=int, nargs="+", default=[100, 1_000], help=some)
    add("--variants", nargs="+", choices=list(TARGETS), default=list(TARGETS), help=some)
    add("--cases", nargs="+", choices=list(HARD_CASES), default=list(HARD_CASES), help="for limits")
    add("--time-out", type=float, default=30, help="for a run of limits (default: %(default)s)")
    options = parser.parse_args(arguments)
    print(f"# Speed and scale\n\n{machine()}")
    for name in options.only:
        make_table, seconds = parts[name]
        print("\n" + make_table(options.seconds or seconds, options), flush=True)


if __name__ == "__main__":
    main()
