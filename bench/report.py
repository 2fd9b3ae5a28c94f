"""Write report.md, cases.md and cost-against-time.png from a folder of results."""

from __future__ import annotations

import argparse
import importlib.util
import statistics
import sys
from collections import Counter
from collections.abc import Sequence
from pathlib import Path

from . import results, tables
from .cases import Case, Suite, suites
from .peers import PEERS
from .results import Run, case_means, costs, grouped
from .specs import Spec


def main(arguments: Sequence[str] | None = None) -> None:
    parser = argparse.ArgumentParser(prog="python -m bench.report", description=__doc__)
    parser.add_argument("folder", type=Path)
    folder = parser.parse_args(arguments).folder
    runs = sorted(results.load(folder), key=_order)
    if not runs:
        parser.error(f"{folder} holds no runs")

    about = "Mean gap to the best-known cost."
    if any(run.case.generator for run in runs):
        about += " For a generated case, that is the lowest cost of any run here."
    blocks = [about, overview(runs), "## By suite", details(runs), *vehicles_first(runs)]
    blocks += [*_better(runs), *tables.faults(runs)]
    tables.publish(folder / "report.md", "Benchmark results", blocks)
    text = tables.document(folder, "Mean gap by case", by_case(runs))
    (folder / "cases.md").write_text(text, encoding="utf-8")
    if importlib.util.find_spec("matplotlib"):
        from .plot import cost_against_time

        cost_against_time(runs).savefig(folder / "cost-against-time.png", dpi=130)
    else:
        print('no plot without matplotlib: pip install ".[bench]" in the clone', file=sys.stderr)


def overview(runs: Sequence[Run]) -> str:
    solvers = _solvers(runs)
    rows = [
        [name, *_gaps(group, solvers), suites()[name].target]
        for name, group in grouped(runs, lambda run: run.suite).items()
    ]
    return tables.table(["suite", *solvers, "target at 10 s"], rows)


def details(runs: Sequence[Run]) -> str:
    header = ["suite", "solver", "cases", "runs", "mean gap", "worst case", "mean cost"]
    header += ["vehicles in all", "mean seconds", "steps a second"]
    groups = grouped(runs, lambda run: (run.suite, run.solver))
    return tables.table(header, [[*key, *_summary(group)] for key, group in groups.items()])


def vehicles_first(runs: Sequence[Run]) -> list[str]:
    """A section on the suites whose plans rank by vehicles and then by distance, if any."""

    def distance_gap(run: Run, cost: float) -> float:
        case = run.case
        known = case.distance(case.best, case.vehicles or 0)
        return 100 * (case.distance(cost, run.vehicles) / known - 1)

    def rank(own: Sequence[Run]) -> tuple[float, ...]:
        figures = (lambda run, _: run.vehicles), distance_gap
        return tuple(round(case_means(own, figure)[0], 3) for figure in figures)

    ranked = [run for run in runs if run.case.vehicles_first and run.cost is not None]
    firsts: Counter[tuple[str, str]] = Counter()
    for case, group in grouped(ranked, lambda run: run.case).items():
        ranks = {name: rank(own) for name, own in grouped(group, lambda run: run.solver).items()}
        firsts.update((case.suite, name) for name in ranks if ranks[name] == min(ranks.values()))
    rows = []
    for key, group in grouped(ranked, lambda run: (run.suite, run.solver)).items():
        extra = case_means(group, lambda run, _: run.vehicles - (run.case.vehicles or 0))
        distance = tables.percent(statistics.fmean(case_means(group, distance_gap)))
        rows.append([*key, len(extra), f"{round(sum(extra), 1):g}", distance, firsts[key]])
    header = ["suite", "solver", "cases with a valid plan", "vehicles above the best known"]
    header += ["mean gap in distance", "cases ranked first, or tied"]
    return ["## Vehicles first, then distance", tables.table(header, rows)] if rows else []


def by_case(runs: Sequence[Run]) -> list[str]:
    blocks = []
    for name, group in grouped(runs, lambda run: run.suite).items():
        blocks += [f"## {name}", _case_table(suites()[name], group)]
    return blocks


def _order(run: Run) -> tuple[object, ...]:
    return list(suites()).index(run.suite), _solver_order(run.solver), run.name, run.seed


def _solver_order(solver: str) -> tuple[object, ...]:
    spec = Spec.parse(solver)
    place = list(PEERS).index(spec.name) if spec.is_peer else -1
    return place, spec.name, spec.settings, spec.threads, spec.seconds


def _solvers(runs: Sequence[Run]) -> list[str]:
    return sorted({run.solver for run in runs}, key=_solver_order)


def _gaps(runs: Sequence[Run], solvers: Sequence[str]) -> list[str]:
    """A solver that has met fewer cases than the others is marked: its mean does not compare."""
    cases = len({run.name for run in runs})
    cells = []
    for solver in solvers:
        own = [run for run in runs if run.solver == solver]
        met = len({run.name for run in own})
        cells.append(tables.gap_cell(own) + (f" on {met} of {cases}" if 0 < met < cases else ""))
    return cells


def _summary(runs: Sequence[Run]) -> list[object]:
    figures = [""] * 3
    if costs(runs):
        vehicles = sum(case_means(runs, lambda run, _: run.vehicles))
        known = case_means(runs, lambda run, _: run.case.vehicles or 0)
        figures = [
            tables.percent(max(case_means(runs, lambda run, cost: run.case.gap(cost)))),
            f"{statistics.fmean(case_means(runs, lambda _, cost: cost)):.2f}",
            f"{round(vehicles, 1):g}" + (f" (best known {sum(known):g})" if all(known) else ""),
        ]
    times = [run.seconds for run in runs if not run.raised]
    seconds = f"{statistics.fmean(times):.2f}" if times else ""
    speeds = [run.steps / run.seconds for run in runs if run.steps]
    figures += [seconds, f"{statistics.geometric_mean(speeds):,.0f}" if speeds else ""]
    return [len({run.name for run in runs}), len(runs), tables.gap_cell(runs), *figures]


def _case_table(suite: Suite, runs: Sequence[Run]) -> str:
    solvers = _solvers(runs)
    by_name = grouped(runs, lambda run: run.name)
    rows = [
        [
            name,
            _best_known(by_name[name][0].case),
            *_case_cells(by_name[name], solvers),
            case.source,
        ]
        for name, case in suite.cases.items()
        if name in by_name
    ]
    header = ["case", "best known (vehicles)", *solvers, "source of the best known"]
    return tables.table(header, rows)


def _best_known(case: Case) -> str:
    return f"{case.best:.2f}" + (f" ({case.vehicles})" if case.vehicles else "")


def _case_cells(runs: Sequence[Run], solvers: Sequence[str]) -> list[str]:
    cells = []
    for solver in solvers:
        own = [run for run in runs if run.solver == solver]
        vehicles = case_means(own, lambda run, _: run.vehicles)
        cells.append(tables.gap_cell(own) + "".join(f" ({round(n, 1):g})" for n in vehicles))
    return cells


def _better(runs: Sequence[Run]) -> list[str]:
    rows = []
    for case, group in grouped(runs, lambda run: run.case).items():
        if (found := costs(group)) and case.is_beaten_by(min(found)):
            finder = next(run for run in group if run.cost == min(found))
            rows.append([finder, f"{min(found):.2f}", f"{case.best:.2f}", case.source])
    table = tables.table(["run", "cost", "best known", "source"], rows)
    return ["## Below the best known", "The plans are in `better/`.", table] if rows else []


if __name__ == "__main__":
    main()
