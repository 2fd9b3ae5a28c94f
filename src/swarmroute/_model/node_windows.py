"""Several windows for one node, and how they agree with `ready` and `due`."""

from __future__ import annotations

import math
from typing import Any

import numpy as np

from .checks import Floats, frozen, listed
from .limits import MAX_MAGNITUDE
from .nodes import Nodes
from .windows import Windows, checked_windows


def listed_windows(given: Any, nodes: Nodes) -> list[Windows]:
    """Each node's windows in order. They are empty where the node is left to `ready` and `due`."""
    return nodes.each("windows", given, checked_windows)


def settled(
    given: Any, ready: Floats, due: Floats, nodes: Nodes, *, clip_ready: bool
) -> dict[str, Any]:
    """`windows`, `ready` and `due`: the given windows cut to `ready` and `due`, and their hull."""
    result = []
    spans = zip(listed_windows(given, nodes), ready.tolist(), due.tolist(), strict=True)
    for node, (windows, opens, closes) in enumerate(spans):
        if not windows:
            windows = ((opens, closes),)
        elif (clip_ready and windows[0][0] < opens) or windows[-1][1] > closes:
            opens = opens if clip_ready else -math.inf
            cut = ((max(a, opens), min(b, closes)) for a, b in windows)
            if not (windows := tuple((a, b) for a, b in cut if a <= b)):
                cause = f"none lies between ready {opens:.12g} and due {closes:.12g}"
                nodes.refuse("windows", node, cause)
        result.append(windows)
    for node in nodes.depots:
        if len(result[node]) > 1:
            nodes.refuse("windows", node, "a depot has one window: give each shift a vehicle type")
    return {
        "windows": tuple(result) if any(len(windows) > 1 for windows in result) else None,
        "ready": frozen(np.array([windows[0][0] for windows in result])),
        "due": frozen(np.array([windows[-1][1] for windows in result])),
    }


def replaced(old: dict[str, Any], changes: dict[str, Any]) -> dict[str, Any]:
    """What else must change so that new times are not cut to the old ones."""
    if changes.get("windows") is not None:
        entries = listed("windows", changes["windows"])
        if len(entries) != len(old["ids"]):
            return {"windows": entries}
        own = [bool(one) for one in listed_windows(entries, Nodes(len(entries), old["ids"]))]
        return {
            "windows": entries,
            "ready": changes.get("ready", np.where(own, -MAX_MAGNITUDE, old["ready"])),
            "due": changes.get("due", np.where(own, math.inf, old["due"])),
        }
    if "windows" in changes or old["windows"] is None or not changes.keys() & {"ready", "due"}:
        return {}
    opens = 0.0 if changes.get("ready") is None else -MAX_MAGNITUDE
    stretched = []
    for windows in old["windows"]:
        ends = [list(window) for window in windows]
        if "ready" in changes:
            ends[0][0] = min(opens, ends[0][0])
        if "due" in changes:
            ends[-1][1] = math.inf
        stretched.append(ends if len(ends) > 1 else None)
    return {"windows": stretched}
