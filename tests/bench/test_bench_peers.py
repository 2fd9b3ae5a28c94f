"""The peers' adapters, each on a problem so small that it must find the optimum."""

import math
import subprocess
import sys
import time

import pytest
from oracle import Oracle

import swarmroute as sr
from bench.capacitated import capacitated
from bench.cases import suites
from bench.deadline import call_within
from bench.generate import soft_problem
from bench.peers import PEERS, java, run_peer
from bench.peers.scaled import Classic
from bench.pricing import price

LOADS = capacitated(6, 1, depot="centre", places="mixed", demands="1-10", stops=2.5)
WINDOWS = soft_problem(6).replace(
    pickup=0, early_cost=0, late_cost=math.inf, fleet=sr.VehicleType(50)
)
PAIRS = sr.Problem(
    coords=[(0, 0), (10, 0), (30, 5), (20, 0), (40, 5), (0, 30), (5, 10)],
    due=[300, 15, 200, 200, 200, 40, 200],
    service=5,
    shipments=[sr.Shipment(1, 2, 6), sr.Shipment(3, 4, 6), sr.Shipment(5, 6, 3)],
    fleet=sr.VehicleType(10, fixed_cost=1000),
)
PROBLEMS = {"loads": LOADS, "windows": WINDOWS, "pairs": PAIRS}


@pytest.mark.parametrize(
    ("peer", "kind"),
    [
        ("commiv", "loads"),
        ("commiv", "windows"),
        ("vroom", "windows"),
        ("ailsii", "loads"),
        *((peer, "pairs") for peer in ("commiv", "vroom", "pyvrp")),
    ],
)
def test_a_peer_finds_the_optimum(peer, kind):
    pytest.importorskip(peer)
    if peer == "ailsii":
        try:
            java.find()
        except ValueError as error:
            pytest.skip(str(error))
    problem = PROBLEMS[kind]
    snapshots, _ = run_peer(peer, problem, 0.3, 1, vehicles_first=kind == "pairs")
    verdict = price(problem, snapshots[0.3])
    assert (len(verdict.faults), verdict.cost) == pytest.approx(Oracle(problem).optimum())


@pytest.mark.parametrize(
    "change",
    [
        {"pickup": 1},
        {"late_cost": 1},
        {"speed": 2},
        {"skip_cost": 5},
        {"fleet": sr.VehicleType(50, max_stops=2)},
    ],
    ids=lambda change: next(iter(change)),
)
def test_what_an_adapter_cannot_model_is_refused(change):
    with pytest.raises(NotImplementedError):
        Classic(WINDOWS.replace(**change))


def test_the_peers_name_suites_that_exist():
    assert {name for peer in PEERS.values() for name in peer.suites} <= set(suites())


def test_a_missing_java_is_named(tmp_path, monkeypatch):
    monkeypatch.setenv("JAVA_HOME", str(tmp_path))
    with pytest.raises(ValueError, match="Java 21"):
        java.find()


@pytest.mark.skipif(sys.platform != "linux", reason="reads /proc")
def test_a_peer_s_own_processes_end_with_it():
    def is_running(pid):
        try:
            with open(f"/proc/{pid}/stat") as file:
                return file.read().rpartition(")")[2].split()[0] != "Z"
        except OSError:
            return False

    pid = int(call_within(60, subprocess.getoutput, "sleep 60 > /dev/null 2>&1 & echo $!"))
    deadline = time.monotonic() + 30
    while is_running(pid):
        assert time.monotonic() < deadline
        time.sleep(0.01)
