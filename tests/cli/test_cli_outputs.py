"""The plan is never lost, and nothing else is lost to it."""

import os
import signal
from pathlib import Path

import pytest
from cli_support import ORDERS, QUICK, SOFT, run, saved

import swarmroute as sr
from swarmroute._cli import commands, outputs, search


@pytest.fixture
def no_search(monkeypatch):
    monkeypatch.setattr(search, "solve", lambda *_, **__: pytest.fail("the search started"))


def test_every_out_is_written_once():
    paths = ["a.sol", "b.json", "c.html", "a.sol"]
    done = run("solve", "orders.csv", *SOFT, *QUICK, *(f"--out={path}" for path in paths))
    assert done.out.endswith("Wrote a.sol\nWrote b.json\nWrote c.html\n")
    assert sorted(os.listdir()) == ["a.sol", "b.json", "c.html", "orders.csv"]


@pytest.mark.parametrize("path", ["absent/plan.sol", "plan.docx", "plan.geojson", "folder.csv"])
def test_a_hopeless_out_is_refused_before_the_search(no_search, path):
    os.mkdir("folder.csv")
    done = run("solve", "orders.csv", *SOFT, "--out", "fine.sol", "--out", path)
    assert (done.status, done.out) == (2, "")
    assert Path(path).name in done.err
    assert not Path("fine.sol").exists()


@pytest.mark.parametrize("command", [["solve", "orders.csv"], ["check", "orders.csv", "plan.sol"]])
@pytest.mark.parametrize("path", ["orders.csv", "./orders.csv", "link.csv"])
def test_the_problem_file_is_never_overwritten(no_search, command, path):
    os.link("orders.csv", "link.csv")
    saved("plan.sol", "Route #1: 2 1\n")
    done = run(*command, *SOFT, "--out", path)
    assert done.status == 2 and "would overwrite" in done.err
    assert Path("orders.csv").read_text() == ORDERS


@pytest.mark.parametrize("flag", ["--matrix", "--duration-matrix", "--fleet"])
def test_the_other_inputs_are_never_overwritten(no_search, flag):
    done = run("solve", "orders.csv", flag, saved("input.csv", "1"), "--out", "input.csv")
    assert done.status == 2 and "would overwrite" in done.err


def test_a_plan_may_be_improved_in_place():
    saved("plan.sol", "Route #1: 1\nRoute #2: 2\n")
    done = run("solve", "orders.csv", *SOFT, *QUICK, "--initial", "plan.sol", "--out", "plan.sol")
    assert done.status == 0
    assert "Route #1: 2 1" in Path("plan.sol").read_text()


def test_a_folder_lost_during_the_search_costs_only_its_own_output(monkeypatch):
    def solve(problem, **options):
        os.rmdir("gone")
        return sr.solve(problem, **options)

    os.mkdir("gone")
    monkeypatch.setattr(search, "solve", solve)
    done = run("solve", "orders.csv", *SOFT, *QUICK, "--out", "gone/a.sol", "--out", "b.sol")
    assert done.status == 2 and "a.sol" in done.err
    assert "cost 63.5" in done.out and "a.sol" not in done.out
    assert Path("b.sol").exists()


def test_a_writer_that_crashes_costs_only_its_own_output(monkeypatch):
    monkeypatch.setattr(outputs, "write", lambda item, path: sr.write(item, {"b.sol": path}[path]))
    done = run("solve", "orders.csv", *SOFT, *QUICK, "--out", "a.sol", "--out", "b.sol")
    assert done.status == 2 and "cannot write a.sol: KeyError" in done.err
    assert Path("b.sol").exists()


def test_ctrl_c_while_writing_lets_the_files_finish(monkeypatch):
    def write(item, path):
        signal.raise_signal(signal.SIGINT)
        sr.write(item, path)

    monkeypatch.setattr(outputs, "write", write)
    before = signal.signal(signal.SIGINT, signal.default_int_handler)
    try:
        done = run("solve", "orders.csv", *SOFT, *QUICK, "--out", "plan.sol")
        assert signal.getsignal(signal.SIGINT) is signal.default_int_handler
    finally:
        signal.signal(signal.SIGINT, before)
    assert done.status == 130
    assert Path("plan.sol").exists()


def test_ctrl_c_before_there_is_a_plan(monkeypatch):
    def read(*_, **__):
        raise KeyboardInterrupt

    monkeypatch.setattr(commands, "read", read)
    done = run("solve", "orders.csv", "--out", "plan.sol")
    assert (done.status, done.err) == (130, "swarmroute: interrupted\n")
    assert not Path("plan.sol").exists()
