"""`--now`, `--delay` and `--lock`."""

import json

import pytest
from cli_support import QUICK, run, saved

MORNING = """\
id,x,y,delivery,ready,due,service
depot,0,0,,07:00,17:00,
near,10,0,5,07:00,08:00,30
far,60,0,5,07:00,16:00,30
"""
FLAGS = ["--capacity", 20, "--vehicles", 2, "--vehicle-cost", 500, "--speed", 1, *QUICK]


def replan(*flags, morning=MORNING, new="urgent,61,0,5,07:00,16:00,30\n"):
    assert run("solve", saved("am.csv", morning), *FLAGS, "--out", "am.json").status == 0
    return run("solve", saved("pm.csv", morning + new), *FLAGS, "--initial", "am.json", *flags)


def routes(done):
    found = json.loads(done.out)["routes"]
    return [[(stop["id"], stop["arrival"]) for stop in route["stops"]] for route in found]


@pytest.mark.parametrize("now", ["07:20", "7:20 am", "440"])
def test_new_goods_leave_after_now_and_a_delay_shifts_what_is_left(now):
    done = replan("--now", now, "--delay", "1=25", "--json")
    assert routes(done) == [[("near", 430), ("far", 535)], [("urgent", 501)]]


def test_the_summary_says_whether_the_day_is_under_way():
    assert "no vehicle is taken to have left" in replan().words
    words = replan("--now", "07:20", "--delay", "1=0:25").words
    assert "Under way Replanned at 07:20. Route 1 runs 25 min late." in words
    assert "near, [now] far" in words
    assert "Route 1 is out" in replan("--now", "07:20", "--delay", "1=out").words


def test_a_locked_route_takes_no_new_order():
    assert len(routes(replan("--json"))) == 1
    assert [len(route) for route in routes(replan("--lock", "1", "--json"))] == [2, 1]


def test_on_a_night_shift_now_may_be_past_midnight():
    night = "id,x,y,delivery,ready,due\ndepot,0,0,,23:00,06:00\nfar,90,0,5,23:00,05:00\n"
    assert "Replanned at 00:10+1" in replan("--now", "00:10", morning=night, new="").words


@pytest.mark.parametrize(
    ("flags", "words"),
    [
        ("--now 11", "hours or minutes"),
        ("--now soon", "--now: 'soon' is not a time"),
        ("--now 11:00 --delay 25", "as in --delay 2=25"),
        ("--now 11:00 --delay 1=5 --delay 1=6", "one delay"),
        ("--now 11:00 --delay 1=long", "not a length of time"),
        ("--now 11:00 --delay 9=5", "9"),
        ("--lock 1,9", "9"),
    ],
)
def test_refusals(flags, words):
    done = replan(*flags.split())
    assert done.status == 2
    assert words in done.err


@pytest.mark.parametrize("flags", ["--now 11:00", "--delay 1=5", "--lock 1"])
def test_they_need_a_plan(flags):
    assert "--initial" in run("solve", saved("am.csv", MORNING), *flags.split()).err
