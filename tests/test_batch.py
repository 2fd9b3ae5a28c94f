"""`solve_many`, on each kind of executor."""

import multiprocessing
from concurrent.futures import Executor, Future, ProcessPoolExecutor, ThreadPoolExecutor

import numpy as np
import pytest

import swarmroute as sr


def scattered(size):
    points = np.random.default_rng(size).uniform(0, 100, (size, 2))
    return sr.Problem(coords=points, delivery=1, fleet=sr.VehicleType(capacity=8))


@pytest.fixture(scope="module", params=["none", "threads", "processes", "dask"])
def executor(request):
    if request.param == "none":
        yield None
    elif request.param == "threads":
        with ThreadPoolExecutor(2) as pool:
            yield pool
    elif request.param == "processes":
        with ProcessPoolExecutor(2, mp_context=multiprocessing.get_context("spawn")) as pool:
            yield pool
    else:
        distributed = pytest.importorskip("distributed")
        cluster = distributed.LocalCluster(
            n_workers=2,
            threads_per_worker=1,
            host="127.0.0.1",
            dashboard_address=None,
            # The scheduler serves a health page all the same: keep it off the usual port.
            scheduler_kwargs={"dashboard": False, "dashboard_address": "127.0.0.1:0"},
        )
        with cluster, distributed.Client(cluster) as client:
            yield client.get_executor()


def test_problems_and_seeds_come_back_in_order_as_if_solved_alone(executor):
    problems = [scattered(40), scattered(12)]
    results = sr.solve_many(iter(problems), seeds=iter([5, 3]), executor=executor, max_iterations=3)
    assert results == [
        sr.solve(problem, seed=seed, max_iterations=3) for problem in problems for seed in (5, 3)
    ]


def test_a_run_that_fails_does_not_lose_the_others(executor):
    problems = [scattered(12), scattered(4), scattered(9)]
    first, failed, last = sr.solve_many(
        problems, executor=executor, initial=[[8, 1]], max_iterations=2
    )
    assert isinstance(failed, sr.InputError) and "8" in str(failed)
    assert [first.plan.problem, last.plan.problem] == [problems[0], problems[2]]
    assert first.plan.feasible and last.plan.feasible


def test_a_run_with_no_seed_is_a_run_of_its_own(executor):
    results = sr.solve_many([scattered(6)] * 3, seed=None, executor=executor, max_iterations=1)
    assert len({result.seed for result in results}) == 3


def test_every_run_gets_an_initial_plan_that_can_be_read_only_once():
    routes = (iter([node]) for node in (3, 1, 2))
    results = sr.solve_many(scattered(4), seeds=[1, 2], initial=routes, max_iterations=0)
    assert [len(result.plan.routes) for result in results] == [3, 3]


def test_a_number_is_no_executor():
    with pytest.raises(sr.InputError, match="ProcessPoolExecutor"):
        sr.solve_many(scattered(4), executor=4)


def test_one_problem_and_no_problems():
    (result,) = sr.solve_many(scattered(5), seed=9, max_iterations=1)
    assert result.seed == 9
    assert sr.solve_many([]) == []


def test_mistakes_in_the_call_are_raised_at_once():
    with pytest.raises(TypeError, match="time_limt"):
        sr.solve_many(scattered(5), time_limt=1)
    with pytest.raises(sr.InputError, match="not both"):
        sr.solve_many(scattered(5), seed=1, seeds=[2])
    with pytest.raises(sr.InputError, match="seeds must be a list"):
        sr.solve_many(scattered(5), seeds=3)
    with pytest.raises(sr.InputError, match="problems must be a list"):
        sr.solve_many("orders.csv")


def test_an_executor_that_breaks_keeps_what_it_had_accepted():
    class ClosesAfterOne(ThreadPoolExecutor):
        def submit(self, run):
            future = super().submit(run)
            self.shutdown()
            return future

    done, refused = sr.solve_many(
        scattered(5), seeds=[1, 2], executor=ClosesAfterOne(), max_iterations=1
    )
    assert done.plan.feasible and isinstance(refused, RuntimeError)


def test_ctrl_c_cancels_the_runs_that_have_not_started():
    futures = []

    class Pressed(Future):
        def result(self):
            raise KeyboardInterrupt

    class Idle(Executor):
        def submit(self, run):
            futures.append(Pressed())
            return futures[-1]

    with pytest.raises(KeyboardInterrupt):
        sr.solve_many(scattered(5), seeds=range(3), executor=Idle())
    assert [future.cancelled() for future in futures] == [True] * 3
