"""How much a step removes. The 30/10/6 scores choose that, pass by pass."""

from __future__ import annotations

from typing import NamedTuple

from ..context import Context
from ..scoring import Roulette, judge
from ..solution import Solution

SIZES = (6.0, 10.0)  # customers that a step takes out, on average; fewer where routes are short
LARGE = 400  # customers, above which the smaller size does ever less under windows
WORTH = 25  # a pass is thousands of steps, so two of them make an epoch


class Ruin(NamedTuple):
    """Customers removed on average, the longest string, and the share of steps that splice."""

    removed: float
    longest: int
    splices: float

    @property
    def pace(self) -> float:
        """Its steps in the time that one of the largest size takes."""
        return (1 + SIZES[-1]) / (1 + self.removed)


class RuinSizes:
    """A roulette of its own, beside the one that chooses the neighbourhood."""

    def __init__(self, context: Context) -> None:
        self.context = context
        self.roulette = Roulette(len(SIZES), context.parameters, WORTH)
        # Windows and shipments tie stops together, so that more of them have to move at once.
        tied = context.data.windowed or context.data.paired
        self.shares = (0.25 * LARGE / max(context.size, LARGE), 1.0) if tied else (1.0, 0.3)

    def sized(self, ruin: Ruin) -> Ruin:
        return ruin._replace(removed=SIZES[self.roulette.spin(self.context.rng, self.shares) or 0])

    def score(self, ruin: Ruin, found: Solution | None, best: Solution) -> None:
        outcome = judge(found, best, self.context.parameters.delta)
        self.roulette.score(SIZES.index(ruin.removed), outcome)
