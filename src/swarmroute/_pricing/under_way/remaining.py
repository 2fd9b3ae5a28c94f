"""What is left of a day, as a search sees it."""

from __future__ import annotations

import math
from functools import cached_property

import numpy as np

from ..._kernels.rules.prices import solo_costs
from ..._model.checks import Floats
from ..arrays import ModelData
from ..jobs import worths
from ..reasons import Reasons
from ..situation import NEW_DAY
from .day import Day
from .promises import is_resumed, promised, settled, urgent_optional, worth
from .stops import beyond, hard_limit

_LOCK = 1e3  # an endless move cost, in multiples of serving every customer alone


def remaining(day: Day) -> Reasons:
    """The reasons of the search, with its arrays as their `data`."""
    problem, any_day = day.problem, day.any_day
    done, old = settled(day), promised(day)
    free = [node for node in problem.customers if node not in done]
    solo = np.zeros(problem.size)
    solo[any_day.data.customers] = any_day.solo_costs
    optional = urgent_optional(day, free, solo)
    required = [node for node in free if problem.skip_cost[node] == math.inf]
    ranked, weights = {*required, *optional}, {}
    if optional or (old & ranked and ranked - old and not is_resumed(day)):
        usual = worths(problem, NEW_DAY)[required].tolist()
        weights = worth(problem, dict(zip(required, usual, strict=True)), optional & set(free), old)
    if not (weights or day.own or day.now is not None):
        return any_day
    costs = np.append(solo, problem.skip_cost)
    lock = _LOCK * (1 + math.fsum(costs[np.isfinite(costs)]))
    situation = day.situation(
        (past for past in day.own if not past.closed),
        move_cost=min(day.move_cost, lock),
        settled=list(done),
        withdrawn=[past.vehicle_type for past in day.own if past.closed and not past.retired],
        worth=weights,
    )
    problem = day.driven_problem
    if optional:
        urgent = np.isin(np.arange(problem.size), list(optional))
        problem = problem.replace(skip_cost=np.where(urgent, math.inf, problem.skip_cost))
    return _Remaining(ModelData(problem, situation), day, solo)


class _Remaining(Reasons):
    """Its costs are those of any day, since the search takes its scale from them."""

    def __init__(self, data: ModelData, day: Day, solo: Floats) -> None:
        super().__init__(data)
        self._day, self._solo = day, solo

    @cached_property
    def solo_costs(self) -> Floats:
        return self._solo[self.data.customers]

    @cached_property
    def impossible(self) -> dict[int, str]:
        """A later start can make a route valid that is not so in the morning."""
        data, day, known = self.data, self._day, self._day.any_day.impossible
        doubtful = data.customers[np.isin(data.customers, list(known))]
        if day.now is not None and len(doubtful):
            doubtful = doubtful[np.isinf(solo_costs(data.instance, doubtful))]
        found = {node: known[node] for node in doubtful.tolist() if node not in day.carriers}
        for node in data.customers.tolist():
            if day.now is not None and beyond(day.now, hard_limit(self.problem, node, -1)):
                found[node] = "its window has closed"
        partners = data.clients["partner"]
        return {int(partners[node]): found[node] for node in found if partners[node] >= 0} | found
