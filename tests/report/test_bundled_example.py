import math
from itertools import permutations

import pytest

import swarmroute as sr


def test_example_is_a_planners_problem():
    problem = sr.example()
    assert len(problem.customers) == 60
    assert problem.geographic and problem.clock
    assert list(problem.extra) == ["order", "instructions"]
    assert (problem.ready[0], problem.due[0]) == (7 * 60, 16 * 60)


def test_no_van_can_reach_two_hotels_on_time():
    """So hard windows need five vans, however well they are searched."""
    hard = sr.example().replace(late_cost=math.inf)
    hotels = [node for node in hard.customers if hard.ids[node].startswith("Hotel")]
    assert len(hotels) == 5
    for pair in permutations(hotels, 2):
        assert [broken.kind for broken in sr.evaluate(hard, [pair]).violations] == ["window"]


@pytest.mark.parametrize("seed", [0, 1, 2])
def test_soft_windows_save_a_van(seed):
    problems = sr.example(), sr.example().replace(late_cost=math.inf)
    soft, hard = (sr.solve(problem, max_iterations=10, seed=seed).plan for problem in problems)
    assert soft.feasible and hard.feasible
    assert (len(soft.routes), len(hard.routes)) == (4, 5)
    assert soft.cost < hard.cost
