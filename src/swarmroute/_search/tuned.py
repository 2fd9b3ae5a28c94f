"""`tuned`: the same loop, with particles that are plans and an APM that anneals."""

from __future__ import annotations

import math
import os
from collections.abc import Sequence
from dataclasses import dataclass
from functools import partial

import numpy as np

from .._kernels.anneal import anneal
from .._kernels.descent import descend
from .._kernels.pull import adopt, difference
from .._kernels.repair import remove_route, repair
from .annealing import Chunk, Ruin, arc_cost, run_chunk, run_in_groups
from .context import Context
from .loop import Pass
from .solution import Solution, better, rank
from .trigger import Trigger
from .velocity import inertia, next_velocity

X = dict(P=0, group=250, chunk=10, removed=10, longest=10, splice=0.2, flight=30, fhot=1.5, fend=0.7, fcold=0.1,
         first=0.2, div=0.1, rate=200e3, rem=0.3, desc=0.02, frompbest=1, gb=0.3, ppw=2000, shape=1.0)
STEPS_PER_SECOND = 200e3


@dataclass
class Particle:
    position: Solution
    pbest: Solution
    velocity: float = 0.0
    flights: int = 0


class TunedSwarm:
    def __init__(self, context: Context, initial: Solution | None) -> None:
        self.context, self.parameters, self.initial = context, context.parameters, initial
        self.unit = arc_cost(context)
        n = context.size
        budget = context.budget
        budget.default_to(200)
        self.work = budget.time_limit * STEPS_PER_SECOND * context.threads
        self.size = int(X["P"]) or 1
        self.groups = max(round(n / X["group"]), context.threads if self.size == 1 else 1, 1)
        self.trigger: Trigger | None = Trigger(0, 0) if self.size == 1 else Trigger(0, 0)
        self.neighbourhoods: Sequence[str] = ["strings", "descent", "route removal"]
        self.ruin = Ruin(X["removed"], int(X["longest"]), X["splice"])
        self.squeeze = None
        self.turn = 0
        self.removal_steps = 0

    def start(self) -> Solution:
        context = self.context
        first = self.initial or context.repaired(np.empty(0, np.intc), context.seed())
        self.particles = []
        return first

    def step(self, gbest: Solution, progress: float) -> Solution | None:
        return None

    def temperature(self, progress):
        p = self.parameters
        return self.unit * p.hot * (p.cold / p.hot) ** (progress ** X["shape"])

    def shares(self, gbest, progress):
        return [1, X["desc"], 0]

    def perturb(self, index, gbest, progress):
        t = self.temperature(progress)
        chunk = Chunk(X["chunk"] if index == 0 else 0, t, t, self.ruin)
        return run_in_groups(self.context, gbest, self.groups, chunk, self.context.size)

    def replace_worst(self, found): pass
    def take_in(self, solution): return solution
    def solution(self, found): return found
    def answer(self, best): return best
    def settled(self, best, noimp): return False
