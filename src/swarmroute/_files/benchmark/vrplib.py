"""Problems in the keyword formats: VRPLIB, PyVRP's dialect of it, LKH-3's and JD Logistics'."""

from __future__ import annotations

import functools
import math
import re
from collections.abc import Iterator
from typing import Any

import numpy as np

from ..._model.errors import InputError, placed
from ..._model.limits import check_size
from ..._model.problem import Problem
from .keywords import KeywordFile
from .rows import refuse
from .siblings import VEHICLES_FIRST, read_shipments
from .vrplib_arcs import MATRIX_SECTIONS, read_arcs
from .vrplib_fleet import FLEET_NAMES, read_fleet
from .vrplib_nodes import SECTIONS, NodeFields

_KNOWN = {
    *("NAME", "TYPE", "DIMENSION", "EDGE_WEIGHT_TYPE", "EDGE_WEIGHT_FORMAT", "SERVICE_TIME"),
    *("DEPOT_SECTION", "SCALE", "EOF", *SECTIONS, *MATRIX_SECTIONS, *FLEET_NAMES),
    # These change nothing.
    *("COMMENT", "DISPLAY_DATA_TYPE", "NODE_COORD_TYPE", "BEST_KNOWN", "OPTIMUM"),
}
# Open, multi-depot, mixed-fleet, prize-collecting, site-dependent, multi-trip, asymmetric,
# distance-limited, capacitated; a last R is for release times.
_TYPES = re.compile(r"O?(MD|HF|PC|SD|MT){0,5}A?D?C?VRP(SPD|SDP|MPD)?(TW)?R?|MVRPB|PDPTW")
_WITH_PICKUPS = re.compile(r"SPD|SDP|MPD|MVRPB|PDPTW")
_UNMODELLED = {
    "PDPTWL": "it unloads shipments last in, first out (PDPTW unloads them in any order)",
    "PDTSP": "it asks for one tour of unlimited load (PDPTW has shipments too)",
    "VRPB": "it puts all deliveries before any pickup (MVRPB lets them mix)",
    "VRPBTW": "it puts all deliveries before any pickup (VRPSPDTW lets them mix)",
}


def read_vrplib(text: str, *, rounded: bool = True) -> Problem:
    """Without `rounded`, straight lines are left exact, for the caller to round."""
    file = KeywordFile(text)
    _check_header(file)
    nodes = NodeFields(file)
    fields = _fields(file, nodes)
    arcs = read_arcs(file, nodes, rounded=rounded)
    depots = _depots(file, nodes)
    fleet = read_fleet(file, nodes, depots)
    nodes.check_units(len(fleet["fleet"][0].capacities))
    notes = [*_notes(file, nodes, len(depots)), *arcs.pop("notes", ())]
    try:
        return Problem(
            **fields,
            **arcs,
            **fleet,
            depots=depots,
            ids=list(nodes.index),
            name=file["NAME"].body if "NAME" in file else "",
            notes=notes,
        )
    except InputError as error:
        nodes.locate(error)
        raise


def _check_header(file: KeywordFile) -> None:
    kind = file.word("TYPE")
    if kind and not _TYPES.fullmatch(kind):
        reason = _UNMODELLED.get(kind, "it is not a kind of problem that swarmroute models")
        refuse(file["TYPE"].line, f"TYPE {kind[:40]} is not supported: {reason}")
    file.refuse_others(_KNOWN)
    size = file.whole("DIMENSION")
    with placed(f"line {file['DIMENSION'].line}"):
        check_size(size, matrix=any(name in file for name in MATRIX_SECTIONS))
    if "PICKUP_AND_DELIVERY_SECTION" in file and not _WITH_PICKUPS.search(kind):
        refuse(
            file["PICKUP_AND_DELIVERY_SECTION"].line,
            "PICKUP_AND_DELIVERY_SECTION needs a TYPE: its last two columns are loads in "
            "VRPSPD, VRPSPDTW and MVRPB, but node numbers in PDPTW",
        )


def _fields(file: KeywordFile, nodes: NodeFields) -> dict[str, Any]:
    """The per-node arguments, which must include those that the TYPE promises."""
    fields, kind = dict(nodes.values), file.word("TYPE")
    if kind == "PDPTW":
        file.require("PICKUP_AND_DELIVERY_SECTION")
        lines = functools.partial(nodes.line_of, "shipments")
        demand, siblings = fields.pop("demand"), fields["shipments"]
        fields["shipments"] = read_shipments(nodes.index, demand, siblings, lines)
    elif "delivery" not in fields and "pickup" not in fields:
        if _WITH_PICKUPS.search(kind):
            file.require("PICKUP_AND_DELIVERY_SECTION")
        if "EOF" not in file and (file.last.name != "DEPOT_SECTION" or "CAPACITY" in file):
            file.require("DEMAND_SECTION")
    if "TW" in kind and "due" not in fields:
        file.require("TIME_WINDOW_SECTION")
    if kind.startswith("PC"):
        file.require("PRIZE_SECTION")
    if "SERVICE_TIME" in file:
        if np.any(fields.get("service", 0)):
            refuse(file["SERVICE_TIME"].line, "SERVICE_TIME is also set in a section: keep one")
        fields["service"] = file.number("SERVICE_TIME")
    if "skip_cost" in fields:  # A customer without a prize is required.
        fields["skip_cost"] = np.where(fields["skip_cost"] == 0, math.inf, fields["skip_cost"])
    if "release" in fields:
        fields["release"] = np.where(fields["release"] == 0, -math.inf, fields["release"])
    if (demand := fields.pop("unused_demand", None)) is not None:
        for node in np.flatnonzero((demand != 0) & (fields["pickup"] + fields["delivery"] == 0)):
            cause = f"{kind} takes loads from the last two columns, but this one is in the second"
            refuse(nodes.line_of("delivery", int(node)), cause)
    return fields


def _depots(file: KeywordFile, nodes: NodeFields) -> list[int]:
    """Published files end with EOF or with their depots. Any other ending may be a cut."""
    if file.last.name not in ("EOF", "DEPOT_SECTION"):
        refuse(file.last.last_line, "the file ends without DEPOT_SECTION or EOF: is it cut short?")
    if "DEPOT_SECTION" not in file:
        return [0]
    block = file["DEPOT_SECTION"]
    labels = block.flat().tolist()
    closed = labels[-1:] == [-1]
    if labels == [1, -1] and list(nodes.index)[:2] == [0, 2] and 1 not in nodes.index:
        return [0]  # PyVRP's copies of Li and Lim's files number their first node 0, and call it 1
    depots: dict[int, None] = {}
    for position, label in enumerate(labels[:-1] if closed else labels):
        if label not in nodes.index or nodes.index[label] in depots:
            line = block.line_of_number(position)
            nodes.node(label, line, block.name)
            refuse(line, f"depot {label:.0f} is repeated")
        depots[nodes.index[label]] = None
    if not depots:
        refuse(block.last_line, "DEPOT_SECTION is empty: is the file cut short?")
    if not closed and block is file.last:
        loads = (nodes.values[field] for field in ("delivery", "pickup") if field in nodes.values)
        if any(load[list(depots)].any() for load in loads):
            refuse(block.last_line, "the file ends at a depot that has a demand: is it cut short?")
    return list(depots)


def _notes(file: KeywordFile, nodes: NodeFields, depots: int) -> Iterator[str]:
    if any(label != node for label, node in nodes.index.items()):
        yield "Ids are the file's node numbers; .sol files count the nodes from 0."
    if not file.one_of("CAPACITY", "CAPACITY_SECTION"):
        yield "The file states no CAPACITY."
    if "shipments" in nodes.values:
        yield VEHICLES_FIRST
    elif not nodes.values.keys() & {"delivery", "pickup"}:
        yield "The file has no DEMAND_SECTION, so every load is 0."
    timed = file.one_of("VEHICLES_MAX_DURATION", "VEHICLES_MAX_DURATION_SECTION")
    if timed and np.any(nodes.values.get("ready", 0)):
        yield (
            f"Vehicles leave when the depot opens, so waiting counts towards {timed}. "
            "To let them leave later, as PyVRP does, pass --departure flexible."
        )
    if depots > 1 and not file.one_of("VEHICLES_DEPOT", "VEHICLES_DEPOT_SECTION"):
        yield "There is no VEHICLES_DEPOT_SECTION, so every vehicle is at the first depot."
