"""The table between places: from the cache where it can be, and else asked in blocks."""

from __future__ import annotations

import contextlib
import math
import os
import time
from dataclasses import dataclass
from pathlib import Path

import numpy as np
from numpy.typing import NDArray

from .._model.checks import Floats
from . import cache
from .engine import Engine, TooBig
from .progress import report, reporting

Indices = NDArray[np.intp]

_FILES_A_SOURCE = 20
_PROBED = 8


@dataclass
class Table:
    """`gaps` are the metres from each point to its road. `asked` dates the oldest cell."""

    points: Floats
    metres: Floats
    seconds: Floats
    gaps: Floats
    asked: float
    from_cache: bool = False
    stored: bool = True


def table_of(engine: Engine, places: Floats, earlier: Table | None = None) -> Table:
    """Each position is asked for once, unless the cache or the `earlier` table has it."""
    points, rows = np.unique(places, axis=0, return_inverse=True)
    table, rows = _distinct(engine, points, earlier), rows.ravel()
    cells = np.ix_(rows, rows)
    figures = table.metres[cells], table.seconds[cells], table.gaps[rows]
    return Table(places, *figures, table.asked, table.from_cache, table.stored)


def between(engine: Engine, points: Floats, wanted: list[tuple[Indices, Indices]]) -> Table:
    """A table that is not cached, and has only the cells of each (rows, columns)."""
    table = _blank(points)
    with reporting(None):
        _fill(engine, table, wanted)
    return table


def _blank(points: Floats) -> Table:
    size = len(points)
    return Table(
        points, np.zeros((size, size)), np.zeros((size, size)), np.zeros(size), time.time()
    )


def _distinct(engine: Engine, points: Floats, earlier: Table | None) -> Table:
    size, table = len(points), _blank(points)
    prefix = cache.digest(engine.identity)
    known = _recall(table, _files(prefix))
    if len(known) == size:
        return table
    if earlier is not None:
        ours, theirs = _shared(points, earlier.points)
        if len(ours) >= len(known):
            _copy(table, ours, theirs, earlier.metres, earlier.seconds, earlier.gaps)
            known, table.asked, table.from_cache = ours, earlier.asked, earlier.from_cache
    elif len(known) and not _still_holds(engine, table, known[:: math.ceil(len(known) / _PROBED)]):
        cache.remove(_files(prefix))
        known, table.asked, table.from_cache = known[:0], time.time(), False
    new = np.setdiff1d(np.arange(size), known)
    _fill(engine, table, [(new, np.arange(size)), (known, new)])
    np.fill_diagonal(table.metres, 0.0)
    np.fill_diagonal(table.seconds, 0.0)
    _keep(table, prefix)
    return table


def _files(prefix: str) -> list[Path]:
    """A source's cached tables, the newest first."""
    if not cache.is_used():
        return []
    try:
        paths = list(cache.folder("matrices").glob(f"{prefix}-*.npz"))
    except OSError:
        return []
    return sorted(filter(cache.is_fresh, paths), key=cache.written, reverse=True)


def _recall(table: Table, files: list[Path]) -> Indices:
    """Fill in what the most useful file has, and return those points."""
    overlaps = []
    for path in files:
        if found := cache.load(path, "points"):
            overlaps.append((path, *_shared(table.points, found[0])))
    for path, ours, theirs in sorted(overlaps, key=lambda overlap: -len(overlap[1])):
        if len(ours) and (found := cache.load(path, "metres", "seconds", "gaps")):
            _copy(table, ours, theirs, *found)
            table.asked, table.from_cache = cache.written(path), True
            return np.asarray(ours)
    return np.zeros(0, np.intp)


def _shared(ours: Floats, theirs: Floats) -> tuple[Indices, Indices]:
    """Where the points that both have stand in each."""
    wanted, held = (points[:, 0] + 1j * points[:, 1] for points in (ours, theirs))
    return np.intersect1d(wanted, held, return_indices=True)[1:]


def _copy(table: Table, ours: Indices, theirs: Indices, *figures: Floats) -> None:
    metres, seconds, gaps = figures
    table.metres[np.ix_(ours, ours)] = metres[np.ix_(theirs, theirs)]
    table.seconds[np.ix_(ours, ours)] = seconds[np.ix_(theirs, theirs)]
    table.gaps[ours] = gaps[theirs]


def _still_holds(engine: Engine, table: Table, sample: Indices) -> bool:
    """Whether the source answers as it did: a server may have another map or profile by now."""
    cells = np.ix_(sample, sample)
    before = table.metres[cells], table.seconds[cells], table.gaps[sample]
    _fill(engine, table, [(sample, sample)])
    after = table.metres[cells], table.seconds[cells], table.gaps[sample]
    return all(np.allclose(old, new, atol=1) for old, new in zip(before, after, strict=True))


def _fill(engine: Engine, table: Table, wanted: list[tuple[Indices, Indices]]) -> None:
    """Ask for each (rows, columns), in blocks that shrink until the server takes them."""
    pending = [(rows, columns) for rows, columns in wanted if len(rows) and len(columns)]
    done, total = 0, sum(len(rows) * len(columns) for rows, columns in pending)
    while pending:
        rows, columns = pending.pop()
        if max(len(rows), len(columns)) > engine.block:
            pieces = _pieces(rows, engine.block), _pieces(columns, engine.block)
            pending += [(some, others) for some in pieces[0] for others in pieces[1]]
            continue
        report("Asking for road distances", done, total)
        try:
            block = engine.table(table.points, rows.tolist(), columns.tolist())
        except TooBig:
            engine.block = max(len(rows), len(columns)) // 2
            if not engine.block:
                raise engine.error("the server finds even two points too many") from None
            pending.append((rows, columns))
            continue
        table.metres[np.ix_(rows, columns)] = block.metres
        table.seconds[np.ix_(rows, columns)] = block.seconds
        table.gaps[rows], table.gaps[columns] = block.source_gaps, block.target_gaps
        done += block.metres.size
    report("Asking for road distances", total, total)


def _pieces(indices: Indices, most: int) -> list[Indices]:
    """Even pieces, each drawn from all over the map.

    OSRM puts points on an isolated patch of road only if all of a request's points are near that
    patch, so a block of close neighbours could be answered differently from the rest.
    """
    count = math.ceil(len(indices) / most)
    return [indices[first::count] for first in range(count)]


def _keep(table: Table, prefix: str) -> None:
    path = cache.folder("matrices") / f"{prefix}-{cache.digest(table.points)}.npz"
    arrays = {name: getattr(table, name) for name in ("points", "metres", "seconds", "gaps")}
    table.stored = cache.store(path, arrays)
    with contextlib.suppress(OSError):
        os.utime(path, (table.asked, table.asked))  # it expires with its oldest cell
    cache.remove([other for other in _files(prefix) if other != path][_FILES_A_SOURCE - 1 :])
