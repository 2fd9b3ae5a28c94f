"""The road matrices of a set of places, for each vehicle profile."""

from __future__ import annotations

import contextlib
import datetime
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from .._model.checks import Floats, floats, number
from .._model.errors import InputError
from .._model.limits import check_size
from . import cache, doubts, lines, nearby
from .credit import NOTICE
from .doubts import Label
from .engine import Engine, NoRoad
from .server import Server
from .sources import engines, mode_of, serving
from .table import Table

_MODES = {"driving": "car", "cycling": "bicycle", "pushing bike": "bicycle", "walking": "foot"}


@dataclass
class Roads:
    """By profile. Profiles that share a source share their arrays, in which inf is no road."""

    metres: dict[str, Floats] = field(default_factory=dict)
    seconds: dict[str, Floats] = field(default_factory=dict)
    sources: dict[str, str] = field(default_factory=dict)
    stops: dict[str, Floats] = field(default_factory=dict)  # the places, some moved to an open road
    notes: list[str] = field(default_factory=list)


def road_matrices(
    coords: ArrayLike,
    roads: Any,
    profiles: Iterable[str],
    starts: Iterable[int],
    ends: Iterable[int],
    label: Label,
    gap: float | None = None,
) -> Roads:
    """`roads` is the user's own choice of sources: never pass one that a stored file names.

    `coords` are (latitude, longitude), `profiles` the names that vehicles use ("" for none),
    `starts` and `ends` the nodes where routes may do so, and `label` names a node in a message.
    `gap` is how many metres from a road a place may lie.
    """
    most = doubts.REFUSED_GAP if gap is None else number("road_gap", gap, low=0)
    places = _checked(coords, label)
    starts, ends = sorted(set(starts)), sorted(set(ends))
    result, lost, given = Roads(), {}, engines(roads)
    for engine, names in _users(given, list(dict.fromkeys(profiles)) or [""]).items():
        with _naming(places, label):
            table, moved = nearby.reachable(engine, lines.rounded(places), starts, ends, most)
        result.notes += _origin(engine, names, table)
        result.notes += doubts.check_gaps(engine.text, places, table.gaps, most, label)
        result.notes += doubts.moved_notes(engine.text, moved, label)
        if isinstance(engine, Server):
            _check_mode(engine, [name for name in names if name not in given], table)
        source = f"{engine.text} for {names[0]}" if engine.text in lost else engine.text
        lost[source] = doubts.cut_off(table.seconds, starts, ends)
        lines.allow(engine, names, places, table.points)
        for name in names:
            result.metres[name], result.seconds[name] = table.metres, table.seconds
            result.sources[name], result.stops[name] = engine.text, table.points
    result.notes += doubts.cut_off_notes(lost, len(places), sorted({*starts, *ends}), label)
    result.notes = list(dict.fromkeys(result.notes))
    return result


def _checked(coords: ArrayLike, label: Label) -> Floats:
    places = floats("coords", coords)
    check_size(len(places), matrix=True)
    for node in np.flatnonzero(~(np.abs(places) <= (90, 180)).all(axis=1)).tolist():
        lat, lon = places[node]
        raise InputError(
            f"{label(node)}: latitude {lat:g}, longitude {lon:g} is not on the globe. "
            "Are they swapped?",
            field="roads",
        )
    return places


@contextlib.contextmanager
def _naming(places: Floats, label: Label) -> Iterator[None]:
    try:
        yield
    except NoRoad as error:
        node = int(np.abs(places - error.point).sum(axis=1).argmin())
        hint = "Give the position where the vehicle stops, or a map that covers it."
        raise InputError(f"{label(node)}: {error}. {hint}", field="roads") from None


def _check_mode(server: Server, profiles: list[str], table: Table) -> None:
    """A server has one way of travelling, so the default one may not suit a walker or a bicycle."""
    odd = [name for name in profiles if mode_of(name) != "car"]
    if not odd or not (lengths := np.nan_to_num(table.metres, posinf=0)).any():
        return
    ends = table.points[list(np.unravel_index(lengths.argmax(), lengths.shape))]
    file = cache.folder("lines") / f"{cache.digest(server.identity, ends, lengths.max())}.npz"
    if stored := cache.load(file, "mode"):
        mode = str(stored[0])
    else:
        cache.store(file, {"mode": (mode := server.mode(ends))})
    for name in odd:
        if _MODES.get(mode, mode_of(name)) != mode_of(name):
            raise server.error(
                f"this server is for {mode}, which does not suit the profile {name!r}. "
                f"Name that profile's own source, as in --roads '{name}=SOURCE'"
            )


def _users(given: dict[str, Engine], profiles: list[str]) -> dict[Engine, list[str]]:
    """The profiles that each engine serves."""
    for name in sorted(given.keys() - {"", *profiles}):
        used = ", ".join(repr(one) for one in profiles if one) or "none"
        raise InputError(
            f"roads: no vehicle has the profile {name!r} (the fleet's profiles: {used})",
            field="roads",
        )
    users: dict[Engine, list[str]] = {}
    for name in profiles:
        if (engine := serving(given, name)) is None:
            whose = f"the profile {name!r}" if name else "vehicles without a profile"
            flag = f"--roads {name}=SOURCE" if name else "--roads SOURCE"
            raise InputError(f"roads: there is no source for {whose}: add {flag}", field="roads")
        same = (other for other in users if other.identity == engine.identity)
        users.setdefault(next(same, engine), []).append(name)
    return users


def _origin(engine: Engine, names: list[str], table: Table) -> list[str]:
    whose = ", ".join(name or "vehicles without a profile" for name in names)
    day = datetime.date.fromtimestamp(table.asked)
    notes = [
        f"Road distances and times{f' for {whose}' if any(names) else ''}: {engine.text}"
        f"{f', as cached on {day}' if table.from_cache else ''}. {NOTICE}"
    ]
    if not table.stored:
        notes.append(
            f"The roads are not cached: {cache.folder('matrices')} cannot be written. "
            "SWARMROUTE_CACHE names another folder."
        )
    return notes
