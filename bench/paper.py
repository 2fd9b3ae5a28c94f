"""Repeat the paper's two experiments, and compare the two readings of its partner roulette."""

from __future__ import annotations

import statistics
from collections.abc import Sequence

import swarmroute as sr

from . import runner, tables
from .cases import Case, select
from .results import Run, costs
from .specs import Spec

SOFT_CASE = "rcdp2501"
PARTNERS = ("near", "far")


def main(arguments: Sequence[str] | None = None) -> None:
    parser = runner.command_line("paper", __doc__, seeds=range(1, 11))
    parser.add_argument("--seconds", type=float, default=2.0, help="for each run (default: 2)")
    options = parser.parse_args(arguments)
    with runner.plain_errors(parser):
        specs = {
            name: Spec(name, options.seconds).having(*options.set)
            for name in ("pso", "paper", "swarmroute")
        }
        paper = specs["paper"]
        usual = sr.Parameters(**paper.fields()).partner
        partners = {p: paper if p == usual else paper.having(f"partner={p}") for p in PARTNERS}
        small, soft = select(["small"]), select(["soft"], [SOFT_CASE])
        # At 10 customers the roulette has too few routes to choose from.
        larger = select(["small"], ["rcdp25*", "rcdp50*"]) + soft
        jobs = runner.interleave(larger, list(partners.values()), options.seeds)
        jobs += runner.interleave(small, [paper], options.seeds)
        jobs += runner.interleave(soft, list(specs.values()), options.seeds)
        runs = runner.run_jobs(jobs, options)
    blocks = [
        f"{len(options.seeds)} seeds, {options.seconds:g} s a run.",
        "## The nine small files: `paper`",
        _small_files(runs, small, paper),
        f"## Soft windows on {SOFT_CASE} (best known {soft[0].best:.2f})",
        _algorithms(runs, soft[0], specs),
        "## The partner roulette: mean gap of `paper`",
        _roulette(runs, larger, partners),
        *tables.faults(runs),
    ]
    tables.publish(options.out / "paper.md", "The paper's experiments", blocks)


def _of(runs: Sequence[Run], cases: Sequence[Case], spec: Spec) -> list[Run]:
    return [run for run in runs if run.case in cases and run.solver == str(spec)]


def _small_files(runs: Sequence[Run], cases: Sequence[Case], spec: Spec) -> str:
    rows = []
    for case in cases:
        own = _of(runs, [case], spec)
        best = min(costs(own), default=float("inf"))
        if case.name.startswith("rcdp50"):
            target = tables.against("within 2%", case.gap(best) <= 2)
        else:
            target = tables.against("the best known", best <= case.best + case.last_digit)
        figures = [f"{best:.2f}", tables.percent(case.gap(best))] if costs(own) else ["", ""]
        rows.append([case.name, f"{case.best:.2f}", *figures, target, tables.gap_cell(own)])
    return tables.table(["case", "best known", "best", "gap", "target", "mean gap"], rows)


def _algorithms(runs: Sequence[Run], case: Case, specs: dict[str, Spec]) -> str:
    baseline = costs(_of(runs, [case], specs["pso"]))
    rows = []
    for name, spec in specs.items():
        own = _of(runs, [case], spec)
        figures, saving = [""] * 3, ""
        if found := costs(own):
            mean = statistics.fmean(found)
            figures = [f"{cost:.2f}" for cost in (min(found), mean, max(found))]
            if baseline and name != "pso":
                saving = tables.percent(100 * (1 - mean / statistics.fmean(baseline)))
        label = "tuned" if name == "swarmroute" else name
        rows.append([f"`{label}`", *figures, tables.gap_cell(own), saving])
    table = tables.table(["algorithm", "best", "mean", "worst", "mean gap", "below `pso`"], rows)
    return f"{table}\n\nThe paper reports 12.84% below `pso`, on a 20-customer case of its own."


def _roulette(runs: Sequence[Run], cases: Sequence[Case], partners: dict[str, Spec]) -> str:
    groups = {f"{case.suite}/{case.name}": [case] for case in cases} | {"**all**": list(cases)}
    rows = [
        [label, *(tables.gap_cell(_of(runs, group, spec)) for spec in partners.values())]
        for label, group in groups.items()
    ]
    return tables.table(["case", *(f'`partner="{name}"`' for name in partners)], rows)


if __name__ == "__main__":
    main()
