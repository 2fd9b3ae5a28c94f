"""The road matrices of a set of places, for each vehicle profile."""

from __future__ import annotations

import datetime
from collections.abc import Iterable
from dataclasses import dataclass, field
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from .._model.checks import Floats, floats
from .._model.errors import InputError
from .._model.limits import check_size
from . import cache, doubts, lines
from .credit import NOTICE
from .doubts import Label
from .engine import Engine
from .sources import engines
from .table import Table, table_of


@dataclass
class Roads:
    """By profile. Profiles that share a source share their arrays, in which inf is no road."""

    metres: dict[str, Floats] = field(default_factory=dict)
    seconds: dict[str, Floats] = field(default_factory=dict)
    sources: dict[str, str] = field(default_factory=dict)
    notes: list[str] = field(default_factory=list)


def road_matrices(
    coords: ArrayLike,
    roads: Any,
    profiles: Iterable[str],
    starts: Iterable[int],
    ends: Iterable[int],
    label: Label,
) -> Roads:
    """`roads` is the user's own choice of sources: never pass one that a stored file names.

    `coords` are (latitude, longitude), `profiles` the names that vehicles use ("" for none),
    `starts` and `ends` the nodes where routes may do so, and `label` names a node in a message.
    """
    places = _checked(coords, label)
    starts, ends = sorted(set(starts)), sorted(set(ends))
    points, rows = np.unique(lines.rounded(places), axis=0, return_inverse=True)
    rows = rows.ravel()
    result, lost = Roads(), {}
    for engine, names in _users(engines(roads), list(dict.fromkeys(profiles)) or [""]).items():
        table = table_of(engine, points)
        result.notes += _origin(engine, names, table)
        result.notes += doubts.check_gaps(engine.text, places, table.gaps[rows], label)
        metres, seconds = (cells[np.ix_(rows, rows)] for cells in (table.metres, table.seconds))
        lost[engine.text] = doubts.cut_off(seconds, starts, ends)
        lines.allow(engine, places)
        for name in names:
            result.metres[name], result.seconds[name] = metres, seconds
            result.sources[name] = engine.text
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
        if (engine := given.get(name, given.get(""))) is None:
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
