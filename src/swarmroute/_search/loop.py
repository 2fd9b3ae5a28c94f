"""The loop of all three algorithms: step, update the bests, and perturb when the swarm stalls."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Generic, NamedTuple, Protocol, TypeVar

from .context import Context
from .scoring import Outcome, Roulette, judge
from .solution import Candidate, Solution, better
from .trigger import Trigger

C = TypeVar("C", bound=Candidate)
OWN_SHARE = 0.25  # of the roulette, for each of the caller's neighbourhoods


class Pass(NamedTuple, Generic[C]):
    """The best plan that an APM pass met, and the plan at which it ended."""

    best: C
    last: C


class Swarm(Protocol[C]):
    """What an algorithm supplies."""

    trigger: Trigger | None
    neighbourhoods: Sequence[str]
    worth: int  # the uses that one pass counts as in the roulette

    def start(self) -> C:
        """Place the particles. Returns the best of them."""

    def step(self, gbest: C, progress: float) -> C | None:
        """Move the particles and update each `pbest`. Returns the best new position."""

    def shares(self, gbest: C, progress: float) -> Sequence[float]:
        """How much each neighbourhood's weight counts just now."""

    def perturb(self, index: int, gbest: C, progress: float) -> Pass[C] | None:
        """One APM pass with a neighbourhood. None if it ended with no plan."""

    def replace_worst(self, found: C) -> None: ...

    def take_in(self, solution: Solution) -> C | None:
        """A valid plan from outside, as a particle would hold it."""

    def solution(self, found: C) -> Solution:
        """The valid plan at or near a position."""

    def answer(self, best: C) -> Solution:
        """The valid plan that the user gets, given `Gbest`."""

    def settled(self, best: C, noimp: int) -> bool:
        """Whether to stop before the caller's limit."""


class Loop(Generic[C]):
    """`gbest` leads the swarm and may get worse. `best` is the paper's `Gbest`, and never does."""

    def __init__(self, context: Context, swarm: Swarm[C]) -> None:
        self.context, self.swarm = context, swarm
        self.gbest = self.best = swarm.start()
        self.noimp = 0
        self.own = context.parameters.neighbourhoods
        self.names = [*swarm.neighbourhoods, *(getattr(f, "__name__", "own") for f in self.own)]
        self.roulette = Roulette(len(self.names), context.parameters, swarm.worth)

    def iterate(self, progress: float) -> str | None:
        """One iteration. Returns the name of the APM's neighbourhood, if it ran."""
        leader = self.swarm.step(self.gbest, progress)
        if leader is not None and better(leader, self.gbest):
            self.gbest = leader
        if better(self.gbest, self.best):
            self.best, self.noimp = self.gbest, 0
        else:
            self.noimp += 1
        if self.swarm.trigger is None or not self.swarm.trigger.fires(self.noimp, progress):
            return None

        shares = [*self.swarm.shares(self.gbest, progress), *(OWN_SHARE for _ in self.own)]
        index = self.roulette.spin(self.context.rng, shares)
        if index is None:
            return None
        self.roulette.score(index, self.receive(self._perturb(index, progress)))
        return self.names[index]

    def receive(self, result: Pass[C] | None) -> Outcome:
        """Let the result of a pass take the place that it has earned."""
        if result is None:
            return Outcome.INFEASIBLE
        outcome = judge(result.best, self.best, self.context.parameters.delta)
        if outcome == Outcome.NEW_BEST:
            self.best, self.gbest, self.noimp = result.best, result.last, 0
        elif outcome == Outcome.NEAR_BEST:
            self.gbest, self.noimp = result.last, self.noimp + 1
        elif outcome == Outcome.FEASIBLE:
            self.swarm.replace_worst(result.best)
        return outcome

    def offer(self, solution: Solution) -> None:
        """A plan from outside counts only if it is the new best: another would set a chain back."""
        if better(solution, self.swarm.answer(self.best)):
            self.receive(self._as_pass(solution))

    def _perturb(self, index: int, progress: float) -> Pass[C] | None:
        own = index - len(self.swarm.neighbourhoods)
        if own < 0:
            return self.swarm.perturb(index, self.gbest, progress)
        plan = self.context.plan(self.swarm.solution(self.gbest))
        routes = self.own[own](plan, self.context.rng)
        if routes is None:
            return None
        return self._as_pass(self.context.adopt(self.context.checked(routes)))

    def _as_pass(self, solution: Solution) -> Pass[C] | None:
        found = self.swarm.take_in(solution)
        return None if found is None else Pass(found, found)
