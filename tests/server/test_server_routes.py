"""The routes that solve, as their clients use them."""

import json

import pytest
from server_support import serving
from server_tasks import TINY
from vroom_support import ISLAND, osrm_stub

import swarmroute as sr

httpx = pytest.importorskip("httpx")
pytest.importorskip("uvicorn")

PROBLEM = {"format_version": 1, "coords": [[0, 0], [3, 4]], "fleet": [{"capacity": 9}]}
TOWN = {"vehicles": [{"id": 1, "start": [1, 1]}], "jobs": [{"id": 7, "location": [1.01, 1.02]}]}


def client_of(url):
    return httpx.Client(base_url=url, trust_env=False, timeout=60)


@pytest.fixture(scope="module")
def url():
    """A server without roads, so that no request can make it call out."""
    with serving("--max-body", 1, "--max-time", 2) as running:
        yield running


@pytest.fixture
def client(url):
    with client_of(url) as opened:
        yield opened


@pytest.fixture(scope="module")
def routed():
    """A server with the tests' router, a token and a base path."""
    with osrm_stub() as stub:
        roads = ["--roads", stub.url, "--roads", f"bike={stub.url}/route/v1/bike"]
        flags = ["--token", "secret", "--base-path", "/v/", "--override", "g"]
        with serving(*roads, *flags) as running, client_of(running) as opened:
            opened.headers["Authorization"] = "Bearer secret"
            yield opened


@pytest.mark.parametrize("path", ["/", "/vroom/v0", "/optimization"])
def test_vrooms_paths_answer_any_site(client, path):
    asked = client.options(path, headers={"Origin": "http://other.test"})
    assert "Content-Type" in asked.headers["access-control-allow-headers"]
    solved = client.post(
        path, json=TINY | {"shipments": []}, headers={"Origin": "http://other.test"}
    )
    assert solved.headers["access-control-allow-origin"] == "*"
    assert solved.headers["content-type"] == "application/json"
    assert solved.json()["summary"]["cost"] == 1260


def test_health_is_empty(client):
    answer = client.get("/health")
    assert (answer.status_code, answer.content) == (200, b"")


def test_options_choose_plan_mode_and_the_effort(client):
    assert client.post("/", json=TINY | {"options": {"c": 1}}).json()["summary"]["unassigned"] == 1
    options = {"c": 0, "l": 1e9, "t": 1e9, "x": 0, "g": None, "i": "/etc/hosts"}
    assert client.post("/", json=TINY | {"options": options}).json()["summary"]["routes"] == 1


@pytest.mark.parametrize(
    ("body", "status", "code", "words"),
    [
        (b"{", 400, 2, "not valid JSON"),
        (b"\xff", 400, 2, "UTF-8"),
        (b"[" * 100_000, 400, 2, "nested more than 32"),
        (b" " * (2**20 + 1), 413, 4, "limit"),
        ({"jobs": TINY["jobs"]}, 400, 2, "vehicles"),
        ({"vehicles": TINY["vehicles"]}, 400, 2, "no task"),
        (TINY | {"jobs": [{}] * 999, "shipments": [{}]}, 413, 4, "1,001"),
        (TINY | {"vehicles": [{}] * 201}, 413, 4, "201"),
        (TINY | {"options": {"l": -1}}, 400, 2, "options.l"),
        (TOWN | {"roads": "city.osm.pbf"}, 400, 2, "needs a matrix"),
    ],
    ids=range(10),
)
def test_refusals(client, body, status, code, words):
    answer = client.post("/", content=body if isinstance(body, bytes) else json.dumps(body))
    assert (answer.status_code, answer.json()["code"]) == (status, code)
    assert words in answer.json()["error"]
    assert answer.headers["access-control-allow-origin"] == "*"


def test_brackets_in_text_are_no_nesting_and_a_body_without_a_length_has_its_limit(client):
    text = '\\"[{' * 50 + "\\"
    job = TINY["jobs"][0] | {"description": text}
    solved = client.post("/", json=TINY | {"jobs": [job]}).json()
    assert solved["routes"][0]["steps"][1]["description"] == text
    assert client.post("/", content=iter([b" " * 2**19] * 3)).status_code == 413


def test_our_own_problem_gets_our_own_plan(client):
    answer = client.post("/api/solve?max_iterations=2&seed=5", json=PROBLEM)
    assert answer.json()["search"]["seed"] == 5
    assert sr.read_plan(sr.read(PROBLEM), answer.content).cost == 10
    for key in ("roads", "settings"):
        named = client.post("/api/solve", json=PROBLEM | {key: {"": "city.osm.pbf"}})
        assert (named.status_code, named.json()["code"]) == (400, 2)


@pytest.mark.parametrize("headers", [{"Origin": "http://other.test"}, {"Host": "other.test"}])
def test_other_sites_are_kept_out_of_our_own_routes(client, headers):
    answer = client.post("/api/solve", json=PROBLEM, headers=headers)
    assert answer.status_code == 403
    assert "access-control-allow-origin" not in answer.headers


def test_the_token(routed):
    for header, status in [("", 401), ("Bearer wrong", 401), ("Basic !", 401), ("secret", 200)]:
        answer = routed.post("/v/", json=TINY, headers={"Authorization": header})
        assert answer.status_code == status
    assert routed.post("/v", json=TINY, auth=("anyone", "secret")).status_code == 200
    assert routed.get("/api/openapi.json", headers={"Authorization": ""}).status_code == 401
    assert routed.get("/v/health", headers={"Authorization": ""}).status_code == 200


def test_the_servers_roads(routed):
    bike = TOWN | {"vehicles": [{"id": 1, "start": [1, 1], "profile": "bike"}], "options": {"c": 1}}
    assert routed.post("/v/", json=TOWN).json()["summary"]["duration"] == 300
    assert routed.post("/v/", json=bike).json()["summary"]["duration"] == 600
    lost = routed.post("/v/", json=TOWN | {"jobs": [{"id": 7, "location": ISLAND}]})
    assert (lost.status_code, lost.json()["code"]) == (500, 3)
    problem = PROBLEM | {"coords": [[1, 1], [1.02, 1.01]], "geographic": True}
    assert routed.post("/api/solve", json=problem).json()["distance"] == pytest.approx(6)


def test_the_openrouteservice_client(routed, monkeypatch):
    ors = pytest.importorskip("openrouteservice")
    from openrouteservice.convert import decode_polyline
    from openrouteservice.optimization import Job, Vehicle

    monkeypatch.setenv("NO_PROXY", "127.0.0.1")
    client = ors.Client(key="secret", base_url=str(routed.base_url.join("/v")))
    jobs = [Job(1, location=[1.01, 1.02], amount=[1], service=60)]
    vehicles = [Vehicle(1, start=[1, 1], capacity=[1])]
    (route,) = client.optimization(jobs=jobs, vehicles=vehicles, geometry=True)["routes"]
    assert (route["distance"], route["delivery"]) == (3000, [1])
    assert decode_polyline(route["geometry"])["coordinates"] == [[1, 1], [1.01, 1], [1.01, 1.02]]
    with pytest.raises(ors.exceptions.ApiError, match="400"):
        client.optimization(jobs=jobs, vehicles=[Vehicle(1)])


def test_schemathesis_finds_no_server_error(url, monkeypatch):
    schemathesis = pytest.importorskip("schemathesis")
    from hypothesis import HealthCheck, given, settings

    monkeypatch.setenv("NO_PROXY", "127.0.0.1")
    schema = schemathesis.openapi.from_url(f"{url}/api/openapi.json")
    for path in ("/", "/api/solve"):
        for mode in schemathesis.GenerationMode:

            @settings(max_examples=15, suppress_health_check=list(HealthCheck))
            @given(schema[path]["POST"].as_strategy(generation_mode=mode))
            def answers(case):
                case.call_and_validate(str(url), checks=[schemathesis.checks.not_a_server_error])

            answers()
