"""Specs, the order of runs, the results file and the tables."""

import itertools
import os
import threading
import time
from concurrent.futures import ThreadPoolExecutor
from dataclasses import replace
from pathlib import Path

import pytest

import swarmroute as sr
from bench import report, results, run, runner, worker
from bench.cases import select, suites
from bench.deadline import call_within
from bench.results import Run
from bench.specs import Spec


def test_a_spec_reads_back_as_written():
    spec = Spec.parse("swarmroute:0.5x2,pull=false").having("partner=far", "swarm_size=4")
    assert (spec.seconds, spec.threads) == (0.5, 2)
    assert spec.fields() == {"pull": False, "partner": "far", "swarm_size": 4}
    assert Spec.parse(str(spec)) == spec
    assert str(Spec.parse("pyvrp:10").having("pull=False")) == "pyvrp:10"


@pytest.mark.parametrize("text", ["swarmroute", "lkh:1", "pyvrp:1x2", "pso:0", "pso:1,pull"])
def test_a_bad_spec_is_refused(text):
    with pytest.raises(ValueError, match=text.partition(":")[0]):
        Spec.parse(text)


def test_solvers_take_turns_within_the_thread_budget():
    specs = [Spec.parse(text) for text in ("swarmroute:1x2", "swarmroute:1", "ortools:1")]
    jobs = runner.interleave(select(["jd"], ["200*"]), specs, [1, 2])
    assert [job.spec for job in jobs[:6]] == [*specs[1:], *specs[1:], specs[0], specs[0]]
    assert len(jobs) == 10  # OR-Tools has no seed

    busy, seen, lock = [], [], threading.Lock()

    def work(job):
        with lock:
            busy.append(job)
            seen.append(sum(job.spec.threads for job in busy))
        time.sleep(0.005)
        with lock:
            busy.remove(job)
        return job

    with ThreadPoolExecutor(8) as pool:
        assert set(runner.dispatch(pool, work, jobs, 2)) == set(jobs)
    assert max(seen) == 2


def test_a_line_cut_short_loses_nothing_else(tmp_path):
    first = Run("jd", "200_1", "pso:1", 1, cost=70000.0)
    results.append(tmp_path, first)
    with (tmp_path / "runs.jsonl").open("a") as file:
        file.write('{"suite": "j')
    results.append(tmp_path, replace(first, seed=2))
    assert results.load(tmp_path) == [first, replace(first, seed=2)]


def test_the_report_shows_gaps_failures_and_records(tmp_path):
    one, two = select(["jd"], ["200*"])
    for case, seed, ratio in ((one, 1, 1.01), (one, 2, 1.05), (two, 1, 0.99)):
        cost = case.best * ratio
        results.append(tmp_path, Run("jd", case.name, "pso:1", seed, 1.0, cost, 40, claimed=cost))
    results.append(tmp_path, Run("jd", two.name, "pso:1", 2, fault="3 unserved"))
    results.append(tmp_path, Run("jd", one.name, "paper:1", 1, 1.0, one.best, 40, claimed=5.0))
    report.main([str(tmp_path)])
    text = (tmp_path / "report.md").read_text()
    assert "| jd | 0.00% on 1 of 2 | 1.00% (no valid plan in 1 of 4) |" in text
    assert "| 80 (best known 82) |" in text
    assert "jd/200_2 pso:1 seed 2: 3 unserved" in text
    assert "jd/200_1 paper:1 seed 1: claims 5.0000" in text
    assert "| jd/200_2 pso:1 seed 1 |" in text


def test_a_generated_case_is_measured_against_the_folder_s_lowest_cost(tmp_path):
    for solver, cost in (("swarmroute:1", 1000.0), ("other:10", 1020.0), ("other:1", None)):
        results.append(tmp_path, Run("day-late", "day1", solver, 1, 1.0, cost, 6))
    text = report.overview(results.load(tmp_path))
    assert "| day-late | no valid plan | 2.00% | 0.00% |" in text


def test_fewer_vehicles_rank_before_less_distance():
    (case,) = select(["wang-chen"], ["cdp101"])
    known = case.distance(case.best, 11)
    plans = {"pso:1": (11, 1.1), "paper:1": (12, 0.9)}
    runs = [
        Run(case.suite, case.name, solver, 1, 1.0, 2000 * vehicles + share * known, vehicles)
        for solver, (vehicles, share) in plans.items()
    ]
    _, text = report.vehicles_first(runs)
    assert "| pso:1 | 1 | 0 | 10.00% | 1 |" in text
    assert "| paper:1 | 1 | 1 | -10.00% | 0 |" in text


def test_every_generated_case_is_a_problem_of_its_own(tmp_path):
    cases = [case for case in select(suites()) if case.generator]
    problems = [worker.read_case(tmp_path, case) for case in cases]
    assert len(problems) == 24
    assert not any(a == b for a, b in itertools.combinations(problems, 2))


@pytest.mark.parametrize("solver", ["swarmroute", "pyvrp", "ortools"])
def test_a_run_gives_a_valid_plan_and_is_not_repeated(solver, data_dir, tmp_path, monkeypatch):
    pytest.importorskip(solver)
    for name in ("OMP_NUM_THREADS", "OPENBLAS_NUM_THREADS"):
        monkeypatch.setenv(name, "1")  # so that the runner's change ends with the test
    arguments = ["--data", str(data_dir), "--out", str(tmp_path), "--seeds", "1"]
    arguments += ["--cases", "soft/rcdp1001", "--solvers", f"{solver}:0.3"]
    run.main(arguments)
    (found,) = results.load(tmp_path)
    assert found.fault == ""
    assert found.case.best - 0.01 <= found.cost < 2 * found.case.best
    run.main(arguments)
    assert results.load(tmp_path) == [found]


def test_only_a_plan_below_the_best_known_is_saved(data_dir, tmp_path):
    (case,) = select(["small"], ["rcdp1001"])
    job = worker.Job(case, Spec("swarmroute", 0.1), seed=1)
    assert worker.execute(job, data_dir, tmp_path).cost is not None
    assert not (tmp_path / "better").exists()

    found = worker.execute(replace(job, case=replace(case, best=1e6)), data_dir, tmp_path)
    (path,) = (tmp_path / "better").iterdir()
    assert sr.read_plan(worker.read_case(data_dir, case), path).cost == pytest.approx(found.cost)


def test_a_call_that_hangs_dies_or_raises_ends_in_an_error():
    assert call_within(60, divmod, 7, 2) == (3, 1)
    with pytest.raises(TimeoutError):
        call_within(0.01, time.sleep, 600)
    with pytest.raises(RuntimeError, match="died"):
        call_within(60, os._exit, 1)
    with pytest.raises(ZeroDivisionError):
        call_within(60, divmod, 7, 0)


@pytest.mark.parametrize("name", ["small/rcdp1001", "day-hard/day2"])
def test_another_checkout_is_the_one_that_runs(name, request, tmp_path):
    (case,) = select(suites(), [name])
    data_dir = tmp_path if case.generator else request.getfixturevalue("data_dir")
    job = worker.Job(case, Spec("other", 0.1), seed=1)
    package = tmp_path / "src" / "swarmroute"
    package.mkdir(parents=True)
    (package / "__init__.py").write_text("raise ImportError('not built')")
    assert "not built" in worker.execute(job, data_dir, tmp_path, other=tmp_path).fault

    source = Path(sr.__file__).parents[1]
    if source.name == "src":
        found = worker.execute(job, data_dir, tmp_path, other=source.parent)
        assert found.cost == pytest.approx(found.claimed)
        assert found.steps > 0
