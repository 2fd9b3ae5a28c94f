"""Validation of the fields of a `Problem` that have one entry a node."""

from __future__ import annotations

import math
import numbers
from collections.abc import Mapping, Sequence
from typing import Any, NoReturn

import numpy as np

from .checks import Floats, floats, frozen, listed
from .errors import InputError
from .limits import MAX_LOAD_UNITS, MAX_MAGNITUDE, check_size

DEFAULTS = {
    "ready": 0.0,
    "due": math.inf,
    "service": 0.0,
    "early_cost": 0.0,
    "late_cost": math.inf,
    "max_earliness": 0.0,
    "max_lateness": math.inf,
    "skip_cost": math.inf,
}
_SIGNED = {"coords", "ready", "due"}
_FINITE = {"coords", "delivery", "pickup", "ready", "service", "early_cost"}


def node_count(coords: Any, distance: Any, duration: Any) -> int:
    """The number of nodes, checked against the limits before any array is copied."""
    sizes = []
    for field, value in (("coords", coords), ("distance", distance), ("duration", duration)):
        if value is None:
            continue
        try:
            sizes.append(len(value))
        except TypeError:
            raise InputError(f"{field} must have one row a node", field=field) from None
        check_size(sizes[-1], matrix=field != "coords")
    if not sizes:
        raise InputError("a problem needs coords, or a distance or duration matrix")
    if sizes[0] == 0:
        raise InputError("a problem needs at least one node, the depot")
    return sizes[0]


class Nodes:
    """Checks fields against the number of nodes, and names the node at fault."""

    def __init__(self, size: int, ids: Any) -> None:
        self.size = size
        self.ids: tuple[str | int, ...] = tuple(range(size))
        if ids is not None:
            self._take_ids(self._entries("ids", ids))

    def column(self, field: str, given: Any, depots: Sequence[int]) -> Floats:
        values = floats(field, DEFAULTS[field] if given is None else given)
        values = self._spread(field, values, (self.size,))
        if field not in ("ready", "due"):
            self._clear_depots(field, values, depots, DEFAULTS[field])
        return self._checked(field, values)

    def loads(self, field: str, given: Any, units: int, depots: Sequence[int]) -> Floats:
        """Shaped (nodes,) for one load unit, and (nodes, units) for several."""
        if units > MAX_LOAD_UNITS:
            raise InputError(f"capacity has {units} load units: the limit is {MAX_LOAD_UNITS}")
        values = floats(field, 0.0 if given is None else given)
        if units == 1 and values.shape == (self.size, 1):
            values = values[:, 0]
        shape = (self.size,) if units == 1 else (self.size, units)
        values = self._spread(field, values, shape, f"the capacity has {units} load unit(s)")
        self._clear_depots(field, values, depots, 0.0)
        return self._checked(field, values)

    def coordinates(self, given: Any, *, geographic: bool) -> Floats | None:
        if given is None:
            return None
        values = floats("coords", given)
        self._check_shape("coords", values, (self.size, 2))
        values = self._checked("coords", values)
        if geographic:
            for axis, (word, limit) in enumerate((("latitude", 90), ("longitude", 180))):
                for node in np.flatnonzero(np.abs(values[:, axis]) > limit):
                    cause = f"{word} {values[node, axis]:g} is not between -{limit} and {limit}"
                    self._refuse("coords", int(node), cause)
        return values

    def matrix(self, field: str, given: Any) -> Floats | None:
        if given is None:
            return None
        values = floats(field, given)
        self._check_shape(field, values, (self.size, self.size))
        return self._checked(field, values)

    def texts(self, extra: Any) -> dict[str, tuple[str, ...]]:
        if extra is None:
            return {}
        if not isinstance(extra, Mapping):
            raise InputError("extra must map column names to one entry a node", field="extra")
        return {
            str(name): tuple(map(str, self._entries(f"extra[{name!r}]", cells)))
            for name, cells in extra.items()
        }

    def check_windows(self, ready: Floats, due: Floats) -> None:
        for node in np.flatnonzero(ready > due):
            cause = f"ready {ready[node]:.12g} is after due {due[node]:.12g}"
            self._refuse("ready", int(node), cause)

    def _entries(self, field: str, given: Any) -> list[Any]:
        entries = listed(field, given)
        if len(entries) != self.size:
            raise InputError(f"{field} has {len(entries)} entries for {self.size} nodes")
        return entries

    def _take_ids(self, entries: list[Any]) -> None:
        ids = tuple(int(one) if isinstance(one, numbers.Integral) else str(one) for one in entries)
        first: dict[str, int] = {}
        for node, (entry, one) in enumerate(zip(entries, ids, strict=True)):
            if entry is None or one == "" or (isinstance(entry, float) and math.isnan(entry)):
                self._refuse("ids", node, "the id is missing")
            if first.setdefault(str(one), node) != node:
                self._refuse("ids", node, f"id {one!r} is repeated (see node {first[str(one)]})")
        self.ids = ids

    def _spread(self, field: str, values: Floats, shape: tuple[int, ...], hint: str = "") -> Floats:
        if values.ndim:
            self._check_shape(field, values, shape, hint)
        elif np.isnan(values) or (values < 0 and field not in _SIGNED):
            raise InputError(f"{field} must be a number from 0 up, not {values:g}", field=field)
        return np.array(np.broadcast_to(values, shape))

    def _check_shape(
        self, field: str, values: Floats, shape: tuple[int, ...], hint: str = ""
    ) -> None:
        if values.shape != shape:
            raise InputError(
                f"{field} has shape {values.shape}, but {self.size} nodes (depots included) "
                f"need {shape}{f'; {hint}' if hint else ''}",
                field=field,
            )

    def _clear_depots(
        self, field: str, values: Floats, depots: Sequence[int], default: float
    ) -> None:
        """A depot's entry is never used. It may be blank, but a negative one is a mistake."""
        for node in depots:
            if np.any(values[node] < 0):
                self._refuse(field, node, f"{np.min(values[node]):g} is negative")
            values[node] = default

    def _checked(self, field: str, values: Floats) -> Floats:
        low = -MAX_MAGNITUDE if field in _SIGNED else 0.0
        high = MAX_MAGNITUDE if field in _FINITE else math.inf
        if not (values.min() >= low and values.max() <= high):
            place = tuple(np.argwhere(~((values >= low) & (values <= high)))[0])
            value = values[place]
            if np.isnan(value):
                cause = "NaN is not a number"
            elif value < 0 and field not in _SIGNED:
                cause = f"{value:g} is negative"
            else:
                cause = f"{value:g} is too large (the limit is {MAX_MAGNITUDE:g})"
            if field in ("distance", "duration"):
                cause += f", on the way to {self._label(int(place[1]))}"
            self._refuse(field, int(place[0]), cause)
        if field not in _FINITE and values.max() > MAX_MAGNITUDE:
            values = np.where(values > MAX_MAGNITUDE, math.inf, values)
        return frozen(values)

    def _label(self, node: int) -> str:
        return f"node {node}" if self.ids[node] == node else f"node {node} (id {self.ids[node]!r})"

    def _refuse(self, field: str, node: int, cause: str) -> NoReturn:
        message = f"{field} of {self._label(node)}: {cause}"
        raise InputError(message, field=field, node=node, cause=cause)
