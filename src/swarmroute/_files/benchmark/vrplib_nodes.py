"""The sections of a keyword file that have one row a node."""

from __future__ import annotations

from typing import Any

import numpy as np

from ..._model.checks import Floats
from ..._model.errors import InputError
from .keywords import KeywordFile
from .rows import refuse

# For each section: its width (None: a column for each load unit), and each field's columns.
SECTIONS: dict[str, tuple[int | None, dict[str, int | slice]]] = {
    "NODE_COORD_SECTION": (3, {"coords": slice(1, 3)}),
    "DISPLAY_DATA_SECTION": (3, {"coords": slice(1, 3)}),
    "DEMAND_SECTION": (None, {"delivery": slice(1, None)}),
    "LINEHAUL_SECTION": (None, {"delivery": slice(1, None)}),
    "BACKHAUL_SECTION": (None, {"pickup": slice(1, None)}),
    "TIME_WINDOW_SECTION": (3, {"ready": 1, "due": 2}),
    "SERVICE_TIME_SECTION": (2, {"service": 1}),
    "RELEASE_TIME_SECTION": (2, {"release": 1}),
    "PRIZE_SECTION": (2, {"skip_cost": 1}),
    "NODE_SECTION": (6, {"delivery": 1, "pickup": 2, "ready": 3, "due": 4, "service": 5}),
    "PICKUP_AND_DELIVERY_SECTION": (
        7,
        {"unused_demand": 1, "ready": 2, "due": 3, "service": 4, "pickup": 5, "delivery": 6},
    ),
}
# With TYPE PDPTW, that last section has shipments.
_PAIRED: dict[str, int | slice] = {
    "demand": 1,
    "ready": 2,
    "due": 3,
    "service": 4,
    "shipments": slice(5, 7),
}


class NodeFields:
    """`Problem`'s per-node arguments. The first section sets the order of the nodes."""

    def __init__(self, file: KeywordFile) -> None:
        self.file = file
        self.values: dict[str, Any] = {}
        self.index: dict[int, int] = {}
        self._sources: dict[str, tuple[str, list[int]]] = {}
        names = [name for name in file.blocks if name in SECTIONS]
        if "NODE_COORD_SECTION" in file and "DISPLAY_DATA_SECTION" in file:
            names.remove("DISPLAY_DATA_SECTION")
        if "EDGE_WEIGHT_SECTION" in file:
            self._follow_matrix(names)
        for name in names:
            self._take(name)

    def node(self, label: float, line: int, where: str) -> int:
        """The index of the node that the file calls `label`."""
        if not float(label).is_integer() or int(label) not in self.index:
            refuse(line, f"{where} names node {label:.12g}, which the file does not have")
        return self.index[int(label)]

    def line_of(self, field: str, node: int) -> int:
        name, rows = self._sources[field]
        return self.file[name].line_of(rows[node])

    def locate(self, error: InputError) -> None:
        """Raise `Problem`'s complaint about one node again, with the line that caused it."""
        if error.field in self._sources and error.node is not None:
            refuse(self.line_of(error.field, error.node), f"{error.field}: {error.cause}")

    def check_units(self, units: int) -> None:
        for field in ("delivery", "pickup", "demand"):
            if field in self.values and (given := np.size(self.values[field][0])) != units:
                cause = f"{self._sources[field][0]} has {given} load unit(s), the capacity {units}"
                refuse(self.line_of(field, 0), cause)

    def _follow_matrix(self, names: list[str]) -> None:
        """A matrix has no node numbers: its rows are the nodes in rising order."""
        for name in names[:1]:
            self.index = {label: node for node, label in enumerate(sorted(self._table(name)[1]))}

    def _table(self, name: str) -> tuple[Floats, dict[int, int]]:
        table = self.file.counted(name, "DIMENSION", SECTIONS[name][0])
        return table, self.file[name].labels(table[:, 0])

    def _take(self, name: str) -> None:
        block = self.file[name]
        table, row_of = self._table(name)
        self.index = self.index or row_of
        for label in sorted(row_of.keys() - self.index.keys()):
            cause = f"{name} has node {label}, which the first section lacks"
            refuse(block.line_of(row_of[label]), cause)
        rows = [row_of[label] for label in self.index]
        paired = self.file.word("TYPE") == "PDPTW"
        fields = _PAIRED if paired and name == "PICKUP_AND_DELIVERY_SECTION" else SECTIONS[name][1]
        for field, columns in fields.items():
            values = table[rows][:, columns]
            # PyVRP's files with shipments have their windows twice.
            if field in self.values and not (paired and np.array_equal(values, self.values[field])):
                refuse(block.line, f"{name} and {self._sources[field][0]} both set {field}")
            self.values[field] = values
            self._sources[field] = name, rows
