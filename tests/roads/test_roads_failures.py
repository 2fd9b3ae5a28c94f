"""Sources that are wrong, down, slow or talking nonsense. Only these tests use a stub server."""

import platform
import socket
import sys
import types

import pytest
from roads_support import PLACES, on_roads, straight
from stub_server import reply, running_stub, silence, trickle

import swarmroute as sr
from swarmroute._roads.fields import with_roads
from swarmroute._roads.sources import engines

TWO = PLACES[:2]
GOOD = {
    "code": "Ok",
    "durations": [[0, 60], [120, 0]],
    "distances": [[0, 500], [-0.3, 0]],
    "sources": [{"distance": 1}] * 2,
    "destinations": [{"distance": 1}] * 2,
}


@pytest.fixture
def stub():
    with running_stub() as server:
        yield server


@pytest.mark.parametrize(
    ("answer", "message", "tries"),
    [
        (
            reply(b"<h1>Welcome\x1b[2J</h1>"),
            r"as an OSRM server does \(HTTP 200: <h1>Welcome \[",
            1,
        ),
        (reply(b"", 404), "HTTP 404: nothing", 1),
        (reply([1, 2]), "as an OSRM server does", 1),
        (reply(b"[" * 100_000), "as an OSRM server does", 1),
        (reply({"code": "InvalidUrl", "message": "Bad"}, 400), "answers InvalidUrl: Bad", 1),
        (reply({"code": "TooBig"}, 400), "even two points too many", 2),
        (reply(b"", 414), "even two points too many", 2),
        (reply({"code": "Ok"}), "makes no sense .it has no 'distances'", 1),
        (reply({**GOOD, "durations": [[0, 1]]}), "makes no sense .a table of shape", 1),
        (reply({**GOOD, "durations": [[0, 1], [0]]}), "makes no sense", 1),
        (reply({**GOOD, "durations": [[0, "soon"], [1, 0]]}), "makes no sense", 1),
        (reply({**GOOD, "durations": [[0, 10**400], [1, 0]]}), "makes no sense", 1),
        (reply({**GOOD, "durations": [[0, -600], [1, 0]]}), "time of -600", 1),
        (reply({**GOOD, "durations": [[0, float("nan")], [1, 0]]}), "as an OSRM server does", 1),
        (reply({**GOOD, "sources": None}), "makes no sense", 1),
        (reply(b"", 302, Location="/elsewhere"), "redirects to /elsewhere", 1),
        (reply(b"", 503), r"HTTP 503 Service Unavailable \(tried 3 times\)", 3),
        (reply(b'{"code"', Content_Length=99), "broke off", 3),
        (lambda handler: handler.wfile.write(b"220 mail\r\n"), "broke off", 3),
        (lambda handler: None, "broke off", 3),
    ],
)
def test_a_bad_answer_is_an_error_and_is_not_cached(stub, cache_folder, answer, message, tries):
    stub.replies = [answer]
    with pytest.raises(sr.InputError, match=f"the roads at {stub.url}: .*{message}"):
        on_roads(stub.url, TWO)
    assert len(stub.seen) == tries and not cache_folder.exists()


@pytest.mark.parametrize("answer", [silence, trickle])
def test_a_slow_server_times_out(stub, monkeypatch, answer):
    monkeypatch.setenv("SWARMROUTE_ROADS_TIMEOUT", "0.05")
    stub.replies = [answer]
    with pytest.raises(sr.InputError, match=r"did not answer within 0\.05 s"):
        on_roads(stub.url, TWO)


def test_a_server_that_is_down():
    with socket.socket() as deaf:
        deaf.bind(("127.0.0.1", 0))
        with pytest.raises(sr.InputError, match=r"cannot be reached.*tried 3 times"):
            on_roads(f"http://127.0.0.1:{deaf.getsockname()[1]}")


def test_a_passing_failure_is_tried_again(stub, monkeypatch):
    pauses = []
    monkeypatch.setattr("time.sleep", pauses.append)
    stub.replies = [reply(b"", 429, Retry_After=7), reply(b"", 502), reply(GOOD)]
    problem = on_roads(stub.url, TWO)
    assert problem.distance.tolist() == [[0, 0.5], [0, 0]]
    assert problem.duration.tolist() == [[0, 1], [2, 0]]
    assert pauses == [7, 0]


def test_a_failure_while_drawing_is_an_error(stub, tmp_path):
    stub.replies = [reply(GOOD), reply({"code": "Ok", "routes": [{"legs": []}]})]
    plan = sr.evaluate(on_roads(stub.url, TWO), [[1]])
    with pytest.raises(sr.InputError, match="0 legs for 3 points"):
        sr.write(plan, tmp_path / "plan.geojson")
    assert not (tmp_path / "plan.geojson").exists()


def test_a_password_and_a_key_are_sent_but_never_shown(stub):
    stub.replies = [reply(b"", 401), reply(GOOD)]
    url = stub.url.replace("//", "//me:secret@") + "/osrm?key=secret"
    with pytest.raises(sr.InputError, match="HTTP 401") as refusal:
        on_roads(url, TWO)
    problem = on_roads(url, TWO)
    assert "secret" not in f"{refusal.value} {problem.notes} {problem.roads}"
    request = stub.seen[-1]
    assert request.path.startswith("/osrm/table/v1/") and request.path.endswith("&key=secret")
    assert request.headers["Authorization"] == "Basic bWU6c2VjcmV0"


@pytest.mark.parametrize(
    ("roads", "message"),
    [
        ("", "neither a URL"),
        ("127.0.0.1:5000", "starts with http://"),
        ("file:///tmp", "URL looks like"),
        ("http://", "URL looks like"),
        ("http://127.0.0.1:port", "URL looks like"),
        ("http://127.0.0.1/city.osm.pbf", "download the extract"),
        ("absent.osm.pbf", r"absent\.osm\.pbf: the file cannot be read"),
        ("city.osm.pbf#boat", "car, bicycle, foot, not 'boat'"),
        (["a.osm.pbf", "b.osm.pbf"], "two sources for all vehicles"),
        ({"lorry": "a.osm.pbf"}, "no vehicle has the profile 'lorry'"),
        ("van=a.osm.pbf", "no source for vehicles without a profile"),
        ([], "no source is given"),
        (True, "a URL or a path, not bool"),
    ],
)
def test_a_wrong_source_is_refused(roads, message):
    with pytest.raises(sr.InputError, match=message):
        on_roads(roads, fleet=[sr.VehicleType(1), sr.VehicleType(1, name="van")])


def test_an_old_macos_is_told_what_it_lacks(monkeypatch, tmp_path):
    (tmp_path / "city.osm.pbf").touch()
    system = types.SimpleNamespace(platform="darwin", version_info=(3, 13))
    monkeypatch.setattr("swarmroute._roads.extract.sys", system)
    monkeypatch.setattr(platform, "machine", lambda: "arm64")
    monkeypatch.setattr(platform, "release", lambda: "23.6.0")
    monkeypatch.setitem(sys.modules, "osrm", None)
    with pytest.raises(sr.InputError, match="needs macOS 15 or later"):
        on_roads(tmp_path / "city.osm.pbf")


def test_places_need_latitude_and_longitude():
    with pytest.raises(sr.InputError, match="latitude and longitude"):
        with_roads(straight().replace(geographic=False), "city.osm.pbf")


def test_too_many_places_are_refused_before_any_request(stub):
    with pytest.raises(sr.InputError, match="5,001 places are too many"):
        on_roads(stub.url, TWO[:1] * 5001)
    assert not stub.seen


@pytest.mark.parametrize(
    ("source", "text"),
    [
        ("Cargo bike=a.osm.pbf", "a.osm.pbf#bicycle"),
        ("motorbike=a.osm.pbf", "a.osm.pbf"),
        ("recycling truck=a.osm.pbf", "a.osm.pbf"),
        ("20 foot truck=a.osm.pbf", "a.osm.pbf"),
        ("foot=a.osm.pbf", "a.osm.pbf#foot"),
        ("foot-hiking=a.osm.pbf", "a.osm.pbf#foot"),
        ("wheelchair=a.osm.pbf", "a.osm.pbf#foot"),
        ("cycling-electric=a.osm.pbf", "a.osm.pbf#bicycle"),
        ("walk-in van=a.osm.pbf", "a.osm.pbf"),
        ("driving-hgv=a.osm.pbf", "a.osm.pbf"),
        ("bike=a.osm.pbf#car", "a.osm.pbf"),
    ],
)
def test_a_profiles_name_picks_the_way_of_travelling(source, text):
    assert [engine.text for engine in engines(source).values()] == [text]


@pytest.mark.parametrize(
    ("version", "machine", "module", "message"),
    [
        ((3, 11), "x86_64", None, r"cannot be installed on Python .* 3\.12 or later"),
        ((3, 13), "riscv64", None, "cannot be installed on .* riscv64"),
        ((3, 13), "x86_64", None, r'is not installed: run pip install "\.\[roads\]"'),
        ((3, 13), "x86_64", types.ModuleType("osrm"), "another package named osrm"),
    ],
)
def test_missing_bindings_are_explained(monkeypatch, tmp_path, version, machine, module, message):
    (tmp_path / "city.osm.pbf").touch()
    system = types.SimpleNamespace(platform="linux", version_info=version)
    monkeypatch.setattr("swarmroute._roads.extract.sys", system)
    monkeypatch.setattr(platform, "machine", lambda: machine)
    monkeypatch.setitem(sys.modules, "osrm", module)
    with pytest.raises(sr.InputError, match=message):
        on_roads(tmp_path / "city.osm.pbf")
