"""Settings files, and the flags for other people's tables, the working day and replanning."""

import errno
import io
import json
import re
import sys
from pathlib import Path

import pytest
from cli_support import QUICK, SOFT, run, saved

import swarmroute as sr
from swarmroute._cli import main

STRANGE = "Tunnus,lat,lon,zork,alku\nK1,-33.93,18.46,4,09:00\nK2,-33.94,18.49,5,10:00\n"
SETTINGS = """\
fleet = "vans.csv"
depot = "-33.9,18.4"
depot-hours = "07:00-17:00"
max_iterations = 2
seed = 5

[columns]
id = "Tunnus"
delivery = "zork"
ready = "alku"
capacity = "kuorma"
"""


@pytest.fixture
def settings():
    Path("kept").mkdir()
    saved("strange.csv", STRANGE)
    saved("kept/vans.csv", "name,kuorma\nvan,9\n")
    return saved("kept/day.toml", SETTINGS)


def test_a_settings_file_is_the_same_as_its_flags(settings):
    columns = ["id=Tunnus", "delivery=zork", "ready=alku", "capacity=kuorma"]
    flags = [word for column in columns for word in ("--column", column)]
    flags += ["--depot", "-33.9,18.4", "--depot-hours", "07:00-17:00", "--fleet", "kept/vans.csv"]
    typed = run(
        "solve", "strange.csv", *flags, "--max-iterations", 2, "--seed", 5, "--out", "p.json"
    )
    stored = run("solve", "strange.csv", "--settings", settings)
    assert (typed.status, stored.status) == (0, 0)
    assert typed.out.split("Routes")[1].split("Search")[0] in stored.out
    assert "seed 5, 2 iterations" in stored.out
    assert "Notes" not in run("check", "strange.csv", "p.json", "--settings", settings).out


def test_a_flag_overrides_the_settings_and_check_says_so(settings):
    run("solve", "strange.csv", "--settings", settings, "--out", "p.json")
    other = run("check", "strange.csv", "p.json", "--settings", settings, "--depot", "-34,18.4")
    assert "--depot overrides that of day.toml" in other.words
    assert re.search("Notes .*depot", other.words)


def test_an_output_cannot_replace_a_file_that_the_settings_name(settings):
    outcome = run("solve", "strange.csv", "--settings", settings, "--out", "kept/vans.csv")
    assert outcome.status == 2 and "would overwrite" in outcome.err


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("capcity = 5", "did you mean capacity"),
        ("capacity = five", "not valid TOML"),
        ("capacity = 5\nseed = -1", "seed must be a whole number"),
        ("fleet = 7", "must be text"),
        ("[columns]\ncapacity = 5", r"move that line above [columns]"),
        ("capacity = 5\nspeed = 'fast'", "s.toml: speed must be a number"),
        ("capacity = 5\nbalance = 'fair'", "balance must be"),
    ],
)
def test_wrong_settings(text, message):
    outcome = run("solve", "orders.csv", "--settings", saved("s.toml", text))
    assert outcome.status == 2 and message in outcome.err


def test_a_flag_that_overrides_a_stored_problem_says_so():
    sr.write(sr.read("orders.csv", capacity=6), "day.json")
    problem = sr.read("day.json", capacity=9, late_cost=2)
    assert problem.notes == ("--capacity 9 overrides the file's 6.",)
    assert dict(problem.settings) == {"capacity": 9, "late_cost": 2}


def test_figures_are_rounded_as_people_say_them():
    orders = saved("o.csv", "id,lat,lon,ready,due\ndepot,52,5,8:00,\na,52.0456,5,,8:07\n")
    words = run("solve", orders, "--capacity", 1, "--late-cost", 1, *QUICK).words
    assert "08:07 08:08 <1 min" in words
    assert "cost 10.75, 1 vehicle, distance 10.1 km" in words


def test_the_summary_shows_breaks_reloads_and_overtime():
    fleet = "count,capacity,reload_time,break,break_window,regular_duration,overtime_cost\n"
    fleet = saved("f.csv", fleet + "1,5,1,3,4-4,10,1\n")
    words = run("solve", "orders.csv", "--fleet", fleet, *QUICK).words
    assert "inn, [break 4-7], [reload 9], mill" in words or "inn, [reload 6], [break" in words
    assert "trips overtime" in words and "overtime 10 " in words


def test_replanning_keeps_numbers_and_says_what_changed():
    run("solve", "orders.csv", *SOFT, *QUICK, "--out", "old.csv")
    saved("new.csv", Path("orders.csv").read_text().replace("mill,4,3", "farm,4,4"))
    flags = ["solve", "new.csv", *SOFT, *QUICK, "--initial", "old.csv", "--move-cost", "inf"]
    assert re.search("Changes .*farm.*mill", run(*flags).words)
    as_json = run(*flags, "--json")
    assert json.loads(as_json.out)["feasible"] and "farm" in as_json.err
    assert "--initial" in run("solve", "orders.csv", *SOFT, "--move-cost", 5).err


def test_a_profile_s_matrix():
    fleet = saved("f.csv", "name,capacity,profile\nbike,9,cycle\n")
    km = saved("km.csv", "0,1,1\n1,0,1\n1,1,0\n")
    outcome = run("solve", "orders.csv", "--fleet", fleet, "--matrix", f"cycle={km}", *QUICK)
    assert "cost 3, 1 vehicle" in outcome.words


def test_a_closed_pipe_on_windows_is_no_error(monkeypatch):
    class Closed(io.StringIO):
        def write(self, text):
            raise OSError(errno.EINVAL, "Invalid argument")

    monkeypatch.setattr(sys, "stdout", Closed())
    assert main(["solve", "orders.csv", *SOFT, *QUICK, "--out", "plan.sol"]) == 0
    assert Path("plan.sol").exists()
