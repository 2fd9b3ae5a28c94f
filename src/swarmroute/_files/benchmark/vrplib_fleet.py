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
from .rows import refuse
from .vrplib_nodes import NodeFields

# The names under which each of VehicleType's arguments may be given.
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
}
FLEET_NAMES = ("VEHICLES", *itertools.chain.from_iterable(_NAMES.values()))


def read_fleet(file: KeywordFile, nodes: NodeFields, depots: Sequence[int]) -> list[VehicleType]:
    """Each run of equal vehicles becomes a type, so that the vehicles keep their numbers."""
    common: dict[str, Any] = {"capacity": math.inf}
    if file.word("TYPE").startswith("O"):
        common["end_depot"] = None
    columns: dict[str, list[Any]] = {}
    for field, names in _NAMES.items():
        if (name := file.one_of(*names)) is None:
            continue
        values = _values(file, name)
        if field == "start_depot":
            values = [_depot(label, file[name].line, nodes, depots) for label in values]
        if name.endswith("_SECTION"):
            columns[field] = values
        else:
            common[field] = values[0]
    if not columns:
        count = file.whole("VEHICLES") if "VEHICLES" in file else None
        return [VehicleType(count=count, **common)]
    vehicles = zip(*columns.values(), strict=True)
    runs = [(values, len(list(run))) for values, run in itertools.groupby(vehicles)]
    if len(runs) > MAX_VEHICLE_TYPES:
        cause = f"the vehicles make {len(runs)} types, and the limit is {MAX_VEHICLE_TYPES}"
        refuse(file["VEHICLES"].line, f"{cause}: list equal vehicles together")
    with placed(f"the vehicles of line {file['VEHICLES'].line}"):
        return [
            VehicleType(count=count, **common | dict(zip(columns, values, strict=True)))
            for values, count in runs
        ]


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
    table = file.counted(name, "VEHICLES", None if name == "CAPACITY_SECTION" else 2)
    for row in np.flatnonzero(table.min(axis=1) < 0).tolist():
        refuse(block.line_of(row), f"{name} has {table[row].min():g}, which is negative")
    row_of = block.labels(table[:, 0], "vehicle")
    if max(row_of) > len(table) or max(row_of) - min(row_of) >= len(table):
        cause = f"{name} has vehicle {max(row_of)}, but VEHICLES says {len(table)}"
        refuse(block.line_of(row_of[max(row_of)]), cause)
    rows = [table[row_of[label], 1:].tolist() for label in sorted(row_of)]
    return [row[0] if len(row) == 1 else tuple(row) for row in rows]


def _depot(label: float, line: int, nodes: NodeFields, depots: Sequence[int]) -> int:
    node = nodes.node(label, line, "VEHICLES_DEPOT")
    if node not in depots:
        refuse(line, f"a vehicle starts at node {label:.0f}, which is not in DEPOT_SECTION")
    return node
