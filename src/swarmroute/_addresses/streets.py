"""An extract's streets, to draw a map with."""

from __future__ import annotations

import os
from typing import NamedTuple

import numpy as np

from .._model.checks import Floats
from .extract import index_of


class Street(NamedTuple):
    name: str
    major: bool
    line: Floats  # rows of (latitude, longitude)


def streets(
    extract: str | os.PathLike[str],
    bounds: tuple[float, float, float, float] | None = None,
    most: int = 20_000,
) -> list[Street]:
    """Those that touch (south, west, north, east). Of too many, the main and long ones are kept."""
    index = index_of(os.fsdecode(extract))
    if not len(index.ways):
        return []
    names, major, ends = index.ways.T
    starts = np.r_[0, ends[:-1]]
    low, high = (pick.reduceat(index.corners, starts) for pick in (np.minimum, np.maximum))
    shown = ends - starts > 1
    if bounds is not None:
        shown &= (high >= bounds[:2]).all(axis=1) & (low <= bounds[2:]).all(axis=1)
    order = np.lexsort(((low - high).sum(axis=1), -major))
    texts = index.texts()
    return [
        Street(texts[names[way]], bool(major[way]), index.line(way))
        for way in order[shown[order]][:most].tolist()
    ]
