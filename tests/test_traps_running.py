"""Time limits, interrupts, processes, threads and warm starts. Delays are measured in bench/."""

import json
import multiprocessing
import pickle
import random
import signal
import subprocess
import sys
import threading
from concurrent.futures import ProcessPoolExecutor, ThreadPoolExecutor

import numpy as np
import pytest
from strategies import assert_sound, stops_of, town

import swarmroute as sr

ALGORITHMS = ["tuned", "paper", "pso"]
each_algorithm = pytest.mark.parametrize("algorithm", ALGORITHMS)


@each_algorithm
def test_2000_customers_get_a_valid_plan_in_a_tenth_of_a_second(algorithm):
    problem = town(2000)
    result = sr.solve(problem, time_limit=0.1, algorithm=algorithm)
    assert (result.stopped_by, result.plan.feasible) == ("time_limit", True)
    assert_sound(problem, result)


def test_set_up_counts_toward_the_time_limit():
    solver = sr.Solver(town(2000), time_limit=1e-6)
    assert solver.done
    assert solver.run().iterations == 0


@pytest.mark.parametrize(("algorithm", "threads"), [("tuned", 1), ("tuned", 2), ("paper", 1)])
def test_ctrl_c_keeps_the_best_plan(algorithm, threads):
    problem, seen = town(600), []
    ctrl_c = threading.Timer(0.02, signal.raise_signal, [signal.SIGINT])

    def callback(progress):
        seen.append(progress.best_cost)
        if progress.iteration == 2:
            ctrl_c.start()

    # A shell starts its background jobs with the signal ignored.
    handler = signal.signal(signal.SIGINT, signal.default_int_handler)
    try:
        with pytest.raises(sr.Interrupted) as caught:
            sr.solve(
                problem, time_limit=60, algorithm=algorithm, threads=threads, callback=callback
            )
    finally:
        ctrl_c.cancel()
        signal.signal(signal.SIGINT, handler)
    result = caught.value.result
    assert (result.stopped_by, result.plan.feasible) == ("interrupt", True)
    assert result.plan.cost <= seen[-1] * (1 + 1e-9)
    assert_sound(problem, result)


@each_algorithm
def test_a_callback_s_exception_reaches_the_caller(algorithm):
    error, threads = LookupError("mine"), threading.active_count()

    def callback(progress):
        raise error

    with pytest.raises(LookupError) as caught:
        sr.solve(town(20), algorithm=algorithm, callback=callback, threads=2)
    assert caught.value is error
    assert threading.active_count() <= threads


@pytest.fixture(scope="module")
def other_process():
    with ProcessPoolExecutor(1, multiprocessing.get_context("spawn")) as pool:
        yield pool


@each_algorithm
def test_one_seed_gives_equal_results_through_a_spawn_pool(algorithm, other_process):
    problem, options = town(30), {"algorithm": algorithm, "max_iterations": 8, "seed": 7}
    theirs = other_process.submit(sr.solve, problem, **options).result()
    assert theirs == sr.solve(problem, **options)
    assert theirs.plan.problem == problem


@each_algorithm
def test_no_global_random_state_is_read_or_changed(algorithm):
    def run(global_seed, seed):
        random.seed(global_seed)
        np.random.seed(global_seed)
        before = pickle.dumps((random.getstate(), np.random.get_state()))
        plan = sr.solve(town(60), algorithm=algorithm, max_iterations=3, seed=seed).plan
        assert pickle.dumps((random.getstate(), np.random.get_state())) == before
        return stops_of(plan)

    assert run(1, seed=0) == run(2, seed=0) != run(1, seed=1)


@each_algorithm
def test_two_threads_solve_one_problem_at_once(algorithm):
    problem, meeting = town(40), threading.Barrier(2, timeout=60)

    def run(seed, callback=None):
        return sr.solve(
            problem, algorithm=algorithm, max_iterations=6, seed=seed, callback=callback
        )

    def meet(progress):
        meeting.wait()

    with ThreadPoolExecutor(2) as pool:
        assert list(pool.map(run, [1, 2], [meet, meet])) == [run(1), run(2)]


@pytest.fixture(scope="module")
def yesterday():
    return sr.solve(town(30), max_iterations=15).plan


@each_algorithm
@pytest.mark.parametrize("fault", ["missing", "overloaded"])
def test_yesterday_s_routes_are_repaired(algorithm, fault, yesterday):
    first, second, *rest = stops_of(yesterday)
    routes = (
        [first[1:], second, *rest] if fault == "missing" else [first + second + rest.pop(), *rest]
    )
    assert not sr.evaluate(yesterday.problem, routes).feasible
    result = sr.solve(yesterday.problem, algorithm=algorithm, initial=routes, max_iterations=0)
    assert result.plan.feasible
    assert_sound(yesterday.problem, result)


@each_algorithm
@pytest.mark.parametrize("iterations", [0, 6])
def test_from_a_feasible_start_the_result_is_never_worse(algorithm, iterations, yesterday):
    options = {"algorithm": algorithm, "initial": yesterday, "max_iterations": iterations}
    assert sr.solve(yesterday.problem, **options).plan.cost <= yesterday.cost + 1e-9


def test_ids_10_20_30_with_the_depot_listed_last(tmp_path):
    problem = sr.Problem(
        coords=[(1, 0), (2, 0), (3, 0), (0, 0)],
        ids=[10, 20, 30, 40],
        depots=[3],
        due=[1, 2, 3, 99],
        fleet=sr.VehicleType(1),
    )
    plan = sr.solve(problem, max_iterations=5).plan
    assert [visit.id for visit in plan.routes[0].visits] == [10, 20, 30]
    assert "customer 10" in sr.evaluate(problem, [[1, 0]]).violations[0].message
    for suffix in (".csv", ".json"):
        sr.write(plan, tmp_path / f"plan{suffix}")
        assert sr.read_plan(problem, tmp_path / f"plan{suffix}") == plan


@pytest.mark.parametrize(
    ("file", "rates"),
    [
        ("wang-chen/rdp101.vrpspdtw", {}),
        ("wang-chen/cdp101.vrpspdtw", {"early_cost": 0.5, "late_cost": 2, "vehicle_cost": 100}),
        ("jd/200_1.vrpsdptw", {"early_cost": 1, "late_cost": 5}),
        ("formats/SCA3-0.vrpspd", {}),
    ],
)
def test_an_independent_referee_agrees_with_what_solve_writes(data_dir, tmp_path, file, rates):
    referee, written = data_dir.parent / "referee.py", tmp_path / "plan.sol"
    if not referee.is_file():
        pytest.skip("there is no referee.py beside the data folder")
    result = sr.solve(sr.read(data_dir / file, **rates), max_iterations=8)
    sr.write(result, written)
    flags = [f"--{name.replace('_', '-')}={rate}" for name, rate in rates.items()]
    command = [sys.executable, referee, data_dir / file, written, *flags]
    verdict = json.loads(subprocess.run(command, capture_output=True, text=True).stdout)
    assert verdict["faults"] == []
    assert verdict["cost"] == pytest.approx(result.plan.cost, rel=1e-9)
