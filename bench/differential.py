"""Against PyVRP on small problems that mix the features, where a blind spot cannot hide."""

from __future__ import annotations

import argparse
import math
import statistics
from collections.abc import Sequence
from pathlib import Path
from typing import NamedTuple

import swarmroute as sr

from .mixed import FEATURES, features_of, mixed_problem
from .peers import run_peer
from .pricing import Tour, price, tours_of
from .results import machine
from .runner import plain_errors
from .tables import percent, table

MARGIN = 0.1  # percent, within which two costs are a tie


class Duel(NamedTuple):
    """A cost is `inf` without a valid plan that serves everyone."""

    seed: int
    features: list[str]
    customers: int
    ours: float
    theirs: float
    note: str = ""

    @property
    def gap(self) -> float:
        if self.ours == self.theirs:
            return 0.0
        return 100 * (self.ours / self.theirs - 1) if self.theirs else math.inf


def duel(seed: int, options: argparse.Namespace) -> Duel:
    features = features_of(seed, options.always, options.never)
    problem = mixed_problem(seed, features, options.customers)
    plan = sr.solve(problem, time_limit=options.seconds, seed=seed).plan
    ours, note = _cost(problem, tours_of(plan)), ""
    if not math.isclose(ours, plan.cost if plan.feasible else math.inf, rel_tol=1e-7):
        note = f"**we claim {plan.cost:.4f}, and the oracle says {ours:.4f}**"
    seconds = options.peer_seconds or options.seconds
    try:
        tours = run_peer("pyvrp", problem, seconds, seed)[0].get(seconds)
    except (TimeoutError, RuntimeError) as error:
        tours, note = None, f"{note} PyVRP: {error}"
    result = Duel(seed, features, len(problem.customers), ours, _cost(problem, tours), note)
    if options.out and tours is not None and result.gap > MARGIN:
        options.out.mkdir(parents=True, exist_ok=True)
        sr.write(problem, options.out / f"{problem.name}.json")
        better = sr.evaluate(problem, [t.stops for t in tours], [t.vehicle_type for t in tours])
        sr.write(better, options.out / f"{problem.name}.plan.json")
    return result


def _cost(problem: sr.Problem, tours: list[Tour] | None) -> float:
    return math.inf if tours is None else price(problem, tours).cost


def summary(duels: Sequence[Duel]) -> str:
    def row(name: str, group: Sequence[Duel]) -> list[object]:
        gaps = [one.gap for one in group if max(one.ours, one.theirs) < math.inf]
        wins, losses = (sum(sign * one.gap > MARGIN for one in group) for sign in (-1, 1))
        mean = percent(statistics.fmean(gaps)) if gaps else ""
        return [name, len(group), len(gaps), wins, losses, mean]

    groups = {name: [one for one in duels if name in one.features] for name in FEATURES}
    rows = [row(name, group) for name, group in {"all": duels, **groups}.items() if group]
    blocks = [table(["with", "problems", "both solve", "we win", "we lose", "our mean gap"], rows)]
    notable = [one for one in duels if one.gap > MARGIN or one.note]
    if notable:
        header = ["seed", "customers", "ours", "PyVRP", "gap", "features", "note"]
        rows = [
            [
                one.seed,
                one.customers,
                f"{one.ours:.2f}",
                f"{one.theirs:.2f}",
                percent(one.gap),
                " ".join(one.features),
                one.note,
            ]
            for one in sorted(notable, key=lambda one: -one.gap)
        ]
        blocks += ["## Losses and faults", table(header, rows)]
    return "\n\n".join(blocks)


def main(arguments: Sequence[str] | None = None) -> None:
    parser = argparse.ArgumentParser(prog="python -m bench.differential", description=__doc__)
    add = parser.add_argument
    add(
        "--seeds",
        type=int,
        nargs="+",
        default=range(1, 101),
        help="a problem each (default: 1 to 100)",
    )
    add("--seconds", type=float, default=0.5, help="for each run (default: %(default)s)")
    add("--peer-seconds", type=float, help="for PyVRP, if it gets another limit")
    add("--customers", type=int, default=50, help="the most in a problem (default: %(default)s)")
    add("--always", nargs="+", choices=FEATURES, default=[], help="features of every problem")
    add("--never", nargs="+", choices=FEATURES, default=[], help="features of no problem")
    add("--out", type=Path, help="folder for each lost problem, with PyVRP's plan")
    options = parser.parse_args(arguments)
    with plain_errors(parser):
        duels = [duel(seed, options) for seed in options.seeds]
    print(f"# Against PyVRP on mixed problems\n\n{machine(['pyvrp'])}\n\n{summary(duels)}")


if __name__ == "__main__":
    main()
