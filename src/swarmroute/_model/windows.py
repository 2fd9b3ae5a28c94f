"""Several windows for one stop or one break."""

from __future__ import annotations

import itertools
import math
import numbers
from typing import Any

from .checks import blank, listed, number
from .errors import InputError
from .limits import MAX_MAGNITUDE, MAX_WINDOWS

Windows = tuple[tuple[float, float], ...]


def checked_windows(entry: Any) -> Windows:
    """One (ready, due) pair or several, in order. They may touch but not overlap."""
    pairs = [] if blank(entry) else listed("each entry", entry)
    if pairs and isinstance(pairs[0], numbers.Real):
        pairs = [pairs]
    if len(pairs) > MAX_WINDOWS:
        raise InputError(f"{len(pairs)} windows are too many: the limit is {MAX_WINDOWS}")
    windows = sorted(map(_window, pairs))
    for first, second in itertools.pairwise(windows):
        if second[0] < first[1] or first == second:
            raise InputError(f"the windows {_show(first)} and {_show(second)} overlap")
    return tuple(windows)


def _window(pair: Any) -> tuple[float, float]:
    ends = listed("a window", pair)
    if len(ends) != 2:
        raise InputError(f"a window must be a pair (ready, due), not {pair!r:.80}")
    ready = number("ready", ends[0], low=-math.inf)
    due = number("due", ends[1], low=-math.inf, finite=False)
    if ready > due:
        raise InputError(f"ready {ready:.12g} is after due {due:.12g}")
    return ready, math.inf if due > MAX_MAGNITUDE else due


def _show(window: tuple[float, float]) -> str:
    return f"{window[0]:.12g} to {window[1]:.12g}"
