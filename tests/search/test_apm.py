"""The adaptive perturbation mechanism: trigger, shake, descents, budget and scores."""

import itertools
import math
from collections import Counter

import numpy as np
import pytest
from oracle import Oracle
from strategies import close, town
from swarmroute._kernels.hooks.probes import Traced as Perturbation
from swarmroute._kernels.hooks.probes import draws_used

import swarmroute as sr
from swarmroute._kernels.moves.table import TABLE
from swarmroute._kernels.routes.workspace import Workspace
from swarmroute._kernels.watch import Watch
from swarmroute._search.loop import Pass
from swarmroute._search.paper import swarm as published
from swarmroute._search.paper.swarm import LARGE_SHAKES, SMALL_SHAKES, Point
from swarmroute._search.scoring import Outcome, Roulette
from swarmroute._search.trigger import Trigger


def loop_of(problem, **parameters):
    return sr.Solver(problem, algorithm="paper", parameters=sr.Parameters(**parameters))._loop


def apm_at(loop, position, seed=0, far=False):
    work = Workspace(loop.context.data.instance, seed, Watch(math.inf))
    apm = Perturbation(work, loop.swarm.codec, far)
    apm.load(np.array(position))
    return apm


@pytest.mark.parametrize(("progress", "threshold"), [(0, 20), (0.25, 16), (0.5, 12), (1, 4)])
def test_the_trigger_falls_linearly(progress, threshold):
    assert not Trigger(20, 4).fires(threshold, progress)
    assert Trigger(20, 4).fires(threshold + 1, progress)


def test_the_trigger_follows_the_progress_of_the_run():
    parameters = sr.Parameters(noimp_max=100, noimp_min=0)
    history = sr.solve(
        town(1), algorithm="paper", max_iterations=100, parameters=parameters
    ).history
    # Nothing improves, so iteration i has noimp = i against a threshold of 100 - (i - 1).
    assert [one.iteration for one in history if one.perturbation] == list(range(51, 101))


@pytest.mark.parametrize("geometry", ["coords", "distance"])
@pytest.mark.parametrize(("far", "share"), [(False, 0.75), (True, 0.25)])
def test_the_partner_comes_from_a_roulette_on_distance(geometry, far, share):
    x = np.array([50.0, 0, 10, 30])
    places = {"coords": np.column_stack([x, 0 * x]), "distance": abs(x - x[:, None])}
    problem = sr.Problem(**{geometry: places[geometry]}, fleet=sr.VehicleType(1))
    apm = apm_at(loop_of(problem, vehicles=3), [1.5, 2.5, 3.5], far=far)
    partners = Counter(apm.partner(0) for _ in range(4000))
    assert set(partners) == {1, 2}
    assert partners[1] / 4000 == pytest.approx(share, abs=0.03)


def test_large_shakes_take_over_from_50_customers():
    assert loop_of(town(49)).names == ["cross1", "cross2", "shift", "exchange"]
    assert loop_of(town(50)).names == list(LARGE_SHAKES)
    assert len(LARGE_SHAKES) == 7


@pytest.mark.parametrize(
    ("name", "movers"),
    [
        ("double replace(1,1)", 4),
        ("triple shift(1,0)", 3),
        ("triple swap(1,1)", 6),
        ("exchange(3,2)", 5),
        ("exchange(3,1)", 4),
        ("exchange(2,2)", 4),
    ],
)
def test_how_many_customers_a_large_shake_moves(name, movers):
    loop, start = loop_of(town(60), vehicles=6), np.linspace(1, 6.98, 60)
    counts = []
    for seed in range(20):
        apm = apm_at(loop, start, seed)
        apm.shake(LARGE_SHAKES[name], 1, False)
        counts.append((apm.result()[0].astype(int) != start.astype(int)).sum())
    assert max(counts) == movers


def test_a_double_cross_reaches_four_routes():
    loop, start = loop_of(town(60), vehicles=6), np.linspace(1, 6.98, 60)
    counts = []
    for seed in range(20):
        apm = apm_at(loop, start, seed)
        apm.shake(LARGE_SHAKES["double cross"], 1, False)
        vehicles = apm.result()[0].astype(int)
        counts.append(len(set(vehicles[vehicles != start.astype(int)])))
    assert max(counts) == 4


def test_a_shake_takes_the_best_of_its_draws():
    loop, fitness = loop_of(town(20), vehicles=4), []
    for draws in (0, 1, 10, 90):
        apm = apm_at(loop, np.linspace(1, 4.98, 20))
        apm.shake(SMALL_SHAKES["exchange"], draws, True)
        fitness.append(apm.result()[1])
    assert fitness == sorted(fitness, reverse=True)
    assert fitness[-1] < fitness[1]


def test_a_shake_keeps_a_better_start_only_if_told_to():
    problem = town(6)
    best = sr.solve(problem, max_iterations=50).plan
    position = Oracle(problem).encode([route.stops for route in best.routes])
    loop, fitness = loop_of(problem, vehicles=len(best.routes)), {}
    for only_better in (True, False):
        apm = apm_at(loop, position)
        apm.shake(SMALL_SHAKES["shift"], 1, only_better)
        fitness[only_better] = apm.result()[1]
    assert fitness[True] == close(best.cost)
    assert fitness[False] > best.cost + 1e-6


@pytest.mark.parametrize("between", [True, False])
def test_a_descent_goes_back_to_its_first_move_after_an_improvement(between):
    apm = apm_at(loop_of(town(40), vehicles=5), np.linspace(1, 5.98, 40))
    apm.trace, before = [], apm.result()[1]
    apm.descend(between, 20, 3)
    order = [index for index, kind, _ in TABLE.values() if kind == between]
    for (move, improved), (following, _) in itertools.pairwise(apm.trace):
        assert following == (order[0] if improved else order[order.index(move) + 1])
    assert any(improved and move != order[0] for move, improved in apm.trace)
    assert apm.trace[-len(order) :] == [(move, False) for move in order]
    assert apm.result()[1] < before


@pytest.mark.parametrize(
    ("parameters", "only_better", "epsilon"),
    [({}, False, 3), ({"descend_from": "better", "epsilon": 5}, True, 5)],
)
def test_a_pass_shakes_then_descends_between_and_within_with_budgets_by_swarm_size(
    monkeypatch, parameters, only_better, epsilon
):
    calls = []

    class Watched(Perturbation):
        def shake(self, *arguments):
            calls.append(arguments)

        descend = shake

    monkeypatch.setattr(published, "Perturbation", Watched)
    loop = loop_of(town(10), swarm_size=7, **parameters)
    loop.swarm.perturb(2, loop.gbest, 0)
    shake = (SMALL_SHAKES["shift"], 21, only_better)
    assert calls == [shake, (True, 14, epsilon), (False, 7, epsilon)]


@pytest.mark.parametrize(("parameters", "share"), [({}, 0.75), ({"partner": "far"}, 0.25)])
def test_a_pass_draws_partners_as_the_parameter_says(monkeypatch, parameters, share):
    partners = Counter()

    class Watched(Perturbation):
        def shake(self, *arguments):
            partners.update(self.partner(0) for _ in range(4000))

    monkeypatch.setattr(published, "Perturbation", Watched)
    problem = sr.Problem(coords=[(50, 0), (0, 0), (10, 0), (30, 0)], fleet=sr.VehicleType(1))
    loop = loop_of(problem, vehicles=3, **parameters)
    loop.swarm.perturb(0, Point(np.array([1.5, 2.5, 3.5]), 0, True), 0)
    assert partners[1] / 4000 == pytest.approx(share, abs=0.03)


def test_the_plan_that_a_pass_finds_is_the_answer_at_once():
    solver = sr.Solver(town(20), algorithm="paper", parameters=sr.Parameters(noimp_max=0))
    first = solver.best.cost
    while not solver.progress.perturbation:
        solver.step()
    assert solver.best.cost == close(solver._loop.best.cost)
    assert solver.best.cost < first - 1


@pytest.mark.parametrize(("change", "remembered"), [(-1, True), (1, False)])
def test_a_replaced_particle_remembers_its_new_place_if_that_is_better(change, remembered):
    swarm = loop_of(town(10)).swarm
    worst = swarm.fitness.argmax()
    found = Point(np.full(10, 1.234), swarm.pbest_fitness[worst] + change, True)
    swarm.replace_worst(found)
    assert swarm.fitness[worst] == found.cost
    assert (swarm.pbest[worst] == 1.234).all() == remembered
    assert (swarm.pbest_fitness[worst] == found.cost) == remembered


BETTER, BETTER_BROKEN, WORSE, WORSE_BROKEN = (1, 1), (1, 0), (0, 1), (0, 0)


@pytest.mark.parametrize(
    ("first", "then", "used"),
    [
        ([], WORSE, 9),
        ([BETTER] * 2, WORSE, 2 + 11),
        ([BETTER_BROKEN] * 2, WORSE, 2 + 9),
        ([WORSE_BROKEN] * 2, WORSE, 9),
        ([], WORSE_BROKEN, 6),
        ([WORSE_BROKEN] * 2 + [BETTER] + [WORSE_BROKEN] * 2, WORSE, 1 + 10),
    ],
)
def test_the_budget_grows_with_success_and_shrinks_with_a_streak_of_broken_draws(first, then, used):
    assert draws_used(10, 3, first + [then] * 50) == used


@pytest.mark.parametrize(
    ("ratio", "valid", "points", "places", "noimp"),
    [
        (0.99, True, 30, {"best", "gbest"}, 0),
        (1.09, True, 10, {"gbest"}, 6),
        (1.11, True, 6, {"worst"}, 5),
        (1.11, False, 0, set(), 5),
    ],
)
def test_the_result_of_a_pass_earns_its_points_and_its_place(ratio, valid, points, places, noimp):
    loop = loop_of(town(10), noimp_max=0)
    found = Point(np.full(10, 1.234), ratio * loop.best.cost, valid)
    worst, loop.noimp = loop.swarm.fitness.argmax(), 4
    loop.swarm.step = lambda gbest, progress: None
    loop.swarm.perturb = lambda index, gbest, progress: Pass(found, found)
    index = loop.names.index(loop.iterate(0))
    held = {"best": loop.best.position, "gbest": loop.gbest.position, "worst": loop.swarm.x[worst]}
    assert {place for place, position in held.items() if (position == 1.234).all()} == places
    assert (loop.roulette.scores[index], loop.roulette.uses[index]) == (points, 1)
    assert loop.noimp == noimp


def test_weights_change_every_50_passes():
    roulette = Roulette(3, sr.Parameters())
    passes = [(0, Outcome.NEW_BEST)] * 10 + [(0, Outcome.NEAR_BEST)] * 10
    for index, outcome in passes + [(1, Outcome.FEASIBLE)] * 29:
        roulette.score(index, outcome)
    assert roulette.weights == [1, 1, 1]
    roulette.score(1, Outcome.INFEASIBLE)
    assert roulette.weights == close([0.7 + 0.3 * 20, 0.7 + 0.3 * 6 * 29 / 30, 1])
    assert roulette.scores == roulette.uses == [0, 0, 0]


def test_the_roulette_picks_by_weight():
    roulette, rng = Roulette(3, sr.Parameters()), np.random.default_rng(0)
    roulette.weights = [1, 3, 6]
    picks = np.bincount([roulette.spin(rng, [1, 1, 1]) for _ in range(4000)])
    assert picks / 4000 == pytest.approx([0.1, 0.3, 0.6], abs=0.03)
