"""`swarmroute solve --what-if`."""

import json

import pytest

from swarmroute._cli import main


@pytest.fixture
def command(tmp_path):
    """Two vans of 10 drive 40 each. One that reloads would drive the same 80."""
    path = tmp_path / "orders.csv"
    path.write_text("id,x,y,delivery\ndepot,0,0,\na,10,0,4\nb,20,0,5\nc,-10,0,3\nd,-20,0,6\n")
    flags = "--capacity 10 --vehicle-cost 100 --max-iterations 10 --threads 1 --what-if"
    return ["solve", str(path), *flags.split()]


def test_the_other_fleets_follow_the_plan(command, capsys):
    assert main(command) == 0
    table = " ".join(capsys.readouterr().out.partition("What if")[2].split())
    assert "This plan 2 0 0 80 280 One vehicle fewer 1 2 0" in table
    assert "Second trips allowed 1 0 0 80 180 -100" in table
    assert "Another vehicle would stay at the depot." in table


def test_json_stays_the_plan_alone(command, capsys):
    assert main([*command, "--json"]) == 0
    out, err = capsys.readouterr()
    assert (json.loads(out)["cost"], "Second trips allowed" in err) == (280, True)
