"""The results folder: `runs.jsonl` has a line for each run, and `machine.txt` says where it ran."""

from __future__ import annotations

import dataclasses
import importlib.metadata
import json
import os
import platform
import statistics
from collections import defaultdict
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, field
from pathlib import Path
from typing import TypeVar

import swarmroute as sr

from .cases import Case, suites

Key = TypeVar("Key")


@dataclass(frozen=True)
class Run:
    """One solver on one case with one seed.

    `cost` is the independent price, or None without a valid plan; `fault` then says why. `claimed`
    is our solver's own price. `trace` is a peer's (seconds, cost) pairs. `raised` marks a run that
    ended in an exception. `lowest` is not stored: it is the folder's best cost of a generated case.
    """

    suite: str
    name: str
    solver: str
    seed: int
    seconds: float = 0.0
    cost: float | None = None
    vehicles: int = 0
    claimed: float | None = None
    iterations: int | None = None
    steps: int = 0
    trace: Sequence[Sequence[float]] = field(default_factory=list)
    fault: str = ""
    raised: bool = False
    lowest: float | None = field(default=None, compare=False)

    @property
    def key(self) -> tuple[str, str, str, int]:
        return self.suite, self.name, self.solver, self.seed

    @property
    def case(self) -> Case:
        case = suites()[self.suite].cases[self.name]
        return case if self.lowest is None else dataclasses.replace(case, best=self.lowest)

    def __str__(self) -> str:
        return f"{self.suite}/{self.name} {self.solver} seed {self.seed}"


def load(folder: Path) -> list[Run]:
    """The last record of each run. A line that a crash cut short is dropped, and so run again."""
    path = folder / "runs.jsonl"
    runs = {}
    for line in path.read_text(encoding="utf-8").splitlines() if path.exists() else []:
        try:
            run = Run(**json.loads(line))
        except json.JSONDecodeError:
            continue
        runs[run.key] = run
    by_case = grouped(runs.values(), lambda run: run.case)
    lowest = {
        case: min(costs(own), default=None) for case, own in by_case.items() if case.generator
    }
    return [dataclasses.replace(run, lowest=lowest.get(run.case)) for run in runs.values()]


def append(folder: Path, run: Run) -> None:
    path = folder / "runs.jsonl"
    cut_short = path.exists() and not path.read_bytes().endswith(b"\n")
    record = {key: value for key, value in dataclasses.asdict(run).items() if key != "lowest"}
    with path.open("a", encoding="utf-8") as file:
        file.write("\n" * cut_short + json.dumps(record) + "\n")


def grouped(runs: Iterable[Run], key: Callable[[Run], Key]) -> dict[Key, list[Run]]:
    groups = defaultdict(list)
    for run in runs:
        groups[key(run)].append(run)
    return dict(groups)


def costs(runs: Iterable[Run]) -> list[float]:
    return [run.cost for run in runs if run.cost is not None]


def case_means(runs: Iterable[Run], figure: Callable[[Run, float], float]) -> list[float]:
    """For each case with a valid plan, the mean over seeds of `figure(run, cost)`."""
    figures = defaultdict(list)
    for run in runs:
        if run.cost is not None:
            figures[run.suite, run.name].append(figure(run, run.cost))
    return [statistics.fmean(values) for values in figures.values()]


def mean_gap(runs: Iterable[Run]) -> float | None:
    """Every case weighs the same, however many of its runs gave a valid plan."""
    gaps = case_means(runs, lambda run, cost: run.case.gap(cost))
    return statistics.fmean(gaps) if gaps else None


def machine(peers: Iterable[str] = ()) -> str:
    """The hardware and the versions, in one line."""
    cpuinfo = Path("/proc/cpuinfo")
    lines = cpuinfo.read_text().splitlines() if cpuinfo.exists() else []
    models = [line.partition(":")[2].strip() for line in lines if line.startswith("model name")]
    processor = models[0] if models else platform.processor() or platform.machine()
    parts = [processor, f"{os.cpu_count()} cores", platform.system()]
    parts += [f"Python {platform.python_version()}", f"swarmroute {sr.__version__}"]
    return ", ".join(parts + [f"{peer} {importlib.metadata.version(peer)}" for peer in peers])
