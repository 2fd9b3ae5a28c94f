"""How sheets name vehicle types, and which type a route has when they are read back."""

from __future__ import annotations

import re
from collections.abc import Collection, Iterator, Mapping

from ..._model.problem import Problem
from ..._report.schedule import END, START
from ..table.cells import CellError, IdIndex, quoted, some, text_of
from .entries import Entry


def vehicle_labels(problem: Problem) -> list[str]:
    """A different label for each vehicle type: its name, if that will do."""
    names = [text_of(vehicle.name) or f"type {at}" for at, vehicle in enumerate(problem.fleet, 1)]
    if len(set(names)) == len(names):
        return names
    return [f"{name} ({at})" for at, name in enumerate(names, start=1)]


def vehicle_types(
    problem: Problem, entries: list[Entry], routes: Mapping[str, Collection[int]]
) -> Iterator[int | str | None]:
    """Each route's type: from its start row, or else from the stops that were not moved to it.

    `routes` has the rows of each route's stops. A vehicle that has left the fleet is given by name.
    It shows by still standing in the route's end row too, where a slip in editing would not.
    """
    starts, ends = (
        {entry.route: row for row, entry in enumerate(entries) if entry.stop == mark}
        for mark in (START, END)
    )
    written = {text_of(entries[row].vehicle) for row in ends.values()}
    is_alone = len(problem.fleet) == 1 and not (problem.fleet[0].name and len(written) > 1)
    if is_alone or not any(text_of(entry.vehicle) for entry in entries):
        yield from [None] * len(routes)
        return
    labels = vehicle_labels(problem)
    index = IdIndex(labels)
    for name, stops in routes.items():
        rows = [starts[name]] if name in starts else []
        rows += sorted(stops, key=lambda row: entries[row].planned != name)
        entry = entries[next((row for row in rows if text_of(entries[row].vehicle)), rows[0])]
        label = text_of(entry.vehicle)
        try:
            found = index.find(entry.vehicle)
            if found is None:  # its namesake may have left, and with it the number after the name
                found = index.find(re.sub(r" \(\d+\)$", "", label))
            if found is None and not (
                label and name in ends and label == text_of(entries[ends[name]].vehicle)
            ):
                raise CellError(f"{quoted(entry.vehicle)} is not a vehicle type")
        except CellError as error:
            entry.refuse("vehicle", f"{error}: the fleet has {some(labels)}")
        yield label if found is None else found
