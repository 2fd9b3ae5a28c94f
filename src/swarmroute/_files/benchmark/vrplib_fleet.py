"""The fleet of a keyword file: keywords for all vehicles, and sections with one row a vehicle."""

from __future__ import annotations

import itertools
import math
from collections.abc import Sequence
from typing import Any

import numpy as np

from ..._model.errors import placed
from ..._model.fleet import VehicleType
from ..._model.limits import MAX_VEHICLE_TYPES
from .keywords import KeywordFile
from .rows import Block, as_whole, parse_number, refuse
from .vrplib_nodes import NodeFields

# The names under which each of VehicleType's arguments, and its allowed clients, may be given.
_NAMES = {
    "capacity": ("CAPACITY", "CAPACITY_SECTION"),
    "fixed_cost": ("DISPATCHINGCOST", "VEHICLES_FIXED_COST", "VEHICLES_FIXED_COST_SECTION"),
    "distance_cost": (
        "UNITCOST",
        "VEHICLES_UNIT_DISTANCE_COST",
        "VEHICLES_UNIT_DISTANCE_COST_SECTION",
    ),
    "max_duration": ("DISTANCE", "VEHICLES_MAX_DURATION", "VEHICLES_MAX_DURATION_SECTION"),
    "max_distance": ("VEHICLES_MAX_DISTANCE", "VEHICLES_MAX_DISTANCE_SECTION"),
    "start_depot": ("VEHICLES_DEPOT", "VEHICLES_DEPOT_SECTION"),
    "reload_depots": ("VEHICLES_RELOAD_DEPOT", "VEHICLES_RELOAD_DEPOT_SECTION"),
    "max_trips": ("VEHICLES_MAX_RELOADS", "VEHICLES_MAX_RELOADS_SECTION"),
    "clients": ("VEHICLES_ALLOWED_CLIENTS_SECTION",),
}
_LISTS = ("VEHICLES_RELOAD_DEPOT_SECTION", "VEHICLES_ALLOWED_CLIENTS_SECTION")
FLEET_NAMES = ("VEHICLES", *itertools.chain.from_iterable(_NAMES.values()))


def read_fleet(file: KeywordFile, nodes: NodeFields, depots: Sequence[int]) -> dict[str, Any]:
    """`Problem`'s arguments for the fleet, and for who may serve whom.

    Each run of equal vehicles becomes a type, so that the vehicles keep their numbers.
    """
    common: dict[str, Any] = {"capacity": math.inf}
    if file.word("TYPE").startswith("O"):
        common["end_depot"] = None
    columns: dict[str, list[Any]] = {}
    for field, names in _NAMES.items():
        if (name := file.one_of(*names)) is None:
            continue
        values = [_meant(field, one, file[name], nodes, depots) for one in _values(file, name)]
        if name.endswith("_SECTION"):
            columns[field] = values
        else:
            common[field] = values[0]
    if not columns:
        count = file.whole("VEHICLES") if "VEHICLES" in file else None
        return {"fleet": [VehicleType(count=count, **common)]}
    vehicles = zip(*columns.values(), strict=True)
    runs = [(values, len(list(run))) for values, run in itertools.groupby(vehicles)]
    if len(runs) > MAX_VEHICLE_TYPES:
        cause = f"the vehicles make {len(runs)} types, and the limit is {MAX_VEHICLE_TYPES}"
        refuse(file["VEHICLES"].line, f"{cause}: list equal vehicles together")
    fleet, allowed, first = [], {}, 1
    for row, count in runs:
        own = dict(zip(columns, row, strict=True))
        if "clients" in own:
            own["name"] = (
                f"vehicles {first}-{first + count - 1}" if count > 1 else f"vehicle {first}"
            )
            allowed[own["name"]] = own.pop("clients")
        with placed(f"the vehicles of line {file['VEHICLES'].line}"):
            fleet.append(VehicleType(count=count, **common | own))
        first += count
    return {"fleet": fleet, **_permits(allowed, len(nodes.index))}


def _permits(allowed: dict[str, frozenset[int]], size: int) -> dict[str, Any]:
    """To name no vehicle would allow them all, so a client on no list needs a skill instead."""
    if not allowed:
        return {}
    names = [[name for name in allowed if node in allowed[name]] for node in range(size)]
    return {
        "vehicles": [() if len(some) == len(allowed) else some for some in names],
        "skills": [
            () if some else ("a permit in VEHICLES_ALLOWED_CLIENTS_SECTION",) for some in names
        ],
    }


def _values(file: KeywordFile, name: str) -> list[Any]:
    """A keyword's one value, or a section's value for each vehicle in order of number."""
    block = file[name]
    if name == "CAPACITY":
        sizes = file.numbers(name)
        with placed(f"line {block.line}"):
            return [VehicleType(sizes).capacity]
    if name == "DISTANCE":
        return [file.number(name) or math.inf]
    if not name.endswith("_SECTION"):
        return [file.number(name)]
    lists = []
    if name in _LISTS:  # Their rows differ in length, so only the first column is a table.
        rows = list(block.rows())
        lists = [
            tuple(parse_number(word, line, name) for word in words[1:]) for line, words in rows
        ]
        heads = (" ".join(text.split()[:1]) for text in block.body.split("\n"))
        block = Block(name, block.line, "\n".join(head and f"{head} 0" for head in heads))
    table = file.counted(name, "VEHICLES", None if name == "CAPACITY_SECTION" else 2, block)
    for row in np.flatnonzero(table.min(axis=1) < 0).tolist():
        refuse(block.line_of(row), f"{name} has {table[row].min():g}, which is negative")
    row_of = block.labels(table[:, 0], "vehicle")
    if max(row_of) > len(table) or max(row_of) - min(row_of) >= len(table):
        cause = f"{name} has vehicle {max(row_of)}, but VEHICLES says {len(table)}"
        refuse(block.line_of(row_of[max(row_of)]), cause)
    cells = lists or [row[0] if len(row) == 1 else tuple(row) for row in table[:, 1:].tolist()]
    return [cells[row_of[label]] for label in sorted(row_of)]


def _meant(field: str, value: Any, block: Block, nodes: NodeFields, depots: Sequence[int]) -> Any:
    """One vehicle's value, with node numbers as indices."""
    if field == "max_trips":
        return as_whole(value, block.line, block.name) + 1
    if field not in ("start_depot", "reload_depots", "clients"):
        return value
    labels = value if isinstance(value, tuple) else (value,)
    found = tuple(nodes.node(label, block.line, block.name) for label in labels)
    if field == "clients":
        return frozenset(found).difference(depots)
    for label, node in zip(labels, found, strict=True):
        if node not in depots:
            verb = "starts" if field == "start_depot" else "reloads"
            cause = f"a vehicle {verb} at node {label:.0f}, which is not in DEPOT_SECTION"
            refuse(block.line, cause)
    return found[0] if field == "start_depot" else found
