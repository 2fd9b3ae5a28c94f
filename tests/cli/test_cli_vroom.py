"""`swarmroute-vroom`. Each run names the tests' own router, or has no use for one."""

import io
import json
from pathlib import Path

import pytest
from vroom_support import ISLAND, osrm_stub

from swarmroute._cli.vroom import main, routers
from swarmroute._files.vroom.geometry import polyline

VAN = {"id": 1, "start_index": 0, "end_index": 0}
JOBS = [{"id": 7, "location_index": 1}, {"id": 8, "location_index": 2}]
MATRIX = [[0, 600, 950], [650, 0, 500], [900, 550, 0]]
DAY = {"vehicles": [VAN], "jobs": JOBS, "matrix": MATRIX}
TOWN = {
    "vehicles": [{"id": 1, "start": [1, 1], "end": [1, 1]}],
    "jobs": [{"id": 7, "location": [1.01, 1.02]}],
}


@pytest.fixture(scope="module")
def stub():
    with osrm_stub() as running:
        yield running


@pytest.fixture
def vroom(stub, capsys, monkeypatch, tmp_path):
    monkeypatch.setenv("SWARMROUTE_CACHE", str(tmp_path / "cache"))

    def run(day, *flags):
        """The output, once the exit status and standard error are seen to agree with it."""
        text = day if isinstance(day, str) else json.dumps(day)
        monkeypatch.setattr("sys.stdin", io.TextIOWrapper(io.BytesIO(text.encode())))
        stub.asked.clear()
        status = main([*stub.flags, "-t1", *flags])
        out, err = capsys.readouterr()
        (line,) = (Path("out.json").read_text() + out if "-o" in flags else out).splitlines()
        found = json.loads(line)
        assert (status, err) == (found["code"], f"[Error] {found['error']}\n" if status else "")
        return found

    return run


def ids(found):
    return [step.get("id") for route in found["routes"] for step in route["steps"]]


def test_input_is_a_file_or_else_the_argument_or_else_standard_input(vroom, stub):
    first, second = (json.dumps(DAY | {"jobs": [job]}) for job in JOBS)
    Path("in.json").write_text(first)
    assert ids(vroom(DAY, "-i", "in.json", second, "-o", "out.json")) == [None, 7, None]
    assert ids(vroom(DAY, "-l0.5", second, "-x9", "-f")) == [None, 8, None]
    found = vroom(DAY | {"options": {"g": True}})
    assert (ids(found), found["summary"]["cost"]) == ([None, 7, 8, None], 2000)
    assert set(found["summary"]["computing_times"]) == {"loading", "solving", "routing"}
    assert not stub.asked


def test_a_route_ends_as_early_as_it_can_and_then_starts_as_late(vroom):
    windows = [[[0, 700], [9000, 9900]], [[2000, 2100], [9000, 9900]]]
    jobs = [job | {"time_windows": own} for job, own in zip(JOBS, windows, strict=True)]
    (route,) = vroom(DAY | {"jobs": jobs})["routes"]
    assert [step["arrival"] for step in route["steps"]] == [100, 700, 1200, 2900]


def test_steps_start_the_search_or_in_plan_mode_are_kept(vroom):
    steps = [{"type": "job", "id": 8}, {"type": "job", "id": 7}]
    day = DAY | {"vehicles": [VAN | {"steps": steps}]}
    assert ids(vroom(day)) == [None, 7, 8, None]
    assert ids(vroom(day, "-c")) == [None, 8, 7, None]
    day["vehicles"][0]["max_tasks"] = 1
    assert "the steps of vehicle 1 cannot be driven" in vroom(day)["error"]
    assert vroom(day, "-c")["summary"]["violations"] == [{"cause": "max_tasks"}]


def test_the_router_is_asked_by_profile_and_draws_the_line(vroom, stub):
    assert "distance" not in vroom(TOWN)["summary"]
    bike = TOWN | {"vehicles": [TOWN["vehicles"][0] | {"profile": "bike"}]}
    (route,) = vroom(bike, "-g")["routes"]
    assert stub.asked == ["/table/v1/bike", "/route/v1/bike"]
    assert not Path("cache").exists()
    assert (route["duration"], route["distance"]) == (1200, 6000)
    assert route["geometry"] == polyline([[1, 1], [1, 1.01], [1.02, 1.01], [1.02, 1], [1, 1]])


def test_googles_own_example_of_a_polyline():
    points = [(38.5, -120.2), (40.7, -120.95), (43.252, -126.453)]
    assert polyline(points) == "_p~iF~ps|U_ulLnnqC_mqNvxq`@"


@pytest.mark.parametrize(
    ("day", "flags", "code", "words"),
    [
        ("{", "", 2, "not valid JSON"),
        ("{", "-o out.json", 2, "not valid JSON"),
        (DAY, "--colour", 2, "--colour"),
        (DAY, "-l soon", 2, "-l/--limit"),
        (DAY, "-i absent.json", 2, "absent.json"),
        (DAY, "-r valhalla", 2, "'valhalla' is not supported"),
        (DAY, "-p car:high", 2, "PROFILE:PORT"),
        (DAY, "-g", 2, "for the geometry"),
        (DAY | {"jobs": []}, "", 2, "no task"),
        (DAY | {"jobs": [JOBS[0] | {"service": 5.0}]}, "", 2, "job 7: service"),
        (DAY | {"jobs": [JOBS[0] | {"service": None}]}, "", 2, "job 7: service"),
        (TOWN | {"vehicles": [{"id": 1, "start": [1, 1], "profile": "boat"}]}, "", 2, "'boat'"),
        (TOWN | {"jobs": [*TOWN["jobs"], {"id": 9, "location": ISLAND}]}, "", 3, "job 9"),
    ],
)
def test_failures(vroom, day, flags, code, words):
    found = vroom(day, *flags.split())
    assert found["code"] == code
    assert words in found["error"]


def test_hosts_and_ports_become_urls():
    assert routers(["127.0.0.1", "bike:maps.test/osrm/"], ["5001", "bike:443"]) == {
        "car": "http://127.0.0.1:5001/route/v1/car",
        "bike": "https://maps.test:443/osrm/route/v1/bike",
    }


def test_version_and_help(capsys):
    assert main(["-v"]) == main(["-h"]) == 0
    assert capsys.readouterr().out.startswith("vroom 1.15")
