"""Sheets whose ids are no longer the problem's.

A table with both a customer's number and an order's once took its ids from the former. That column
is now among the problem's `extra`. One whose names had repeats or blanks had its places numbered.
Their ids are now "Inn", "Inn (2)" and "row 7".
"""

from __future__ import annotations

import contextlib
import re
from collections import defaultdict

from ..._model.problem import Problem
from ..._report.schedule import END, RELOAD, START
from ..table.cells import CellError, IdIndex, text_of
from .entries import Entry

_ADDED = re.compile(r" \(\d+\)$|^row \d+$")  # to tell a name from its like


def with_todays_ids(problem: Problem, entries: list[Entry]) -> list[Entry]:
    """Unchanged, unless another column has more of the stops' ids than the problem's own ids do.

    Sheets that have a journey were written since, and are left alone.
    """
    stops = [one for one in entries if one.id != "" and one.stop not in (START, END, RELOAD)]
    if any(text_of(entry.journey) for entry in entries):
        return entries
    ids = IdIndex(map(str, problem.ids))
    most, best = sum(_find(ids, entry) is not None for entry in stops), None
    columns = [*problem.extra.values(), tuple(map(str, range(problem.size)))]
    for cells in columns if most < len(stops) else ():
        nodes = defaultdict(list)
        for node, cell in enumerate(cells):
            nodes[cell].append(node)
        index, groups = IdIndex(nodes), list(nodes.values())
        found = [_node(problem, index, groups, entry) for entry in stops]
        if (count := len(set(found) - {None})) > most:
            most, best = count, (index, groups)
    if best is None:
        return entries
    renamed = ((entry, _node(problem, *best, entry)) for entry in entries)
    return [
        one if node is None else one._replace(id=str(problem.ids[node])) for one, node in renamed
    ]


def _find(index: IdIndex, entry: Entry) -> int | None:
    with contextlib.suppress(CellError):
        return index.find(entry.id) if entry.id != "" else None
    return None


def _node(problem: Problem, index: IdIndex, groups: list[list[int]], entry: Entry) -> int | None:
    """A row's node, if the row has that node's id in another cell, as such sheets do.

    That tells a customer's orders apart, and keeps a column of quantities from passing for ids.
    """
    if (at := _find(index, entry)) is None:
        return None
    own = {"", *(text_of(cell).partition("\n")[0] for cell in entry.cells)}  # a phone may follow
    names = {node: str(problem.ids[node]) for node in groups[at]}
    fitting = [
        node
        for node, name in names.items()
        if own & {name, _ADDED.sub("", name)} or node in problem.depots
    ]
    return fitting[0] if len(fitting) == 1 else None
