"""The tasks of `tuned`: the kernels put together, on the whole plan or on groups of its routes."""

from __future__ import annotations

import math
from collections.abc import Sequence
from functools import partial
from typing import NamedTuple

import numpy as np

from .._compile import Ints
from .._kernels.anneal import anneal
from .._kernels.descent import descend
from .._kernels.groups import split
from .._kernels.model import part_of
from .._kernels.workspace import Workspace
from .context import Context
from .loop import Pass
from .solution import Solution


class Ruin(NamedTuple):
    """Customers removed on average, the longest string, and the share of steps that splice."""

    removed: float = 10.0
    longest: int = 10
    splices: float = 0.0


class Chunk(NamedTuple):
    """A stretch of annealing. No `steps` means a descent instead."""

    steps_per_customer: float
    hot: float
    cold: float
    ruin: Ruin


def arc_cost(context: Context) -> float:
    """The unit of temperature: the mean cost of an arc to one of the five nearest customers."""
    data = context.data
    lengths = data.instance.near_distances(5)
    if not (lengths[np.isfinite(lengths)] > 0).any():
        lengths = data.instance.near_distances(64)
    lengths = lengths[np.isfinite(lengths)]
    length = float(lengths.mean()) if lengths.size else 0.0
    fleet = context.problem.fleet
    rate = np.mean([v.distance_cost + v.duration_cost / data.speed for v in fleet]).item()
    solo = context.reasons.solo_costs
    return length * rate or 0.02 * float(np.median(solo[np.isfinite(solo)].tolist() or [0.0]))


def run_chunk(context: Context, work: Workspace, size: int, chunk: Chunk) -> Pass[Solution]:
    steps = math.ceil(chunk.steps_per_customer * size)
    if steps == 0:
        context.call(descend, work)
        last = Solution(*work.current())
        return Pass(last, last)
    best = Solution(*context.call(anneal, work, steps, chunk.hot, chunk.cold, chunk.ruin))
    return Pass(best, Solution(*context.call(work.current)))


def run_in_groups(
    context: Context, start: Solution, groups: int, chunk: Chunk, spare: int
) -> Pass[Solution]:
    """Run a chunk on disjoint groups of routes, side by side. At most `spare` routes open in each."""
    if min(groups, start.vehicles // 2) < 2:
        work = context.workspace(start.tour, context.seed())
        work.limit_vehicles(start.vehicles + spare)
        result = run_chunk(context, work, context.size, chunk)
        context.steps += work.steps
        return result
    groups = min(groups, start.vehicles // 2)
    parts = context.call(split, context.data.instance, start.tour, groups, context.seed())
    # Groups differ in size, but get equal work, so that no thread waits for another.
    size = context.size // len(parts)
    tasks = [partial(_run_part, context, part, context.seed(), size, chunk, spare) for part in parts]
    passes, steps = zip(*context.crew.run(tasks), strict=True)
    context.steps += sum(steps)
    return Pass(_merged([one.best for one in passes]), _merged([one.last for one in passes]))


def _run_part(
    context: Context, part: tuple[Ints, Ints, Ints], seed: int, size: int, chunk: Chunk, spare: int
) -> tuple[Pass[Solution], int]:
    members, tour, counts = part
    instance = context.call(part_of, context.data.instance, members, counts)
    work = context.workspace(tour, seed, instance)
    work.limit_vehicles(work.vehicles + spare)
    return run_chunk(context, work, size, chunk), work.steps


def _merged(parts: Sequence[Solution]) -> Solution:
    tours, costs, missing, vehicles = zip(*parts, strict=True)
    return Solution(np.concatenate(tours), math.fsum(costs), sum(missing), sum(vehicles))
