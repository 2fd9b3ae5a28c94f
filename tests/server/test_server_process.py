"""A real server on 127.0.0.1: hang-ups, overload, SIGTERM and its log."""

import http.client
import io
import json
import os
import re

import pytest
from server_support import serving
from server_tasks import TINY, until

import swarmroute as sr
from swarmroute._cli import main

httpx = pytest.importorskip("httpx")
pytest.importorskip("uvicorn")


def long_solve(url):
    """A connection whose solve would take minutes, once it occupies the worker."""
    body = io.BytesIO()
    sr.write(sr.example(), body, format="json")
    connection = http.client.HTTPConnection(url.removeprefix("http://"), timeout=60)
    connection.request("POST", "/api/solve?time_limit=250", body.getvalue())
    for _ in range(2):  # by the second answer, the server has read what came before the first
        assert httpx.get(f"{url}/health", trust_env=False, timeout=60).status_code == 200
    return connection


@pytest.mark.skipif(os.name != "posix", reason="needs SIGTERM")
def test_overload_a_hang_up_and_sigterm():
    with serving("--queue", 1) as url, httpx.Client(base_url=url, trust_env=False) as client:
        assert client.post("/", json=TINY, timeout=60).json()["summary"]["cost"] == 1260
        first, second = long_solve(url), long_solve(url)
        full = client.post("/", json=TINY)
        assert (full.status_code, full.headers["retry-after"]) == (503, "1")

        first.close()
        second.close()
        until(lambda: client.post("/", json=TINY, timeout=60).status_code == 200)

        last = long_solve(url)
        client.get("/health?Smith")
        client.get("/Smith")
        url.process.terminate()
        answer = last.getresponse()
        assert answer.status == 200
        assert json.load(answer)["feasible"]
        last.close()
        assert url.process.wait(60) == 0
        log = url.log()
    assert all(re.fullmatch(r"\S+ [A-Z]+ \S+ \d+ \d+ B \d+ ms", one) for one in log.splitlines())
    assert log.count("/api/solve 499") == 2
    assert "Smith" not in log


def test_listening_beyond_this_machine_needs_a_token(capsys, monkeypatch):
    monkeypatch.delenv("SWARMROUTE_TOKEN", raising=False)
    heard = []
    monkeypatch.setattr("swarmroute._server.listen.listen", lambda *given: heard.append(given[0]))
    assert main(["serve", "--host", "0.0.0.0"]) == 2
    assert "--no-token" in capsys.readouterr().err
    for flags in (["--no-token"], ["--token", "secret"]):
        assert main(["serve", "--host", "0.0.0.0", *flags]) == 0
    assert main(["serve"]) == 0
    assert [one.token for one in heard] == [None, "secret", None]
    assert (heard[-1].host, heard[-1].port) == ("127.0.0.1", 3000)
