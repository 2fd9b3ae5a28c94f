"""One search, as the search flags ask for it."""

from __future__ import annotations

import argparse
import contextlib
import math
import os
from pathlib import Path
from typing import Any

from .._model.plan import Plan
from .._model.problem import Problem
from .._model.result import Interrupted, Result
from .._search.solve import solve
from .progress import live_progress

_CPU_QUOTA = Path("/sys/fs/cgroup/cpu.max")


def search(
    problem: Problem,
    arguments: argparse.Namespace,
    *,
    time_limit: float | None,
    initial: Plan | None = None,
    label: str = "Searching",
    **day: Any,
) -> Result:
    """The search's result. After Ctrl-C that is the best plan so far, stopped by "interrupt"."""
    with live_progress(label) as callback:
        try:
            return solve(
                problem,
                time_limit=time_limit,
                max_iterations=arguments.max_iterations,
                seed=arguments.seed,
                algorithm=arguments.algorithm,
                threads=arguments.threads or available_cores(),
                initial=initial,
                callback=callback,
                balance=arguments.balance,
                move_cost=0.0 if initial is None else arguments.move_cost,
                **day,
            )
        except Interrupted as interrupt:
            return interrupt.result


def available_cores() -> int:
    """The cores that this process may use, within its affinity and its container's quota."""
    affinity = getattr(os, "sched_getaffinity", None)
    cores = len(affinity(0)) if affinity else os.cpu_count() or 1
    with contextlib.suppress(OSError, ValueError):  # no such file, or a quota of "max"
        quota, period = map(int, _CPU_QUOTA.read_text().split())
        cores = min(cores, math.ceil(quota / period))
    return cores
