"""One run, in a worker process: read the case, solve it, price the plan."""

from __future__ import annotations

import functools
import tempfile
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any

import swarmroute as sr

from .cases import GENERATORS, Case
from .deadline import time_out
from .elsewhere import solve_in, timed_solve
from .peers import run_peer
from .pricing import Tour, price
from .results import Run
from .specs import ALGORITHMS, Spec


@dataclass(frozen=True)
class Job:
    case: Case
    spec: Spec
    seed: int

    def blank_run(self) -> Run:
        return Run(self.case.suite, self.case.name, str(self.spec), self.seed)


@functools.lru_cache(maxsize=32)
def read_case(data: Path, case: Case) -> sr.Problem:
    flags: dict[str, Any] = dict(case.flags)
    if case.generator:
        return GENERATORS[case.generator](**flags)
    return sr.read(data / case.file, **flags)


def execute(job: Job, data: Path, folder: Path, other: Path | None = None) -> Run:
    """An exception is the result of this run, and does not stop the others."""
    try:
        problem = read_case(data, job.case)
        if job.spec.is_peer:
            run, tours = _run_peer(job, problem)
        else:
            run, tours = _run_ours(job, data, other if job.spec.name == "other" else None)
    except Exception as error:
        return replace(job.blank_run(), fault=f"{type(error).__name__}: {error}", raised=True)
    if tours is None:
        return replace(run, fault="no plan")
    verdict = price(problem, tours)
    if verdict.faults:
        return replace(run, fault="; ".join(verdict.faults[:3]))
    if job.case.is_beaten_by(verdict.cost):
        name = f"{job.case.suite}-{job.case.name}-{verdict.cost:.2f}.sol"
        _save(problem, tours, folder / "better" / name)
    return replace(run, cost=verdict.cost, vehicles=verdict.vehicles)


def _run_ours(job: Job, data: Path, checkout: Path | None) -> tuple[Run, list[Tour] | None]:
    spec, case = job.spec, job.case
    options = {
        "time_limit": spec.seconds,
        "threads": spec.threads,
        "seed": job.seed,
        "algorithm": ALGORITHMS[spec.name],
    }
    if checkout is None:
        figures = timed_solve(read_case(data, case), spec.fields(), **options)
    else:
        with tempfile.TemporaryDirectory() as folder:
            file, flags = data / case.file, dict(case.flags)
            if case.generator:
                file, flags = Path(folder, "problem.json"), {}
                sr.write(read_case(data, case), file)
            request = {"file": str(file), "flags": flags}
            request |= {"fields": spec.fields(), "options": options}
            figures = solve_in(checkout, request, time_out(spec.seconds))
    tours = [Tour(*fields) for fields in figures.pop("tours")]
    return replace(job.blank_run(), **figures), tours


def _run_peer(job: Job, problem: sr.Problem) -> tuple[Run, list[Tour] | None]:
    spec = job.spec
    snapshots, seconds = run_peer(
        spec.name, problem, spec.seconds, job.seed, job.case.vehicles_first
    )
    prices = {at: price(problem, tours) for at, tours in snapshots.items()}
    trace = [(at, verdict.cost) for at, verdict in prices.items() if not verdict.faults]
    return replace(job.blank_run(), seconds=seconds, trace=trace), snapshots.get(job.spec.seconds)


def _save(problem: sr.Problem, tours: list[Tour], path: Path) -> None:
    path.parent.mkdir(exist_ok=True)
    used = [tour for tour in tours if tour.stops]
    routes = [list(tour.stops) for tour in used]
    sr.write(sr.evaluate(problem, routes, [tour.vehicle_type for tour in used]), path)
