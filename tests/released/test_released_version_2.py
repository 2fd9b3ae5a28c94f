"""What was stored in format version 2, with the rules of a working day, goes on opening."""

import json
import pickle
from pathlib import Path

import pytest

import swarmroute as sr

STORED = Path(__file__).parent / "stored_2"
FACTS = json.loads((STORED / "facts.json").read_text())


def unpickled(name):
    return pickle.loads((STORED / f"{name}.pickle").read_bytes())


def assert_is_the_plan(plan):
    routes = [[route.vehicle_type, list(route.path)] for route in plan.routes]
    assert sorted(routes) == sorted(FACTS["routes"])
    assert plan.cost == pytest.approx(FACTS["cost"], rel=1e-12)
    assert (list(plan.unserved), plan.violations) == ([9], ())


@pytest.mark.parametrize("plan", ["plan.json", "plan.sol", "sheets.csv", "sheets.xlsx"])
def test_files_open(plan):
    problem = sr.read(STORED / "problem.json")
    assert problem == unpickled("result").plan.problem
    assert_is_the_plan(sr.read_plan(problem, STORED / plan))


def test_tables_and_settings_open():
    table = unpickled("table")
    assert sr.read(STORED / "orders.csv", settings=STORED / "settings.toml") == table
    assert sr.read(STORED / "table.xlsx", speed=30).replace(name=table.name) == table


def test_a_result_opens_whole(tmp_path):
    result = unpickled("result")
    assert_is_the_plan(result.plan)
    assert any(route.reloads and route.breaks for route in result.plan.routes)
    assert result.plan.changes.shifted
    again = sr.evaluate(result.plan.problem, result.plan)
    for old, new in zip(result.plan.routes, again.routes, strict=True):
        assert (old.visits, old.reloads, old.breaks) == (new.visits, new.reloads, new.breaks)
    assert pickle.loads(pickle.dumps(result)) == result
    for name in ("plan.json", "sheets.csv", "page.html"):
        sr.write(result, tmp_path / name)
        assert "needs a crane" in (tmp_path / name).read_text("utf-8")


def test_other_objects_open():
    assert unpickled("kernels").problem == unpickled("result").plan.problem
    assert unpickled("parameters") == sr.Parameters(swarm_size=7, hot=3.0)


@pytest.mark.parametrize("name", FACTS["solvers"])
def test_a_solver_resumes_from_its_best_plan(name):
    solver, cost = unpickled(name), FACTS["solvers"][name]
    assert solver.progress.iteration == 9
    assert solver.best.cost <= cost * (1 + 1e-12)
    assert not solver.run().plan.violations
