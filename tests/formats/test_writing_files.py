import os
import sys
from pathlib import Path

import pytest
from format_samples import SAMPLES, full_problem, saved

from swarmroute import InputError
from swarmroute._files.read import read, read_plan
from swarmroute._files.write import check_output, write
from swarmroute._pricing.evaluate import evaluate

FULL = full_problem()
PLAN = evaluate(FULL, [[0], [2]], [0, 1])
posix = pytest.mark.skipif(os.name != "posix", reason="needs POSIX modes and links")


@pytest.mark.parametrize("suffix", [".sol", ".JSON", ".csv", ".tsv", ".xlsx"])
def test_a_plan_reads_back(tmp_path, suffix):
    if suffix == ".xlsx":
        pytest.importorskip("openpyxl")
    path = tmp_path / f"plan{suffix}"
    write(PLAN, path)
    assert read_plan(FULL, path) == PLAN
    assert list(tmp_path.iterdir()) == [path]


@pytest.mark.parametrize(
    ("suffix", "mark"),
    [(".html", b"<html"), (".geojson", b"FeatureCollection"), (".png", b"PNG"), (".svg", b"<svg")],
)
def test_pages_and_pictures(tmp_path, suffix, mark):
    if suffix in (".png", ".svg"):
        pytest.importorskip("matplotlib")
    write(PLAN, tmp_path / f"plan{suffix}")
    assert mark in (tmp_path / f"plan{suffix}").read_bytes()[:500]


def test_a_problem_as_a_table(tmp_path):
    problem = read(SAMPLES / "wang_chen.txt")
    write(problem, tmp_path / "orders.csv")
    assert read(tmp_path / "orders.csv", capacity=10).pickup.tolist() == [0, 8, 2, 1]


@pytest.mark.parametrize(
    ("name", "message"),
    [
        ("plan.pdf", "one of .sol .json"),
        ("plan", "suffix"),
        ("absent/plan.sol", "no folder"),
        ("folder.sol", "is a folder"),
        ("x" * 300 + ".sol", "cannot write"),
        ("map.png", "needs coordinates"),
        ("map.geojson", "needs latitude and longitude"),
    ],
    ids=lambda value: value[:30],
)
def test_bad_outputs_are_refused_before_a_search_and_after(tmp_path, name, message):
    (tmp_path / "folder.sol").mkdir()
    problem = read(SAMPLES / "jd.vrpsdptw")
    with pytest.raises(InputError, match=message):
        check_output(tmp_path / name, problem)
    with pytest.raises(InputError, match=message):
        write(evaluate(problem, [[1, 2]]), tmp_path / name)
    assert os.listdir(tmp_path) == ["folder.sol"]


@pytest.mark.parametrize(("module", "name"), [("openpyxl", "a.xlsx"), ("matplotlib", "a.svg")])
def test_a_missing_extra_is_refused_before_a_search(tmp_path, monkeypatch, module, name):
    monkeypatch.setitem(sys.modules, module, None)
    with pytest.raises(InputError, match="pip install"):
        check_output(tmp_path / name, FULL)


def test_what_has_no_such_file(tmp_path):
    with pytest.raises(InputError, match="for a problem is one of"):
        write(FULL, tmp_path / "problem.sol")
    with pytest.raises(InputError, match="and then a path"):
        write(tmp_path / "plan.sol", PLAN)


def test_checking_changes_nothing(tmp_path):
    old = saved(tmp_path, "old", "old.sol")
    check_output(old, FULL)
    check_output(tmp_path / "new.sol", FULL)
    assert (os.listdir(tmp_path), old.read_text()) == (["old.sol"], "old")


def test_a_full_disk_leaves_the_old_file(tmp_path, monkeypatch):
    def fail(descriptor):
        raise OSError(28, "No space left on device")

    old = saved(tmp_path, "old", "plan.sol")
    monkeypatch.setattr(os, "fsync", fail)
    with pytest.raises(InputError, match="No space left"):
        write(PLAN, old)
    assert (os.listdir(tmp_path), old.read_text()) == (["plan.sol"], "old")


@posix
def test_a_new_file_has_the_usual_mode_and_an_old_one_keeps_its_own(tmp_path):
    path, usual = tmp_path / "plan.sol", saved(tmp_path, "")
    write(PLAN, path)
    assert path.stat().st_mode == usual.stat().st_mode
    path.chmod(0o640)
    write(PLAN, path)
    assert path.stat().st_mode & 0o777 == 0o640


@posix
def test_a_link_stays_a_link(tmp_path):
    real, link = saved(tmp_path, "old"), Path(tmp_path, "latest.sol")
    link.symlink_to(real)
    write(PLAN, link)
    assert link.is_symlink() and real.read_text().startswith("Route #1: 0")


@posix
def test_a_folder_without_permission(tmp_path):
    if os.geteuid() == 0:
        pytest.skip("root may write anywhere")
    (tmp_path / "locked").mkdir(mode=0o500)
    with pytest.raises(InputError, match="Permission denied"):
        check_output(tmp_path / "locked" / "plan.sol", FULL)
