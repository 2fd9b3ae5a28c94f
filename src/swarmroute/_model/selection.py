"""A problem made of some of another's nodes."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import replace
from typing import Any

import numpy as np

from .checks import Floats
from .fields import DEFAULTS, PROBLEM_FIELDS
from .problem import Problem
from .profiles import Profile

NODE_ARRAYS = (*DEFAULTS, "delivery", "pickup", "coords")
NODE_LISTS = [name for name, field in PROBLEM_FIELDS.items() if field.kind in ("names", "windows")]


def only(problem: Problem, nodes: Sequence[int], **changes: Any) -> Problem:
    """The problem of these nodes, in this order. All depots must be among them.

    A shipment is kept if both of its ends are. Any other customer may be listed more than once,
    if `changes` has new `ids`. They override the arguments that are built here.
    """
    kept, index = list(nodes), {node: at for at, node in enumerate(nodes)}

    def square(matrix: Any) -> Any:
        return None if matrix is None else matrix[np.ix_(kept, kept)]

    def renumbered(depot: Any) -> Any:
        return index.get(depot, depot)

    fields = {name: getattr(problem, name) for name in (*NODE_ARRAYS, *NODE_LISTS, "ids")}
    arguments = dict(
        **{
            name: values[kept] if name in NODE_ARRAYS else [values[node] for node in kept]
            for name, values in fields.items()
            if values is not None
        },
        extra={name: [cells[node] for node in kept] for name, cells in problem.extra.items()},
        distance=square(problem.distance),
        duration=square(problem.duration),
        profiles={
            name: Profile(square(one.distance), square(one.duration), square(one.cost))
            for name, one in problem.profiles.items()
        },
        shipments=[
            replace(one, pickup=index[one.pickup], delivery=index[one.delivery])
            for one in problem.shipments
            if one.pickup in index and one.delivery in index
        ],
        **by_type(problem, lambda values: values[kept]),
        depots=[index[depot] for depot in problem.depots],
        fleet=[
            replace(
                one,
                start_depot=renumbered(one.start_depot),
                end_depot=renumbered(one.end_depot),
                reload_depots=[index[depot] for depot in one.reload_depots],
            )
            for one in problem.fleet
        ],
    )
    return problem.replace(**(arguments | changes))


def by_type(problem: Problem, change: Callable[[Floats], Floats]) -> dict[str, Any]:
    """The fields that have per-node values for some vehicle types, each after a `change`."""
    return {
        name: {vehicle: change(values) for vehicle, values in getattr(problem, name).items()}
        for name, field in PROBLEM_FIELDS.items()
        if field.kind == "by type"
    }
