"""A problem with an order more, or some fewer."""

from __future__ import annotations

from collections.abc import Iterable, Mapping, Sequence
from typing import Any

import numpy as np

from .._model.checks import floats, listed
from .._model.errors import InputError
from .._model.fields import DEFAULTS, PROBLEM_FIELDS
from .._model.problem import Problem
from .._model.profiles import Profile
from .._model.selection import NODE_ARRAYS, NODE_LISTS, by_type, only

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
    for name in fields.keys() - {*NODE_ARRAYS, *NODE_LISTS} | fields.keys() & {"coords"}:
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
    for name in NODE_ARRAYS:
        old, value = getattr(problem, name), given.get(name, PROBLEM_FIELDS[name].default)
        row = floats(name, value).ravel()
        if row.size != old[0].size and (name in given or row.size != 1):
            raise InputError(f"{name} needs {old[0].size} number(s)", field=name)
        changes[name] = np.concatenate([old, np.resize(row, (1, *old.shape[1:]))])
    for name in NODE_LISTS:
        changes[name] = [*(getattr(problem, name) or [None] * problem.size), given.get(name)]
    texts = dict.fromkeys(extra or (), ("",) * problem.size) | dict(problem.extra)
    grown = problem.replace(
        **changes,
        **by_type(problem, lambda values: np.append(values, np.nan)),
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


def _usual(problem: Problem, name: str) -> float:
    values, counts = np.unique(getattr(problem, name)[list(problem.customers)], return_counts=True)
    return float(values[counts.argmax()]) if len(values) else DEFAULTS[name]
