"""`solve` and `check`: flags, summaries and exit statuses."""

import json
import os
from pathlib import Path
from types import SimpleNamespace

import pytest
from cli_support import ORDERS, QUICK, SOFT, run, saved

import swarmroute as sr
from swarmroute._cli import commands, search


@pytest.fixture
def searches(monkeypatch):
    """The keywords of each search, which is then cut short."""
    calls = []

    def solve(problem, **options):
        calls.append(options)
        return sr.solve(problem, max_iterations=1)

    monkeypatch.setattr(search, "solve", solve)
    return calls


def test_the_summary_gives_costs_routes_and_late_customers():
    done = run("solve", "orders.csv", *SOFT, *QUICK)
    assert (done.status, done.err) == (0, "")
    assert "Feasible plan: cost 63.5, 1 vehicle, distance 12" in done.out
    assert "Cost vehicles 50 distance 12 lateness 1.5 total 63.5" in done.words
    assert "peak load cost 1 2 12 0 12 6/6 63.5" in done.words
    assert "Stops 1 mill, inn" in done.words
    assert "late by inn 1 6 9 3" in done.words


def test_the_readers_notes_are_shown_with_and_without_json():
    saved("orders.csv", ORDERS.replace("due\n", "due,colour\n"))
    notes = sr.read("orders.csv", capacity=6).notes
    assert any("colour" in note for note in notes)
    plain = run("solve", "orders.csv", *SOFT, *QUICK)
    as_json = run("solve", "orders.csv", *SOFT, *QUICK, "--json")
    assert all(" ".join(note.split()) in plain.words and note in as_json.err for note in notes)


def test_json_is_all_of_standard_output():
    done = run("solve", "orders.csv", *SOFT, *QUICK, "--json", "--out", "plan.json")
    plan = json.loads(done.out)
    assert {"format_version", "cost", "feasible", "unserved", "routes"} <= plan.keys()
    assert (plan["cost"], plan["feasible"]) == (63.5, True)
    assert plan == json.loads(Path("plan.json").read_text(encoding="utf-8"))


def test_unserved_customers_give_status_1_a_reason_and_the_plan():
    saved("orders.csv", ORDERS + "barn,1,1,0,11,100\nshed,2,1,0,11,100\n")
    done = run("solve", "orders.csv", *SOFT, *QUICK, "--out", "plan.sol")
    assert done.status == 1
    assert "Unserved barn, shed: pickup 11 exceeds capacity 6" in done.words
    assert "NOT FEASIBLE (2 customers unserved)" in done.out
    assert "Route #1: 2 1" in Path("plan.sol").read_text()


@pytest.mark.parametrize("plan", ["plan.sol", "plan.json", "plan.csv", "plan.xlsx"])
def test_check_and_initial_read_what_solve_wrote(plan, searches):
    run("solve", "orders.csv", *SOFT, "--out", plan)
    done = run("check", "orders.csv", plan, *SOFT, "--json", "--out", "again.html")
    assert (done.status, json.loads(done.out)["cost"]) == (0, 63.5)
    assert "mill" in Path("again.html").read_text(encoding="utf-8")
    run("solve", "orders.csv", *SOFT, "--initial", plan)
    assert [route.stops for route in searches[-1]["initial"].routes] == [(2, 1)]


def test_check_lists_what_a_plan_breaks():
    done = run("check", "orders.csv", saved("plan.sol", "Route #1: 1 2\n"), *SOFT)
    (fault,) = sr.evaluate(sr.read("orders.csv", capacity=6), [[1, 2]]).violations
    assert done.status == 1
    assert f"Broken limits\n  {fault}\n" in done.out
    assert "NOT FEASIBLE (1 limit broken)" in done.out


def test_check_gives_a_published_cost(data_dir):
    files = [data_dir / "formats" / name for name in ("C101.txt", "C101.sol")]
    done = run("check", *files, "--rounding", "dimacs")
    assert done.status == 0
    assert "Feasible plan: cost 827.3, 10 vehicles" in done.out


def test_a_long_plan_is_abridged():
    rows = "".join(f"c{node},{node},0,1\n" for node in range(1, 401))
    saved("orders.csv", "id,x,y,delivery\ndepot,0,0,\n" + rows)
    saved("plan.sol", "".join(f"Route #{node}: {node}\n" for node in range(1, 301)))
    done = run("check", "orders.csv", "plan.sol", "--capacity", "1")
    assert "and 275 more" in done.out and "and 50 more" in done.out
    assert "(100 customers unserved)" in done.out


def test_a_fleet_and_road_matrices_reach_the_plan():
    saved("orders.csv", "id,delivery_kg,delivery_crates\nhub,,\nshop,90,4\n")
    saved("fleet.csv", "name,capacity_kg,capacity_crates\nbike,100,2\nvan,500,8\n")
    saved("km.csv", ",hub,shop\nhub,0,7\nshop,9,0\n")
    saved("minutes.csv", ",hub,shop\nhub,0,20\nshop,25,0\n")
    files = ["--fleet", "fleet.csv", "--matrix", "km.csv", "--duration-matrix", "minutes.csv"]
    done = run("solve", "orders.csv", *files, *QUICK)
    assert "peak kg peak crates cost 1 van 1 16 0 45 90/500 4/8 16" in done.words


@pytest.mark.parametrize(
    ("flag", "text", "value"),
    [
        ("capacity", "6", 6),
        ("capacity", "900,60", [900, 60]),
        ("capacity", "kg=900, crates=60", {"kg": 900, "crates": 60}),
        ("vehicles", "3", 3),
        ("vehicle-cost", "1e2", 100),
        ("distance-cost", "0", 0),
        ("early-cost", "0.5", 0.5),
        ("late-cost", "inf", float("inf")),
        ("max-earliness", "5", 5),
        ("max-lateness", "7", 7),
        ("departure", "flexible", "flexible"),
        ("speed", "30", 30),
        ("rounding", "dimacs", "dimacs"),
        ("encoding", "gbk", "gbk"),
        ("decimal", ",", ","),
        ("sheet", "Monday", "Monday"),
    ],
)
def test_a_model_flag_reaches_read_and_the_others_stay_unset(monkeypatch, flag, text, value):
    given = {}

    def read(source, **keywords):
        given.update({key: each for key, each in keywords.items() if each is not None})
        return sr.read(source, capacity=6)

    monkeypatch.setattr(commands, "read", read)
    run("check", "orders.csv", saved("plan.sol", "Route #1: 1\n"), f"--{flag}", text)
    assert given == {flag.replace("-", "_"): value}


def test_the_search_flags_reach_solve(searches):
    flags = ["--seed", 7, "--threads", 3, "--algorithm", "pso", "--max-iterations", 9]
    run("solve", "orders.csv", *SOFT, *flags)
    expected = {"seed": 7, "threads": 3, "algorithm": "pso", "max_iterations": 9}
    assert searches == [
        {
            **expected,
            "time_limit": None,
            "initial": None,
            "callback": None,
            "balance": None,
            "move_cost": 0,
        }
    ]


@pytest.mark.parametrize(("quota", "threads"), [("max 100000", 5), ("250000 100000", 3)])
def test_threads_default_to_the_cores_available(monkeypatch, searches, quota, threads):
    monkeypatch.setattr(os, "sched_getaffinity", lambda _: {0, 2, 4, 6, 8}, raising=False)
    monkeypatch.setattr(search, "_CPU_QUOTA", Path(saved("cpu.max", quota)))
    run("solve", "orders.csv", *SOFT)
    assert searches[0]["threads"] == threads


@pytest.mark.parametrize(("reading", "left"), [(3, 5), (20, 2)])
def test_reading_counts_toward_the_time_limit(monkeypatch, searches, reading, left):
    monkeypatch.setattr(commands, "time", SimpleNamespace(monotonic=iter([0, reading]).__next__))
    run("solve", "orders.csv", *SOFT, "--time-limit", 8)
    assert searches[0]["time_limit"] == left


@pytest.mark.parametrize(
    ("arguments", "named"),
    [
        ("", "demo,solve,check"),
        ("solve", "FILE"),
        ("solve absent.csv --capacity 6", "absent.csv"),
        ("solve orders.csv", "capacity"),
        ("solve orders.csv --capacity six", "--capacity"),
        ("solve orders.csv --capacity kg=1,kg=2", "each load unit once"),
        ("solve orders.csv --capacity 6 --late-cost nan", "--late-cost"),
        ("solve orders.csv --capacity 6 --late-cost -1", "late"),
        ("solve orders.csv --capacity 6 --time-limit -1", "--time-limit"),
        ("solve orders.csv --capacity 6 --threads 0", "--threads"),
        ("solve orders.csv --capacity 6 --vehicles 1.5", "--vehicles"),
        ("solve orders.csv --capacity 6 --algorithm best", "tuned"),
        ("solve orders.csv --capacity 6 --initial absent.sol", "absent.sol"),
        ("solve orders.csv --cap 6", "--cap"),
        ("check orders.csv absent.sol --capacity 6", "absent.sol"),
    ],
)
def test_bad_input_gives_status_2_and_names_the_cause(arguments, named):
    done = run(*arguments.split())
    assert (done.status, done.out) == (2, "")
    assert named in done.err


def test_version_and_help():
    assert run("--version").out == f"swarmroute {sr.__version__}\n"
    done = run("solve", "--help")
    assert done.status == 0 and "--duration-matrix" in done.out
