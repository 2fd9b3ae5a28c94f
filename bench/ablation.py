"""Run `tuned` with its defaults, and with each of its parts switched in turn."""

from __future__ import annotations

import math
import statistics
from collections.abc import Sequence

import swarmroute as sr

from . import runner, tables
from .cases import select, suites
from .results import Run, grouped
from .specs import Spec

SWITCHES = ("pool", "adaptive", "pull", "descent", "strings", "splices", "route_removal")
OFF = {name for name in SWITCHES if not getattr(sr.Parameters(), name)}
PARTS = {"particles": "swarm_size=1"} | {name: f"{name}={name in OFF}" for name in SWITCHES}
CASES = (
    "wang-chen/rcdp101",
    "wang-chen/rdp110",
    "soft/rdp101",
    "soft/rcdp202",
    "jd/200_1",
    "spd/R1_2_1",
    "large/R2_10_1",
)


def main(arguments: Sequence[str] | None = None) -> None:
    parser = runner.command_line("ablation", __doc__, seeds=(1, 2, 3))
    parser.add_argument("--cases", nargs="+", default=CASES, help="such as soft/rdp101 or 'jd/*'")
    parser.add_argument("--parts", nargs="+", choices=list(PARTS), default=list(PARTS))
    parser.add_argument("--seconds", type=float, default=5.0, help="for each run (default: 5)")
    options = parser.parse_args(arguments)
    with runner.plain_errors(parser):
        whole = Spec("swarmroute", options.seconds).having(*options.set)
        specs = {"": whole} | {part: whole.having(PARTS[part]) for part in options.parts}
        cases = select(suites(), options.cases)
        jobs = runner.interleave(cases, list(specs.values()), options.seeds)
        runs = runner.run_jobs(jobs, options)
    names = ", ".join(f"{case.suite}/{case.name}" for case in cases)
    blocks = [
        f"Mean gap to the best known: {len(options.seeds)} seeds, {options.seconds:g} s a run, on "
        f"{names}. What a part earns is the rise of the gap without it, in points, over runs "
        "paired by case and seed, with its standard error. It should be above 0.",
        _table(runs, specs),
        *tables.faults(runs),
    ]
    tables.publish(options.out / "ablation.md", "Ablation of `tuned`", blocks)


def _table(runs: Sequence[Run], specs: dict[str, Spec]) -> str:
    by_solver = grouped(runs, lambda run: run.solver)
    whole = by_solver[str(specs[""])]
    rows = []
    for part, spec in specs.items():
        own = by_solver[str(spec)]
        gaps = map(tables.gap_cell, [*grouped(own, lambda run: run.suite).values(), own])
        if part in OFF:
            rows.append([f"with `{part}`", *gaps, earnings(own, whole)])
        elif part:
            rows.append([f"without `{part}`", *gaps, earnings(whole, own)])
        else:
            rows.append(["the defaults", *gaps, ""])
    return tables.table(["", *grouped(whole, lambda run: run.suite), "all", "earns"], rows)


def earnings(whole: Sequence[Run], without: Sequence[Run]) -> str:
    rises = [
        after.case.gap(after.cost) - before.case.gap(before.cost)
        for before, after in zip(whole, without, strict=True)
        if before.cost is not None and after.cost is not None
    ]
    if len(rises) < 2:
        return "too few plans"
    error = statistics.stdev(rises) / math.sqrt(len(rises))
    return f"{statistics.fmean(rises):+.2f} ± {error:.2f}"


if __name__ == "__main__":
    main()
