"""Standard input, and the names that the terminal shows."""

import io
import json

from cli_support import ORDERS, QUICK, SOFT, run, saved


def piped(monkeypatch, text):
    monkeypatch.setattr("sys.stdin", io.TextIOWrapper(io.BytesIO(text.encode())))


def test_a_dash_reads_the_problem_or_the_plan_from_standard_input(monkeypatch):
    piped(monkeypatch, ORDERS)
    solved = run("solve", "-", *SOFT, *QUICK, "--json")
    assert json.loads(solved.out)["cost"] == 63.5
    piped(monkeypatch, solved.out)
    assert "Feasible plan: cost 63.5" in run("check", saved("orders.csv", ORDERS), "-", *SOFT).out


def test_standard_input_is_named_in_errors_and_read_once(monkeypatch):
    piped(monkeypatch, "")
    assert "standard input: the file is empty" in run("solve", "-").err
    assert "not both" in run("check", "-", "-").err


def test_the_summary_shows_names_beside_ids():
    named = "id,name,x,y,delivery\n0,Yard,0,0,\n17,The Inn,0,3,1\n18,Old Mill,4,3,99\n"
    words = run("solve", saved("named.csv", named), "--capacity", 6, *QUICK).words
    assert "Stops 1 The Inn (17)" in words
    assert "Unserved Old Mill (18):" in words
