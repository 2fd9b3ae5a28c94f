"""The loop's bookkeeping, on a swarm that does as it is told: two bests, `noimp` and the scores."""

from types import SimpleNamespace
from typing import NamedTuple

import numpy as np
import pytest

import swarmroute as sr
from swarmroute._search.loop import Loop, Pass
from swarmroute._search.scoring import Outcome, Roulette
from swarmroute._search.trigger import Trigger


class Found(NamedTuple):
    cost: float
    valid: bool = True
    missing: int = 0


class Scripted:
    """It starts at a cost of 100, and notes the plans that the loop hands it."""

    neighbourhoods = ("only",)
    worth = 1

    def __init__(self, leader, result):
        self.leader, self.result, self.handed = leader, result, {}
        self.trigger = Trigger(0, 0) if result else None

    def start(self):
        return Found(100)

    def step(self, gbest, progress):
        self.handed["step"] = gbest
        return self.leader

    def shares(self, gbest, progress):
        return [1]

    def perturb(self, index, gbest, progress):
        self.handed["perturb"] = gbest
        return self.result

    def replace_worst(self, found):
        self.handed["worst"] = found


def iterated(leader=None, result=None, times=1, **parameters):
    context = SimpleNamespace(parameters=sr.Parameters(**parameters), rng=np.random.default_rng(0))
    loop = Loop(context, Scripted(leader, result))
    loop.noimp = 3
    for _ in range(times):
        loop.iterate(0)
    return loop


@pytest.mark.parametrize(("leader", "leads", "noimp"), [(90, 90, 0), (100, 100, 4), (105, 100, 4)])
def test_only_a_better_particle_takes_the_lead_and_clears_noimp(leader, leads, noimp):
    loop = iterated(leader=Found(leader))
    assert (loop.gbest.cost, loop.best.cost, loop.noimp) == (leads, leads, noimp)


@pytest.mark.parametrize(("met", "best"), [(95, 95), (104, 100)])
def test_the_search_goes_on_from_where_a_pass_ended_and_keeps_the_best_that_it_met(met, best):
    loop = iterated(result=Pass(best=Found(met), last=Found(130)))
    assert (loop.best.cost, loop.gbest.cost) == (best, 130)


def test_the_swarm_and_the_next_pass_start_from_gbest_even_if_it_is_worse():
    loop = iterated(result=Pass(Found(104), Found(104)), times=2)
    assert loop.best.cost == 100
    assert loop.swarm.handed == {"step": Found(104), "perturb": Found(104)}


def test_the_worst_particle_gets_the_best_plan_of_a_poor_pass():
    loop = iterated(result=Pass(best=Found(120), last=Found(130)))
    assert (loop.swarm.handed["worst"].cost, loop.gbest.cost) == (120, 100)


@pytest.mark.parametrize(
    ("found", "parameters", "points"),
    [
        (Found(120), {"delta": 0.25}, 10),
        (Found(104), {"delta": 0.01}, 6),
        (Found(90), {"scores": (7, 5, 3)}, 7),
        (Found(104), {"scores": (7, 5, 3)}, 5),
        (Found(120), {"scores": (7, 5, 3)}, 3),
        (Found(90, valid=False), {}, 30),
        (Found(104, valid=False), {}, 10),
        (Found(90, missing=1), {}, 0),
    ],
)
def test_points_follow_the_parameters_and_the_penalised_cost(found, parameters, points):
    assert iterated(result=Pass(found, found), **parameters).roulette.scores == [points]


@pytest.mark.parametrize(
    ("parameters", "weight"), [({"rho": 0.5}, 15.5), ({"rho": 0.5, "adaptive": False}, 1)]
)
def test_weights_stay_as_they_are_unless_adaptive(parameters, weight):
    roulette = Roulette(2, sr.Parameters(epoch=1, **parameters))
    roulette.score(0, Outcome.NEW_BEST)
    assert roulette.weights == [weight, 1]


def test_a_neighbourhood_that_has_lost_all_weight_keeps_a_small_chance():
    roulette, rng = Roulette(2, sr.Parameters()), np.random.default_rng(0)
    roulette.weights = [30, 0]
    picks = [roulette.spin(rng, [1, 1]) for _ in range(5000)]
    assert np.mean(picks) == pytest.approx(0.02, abs=0.006)
