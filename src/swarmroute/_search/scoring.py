"""The 30/10/6 scoring, and the roulette that it weights."""

from __future__ import annotations

import bisect
import itertools
from collections.abc import Sequence
from enum import IntEnum

import numpy as np

from .parameters import Parameters
from .solution import Candidate, better

# A neighbourhood that has long scored nothing is still tried now and then.
_LEAST_SHARE = 0.02


class Outcome(IntEnum):
    NEW_BEST = 0
    NEAR_BEST = 1
    FEASIBLE = 2
    INFEASIBLE = 3


def judge(found: Candidate | None, best: Candidate, delta: float) -> Outcome:
    """The outcome of an APM pass, against `Gbest`."""
    if found is None or found.missing > best.missing:
        return Outcome.INFEASIBLE
    if better(found, best):
        return Outcome.NEW_BEST
    if found.cost < (1 + delta) * best.cost:
        return Outcome.NEAR_BEST
    return Outcome.FEASIBLE if found.valid else Outcome.INFEASIBLE


class Roulette:
    """Picks neighbourhoods by weight. Each epoch moves a weight towards its mean score.

    A pass counts as `worth` uses, so that a run of few long passes has epochs too.
    """

    def __init__(self, size: int, parameters: Parameters, worth: int = 1) -> None:
        self.parameters, self.worth = parameters, worth
        # With short epochs, one that has not been tried yet must not fall behind for that.
        self.weights = [1.0 if worth == 1 else parameters.scores[1]] * size
        self.scores = [0.0] * size
        self.uses = [0] * size

    def spin(self, rng: np.random.Generator, shares: Sequence[float]) -> int | None:
        """`shares` scale the weights; 0 takes a neighbourhood out of this spin."""
        least = _LEAST_SHARE * max(self.weights, default=0.0) or 1.0
        chances = (max(w, least) * share for w, share in zip(self.weights, shares, strict=True))
        bounds = list(itertools.accumulate(chances))
        if not bounds or bounds[-1] == 0:
            return None
        return bisect.bisect_right(bounds, rng.random() * bounds[-1])

    def score(self, index: int, outcome: Outcome) -> None:
        self.scores[index] += self.worth * (*self.parameters.scores, 0.0)[outcome]
        self.uses[index] += self.worth
        if sum(self.uses) >= self.parameters.epoch:
            self._end_epoch()

    def _end_epoch(self) -> None:
        rho = self.parameters.rho if self.parameters.adaptive else 0.0
        for index, uses in enumerate(self.uses):
            if uses:
                mean = self.scores[index] / uses
                self.weights[index] = (1 - rho) * self.weights[index] + rho * mean
            self.scores[index], self.uses[index] = 0.0, 0
