"""Calls to a solver that is at work: from its callback, and from another thread."""

from concurrent.futures import ThreadPoolExecutor

import pytest
from strategies import assert_sound, town

import swarmroute as sr

each_algorithm = pytest.mark.parametrize("algorithm", ["tuned", "paper"])


@each_algorithm
@pytest.mark.parametrize("customers", [15, 150])
def test_a_result_or_a_worse_offer_in_the_callback_changes_nothing(algorithm, customers):
    problem, options = town(customers), {"algorithm": algorithm, "max_iterations": 8}
    solver, answers = sr.Solver(problem, **options), []

    def callback(progress):
        answers.append(solver.offer([[node] for node in problem.customers]))
        assert solver.result().iterations == progress.iteration

    assert solver.run(callback).plan == sr.solve(problem, **options).plan
    assert answers == [False] * 8


@each_algorithm
def test_a_better_offer_in_the_callback_is_kept(algorithm):
    problem = town(120)
    good = sr.solve(problem, max_iterations=30).plan
    solver, answers = sr.Solver(problem, algorithm=algorithm, max_iterations=2), []
    result = solver.run(lambda _: answers.append(solver.offer(good)))
    assert answers == [True, False]
    assert result.plan.cost <= good.cost + 1e-6


def test_the_clock_runs_on_after_a_call_from_the_callback():
    solver = sr.Solver(town(60), time_limit=0.2)

    def callback(progress):
        solver.offer(solver.result().plan)
        return progress.iteration > 20_000

    assert solver.run(callback).stopped_by == "time_limit"


def test_a_callback_cannot_advance_its_solver():
    solver = sr.Solver(town(10), max_iterations=5)
    with pytest.raises(RuntimeError, match="cannot advance"):
        solver.run(lambda _: solver.step())


def test_another_thread_may_look_but_not_touch():
    problem = town(30)
    solver = sr.Solver(problem, max_iterations=3)

    def callback(_):
        assert other.submit(solver.result).result().plan.feasible
        for call in (solver.step, solver.run, lambda: solver.offer([[1]])):
            assert "another thread" in str(other.submit(call).exception())

    with ThreadPoolExecutor(1) as other:
        result = solver.run(callback)
    assert result.iterations == 3
    assert_sound(problem, result)
