"""The problem's vehicle types: from a fleet table, from VehicleType objects, or from the flags."""

from __future__ import annotations

import dataclasses
import os
from collections.abc import Mapping, Sequence
from typing import Any

from ..._model.checks import listed
from ..._model.errors import InputError
from ..._model.fleet import VehicleType
from ..flags import FLEET_FIELDS, override_note
from .cells import Cell, key, quoted, text_of
from .column import Column
from .fleet import FleetTable
from .grid import Grid, is_frame
from .header import header_score
from .loads import Loads
from .names import PLACES, Vocabulary
from .sources import open_grids
from .words import means

Fleet = FleetTable | list[VehicleType] | None

_FLEET_SHEETS = ("vehicle_types", "车型")


def is_fleet_sheet(name: str, grid: Grid, vocabulary: Vocabulary) -> bool:
    head = grid.head()
    if head and _is_fleet_name(name):
        return True
    meanings = (vocabulary.meaning(cell) for row in head for cell in row.cells[:100])
    has_capacity = any(one and one.field == "capacity" and not one.loose for one in meanings)
    return has_capacity and header_score(grid, vocabulary) >= header_score(grid, PLACES)


def _is_fleet_name(name: str) -> bool:
    return key(name) in _FLEET_SHEETS or means(name, "vehicles") or means(name, "vehicle")


def open_fleet(
    options: Mapping[str, Any], sheets: dict[str, Grid], vocabulary: Vocabulary, notes: list[str]
) -> Fleet:
    """The `fleet` keyword, or else the fleet among the other `sheets` of the orders' workbook."""

    def among(grids: dict[str, Grid]) -> Grid | None:
        named_first = sorted(grids, key=lambda name: not _is_fleet_name(name))
        fitting = (name for name in named_first if is_fleet_sheet(name, grids[name], vocabulary))
        return next(map(grids.get, fitting), None)

    fleet, grid = options.get("fleet"), among(sheets)
    if fleet is not None and grid is not None:
        notes.append("--fleet overrides the workbook's own sheet of vehicles.")
    if is_frame(fleet) or isinstance(fleet, str | os.PathLike):
        grids = open_grids(fleet, options.get("encoding"), notes, vocabulary.score)
        grid = among(grids) or next(iter(grids.values()))
    elif fleet is not None:
        types = [fleet] if isinstance(fleet, VehicleType) else listed("fleet", fleet)
        if not types or not all(isinstance(vehicle, VehicleType) for vehicle in types):
            message = "fleet must be a path, a DataFrame or VehicleType objects"
            raise InputError(message, field="fleet")
        return types
    return None if grid is None else FleetTable(grid, vocabulary, options.get("decimal"), notes)


def from_flags(
    loads: Loads, sizes: Sequence[float] | None, depots: Sequence[Cell]
) -> list[VehicleType]:
    """With no fleet table, each depot has its own vehicles, which return to it."""
    if sizes is None:
        units = loads.units
        each = f" {','.join(f'{unit}=N' for unit in units)}" if units[1:] and all(units) else ""
        raise InputError(
            f"{loads.table.label} does not say what a vehicle carries: give --capacity{each}, "
            "or a fleet table with --fleet or as a second sheet",
            field="capacity",
        )
    if len(depots) == 1:
        return [VehicleType(sizes)]
    loads.table.notes.append(
        f"Each of the {len(depots)} depots has its own vehicles, which return to it. "
        "A fleet table can say otherwise."
    )
    return [
        VehicleType(sizes, start_depot=node, name=f"from {text_of(depot)}")
        for node, depot in enumerate(depots)
    ]


def overridden(
    types: list[VehicleType], fleet: Fleet, flags: Mapping[str, Any], notes: list[str]
) -> list[VehicleType]:
    """Every type with the flags in force."""
    if "vehicles" in flags and len(types) > 1:
        if fleet is not None:
            raise InputError(
                f"vehicles cannot be one number for {len(types)} vehicle types: "
                "change their counts in the fleet",
                field="vehicles",
            )
        notes.append(f"--vehicles is the number at each depot: {flags['vehicles']}.")
    for flag, field in FLEET_FIELDS.items():
        if flag in flags:
            column = _column(fleet, field)
            before = [getattr(vehicle, field) for vehicle in types]
            types = [dataclasses.replace(one, **{field: flags[flag]}) for one in types]
            if column and flag == "capacity":
                notes.append(f"--capacity overrides the fleet's column {column.shown}.")
            elif column or isinstance(fleet, list):
                notes += override_note(flag, before, getattr(types[0], field), "the fleet's")
    return types


def _column(fleet: Fleet, field: str) -> Column | None:
    columns = fleet.table.all(field).values() if isinstance(fleet, FleetTable) else ()
    return next(iter(columns), None)


def unlimited_note(types: Sequence[VehicleType], fleet: Fleet) -> list[str]:
    names = [one.name for one in types if one.count is None]
    if not names:
        return []
    if fleet is None:
        return ["No --vehicles given: the fleet is unlimited."]
    which = f" of {', '.join(map(quoted, names[:8]))}" if all(names) else ""
    return [f"No count is given, so the number of vehicles{which} is unlimited."]
