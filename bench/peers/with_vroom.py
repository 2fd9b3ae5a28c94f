"""VROOM's own program, from `pyvroom`, on one thread: as a solver, and as the judge of any plan."""

from __future__ import annotations

import json
import subprocess
import sys
import tempfile
from pathlib import Path
from typing import Any

Json = dict[str, Any]
TIME_OUT = 300.0  # seconds: with no limit, VROOM stops only when it is done


def solve(day: Json, time_out: float = TIME_OUT, limit: float | None = None) -> Json:
    """At `limit` seconds VROOM stops improving its plans, but it always finishes the first ones."""
    return _run(day, [] if limit is None else ["-l", str(limit)], time_out)


def judge(day: Json, solution: Json, time_out: float = TIME_OUT) -> Json:
    """The summary that VROOM's plan mode gives for the order of a solution's steps."""
    vehicles = {vehicle["id"]: dict(vehicle) for vehicle in day["vehicles"]}
    for route in solution["routes"]:
        vehicles[route["vehicle"]]["steps"] = [
            {"type": step["type"]} | ({"id": step["id"]} if "id" in step else {})
            for step in route["steps"]
        ]
    summary: Json = _run({**day, "vehicles": list(vehicles.values())}, ["-c"], time_out)["summary"]
    return summary


def _run(day: Json, flags: list[str], time_out: float) -> Json:
    for profile in {vehicle.get("profile", "car") for vehicle in day["vehicles"]}:
        if not {"durations", "distances"} <= set(day.get("matrices", {}).get(profile, ())):
            raise ValueError(f"profile {profile!r} needs both matrices, or VROOM may ask a server")
    with tempfile.TemporaryDirectory() as folder:
        source, target = Path(folder, "day.json"), Path(folder, "solution.json")
        source.write_text(json.dumps(day), encoding="utf-8")
        words = ["vroom", "-t", "1", "-i", str(source), "-o", str(target), *flags]
        command = [sys.executable, "-c", f"import vroom; vroom.main({words!r})"]
        try:
            done = subprocess.run(
                command, capture_output=True, text=True, timeout=time_out, check=False
            )
        except subprocess.TimeoutExpired:
            raise TimeoutError(f"VROOM gave no answer in {time_out:g} s") from None
        if not target.exists():
            raise RuntimeError(f"VROOM wrote nothing: {done.stderr.strip()[-200:]}")
        answer: Json = json.loads(target.read_text(encoding="utf-8"))
    if answer["code"]:
        raise RuntimeError(f"VROOM: {answer['error']}")
    return answer
