"""Run `tuned` from another checkout of the project, which is built in place.

As a script, this is what runs there: it takes a request as JSON, and answers in JSON.
"""

from __future__ import annotations

import json
import os
import subprocess
import sys
import time
from pathlib import Path
from typing import Any

import swarmroute as sr


def timed_solve(problem: sr.Problem, fields: dict[str, Any], **options: Any) -> dict[str, Any]:
    """A run's routes and figures. This has to work with every release."""
    started = time.perf_counter()
    solver = sr.Solver(problem, parameters=sr.Parameters(**fields), **options)
    result = solver.run()
    return {
        "seconds": time.perf_counter() - started,
        "claimed": result.plan.cost,
        "iterations": result.iterations,
        "steps": solver.steps,
        "tours": [tour_fields(route) for route in result.plan.routes],
    }


def tour_fields(route: sr.Route) -> tuple[Any, ...]:
    """The fields of a `pricing.Tour`. The first release had no reloads, windows or breaks."""
    if not hasattr(route, "path"):
        return route.stops, route.vehicle_type
    windows = [visit.window for visit in route.visits]
    legs = [rest.after + rest.reloads for rest in route.breaks]
    return route.path, route.vehicle_type, windows, legs, route.departure


def solve_in(checkout: Path, request: dict[str, Any], time_out: float) -> dict[str, Any]:
    source = (checkout / "src").resolve()
    try:
        done = subprocess.run(
            [sys.executable, "-P", __file__],
            input=json.dumps(request),
            env={**os.environ, "PYTHONPATH": str(source)},
            capture_output=True,
            text=True,
            timeout=time_out,
            check=False,
        )
    except subprocess.TimeoutExpired:
        raise TimeoutError(f"no answer in {time_out:g} s") from None
    if done.returncode:
        raise RuntimeError(done.stderr.strip().rpartition("\n")[2] or f"status {done.returncode}")
    answer: dict[str, Any] = json.loads(done.stdout)
    if not Path(found := answer.pop("package")).is_relative_to(source):
        raise RuntimeError(f"Python imported {found}, and not the package in {source}")
    return answer


if __name__ == "__main__":
    asked = json.load(sys.stdin)
    given = sr.read(asked["file"], **asked["flags"])
    figures = timed_solve(given, asked["fields"], **asked["options"])
    json.dump({**figures, "package": str(Path(sr.__file__).resolve())}, sys.stdout)
