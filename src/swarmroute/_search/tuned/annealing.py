"""The tasks of `tuned`: the kernels put together, on the whole plan or on groups of its routes."""

from __future__ import annotations

import math
from collections.abc import Sequence
from functools import partial
from typing import NamedTuple

import numpy as np

from ..._kernels.model import part_of
from ..._kernels.routes.workspace import Workspace
from ..._kernels.tuned.anneal import anneal
from ..._kernels.tuned.descent import descend
from ..._kernels.tuned.groups import split
from ..._pricing.arrays import Ints
from ..context import Context
from ..loop import Pass
from ..solution import Solution

REMOVED = 10  # customers that a step takes out, on average; fewer where routes are short


class Ruin(NamedTuple):
    """Customers removed on average, the longest string, and the share of steps that splice."""

    removed: float
    longest: int
    splices: float


class Chunk(NamedTuple):
    """A stretch of annealing, of `density` steps a customer."""

    density: float
    hot: float
    cold: float
    ruin: Ruin


def between(hot: float, cold: float, share: float) -> float:
    """The temperature after a share of a geometric cooling."""
    return hot * math.pow(max(cold / hot, 1e-4), min(share, 1.0)) if hot else 0.0


def run_in_groups(
    context: Context, start: Solution, groups: int, chunk: Chunk | None
) -> Pass[Solution]:
    """Anneal disjoint groups of routes side by side. With no chunk, descend in each instead."""
    groups = min(groups, start.vehicles // 2)
    if groups < 2:
        work = context.workspace(start.tour, context.seed())
        result = _run(context, work, context.size, chunk)
        context.steps += work.steps
        return result
    parts = context.call(split, context.data.instance, start.tour, groups, context.seed())
    # Groups differ in size, but get equal work, so that no thread waits for another.
    size = context.size // len(parts)
    tasks = [partial(_run_part, context, part, context.seed(), size, chunk) for part in parts]
    passes, steps = zip(*context.crew.run(tasks), strict=True)
    context.steps += sum(steps)
    return Pass(_merged([one.best for one in passes]), _merged([one.last for one in passes]))


def _run(context: Context, work: Workspace, size: int, chunk: Chunk | None) -> Pass[Solution]:
    if chunk is None:
        context.call(descend, work)
        last = Solution(*work.current())
        return Pass(last, last)
    steps = math.ceil(chunk.density * size)
    best = Solution(*context.call(anneal, work, steps, chunk.hot, chunk.cold, chunk.ruin))
    return Pass(best, Solution(*context.call(work.current)))


def _run_part(
    context: Context, part: tuple[Ints, Ints, Ints], seed: int, size: int, chunk: Chunk | None
) -> tuple[Pass[Solution], int]:
    members, tour, counts = part
    in_time = not context.crew.watch.rung
    instance = context.call(part_of, context.data.instance, members, counts, in_time)
    work = context.workspace(tour, seed, instance)
    return _run(context, work, size, chunk), work.steps


def _merged(parts: Sequence[Solution]) -> Solution:
    tours, costs, missing, vehicles = zip(*parts, strict=True)
    return Solution(np.concatenate(tours), math.fsum(costs), sum(missing), sum(vehicles))
