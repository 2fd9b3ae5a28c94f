"""Many problems, or many seeds, through an executor of the caller's choice."""

from __future__ import annotations

import inspect
import secrets
from collections.abc import Callable, Iterable, Iterator
from functools import partial
from typing import TYPE_CHECKING, Any, TypeVar

from .._model.checks import listed
from .._model.errors import InputError
from .._model.plan import Plan, Route
from .._model.problem import Problem
from .._model.result import Result
from .solve import solve

if TYPE_CHECKING:
    from concurrent.futures import Executor, Future

T = TypeVar("T")


def solve_many(
    problems: Problem | Iterable[Problem],
    *,
    seeds: Iterable[int] | None = None,
    executor: Executor | None = None,
    **options: Any,
) -> list[Result | Exception]:
    """Solve each problem with each seed. `options` go to every `solve`.

    The outcomes are in order: all seeds of the first problem, then those of the next. A run that
    fails gives its exception in its place, and the others go on.

    `executor` is any `concurrent.futures.Executor`, such as a thread pool, a process pool or
    Dask's `client.get_executor()`; it is left open. Without one the runs take turns in this
    thread. Ctrl-C cancels the runs that have not started.
    """
    inspect.signature(solve).bind(None, **options)  # a misspelt option would fail every run
    if seeds is not None and "seed" in options:
        raise InputError("give seed or seeds, not both", field="seeds")
    if not (executor is None or callable(getattr(executor, "submit", None))):
        example = "such as concurrent.futures.ProcessPoolExecutor(4)"
        raise InputError(f"executor must be an executor, {example}, not {executor!r}")
    if not isinstance(options.get("initial"), Plan | None):  # an iterator would serve only one run
        routes = listed("initial", options["initial"])
        options["initial"] = [
            one if isinstance(one, Route) else listed("initial", one) for one in routes
        ]
    if isinstance(options.get("locked"), Iterator):
        options["locked"] = list(options["locked"])
    variants = [options.pop("seed", 0)] if seeds is None else listed("seeds", seeds)
    runs = [
        # Seeds are drawn here, since an executor may take equal tasks for one.
        partial(solve, problem, **options, seed=secrets.randbits(128) if seed is None else seed)
        for problem in (
            [problems] if isinstance(problems, Problem) else listed("problems", problems)
        )
        for seed in variants
    ]
    if executor is None:
        return [_outcome(run) for run in runs]
    return _gather(executor, runs)


def _gather(executor: Executor, runs: Iterable[Callable[[], Result]]) -> list[Result | Exception]:
    jobs: list[Future[Result] | Exception] = []
    try:
        for run in runs:
            jobs.append(_outcome(partial(executor.submit, run)))
        return [job if isinstance(job, Exception) else _outcome(job.result) for job in jobs]
    except BaseException:
        for job in jobs:
            if not isinstance(job, Exception):
                job.cancel()
        raise


def _outcome(call: Callable[[], T]) -> T | Exception:
    try:
        return call()
    except Exception as error:
        return error
