"""The tasks of `tuned`: the kernels put together, on the whole plan or on groups of its routes."""

from __future__ import annotations

import math
from collections.abc import Sequence
from functools import partial
from typing import NamedTuple

import numpy as np

from ..._kernels.model import part_of
from ..._kernels.pool.store import RouteStore
from ..._kernels.routes.workspace import Workspace
from ..._kernels.tuned.anneal import anneal
from ..._kernels.tuned.descent import descend
from ..._kernels.tuned.groups import split
from ..._pricing.arrays import Ints
from ..context import Context
from ..loop import Pass
from ..solution import Solution
from .pool import Pool
from .ruins import Ruin


class Chunk(NamedTuple):
    """A stretch of annealing, as long as `density` large steps a customer take."""

    density: float
    hot: float
    cold: float
    ruin: Ruin
    vehicle_limit: int | None = None


def run_in_groups(
    context: Context, start: Solution, groups: int, chunk: Chunk | None, pool: Pool | None
) -> Pass[Solution]:
    """Anneal disjoint groups of routes side by side. With no chunk, descend in each instead."""
    groups = min(groups, start.vehicles // 2)
    if groups < 2:
        work = context.workspace(start.tour, context.seed())
        if chunk and chunk.vehicle_limit is not None:
            work.limit_vehicles(chunk.vehicle_limit)
        log = pool.log(chunk.density * context.size) if pool and chunk else None
        result = _run(context, work, context.size, chunk, log)
        context.steps += work.steps
        if pool:
            pool.take_in([log], result.best)
        return result
    parts = context.call(split, context.data.instance, start.tour, groups, context.seed())
    # Groups differ in size, but get equal work, so that no thread waits for another.
    size = context.size // len(parts)
    logs = [pool.log(chunk.density * size) if pool and chunk else None for _ in parts]
    tasks = [
        partial(_run_part, context, part, context.seed(), size, chunk, log)
        for part, log in zip(parts, logs, strict=True)
    ]
    passes, steps = zip(*context.crew.run(tasks), strict=True)
    context.steps += sum(steps)
    best = _merged([one.best for one in passes])
    if pool:
        pool.take_in(logs, best)
    return Pass(best, _merged([one.last for one in passes]))


def _run(
    context: Context, work: Workspace, size: int, chunk: Chunk | None, log: RouteStore | None
) -> Pass[Solution]:
    if chunk is None:
        context.call(descend, work)
        last = Solution(*work.current())
        return Pass(last, last)
    steps = math.ceil(chunk.density * chunk.ruin.pace * size)
    best = Solution(
        *context.call(anneal, work, steps, chunk.hot, chunk.cold, chunk.ruin, None, False, log)
    )
    return Pass(best, Solution(*context.call(work.current)))


def _run_part(
    context: Context,
    part: tuple[Ints, Ints, Ints],
    seed: int,
    size: int,
    chunk: Chunk | None,
    log: RouteStore | None,
) -> tuple[Pass[Solution], int]:
    members, tour, counts = part
    in_time = not context.crew.watch.rung
    instance = context.call(part_of, context.data.instance, members, counts, in_time)
    work = context.workspace(tour, seed, instance)
    if chunk and chunk.vehicle_limit is not None:
        work.limit_vehicles(work.vehicles)
    return _run(context, work, size, chunk, log), work.steps


def _merged(parts: Sequence[Solution]) -> Solution:
    tours, costs, missing, vehicles = zip(*parts, strict=True)
    return Solution(np.concatenate(tours), math.fsum(costs), sum(missing), sum(vehicles))
