"""Plan files whose ids are no longer the problem's.

A table with both a customer's number and an order's once took its ids from the former. That column
is now among the problem's `extra`. A table whose names had repeats or blanks numbered its places.
"""

from __future__ import annotations

import re
from collections import defaultdict
from typing import Any

from ..._model.problem import Problem

_MENDED_NAME = re.compile(r".* \(\d+\)|row \d+")


def update_ids(problem: Problem, routes: list[Any]) -> None:
    """Rename the stops if none has an id of the problem, and one column has most of theirs.

    Stops with a `distance` were written since. Among a customer's orders, the `node` decides.
    """
    lists = (route.get("stops") for route in routes if isinstance(route, dict))
    stops = [one for some in lists if isinstance(some, list) for one in some]
    if not all(isinstance(one, dict) and "node" in one and "distance" not in one for one in stops):
        return
    if not {str(one.get("id")) for one in stops}.isdisjoint(map(str, problem.ids)):
        return
    columns: list[Any] = list(problem.extra.values())
    numbered = all(one.get("id") == one["node"] for one in stops)
    if numbered and any(_MENDED_NAME.fullmatch(str(label)) for label in problem.ids):
        columns = [range(problem.size)]
    found = max((_nodes(problem, cells, stops) for cells in columns), key=len, default={})
    for at, node in found.items() if 2 * len(found) > len(stops) else ():
        stops[at]["id"] = problem.ids[node]


def _nodes(problem: Problem, cells: Any, stops: list[dict[str, Any]]) -> dict[int, int]:
    rows = defaultdict(list)
    for node in problem.customers:
        rows[str(cells[node])].append(node)
    found = {}
    for at, stop in enumerate(stops):
        nodes = rows.get(str(stop.get("id")), [])
        if len(nodes) == 1 or stop["node"] in nodes:
            found[at] = nodes[0] if len(nodes) == 1 else int(stop["node"])
    return found
