"""The stepwise solver, the user's own neighbourhoods, threads and parameters."""

import math
import pickle
import subprocess
import sys

import pytest
from strategies import assert_sound, close, stops_of, town

import swarmroute as sr

each_algorithm = pytest.mark.parametrize("algorithm", ["tuned", "paper", "pso"])


@each_algorithm
def test_steps_add_up_to_one_run(algorithm):
    problem, options = town(15), {"algorithm": algorithm, "max_iterations": 20, "seed": 4}
    solver = sr.Solver(problem, **options)
    assert solver.best.feasible
    assert solver.step(12)
    assert (solver.progress.iteration, solver.done) == (12, False)
    assert solver.result().stopped_by == "running"
    assert solver.best.cost == close(solver.progress.best_cost)
    assert not solver.step(1000)
    assert solver.result() == sr.solve(problem, **options)


@each_algorithm
@pytest.mark.parametrize("pause", [0, 13])
def test_a_pickled_solver_resumes_to_the_same_result(algorithm, pause):
    problem, options = town(15), {"algorithm": algorithm, "max_iterations": 24, "seed": 2}
    solver = sr.Solver(problem, **options)
    solver.step(pause)
    assert pickle.loads(pickle.dumps(solver)).run() == sr.solve(problem, **options)


@each_algorithm
def test_an_offered_plan_counts_only_if_it_is_better(algorithm):
    problem = town(30)
    good = sr.solve(problem, max_iterations=15).plan
    solver = sr.Solver(problem, algorithm=algorithm, max_iterations=5)
    assert solver.offer(good)
    assert not solver.offer([[node] for node in problem.customers])
    assert solver.progress.best_cost == close(solver.best.cost)
    assert solver.run().plan.cost <= good.cost + 1e-6
    with pytest.raises(sr.InputError, match="99"):
        solver.offer([[99]])


@pytest.mark.parametrize("algorithm", ["tuned", "paper"])
def test_a_user_s_neighbourhood_joins_the_roulette(algorithm):
    problem, seen = town(8), []

    def reverse_one(plan, rng):
        seen.append(plan)
        routes = stops_of(plan)
        routes[rng.integers(len(routes))].reverse()
        return routes if len(seen) % 2 else None

    parameters = sr.Parameters(neighbourhoods=[reverse_one], noimp_max=0)
    result = sr.solve(problem, algorithm=algorithm, max_iterations=120, parameters=parameters)
    assert sum(one.perturbation == "reverse_one" for one in result.history) == len(seen) > 0
    assert all(plan.feasible for plan in seen)
    assert_sound(problem, result)


def test_what_a_user_s_neighbourhood_finds_is_kept():
    problem = town(40)
    good = sr.solve(problem, max_iterations=10).plan
    settings = sr.Parameters(neighbourhoods=[lambda plan, rng: good], noimp_max=0, swarm_size=2)
    result = sr.solve(problem, algorithm="paper", max_iterations=100, parameters=settings)
    assert result.plan.cost <= good.cost + 1e-6


@pytest.mark.parametrize(
    ("algorithm", "customers", "iterations"),
    [("tuned", 20, 25), ("tuned", 200, 6), ("tuned", 600, 3), ("paper", 30, 20), ("pso", 30, 20)],
)
def test_the_plan_is_the_same_for_any_number_of_threads(algorithm, customers, iterations):
    problem, options = town(customers), {"algorithm": algorithm, "max_iterations": iterations}
    one, three = (sr.solve(problem, threads=n, **options) for n in (1, 3))
    assert stops_of(one.plan) == stops_of(three.plan)


@each_algorithm
def test_a_callback_sees_each_iteration_and_can_stop_the_run(algorithm):
    seen = []

    def callback(progress):
        seen.append(progress.iteration)
        return progress.iteration == 4

    result = sr.solve(town(20), algorithm=algorithm, max_iterations=50, callback=callback)
    assert seen == [1, 2, 3, 4]
    assert (result.iterations, result.stopped_by) == (4, "callback")


@each_algorithm
@pytest.mark.parametrize("limit", ["max_iterations", "time_limit"])
def test_a_limit_of_zero_gives_the_first_plan(algorithm, limit):
    problem = town(20)
    result = sr.solve(problem, algorithm=algorithm, **{limit: 0})
    assert (result.iterations, result.stopped_by, result.plan.feasible) == (0, limit, True)
    assert_sound(problem, result)


@pytest.mark.parametrize(
    "part", ["pool", "pull", "descent", "strings", "route_removal", "adaptive"]
)
def test_tuned_runs_with_any_one_switch_thrown(part):
    problem = town(10)
    parameters = sr.Parameters(**{part: not getattr(sr.Parameters(), part)})
    assert_sound(problem, sr.solve(problem, max_iterations=20, parameters=parameters))


@pytest.mark.parametrize(
    ("field", "value"),
    [
        ("swarm_size", 0),
        ("swarm_size", 2.5),
        ("swarm_size", 10**9),
        ("c1", math.nan),
        ("c2", "high"),
        ("w_max", 0.1),
        ("rho", 1.5),
        ("delta", -1),
        ("epoch", 0),
        ("scores", (1, 2)),
        ("partner", "any"),
        ("hot", 0),
        ("strings", "False"),
        ("pool", None),
        ("neighbourhoods", [3]),
    ],
)
def test_a_bad_parameter_is_refused_by_name(field, value):
    with pytest.raises(sr.InputError, match=field):
        sr.Parameters(**{field: value})


@pytest.mark.parametrize(
    ("field", "value"),
    [
        ("time_limit", -1),
        ("time_limit", math.nan),
        ("max_iterations", 1.5),
        ("seed", -1),
        ("algorithm", "genetic"),
        ("threads", 0),
        ("balance", "load"),
        ("move_cost", -1),
        ("callback", 3),
        ("parameters", {"c1": 1}),
    ],
)
def test_a_bad_argument_is_refused_by_name(field, value):
    with pytest.raises(sr.InputError, match=field):
        sr.solve(town(3), **{field: value})


def test_solving_prints_nothing_and_imports_nothing_heavy():
    script = """
import sys, swarmroute as sr
problem = sr.Problem(coords=[(i, i * i % 7) for i in range(9)], delivery=1, fleet=sr.VehicleType(3))
for algorithm in ("tuned", "paper", "pso"):
    sr.solve(problem, algorithm=algorithm, max_iterations=20, threads=2)
heavy = {"rich", "matplotlib", "openpyxl", "charset_normalizer", "pandas", "scipy"}
assert not heavy & set(sys.modules), heavy & set(sys.modules)
"""
    done = subprocess.run([sys.executable, "-c", script], capture_output=True, text=True)
    assert (done.returncode, done.stdout, done.stderr) == (0, "", "")
