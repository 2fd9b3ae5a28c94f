"""The number of vehicles, the size of a ruin, and limits that hold from the first plan on."""

import dataclasses

import numpy as np
import pytest
from strategies import assert_sound, town

import swarmroute as sr
from swarmroute._search.solution import Solution
from swarmroute._search.tuned import swarm
from swarmroute._search.tuned.ruins import SIZES, Ruin

CHAIN = sr.Parameters(swarm_size=1, pool=False)


def crowded_hour():
    """One van can do it all, late; no single stop's lateness pays for a second one."""
    coords = np.random.default_rng(0).uniform(0, 10, (61, 2))
    van = sr.VehicleType(99, fixed_cost=400)
    return sr.Problem(coords=coords, service=10, due=[5000] + [300] * 60, late_cost=0.3, fleet=van)


@pytest.mark.parametrize("parameters", [CHAIN, sr.Parameters()])
def test_priced_lateness_opens_a_route_that_no_single_stop_pays_for(parameters):
    problem = crowded_hour()
    solver = sr.Solver(problem, max_iterations=40, parameters=parameters)
    assert solver.progress.vehicles == 1
    result = solver.run()
    assert_sound(problem, result)
    assert len(result.plan.routes) == 2
    assert "route opening" in {one.perturbation for one in result.history}


def test_a_route_is_removed_where_vehicles_are_free_but_far_away():
    coords = np.vstack([(-300, 0), np.random.default_rng(1).uniform(0, 10, (60, 2))])
    problem = sr.Problem(coords=coords, delivery=[0] + [1] * 60, fleet=sr.VehicleType(30))
    thirds = [list(range(start, 61, 3)) for start in (1, 2, 3)]
    solver = sr.Solver(problem, max_iterations=10, initial=thirds, parameters=CHAIN)
    removal = solver._loop.swarm.removal
    assert removal.worthwhile(solver._loop.gbest, 0.3)
    assert removal.attempt(solver._loop.gbest, 1.0).vehicles == 2


def test_the_scores_move_the_size_of_a_ruin_towards_the_one_that_improves():
    sizes = sr.Solver(town(30, ready=0, due=np.inf), max_iterations=1)._loop.swarm.sizes
    best, small, large = Solution(None, 100.0, 0, 1), *(Ruin(size, 6, 0) for size in SIZES)

    def share_of_large():
        return np.mean([sizes.sized(small) == large for _ in range(500)])

    before = share_of_large()
    for _ in range(20):
        sizes.score(large, best._replace(cost=99.0), best)
        sizes.score(small, best._replace(cost=200.0), best)
    assert before < 0.35 < 0.45 < share_of_large()


def test_with_no_time_at_all_the_first_plan_is_finished_in_haste():
    problem = town(1500)
    van = dataclasses.replace(problem.fleet[0], breaks=[sr.Break(10, 100, 200)], reload_depots=[0])
    problem = problem.replace(fleet=van)
    hasty = sr.solve(problem, time_limit=0).plan
    assert hasty.feasible
    assert hasty.cost != sr.Solver(problem, max_iterations=1).best.cost


def test_ctrl_c_before_the_search_has_begun_still_gives_a_plan(monkeypatch):
    pressed, size_search = [KeyboardInterrupt()], swarm.size_search

    def interrupted(*arguments):
        if pressed:
            raise pressed.pop()
        return size_search(*arguments)

    monkeypatch.setattr(swarm, "size_search", interrupted)
    with pytest.raises(sr.Interrupted) as stop:
        sr.solve(town(40))
    assert stop.value.result.plan.feasible


def test_a_default_run_has_a_time_limit_as_a_safety_net(monkeypatch):
    monkeypatch.setattr("swarmroute._search.tuned.sizing.LONGEST_DEFAULT", 0.0)
    result = sr.solve(town(200))
    assert (result.stopped_by, result.iterations, result.plan.feasible) == ("time_limit", 0, True)
