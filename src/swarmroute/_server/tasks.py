"""What the workers do for the routes that solve."""

from __future__ import annotations

import dataclasses
import json
import re
from typing import Any

import numpy as np

from .._files.json.document import parse
from .._files.json.plan import plan_json
from .._files.json.problem import read_problem_json
from .._files.vroom.members import is_number
from .._model.errors import InputError
from .._model.problem import Problem
from .._roads import cache
from .._search.solve import solve
from .._vroom import Options, answer, code_of, sources_for
from .control import Control
from .refusals import Refusal
from .settings import Settings

MAX_DEPTH = 32
_STRING = re.compile(rb'"[^"]*"')
_DEPTH_STEPS = bytes.maketrans(b"[{]}", b"\x01\x01\xff\xff")
_NOT_BRACKETS = bytes(set(range(256)) - set(b"[{]}"))


def solve_vroom(control: Control, body: bytes, settings: Settings) -> bytes:
    try:
        options, document = Options.now(), parse(_text(body), "problem")
        jobs, shipments, vehicles = (
            len(listed) if isinstance(listed := document.get(key), list) else 0
            for key in ("jobs", "shipments", "vehicles")
        )
        _check_count(jobs + 2 * shipments, settings.max_tasks, "tasks")
        _check_count(vehicles, settings.max_vehicles, "vehicles")
        options = _options(options, document.get("options"), settings)
        return json.dumps(
            answer(document, options, lambda: control.stopped), separators=(",", ":")
        ).encode()
    except InputError as error:
        code = code_of(error)
        raise Refusal(400 if code == 2 else 500, str(error), code) from None


def solve_problem(
    control: Control,
    body: bytes,
    settings: Settings,
    time_limit: float | None,
    max_iterations: int | None,
    seed: int,
) -> bytes:
    problem = read_problem_json(_text(body))
    _check_count(len(problem.customers), settings.max_tasks, "customers")
    _check_count(len(problem.fleet), settings.max_vehicles, "vehicle types")
    result = solve(
        _on_roads(problem, settings),
        time_limit=None if time_limit is None else min(time_limit, settings.max_time),
        max_iterations=max_iterations,
        seed=seed,
        threads=settings.threads,
        callback=lambda _: control.stopped,
    )
    return plan_json(result).encode()


def _text(body: bytes) -> str:
    bare = _STRING.sub(b"", body.replace(b"\\\\", b"").replace(b'\\"', b""))
    steps = np.frombuffer(bare.translate(_DEPTH_STEPS, _NOT_BRACKETS), np.int8)
    if steps.cumsum(dtype=np.int32).max(initial=0) > MAX_DEPTH:
        raise InputError(f"the JSON is nested more than {MAX_DEPTH} deep")
    try:
        return body.decode("utf-8-sig")
    except UnicodeDecodeError as error:
        raise InputError(f"byte {error.start} is not UTF-8, as JSON must be") from None


def _check_count(count: int, limit: int, what: str) -> None:
    if count > limit:
        raise Refusal(413, f"too many {what}: {count:,}, where this server takes {limit:,}")


def _options(options: Options, given: Any, settings: Settings) -> Options:
    """As in vroom-express, an option that is not allowed or not a number is ignored."""
    asked = {
        key: given[key] for key in settings.override if isinstance(given, dict) and key in given
    }
    numbers = {key: value for key, value in asked.items() if is_number(value)}
    for key in ("l", "t", "x"):
        if numbers.get(key, 0) < 0:
            raise InputError(f"options.{key} must be 0 or more, not {numbers[key]}")
    return dataclasses.replace(
        options,
        plan_mode=bool(asked.get("c")),
        geometry=bool(asked.get("g", settings.geometry)),
        limit=min(numbers["l"], settings.max_time) if "l" in numbers else None,
        threads=min(int(numbers.get("t", settings.threads)), settings.threads),
        explore=int(numbers.get("x", settings.explore)),
        roads=settings.roads,
        gap=options.gap if settings.road_gap is None else settings.road_gap,
    )


def _on_roads(problem: Problem, settings: Settings) -> Problem:
    """A problem's own matrices count before the server's roads."""
    own = problem.distance is not None or problem.duration is not None or problem.profiles
    if own or not (settings.roads and problem.geographic):
        return problem

    from .._roads.fields import with_roads

    roads = sources_for(settings.roads, {one.profile or "" for one in problem.fleet})
    try:
        with cache.unused():
            return with_roads(problem, roads, settings.road_gap)
    except InputError as error:
        raise Refusal(500, str(error), code_of(error)) from None
