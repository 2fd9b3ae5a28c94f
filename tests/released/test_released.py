"""What the first release stored goes on opening, and what any release offered is still offered."""

import importlib
import inspect
import json
import pickle
from functools import reduce
from pathlib import Path

import pytest

import swarmroute as sr
from swarmroute._cli.arguments import parser

STORED = Path(__file__).parent / "stored"
FACTS = json.loads((STORED / "facts.json").read_text())
LATER_FACTS = json.loads((STORED.with_name("stored_2") / "facts.json").read_text())
MODEL_FLAGS = (
    "--capacity 1 --vehicles 1 --vehicle-cost 1 --distance-cost 1 --early-cost 1 --late-cost 1 "
    "--max-earliness 1 --max-lateness 1 --departure fixed --speed 1 --rounding none --matrix m "
    "--duration-matrix m --fleet f --encoding gbk --decimal , --sheet s --out o --json "
    "--column a=b --depot 1,2 --depot-hours h --time-unit hours --roads r --matrix-unit m "
    "--duration-unit s"
)
SEARCH_FLAGS = (
    "--time-limit 1 --max-iterations 1 --seed 1 --threads 1 --algorithm pso --initial p "
    "--move-cost 1 --balance stops"
)
# These parts of `tuned` are now off unless asked for. A stored `Parameters` keeps them on.
RELEASED_SWITCHES = {"descent": True}


def unpickled(name):
    return pickle.loads((STORED / f"{name}.pickle").read_bytes())


def assert_is_the_plan(plan):
    routes = [[route.vehicle_type, list(route.stops)] for route in plan.routes]
    assert sorted(routes) == sorted(FACTS["routes"])
    assert plan.cost == pytest.approx(FACTS["cost"], rel=1e-12)
    assert (list(plan.unserved), list(plan.skipped)) == ([8], [7])


@pytest.mark.parametrize("problem", ["problem.json", "problem.xlsx"])
@pytest.mark.parametrize("plan", ["plan.json", "plan.sol", "sheets.csv", "sheets.xlsx"])
def test_files_open(problem, plan):
    read = sr.read(STORED / problem, speed=30)
    assert read == unpickled("result").plan.problem
    assert_is_the_plan(sr.read_plan(read, STORED / plan))


def test_a_result_opens_whole(tmp_path):
    result = unpickled("result")
    assert_is_the_plan(result.plan)
    assert result.plan.routes == sr.evaluate(result.plan.problem, result.plan).routes
    assert (result.iterations, len(result.history)) == (30, 31)
    assert pickle.loads(pickle.dumps(result)) == result
    for name in ("plan.json", "sheets.csv", "page.html"):
        sr.write(result, tmp_path / name)
        assert "too heavy" in (tmp_path / name).read_text("utf-8")


def test_other_objects_open():
    kernels, (error, interrupted) = unpickled("kernels"), unpickled("errors")
    assert_is_the_plan(interrupted.result.plan)
    assert (type(error), error.field, error.node) == (sr.InputError, "due", 2)
    assert kernels.problem == interrupted.result.plan.problem
    assert unpickled("parameters") == sr.Parameters(swarm_size=7, hot=3.0, **RELEASED_SWITCHES)


@pytest.mark.parametrize("name", FACTS["solvers"])
def test_a_solver_resumes_from_its_best_plan(name):
    solver, cost = unpickled(name), FACTS["solvers"][name]
    assert solver.progress.iteration == 9
    assert solver.best.cost == pytest.approx(cost, rel=1e-12)
    result = pickle.loads(pickle.dumps(solver)).run()
    assert result.plan.cost <= cost * (1 + 1e-12)
    assert [step.iteration for step in result.history[:11]] == list(range(11))


def test_a_solver_pickles_without_its_inner_objects():
    solver = sr.Solver(sr.example(), time_limit=60)
    solver.step(20)
    stored = pickle.dumps(solver)
    assert len(stored) < len(pickle.dumps(sr.example())) + 4000
    assert stored.count(b"swarmroute._search.") == 2  # Solver and Parameters
    assert pickle.loads(stored).best.cost == pytest.approx(solver.best.cost)
    with pytest.raises(sr.InputError, match="later swarmroute"):
        solver.__setstate__({**solver.__getstate__(), "version": 99})


@pytest.mark.parametrize(
    ("name", "released"), [*FACTS["names"].items(), *LATER_FACTS["names"].items()]
)
def test_public_names_keep_their_arguments(name, released):
    module, path = name.split(":")
    item = reduce(getattr, path.split("."), importlib.import_module(module))
    if released is None:
        return
    now = inspect.signature(item).parameters
    for position, (argument, kind, default) in enumerate(released):
        assert now[argument].kind.name == kind
        required = default == repr(inspect.Parameter.empty)  # it may gain a default
        assert repr(now[argument].default) == default or required or argument in RELEASED_SWITCHES
        assert not kind.startswith("POSITIONAL") or list(now)[position] == argument
    added = now.keys() - {argument for argument, _, _ in released}
    assert all(now[argument].default is not inspect.Parameter.empty for argument in added)


def test_flags_are_still_taken():
    assert parser().parse_args(f"solve f {MODEL_FLAGS} {SEARCH_FLAGS}".split()).initial == "p"
    assert parser().parse_args(f"check f p {MODEL_FLAGS}".split()).sheet == "s"
    assert parser().parse_args(["demo", "--table", "t"]).table == "t"
