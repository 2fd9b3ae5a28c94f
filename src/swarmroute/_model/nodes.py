"""Validation of the fields of a `Problem` that have one entry a node."""

from __future__ import annotations

import math
import numbers
from collections.abc import Callable, Collection, Mapping, Sequence
from types import MappingProxyType
from typing import Any, NoReturn, TypeVar

import numpy as np

from .checks import Floats, floats, frozen, listed, names
from .declare import Field
from .errors import InputError
from .fields import DEFAULTS, PROBLEM_FIELDS
from .limits import MAX_MAGNITUDE, check_size

T = TypeVar("T")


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


def label(ids: Sequence[str | int], node: int) -> str:
    return f"node {node}" if ids[node] == node else f"node {node} (id {ids[node]!r})"


def _unknown_type(name: Any, known: Collection[str]) -> str:
    some = ", ".join(repr(one) for one in list(known)[:10] if one) or "no names"
    more = ", ..." if len(known) > 10 else ""
    return f"no vehicle type is named {name!r:.60} (the fleet has {some}{more})"


class Nodes:
    """Checks fields against the number of nodes, and names the node at fault."""

    def __init__(self, size: int, ids: Any) -> None:
        self.size = size
        self.depots: Sequence[int] = ()
        self.ids: tuple[str | int, ...] = tuple(range(size))
        if ids is not None:
            self._take_ids(self._entries("ids", ids))

    def checked(self, field: str, declared: Field, given: Any, units: int = 1) -> Any:
        """A field's value as a `Problem` holds it, by the field's declaration."""
        kind, default = declared[:2]
        if kind == "texts":
            return MappingProxyType(self._texts({} if given is None else given))
        if given is None and default is None:
            return None
        if kind == "names":
            return self._names(field, given)
        values = floats(field, default if given is None else given)
        if kind == "load" or field in DEFAULTS:
            values = self._spread(field, values, units)
            if field not in ("ready", "due"):
                self._clear_depots(field, values, default)
        else:
            self._check_shape(field, values, (self.size, 2 if kind == "points" else self.size))
        return self._bounded(field, declared, values)

    def by_type(
        self, field: str, given: Any, usual: Floats, known: Collection[str]
    ) -> Mapping[str, Floats]:
        """Each named type's own values of a per-node field. A blank takes the `usual` value."""
        own, result = f"{field}_by_type", {}
        if not isinstance(given, Mapping | None):
            raise InputError(f"{own} must map vehicle types' names to one entry a node", field=own)
        for name, entries in (given or {}).items():
            if name not in known:
                raise InputError(f"{own}: {_unknown_type(name, known)}", field=own)
            try:
                values = floats(field, entries)
                if values.ndim:
                    self._check_shape(field, values, usual.shape)
                values = np.where(np.isnan(values), usual, values)
                result[str(name)] = self.checked(field, PROBLEM_FIELDS[field], values)
            except InputError as error:
                message = f"{own}[{name!r:.60}]: {error}"
                raise InputError(message, field=own, node=error.node, cause=error.cause) from None
        return MappingProxyType(result)

    def each(self, field: str, given: Any, check: Callable[[Any], T]) -> list[T]:
        """`check` of each node's entry."""
        results: list[T] = []
        entries = self._entries(field, given)
        try:
            results.extend(map(check, entries))
        except InputError as error:
            self.refuse(field, len(results), str(error))
        return results

    def check_vehicles(self, vehicles: Sequence[Sequence[str]], known: Collection[str]) -> None:
        for node, allowed in enumerate(vehicles):
            for name in allowed:
                if name not in known:
                    self.refuse("vehicles", node, _unknown_type(name, known))

    def check_degrees(self, coords: Floats) -> None:
        for axis, (word, limit) in enumerate((("latitude", 90), ("longitude", 180))):
            for node in np.flatnonzero(np.abs(coords[:, axis]) > limit):
                cause = f"{word} {coords[node, axis]:g} is not between -{limit} and {limit}"
                self.refuse("coords", int(node), cause)

    def _names(self, field: str, given: Any) -> tuple[tuple[str, ...], ...] | None:
        entries = self.each(field, given, lambda entry: names("each entry", entry))
        for node in self.depots:
            entries[node] = ()
        return tuple(entries) if any(entries) else None

    def _texts(self, extra: Any) -> dict[str, tuple[str, ...]]:
        if not isinstance(extra, Mapping):
            raise InputError("extra must map column names to one entry a node", field="extra")
        return {
            str(name): tuple(map(str, self._entries(f"extra[{name!r}]", cells)))
            for name, cells in extra.items()
        }

    def check_windows(self, ready: Floats, due: Floats) -> None:
        for node in np.flatnonzero(ready > due):
            cause = f"ready {ready[node]:.12g} is after due {due[node]:.12g}"
            self.refuse("ready", int(node), cause)

    def _entries(self, field: str, given: Any) -> list[Any]:
        if isinstance(given, Mapping) and field in PROBLEM_FIELDS and field != "ids":
            raise InputError(f"{field} must be a list with one entry a node", field=field)
        entries = listed(field, given)
        if len(entries) != self.size:
            raise InputError(f"{field} has {len(entries)} entries for {self.size} nodes")
        return entries

    def _take_ids(self, entries: list[Any]) -> None:
        ids = tuple(int(one) if isinstance(one, numbers.Integral) else str(one) for one in entries)
        first: dict[str, int] = {}
        for node, (entry, one) in enumerate(zip(entries, ids, strict=True)):
            if entry is None or one == "" or (isinstance(entry, float) and math.isnan(entry)):
                self.refuse("ids", node, "the id is missing")
            if first.setdefault(str(one), node) != node:
                self.refuse("ids", node, f"id {one!r} is repeated (see node {first[str(one)]})")
        self.ids = ids

    def _spread(self, field: str, values: Floats, units: int) -> Floats:
        """Shaped (nodes,), or for a load in several units (nodes, units)."""
        kind = PROBLEM_FIELDS[field].kind
        shape = (self.size, units) if kind == "load" and units > 1 else (self.size,)
        hint = f"the capacity has {units} load unit(s)" if kind == "load" else ""
        if kind == "load" and values.shape == (self.size, 1) and units == 1:
            values = values[:, 0]
        if values.ndim:
            self._check_shape(field, values, shape, hint)
        elif np.isnan(values) or (values < 0 and kind != "time"):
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

    def _clear_depots(self, field: str, values: Floats, default: float) -> None:
        """A depot's entry is never used. It may be blank, but a negative one is a mistake."""
        for node in self.depots:
            if default >= 0 and np.any(values[node] < 0):
                self.refuse(field, node, f"{np.min(values[node]):g} is negative")
            values[node] = default

    def _bounded(self, field: str, declared: Field, values: Floats) -> Floats:
        kind, default, endless = declared[:3]
        low = -MAX_MAGNITUDE if kind in ("time", "points") else 0.0
        low = min(low, default or 0.0)
        high = math.inf if endless else MAX_MAGNITUDE
        if not (values.min() >= low and values.max() <= high):
            place = tuple(np.argwhere(~((values >= low) & (values <= high)))[0])
            value = values[place]
            if np.isnan(value):
                cause = "NaN is not a number"
            elif value < 0 and not low:
                cause = f"{value:g} is negative"
            else:
                cause = f"{value:g} is too large (the limit is {MAX_MAGNITUDE:g})"
            if kind == "matrix":
                cause += f", on the way to {label(self.ids, int(place[1]))}"
            self.refuse(field, int(place[0]), cause)
        if endless and values.max() > MAX_MAGNITUDE:
            values = np.where(values > MAX_MAGNITUDE, math.inf, values)
        return frozen(values)

    def refuse(self, field: str, node: int, cause: str) -> NoReturn:
        message = f"{field} of {label(self.ids, node)}: {cause}"
        raise InputError(message, field=field, node=node, cause=cause)
