"""Other solvers, each behind an adapter."""

from __future__ import annotations

import importlib
import time

import swarmroute as sr

from ..deadline import call_within, time_out
from .trace import Snapshots


def run_peer(
    name: str, problem: sr.Problem, seconds: float, seed: int, vehicles_first: bool = False
) -> tuple[Snapshots, float]:
    """A peer's plans, and the seconds that it took. Raises `TimeoutError` if it hangs."""
    return call_within(time_out(seconds), _timed, name, problem, seconds, seed, vehicles_first)


def _timed(name: str, *arguments: object) -> tuple[Snapshots, float]:
    adapter = importlib.import_module(f".with_{name}", __name__)
    started = time.perf_counter()
    return adapter.solve(*arguments), time.perf_counter() - started
