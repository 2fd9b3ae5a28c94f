"""How a keyword file gives its distances: coordinates, a matrix, or JD's list of arcs."""

from __future__ import annotations

from collections.abc import Callable
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ..._model.checks import Floats
from ..._model.limits import MAX_MATRIX_NODES
from .keywords import KeywordFile
from .rows import Block, refuse
from .vrplib_nodes import NodeFields

MATRIX_SECTIONS = ("EDGE_WEIGHT_SECTION", "DISTANCETIME_SECTION")

# Whether the numbers fill the lower triangle row by row, and whether they include the diagonal.
# The columns of one triangle are the rows of the other.
_TRIANGLES = {
    "LOWER_ROW": (True, False),
    "UPPER_COL": (True, False),
    "LOWER_DIAG_ROW": (True, True),
    "UPPER_DIAG_COL": (True, True),
    "UPPER_ROW": (False, False),
    "LOWER_COL": (False, False),
    "UPPER_DIAG_ROW": (False, True),
    "LOWER_DIAG_COL": (False, True),
}
# How each kind of straight line is made a whole number, after it is multiplied by SCALE.
_ROUNDED: dict[str, Callable[[Floats], Floats]] = {
    "EUC_2D": lambda length: np.floor(length + 0.5),
    "FLOOR_2D": np.floor,
    "CEIL_2D": np.ceil,
}
_ROUNDINGS = {("EUC_2D", 1.0): "nearest", ("FLOOR_2D", 10.0): "dimacs"}


def read_arcs(file: KeywordFile, nodes: NodeFields, *, rounded: bool) -> dict[str, Any]:
    """`Problem`'s arguments for distance and travel time, beyond the coordinates, and notes."""
    kind, section = file.word("EDGE_WEIGHT_TYPE"), file.one_of(*MATRIX_SECTIONS)
    if kind not in ("", "EXPLICIT", "EXACT_2D", *_ROUNDED):
        cause = f"EDGE_WEIGHT_TYPE {kind} is not supported: "
        refuse(
            file["EDGE_WEIGHT_TYPE"].line, f"{cause}use {', '.join(_ROUNDED)}, EXACT_2D or EXPLICIT"
        )
    if section and kind.endswith("_2D"):
        refuse(file[section].line, f"{section} needs EDGE_WEIGHT_TYPE EXPLICIT, not {kind}")
    if section == "DISTANCETIME_SECTION" or (kind == "EXPLICIT" and "NODE_SECTION" in file):
        return _listed_arcs(file["DISTANCETIME_SECTION"], nodes)
    if section or kind == "EXPLICIT":
        return {"distance": read_matrix(file, "EDGE_WEIGHT_SECTION", "DIMENSION")}
    file.require("NODE_COORD_SECTION")
    return _rounding(file, kind, nodes.values["coords"]) if rounded and kind in _ROUNDED else {}


def _rounding(file: KeywordFile, kind: str, coords: Floats) -> dict[str, Any]:
    scale = (file.number("SCALE") if "SCALE" in file else 0.0) or 1.0
    # The time-window and mixed-fleet sets say EUC_2D too, but are not priced in whole numbers.
    rich = "TIME_WINDOW_SECTION" in file or "CAPACITY_SECTION" in file
    if kind == "EUC_2D" and scale == 1 and rich:
        return {}
    if scale > 1e15:
        refuse(file["SCALE"].line, f"SCALE {scale:g} is too large")
    way = {"FLOOR_2D": "down ", "CEIL_2D": "up "}.get(kind, "")
    step = "whole numbers" if scale == 1 else f"multiples of {1 / scale:g}"
    notes = [f"Distances are rounded {way}to {step} ({kind}): --rounding none keeps them exact."]
    if (kind, scale) in _ROUNDINGS:
        return {"rounding": _ROUNDINGS[kind, scale], "notes": notes}
    if len(coords) > MAX_MATRIX_NODES:
        cause = f"rounding {way}to {step} takes a matrix, of at most {MAX_MATRIX_NODES:,} places"
        refuse(file["EDGE_WEIGHT_TYPE"].line, f"{cause}: pass --rounding none")
    with np.errstate(all="ignore"):  # coordinates that overflow are refused by Problem
        x, y = (axis[:, None] - axis for axis in coords.T)
        return {"distance": _ROUNDED[kind](scale * np.sqrt(x * x + y * y)) / scale, "notes": notes}


def read_matrix(file: KeywordFile, name: str, size_name: str) -> Floats:
    """The section `name`, for as many nodes as the keyword `size_name` says."""
    block, size = file[name], file.whole(size_name)
    layout = file.word("EDGE_WEIGHT_FORMAT") or "FULL_MATRIX"
    if layout == "FULL_MATRIX":
        given = np.ones((size, size), dtype=bool)
    elif layout in _TRIANGLES:
        lower, diagonal = _TRIANGLES[layout]
        given = np.tri(size, k=0 if diagonal else -1, dtype=bool)
        given = given if lower else given.T
    else:
        cause = f"EDGE_WEIGHT_FORMAT {layout} is not one of FULL_MATRIX, {', '.join(_TRIANGLES)}"
        refuse(file["EDGE_WEIGHT_FORMAT"].line, cause)
    values, needed = block.flat(), int(given.sum())
    if len(values) != needed:
        cause = f"{block.name} has {len(values)} numbers, but {layout} of {size_name} {size}"
        refuse(block.line_of_number(needed), f"{cause} needs {needed}")
    matrix = np.zeros((size, size))
    matrix[given] = values
    np.fill_diagonal(matrix, 0.0)  # Asymmetric sets put a large number or -1 there.
    if matrix.min() < 0:
        first = int(np.argmax(matrix[given] < 0))
        refuse(block.line_of_number(first), f"the distance {values[first]:g} is negative")
    return matrix if layout == "FULL_MATRIX" else matrix + matrix.T


def _listed_arcs(block: Block, nodes: NodeFields) -> dict[str, Floats]:
    """Rows of from, to, distance and time: one for each ordered pair of nodes."""
    table, size = block.table(4), len(nodes.index)
    ends = _node_indices(block, table[:, :2], nodes)
    if table.min() < 0:
        row, column = np.argwhere(table[:, 2:] < 0)[0]
        cause = f"the {('distance', 'time')[column]} {table[row, 2 + column]:g} is negative"
        refuse(block.line_of(row), cause)
    cells = ends[:, 0] * size + ends[:, 1]
    counts = np.bincount(cells, minlength=size * size)
    for cell in np.flatnonzero(counts > 1)[:1]:
        first, second = (block.line_of(row) for row in np.flatnonzero(cells == cell)[:2])
        refuse(second, f"this arc is repeated (see line {first})")
    counts[:: size + 1] = 1
    for cell in np.flatnonzero(counts == 0)[:1]:
        tail, head = (list(nodes.index)[node] for node in divmod(int(cell), size))
        cause = f"{block.name} ends without the arc from {tail} to {head}"
        refuse(block.last_line, f"{cause}: is the file cut short?")
    matrices = np.zeros((2, size * size))
    matrices[:, cells] = table[:, 2:].T
    distance, duration = matrices.reshape(2, size, size)
    return {"distance": distance, "duration": duration}


def _node_indices(block: Block, named: Floats, nodes: NodeFields) -> NDArray[np.intp]:
    labels = np.array(list(nodes.index), dtype=np.float64)
    indices = named.clip(0, len(labels) - 1).astype(np.intp)
    if not np.array_equal(labels[indices], named):  # The published files number them in order.
        order = np.argsort(labels)
        indices = order[np.searchsorted(labels[order], named).clip(max=len(labels) - 1)]
        for row, column in np.argwhere(labels[indices] != named)[:1]:
            nodes.node(named[row, column], block.line_of(row), block.name)
    return indices
