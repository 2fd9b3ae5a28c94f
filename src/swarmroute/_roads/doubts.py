"""Places that are far from any road, or cut off from the depots."""

from __future__ import annotations

from collections.abc import Callable, Sequence

import numpy as np

from .._model.checks import Floats
from .._model.errors import InputError

Label = Callable[[int], str]

# Metres from the nearest road. OSRM moves a point there however far that is, and says "Ok".
REFUSED_GAP = 1000.0
NOTED_GAP = 200.0
_MOST_NAMED = 10


def check_gaps(source: str, points: Floats, gaps: Floats, most: float, label: Label) -> list[str]:
    """Refuse places that are not on this map, and return a note on those a walk from the road."""

    def with_gap(node: int) -> str:
        gap = gaps[node]
        return f"{label(node)} is {f'{gap:.0f} m' if gap < 1000 else f'{gap / 1000:,.1f} km'}"

    far = np.flatnonzero(gaps > most).tolist()
    if far:
        near = points[gaps <= most]
        if not len(near):
            hint = "No place is on this map: are lat and lon swapped, or is it of another region?"
        elif any(np.abs(near - points[node, ::-1]).sum(axis=1).min() < 1 for node in far):
            hint = "Are lat and lon swapped?"
        else:
            hint = (
                "Give the position where the vehicle stops, or a map that covers it. "
                f"--road-gap {np.ceil(gaps.max() / 100) * 100:.0f} accepts it as it is."
            )
        cause = f"{_some(far, with_gap)} from the nearest road of {source}. {hint}"
        raise InputError(cause, field="roads")
    if aside := np.flatnonzero(gaps > NOTED_GAP).tolist():
        return [f"Off the road: {_some(aside, with_gap)} from it. That stretch is not counted."]
    return []


def moved_notes(source: str, moved: Floats, label: Label) -> list[str]:
    if not (nodes := np.flatnonzero(moved).tolist()):
        return []
    listed = _some(nodes, lambda node: f"{label(node)} by {moved[node]:.0f} m")
    return [
        f"Moved to the nearest road of {source} that can be reached: {listed}. "
        "That stretch is not counted."
    ]


def cut_off(seconds: Floats, starts: Sequence[int], ends: Sequence[int]) -> set[int]:
    """The customers that no start has a road to, or that have none to any end."""
    lost = np.zeros(len(seconds), bool)
    if starts:
        lost |= np.isinf(seconds[list(starts)]).all(axis=0)
    if ends:
        lost |= np.isinf(seconds[:, list(ends)]).all(axis=1)
    return set(np.flatnonzero(lost).tolist()) - {*starts, *ends}


def cut_off_notes(
    lost: dict[str, set[int]], size: int, depots: Sequence[int], label: Label
) -> list[str]:
    """`lost` is by source. A depot that is cut off from every customer is refused."""
    everywhere = set.intersection(*lost.values())
    if everywhere and len(everywhere) == size - len(depots):
        raise InputError(
            f"no road leads from the depot, {_some(depots, label)}, to a customer and back "
            f"({_some(sorted(everywhere), label)}). Is it on a closed road, or at the map's edge?",
            field="roads",
        )
    notes = [
        f"Cut off from the depot on the roads of {source}: {_some(sorted(nodes), label)}."
        for source, all_nodes in lost.items()
        if (nodes := all_nodes - everywhere)
    ]
    if everywhere:
        notes.append(
            f"Cut off from the depot, with no road there or none back: "
            f"{_some(sorted(everywhere), label)}. Move the position to a street that is open."
        )
    return notes


def _some(nodes: Sequence[int], label: Label) -> str:
    more = len(nodes) - _MOST_NAMED
    return ", ".join(map(label, nodes[:_MOST_NAMED])) + (f" (and {more:,} more)" * (more > 0))
