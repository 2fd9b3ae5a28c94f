"""Shipments as benchmark files give them: each node has a demand, and names its other end."""

from __future__ import annotations

from collections.abc import Callable, Mapping

from ..._model.checks import Floats
from ..._model.errors import InputError
from ..._model.shipments import Shipment
from .rows import refuse

VEHICLES_FIRST = (
    "Published plans for such files rank by vehicles, then by distance: "
    "for the same, pass --vehicle-cost 10000."
)


def read_shipments(
    index: Mapping[int, int], demand: Floats, siblings: Floats, line_of: Callable[[int], int]
) -> list[Shipment]:
    """A delivery's row of `siblings` is (its pickup, 0), and a pickup's is (0, its delivery).

    `index` has the node of each number in the file, and `line_of` the line of each node.
    """
    shipments, rows, loads = [], siblings.tolist(), demand.tolist()
    for label, node in index.items():
        (source, target), load = rows[node], loads[node]
        try:
            if source and target:
                raise InputError("names both a pickup and a delivery: one of the two must be 0")
            if not (source or target):
                if load:
                    raise InputError(f"has a demand of {load:g}, but names no other end")
                continue
            end, wanted = ("delivery", [label, 0]) if target else ("pickup", [0, label])
            named = f"names node {source or target:.12g} as its {end}"
            if (other := index.get(source or target)) is None:
                raise InputError(f"{named}, which the file does not have: is it cut short?")
            if rows[other] != wanted:
                raise InputError(f"{named}, but that (line {line_of(other)}) does not name it back")
            if loads[other] != -load or (load < 0 if target else load > 0):
                raise InputError(
                    f"has a demand of {load:g}, and its {end} (line {line_of(other)}) one of "
                    f"{loads[other]:g}: a pickup's is the load, and a delivery's its negative"
                )
            if target:
                shipments.append(Shipment(node, other, load))
        except InputError as error:
            refuse(line_of(node), f"node {label} {error}")
    return shipments
