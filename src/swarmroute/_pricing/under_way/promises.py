"""What a search may change of a day, and which orders it must keep before others."""

from __future__ import annotations

import math
from collections import Counter
from collections.abc import Collection

import numpy as np

from ..._model.checks import Floats
from ..._model.problem import Problem
from .day import Day

_MOST_WORTH = 2**62  # of all customers together


def settled(day: Day) -> set[int]:
    """The customers that no search can place: fixed, on a closed route, or without their goods."""
    problem = day.problem
    closed = (node for past in day.own if past.closed for node in past.planned)
    ready = {
        node
        for past in day.own
        if past.position and not past.closed
        for node in past.position.aboard
    }
    nodes = {*day.fixed, *closed, *(day.holders.keys() - ready)} - set(problem.depots)
    for one in problem.shipments:
        if one.delivery in nodes or (one.pickup in nodes and one.delivery not in ready):
            nodes |= {one.pickup, one.delivery}
    return nodes


def promised(day: Day) -> set[int]:
    planned = (node for past in day.pasts for node in (*past.planned, *past.stops, *past.aboard))
    return {*planned, *(node for path in day.gone.values() for node in path)} - set(
        day.problem.depots
    )


def is_resumed(day: Day) -> bool:
    """Whether the older plan is only an earlier result for this problem, which promised nothing."""
    before = day.before
    searched = not any(why.startswith("on no route") for why in before.unserved.values())
    return searched and before.problem is day.wishes.problem and not is_replanned(day)


def is_replanned(day: Day) -> bool:
    return bool(day.now is not None or day.move_cost or day.wishes.locked)


def urgent_optional(day: Day, free: Collection[int], solo_costs: Floats) -> set[int]:
    """The optional customers to rank like required ones, so that promises hold for them too.

    They are those worth a route of their own, which are only left out for lack of room: the old,
    and the new that are dearer to skip than an old one. So are shipments that were picked up.
    """
    problem, old = day.problem, promised(day)
    skip = problem.skip_cost
    picked = {one.delivery for one in problem.shipments if one.pickup in day.fixed}
    nodes = {node for node in picked & set(free) if skip[node] < math.inf}
    if is_replanned(day) and not old.issuperset(free):
        dear = {node for node in free if solo_costs[node] <= skip[node] < math.inf}
        least = min((skip[node] for node in dear & old), default=math.inf)
        nodes |= {node for node in dear if node in old or skip[node] > least}
    for one in problem.shipments:
        if one.pickup in nodes or one.delivery in nodes:
            nodes |= {one.pickup, one.delivery}
    return nodes


def worth(
    problem: Problem, weights: dict[int, int], optional: Collection[int], old: Collection[int]
) -> dict[int, int]:
    """Weights by which an old order outweighs all new ones of no higher priority together.

    `weights` are those of the required customers on any day, and the `optional` rank below them by
    their skip costs. With very many priorities, an old order only outweighs one new one.
    """
    skips = np.unique(problem.skip_cost[list(optional)])
    unit = max(skips.min(initial=math.inf) / 1e3, skips.max(initial=0.0) / 1e6, 1e-300)
    ranks = {skip: round(skip / unit) + rank for rank, skip in enumerate(skips.tolist(), 1)}
    base = {node: ranks[problem.skip_cost[node]] for node in optional}
    scale = sum(base.values()) + 1
    base |= {node: weight * scale for node, weight in weights.items()}
    news = Counter(weight for node, weight in base.items() if node not in old)
    olds = Counter(weight for node, weight in base.items() if node in old)
    raised: dict[tuple[int, bool], int] = {}
    all_new = above = 0
    for level in sorted({*news, *olds}):
        raised[level, False] = max(level, above + 1)
        all_new += raised[level, False] * news[level]
        raised[level, True] = max(raised[level, False], all_new + 1)
        above = raised[level, bool(olds[level])]
    result = {node: raised[weight, node in old] for node, weight in base.items()}
    if sum(result.values()) <= _MOST_WORTH:
        return result
    share = max(1, -(-4 * sum(base.values()) // _MOST_WORTH))
    return {node: 2 * -(-weight // share) + (node in old) for node, weight in base.items()}
