"""A problem with an order more, or some fewer."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import replace
from typing import Any

import numpy as np

from .._model.checks import Floats, floats, listed
from .._model.errors import InputError
from .._model.fields import DEFAULTS, PROBLEM_FIELDS
from .._model.problem import Problem
from .._model.profiles import Profile

_ARRAYS = (*DEFAULTS, "delivery", "pickup", "coords")
_LISTS = [name for name, field in PROBLEM_FIELDS.items() if field.kind in ("names", "windows")]
# An order that does not state these is treated as most of the others are.
_TERMS = ("early_cost", "late_cost", "max_earliness", "max_lateness")


def without_orders(problem: Problem, ids: Iterable[str | int]) -> Problem:
    """The problem without the customers that have these ids. A shipment goes as a whole."""
    nodes = {str(problem.ids[node]): node for node in problem.customers}
    gone = set()
    for one in listed("ids", ids):
        if str(one) not in nodes:
            raise InputError(f"there is no customer with id {one!r:.80}", field="ids")
        gone.add(nodes[str(one)])
    for pair in ({one.pickup, one.delivery} for one in problem.shipments):
        gone |= pair if pair & gone else set()
    return only(problem, [node for node in range(problem.size) if node not in gone])


def only(problem: Problem, nodes: Sequence[int]) -> Problem:
    """The problem of these nodes, in this order. All depots must be among them.

    A shipment is kept if both of its ends are.
    """
    kept, index = list(nodes), {node: at for at, node in enumerate(nodes)}

    def square(matrix: Any) -> Any:
        return None if matrix is None else matrix[np.ix_(kept, kept)]

    def renumbered(depot: Any) -> Any:
        return index.get(depot, depot)

    fields = {name: getattr(problem, name) for name in (*_ARRAYS, *_LISTS, "ids")}
    return problem.replace(
        **{
            name: values[kept] if name in _ARRAYS else [values[node] for node in kept]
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
        **_by_type(problem, lambda values: values[kept]),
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


def with_order(
    problem: Problem,
    id: str | int,
    position: Sequence[float],
    *,
    extra: Mapping[str, str] | None = None,
    roads: Any = None,
    road_gap: float | None = None,
    **fields: Any,
) -> Problem:
    """The problem with one more customer, as its last node. `fields` are per-node arguments.

    The prices and limits of earliness and lateness default to those that most customers have. A
    problem on roads needs their source again, as `roads`. One with matrices of its own is refused.
    """
    for name in fields.keys() - {*_ARRAYS, *_LISTS} | fields.keys() & {"coords"}:
        raise InputError(f"an order has no field {name}", field=name)
    if str(id) in map(str, problem.ids):
        raise InputError(f"there is already an order called {id!r:.80}", field="id")
    measured = problem.distance is not None or problem.duration is not None or problem.profiles
    if problem.coords is None or (measured and roads is None):
        raise InputError(
            "the distances come from a table, which has none for a new order: "
            "add the order to the file and to that table"
        )
    if any(one.cost is not None for one in problem.profiles.values()):
        raise InputError("the cost matrix has no entries for a new order: add them to the file")
    given = {name: _usual(problem, name) for name in _TERMS} | fields | {"coords": position}
    changes: dict[str, Any] = {}
    for name in _ARRAYS:
        old, value = getattr(problem, name), given.get(name, PROBLEM_FIELDS[name].default)
        row = floats(name, value).ravel()
        if row.size != old[0].size and (name in given or row.size != 1):
            raise InputError(f"{name} needs {old[0].size} number(s)", field=name)
        changes[name] = np.concatenate([old, np.resize(row, (1, *old.shape[1:]))])
    for name in _LISTS:
        changes[name] = [*(getattr(problem, name) or [None] * problem.size), given.get(name)]
    texts = dict.fromkeys(extra or (), ("",) * problem.size) | dict(problem.extra)
    grown = problem.replace(
        **changes,
        **_by_type(problem, lambda values: np.append(values, np.nan)),
        ids=[*problem.ids, id],
        extra={name: [*cells, (extra or {}).get(name, "")] for name, cells in texts.items()},
        distance=None,
        duration=None,
        profiles=dict.fromkeys(problem.profiles, Profile(np.zeros((problem.size + 1,) * 2), None)),
    )
    if roads is None:
        return grown

    from .._roads.fields import with_roads

    return with_roads(grown, roads, gap=road_gap)


def _by_type(problem: Problem, change: Callable[[Floats], Floats]) -> dict[str, Any]:
    return {
        name: {vehicle: change(values) for vehicle, values in getattr(problem, name).items()}
        for name, field in PROBLEM_FIELDS.items()
        if field.kind == "by type"
    }


def _usual(problem: Problem, name: str) -> float:
    values, counts = np.unique(getattr(problem, name)[list(problem.customers)], return_counts=True)
    return float(values[counts.argmax()]) if len(values) else DEFAULTS[name]
