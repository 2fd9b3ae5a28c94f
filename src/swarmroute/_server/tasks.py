"""What the workers do for the routes that solve."""

from __future__ import annotations

from .._files.json.plan import plan_json
from .._files.json.problem import read_problem_json
from .._files.text.decoding import decode
from .._files.vroom.problem import read_vroom
from .._files.vroom.solution import vroom_json
from .._search.solve import solve
from .control import Control
from .settings import Settings


def solve_vroom(control: Control, body: bytes, settings: Settings) -> bytes:
    problem = read_vroom(decode(body, "utf-8").text, settings.roads or None)
    result = solve(problem, threads=settings.threads, callback=lambda _: control.stopped)
    return vroom_json(result).encode()


def solve_problem(
    control: Control,
    body: bytes,
    settings: Settings,
    time_limit: float | None,
    max_iterations: int | None,
    seed: int,
) -> bytes:
    result = solve(
        read_problem_json(decode(body, "utf-8").text),
        time_limit=None if time_limit is None else min(time_limit, settings.max_time),
        max_iterations=max_iterations,
        seed=seed,
        threads=settings.threads,
        callback=lambda _: control.stopped,
    )
    return plan_json(result).encode()
