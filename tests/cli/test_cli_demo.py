"""`swarmroute demo`."""

import json
import math
import os
import shlex
from pathlib import Path

import pytest
from cli_support import ORDERS, QUICK, run

import swarmroute as sr
from swarmroute._cli import demo, search


def test_soft_windows_save_a_vehicle():
    done = run("demo", "--max-iterations", 100, "--threads", 1, "--out", "plan.json")
    plan = sr.read_plan(sr.example(), "plan.json")
    assert done.status == 0 and plan.feasible
    assert "Soft windows save 1 vehicle" in done.out
    assert f"hard {len(plan.routes) + 1} " in done.words
    assert f"soft (above) {len(plan.routes)} " in done.words


def test_no_saving_is_claimed_unless_one_was_found():
    alone = [[node] for node in sr.example().customers]
    plan = sr.evaluate(sr.example(), alone)
    assert "no saving" in demo._comparison(plan, plan)[-1]


def test_json_is_the_plan_for_soft_windows():
    printed = json.loads(run("demo", *QUICK, "--seed", 4, "--json").out)
    assert printed["cost"] == sr.solve(sr.example(), max_iterations=10, seed=4).plan.cost


@pytest.mark.parametrize("has_plan", [False, True])
def test_ctrl_c_in_the_second_search_keeps_the_first_plan(monkeypatch, has_plan):
    def solve(problem, **options):
        if not math.isinf(problem.late_cost[1]):
            return sr.solve(problem, **options)
        if not has_plan:
            raise KeyboardInterrupt

        def press(_):
            raise KeyboardInterrupt

        return sr.solve(problem, callback=press)

    monkeypatch.setattr(search, "solve", solve)
    done = run("demo", *QUICK, "--out", "plan.sol")
    assert done.status == 130 and "both ways" not in done.out
    assert sr.read_plan(sr.example(), "plan.sol").feasible


@pytest.mark.parametrize("table", ["my orders.csv", "sheets.csv", "start.xlsx"])
def test_the_table_and_its_printed_command_are_the_example(table):
    done = run("demo", "--table", table)
    program, *arguments = shlex.split(done.out.splitlines()[-1])
    assert (done.status, program) == (0, "swarmroute")
    assert run(*arguments, *QUICK, "--out", "plan.json").status == 0
    cost = json.loads(Path("plan.json").read_text(encoding="utf-8"))["cost"]
    assert cost == pytest.approx(sr.read_plan(sr.example(), "plan.json").cost)


@pytest.mark.parametrize("flags", [["orders.csv"], ["new.html"], ["new.csv", "--json"]])
def test_a_table_is_refused_over_a_file_in_another_format_or_with_a_plan(flags):
    assert run("demo", "--table", *flags).status == 2
    assert os.listdir() == ["orders.csv"]
    assert Path("orders.csv").read_text() == ORDERS
