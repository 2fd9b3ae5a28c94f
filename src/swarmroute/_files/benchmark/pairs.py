"""Li and Lim's files, and Sartori and Buriol's. Both have shipments in the same nine columns."""

from __future__ import annotations

import re
from typing import Any

import numpy as np

from ..._model.checks import Floats
from ..._model.errors import InputError, placed
from ..._model.fleet import VehicleType
from ..._model.limits import check_size
from ..._model.problem import Problem
from .keywords import KeywordFile, looks_like_keywords
from .rows import Block, as_whole, parse_number, refuse
from .siblings import VEHICLES_FIRST, read_shipments
from .vrplib_arcs import read_matrix

_WIDTH = 9
_NUMBER = r"[-+]?\.?\d[\d.]*+(?:[eE][-+]?\d+)?"
_LI_LIM = re.compile(
    rf"\s*+{_NUMBER}(?:[ \t]+{_NUMBER}){{1,2}}[ \t]*\n\s*+{_NUMBER}(?:[ \t]+{_NUMBER}){{8}}"
)
_SIZE = re.compile(r"^[ \t]*SIZE[ \t]*:", re.IGNORECASE | re.MULTILINE)
_SECTIONS = ("NODES", "EDGES")
_KNOWN = {
    *("NAME", "TYPE", "SIZE", "ROUTE-TIME", "CAPACITY", "EOF", *_SECTIONS),
    # These say how the file was made.
    *("COMMENT", "LOCATION", "DISTRIBUTION", "DEPOT", "TIME-WINDOW"),
}


def looks_like_li_lim(text: str) -> bool:
    return _LI_LIM.match(text, 0, 2000) is not None


def looks_like_sartori(text: str) -> bool:
    return _SIZE.search(text, 0, 2000) is not None and looks_like_keywords(text)


def read_li_lim(text: str) -> Problem:
    line, words = next(Block("", 1, text[:2000]).rows())
    count, capacity, *speed = (parse_number(word, line, "the fleet") for word in words)
    vehicles = as_whole(count, line, "the number of vehicles")
    with placed(f"line {line}"):
        fleet = VehicleType(capacity, vehicles)
    block = Block("the node table", line + 1, text.split("\n", line)[line])
    check_size(sum(1 for _ in block.rows()))
    unused = [
        f"The speed of {one:g} is not used in this format." for one in speed if one not in (0, 1)
    ]
    return _problem(block, block.table(_WIDTH), unused, fleet=fleet)


def read_sartori(text: str) -> Problem:
    file = KeywordFile(text, _SECTIONS)
    file.refuse_others(_KNOWN)
    if file.word("TYPE") not in ("", "PDPTW"):
        refuse(file["TYPE"].line, f"a file with SIZE must have TYPE PDPTW, not {file.word('TYPE')}")
    size = file.whole("SIZE")
    with placed(f"line {file['SIZE'].line}"):
        check_size(size, matrix=True)
    table = file.counted("NODES", "SIZE", _WIDTH)
    minutes = read_matrix(file, "EDGES", "SIZE")
    file.require("EOF")
    rows = np.argsort(np.argsort(table[:, 0]))  # the matrix has the nodes in rising order
    minutes = minutes[np.ix_(rows, rows)]
    horizon = file.number("ROUTE-TIME") if "ROUTE-TIME" in file else np.inf
    fleet = VehicleType(
        file.number("CAPACITY"), shift_end=horizon if horizon < table[0, 5] else None
    )
    return _problem(
        file["NODES"],
        table,
        ["The file has travel times only, so each distance is in minutes, not km."],
        fleet=fleet,
        distance=minutes,
        duration=minutes,
        geographic=True,
        name=file["NAME"].body if "NAME" in file else "",
    )


def _problem(block: Block, table: Floats, notes: list[str], **fields: Any) -> Problem:
    index = block.labels(table[:, 0])
    if table[0, [3, 7, 8]].any():
        refuse(block.line_of(0), "the first row is part of a shipment, but it must be the depot")
    if len(table) == 1:
        refuse(block.last_line, "the file ends after its depot: is it cut short?")
    shipments = read_shipments(index, table[:, 3], table[:, 7:], block.line_of)
    try:
        return Problem(
            coords=table[:, 1:3],
            ready=table[:, 4],
            due=table[:, 5],
            service=table[:, 6],
            shipments=shipments,
            ids=list(index),
            notes=[*notes, VEHICLES_FIRST],
            **fields,
        )
    except InputError as error:
        if error.node is None:
            raise
        refuse(block.line_of(error.node), f"{error.field}: {error.cause}")
