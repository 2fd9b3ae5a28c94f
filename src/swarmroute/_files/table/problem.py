"""A planner's table as a `Problem`."""

from __future__ import annotations

import itertools
import math
import os
from collections.abc import Sequence
from pathlib import Path
from typing import Any

import numpy as np

from ..._model.checks import choice, listed
from ..._model.errors import InputError
from ..._model.fields import DEFAULTS
from ..._model.fleet import VehicleType
from ..._model.problem import DEFAULT_ROAD_SPEED, Problem
from .cells import Cell, quoted, some
from .fleet import FleetTable, flag_capacity, one_type_a_depot, overridden
from .grid import HEAD_ROWS, Grid, is_frame, text_grid
from .matrix import read_matrix
from .names import FLEET, PLACES, key
from .places import Places
from .sources import open_grids
from .table import header_score
from .windows import TimeLine, Window, read_windows, settle

_FLEET_SHEETS = ("fleet", "vehicles", "vehicle_types", "车队", "车辆", "车型")
_LENGTHS = ("service", "max_earliness", "max_lateness")
_COSTS = ("early_cost", "late_cost", "skip_cost")
_KM_A_DEGREE = 111.2


def looks_like_table(text: str) -> bool:
    """Whether one of the first rows names at least two of a table's columns."""
    try:
        grid = text_grid("", text[: 2**16], PLACES.score)
        return any(PLACES.score(row.cells) >= 2 for row in itertools.islice(grid.rows(), HEAD_ROWS))
    except InputError:
        return False


def read_table(
    source: Any,
    *,
    capacity: Any = None,
    vehicles: int | None = None,
    vehicle_cost: float | None = None,
    distance_cost: float | None = None,
    early_cost: float | None = None,
    late_cost: float | None = None,
    max_earliness: float | None = None,
    max_lateness: float | None = None,
    departure: str | None = None,
    speed: float | None = None,
    rounding: str | None = None,
    matrix: Any = None,
    duration_matrix: Any = None,
    fleet: Any = None,
    encoding: str | None = None,
    decimal: str | None = None,
    sheet: str | int | None = None,
) -> Problem:
    """Read a file or a DataFrame. Keywords that are not None override it."""
    if decimal is not None:
        choice("decimal", decimal, (".", ","))
    notes: list[str] = []
    sheets = open_grids(source, encoding, notes, PLACES.score)
    places = Places(sheets.pop(_places_sheet(sheets, sheet, notes)), decimal, notes)
    roads = {"distance": matrix, "duration": duration_matrix}
    roads = {field: given for field, given in roads.items() if given is not None}
    coords, geographic = places.coordinates(required=not roads)
    fleet = _fleet_source(fleet, sheets, encoding, decimal, notes)

    windows = read_windows(places.table, "ready", "due")
    windows = [windows[row] for row in places.order]
    shifts = fleet.shifts if isinstance(fleet, FleetTable) else []
    line = settle(windows[: places.depots], shifts, windows[places.depots :], notes)
    # Road distances and clock times call for km/h, even without a position.
    geographic = geographic or (coords is None and line.clock and duration_matrix is None)
    minutes = geographic or line.clock

    types = _vehicle_types(places, fleet, capacity, minutes=minutes)
    types = overridden(types, count=vehicles, fixed_cost=vehicle_cost, distance_cost=distance_cost)
    if vehicles is not None and len(types) > 1:
        if fleet is not None:
            raise InputError(
                f"vehicles cannot be one number for {len(types)} vehicle types: "
                "change their counts in the fleet",
                field="vehicles",
            )
        notes.append(f"--vehicles is the number at each depot: {vehicles}.")
    fields = _fields(places, windows, minutes=minutes)
    flags = {
        "early_cost": early_cost,
        "late_cost": late_cost,
        "max_earliness": max_earliness,
        "max_lateness": max_lateness,
        "departure": departure,
        "speed": speed,
        "rounding": rounding,
    }
    for field, value in flags.items():
        if value is not None:
            if field in fields:
                notes.append(f"--{field.replace('_', '-')} overrides the {field} column.")
            fields[field] = value
    for field, given in roads.items():
        fields[field] = read_matrix(given, field, places, encoding, decimal)
    fields.update(coords=coords, geographic=geographic)
    try:
        return Problem(
            **fields,
            fleet=types,
            depots=range(places.depots),
            ids=places.ids,
            name="" if is_frame(source) else Path(source).stem,
            load_names=places.units or None,
            extra=places.extra(),
            clock=line.clock,
            date=line.date,
            notes=[*_column_notes(places), *notes, *_unit_notes(fields, line)],
        )
    except InputError as error:
        if flags.get(error.field or "") is None:
            places.place_error(error)
        raise


def _places_sheet(sheets: dict[str, Grid], wanted: str | int | None, notes: list[str]) -> str:
    """The name of the sheet that was asked for, or else of the first that lists places."""
    names = list(sheets)
    if wanted is not None:
        if names == [""]:
            raise InputError(f"{sheets[''].label} is not a workbook, so it has no sheet {wanted!r}")
        numbered = {str(number): name for number, name in enumerate(names, start=1)}
        known = {**numbered, **{name.casefold(): name for name in names}}
        if (found := known.get(str(wanted).casefold())) is None:
            raise InputError(f"there is no sheet {wanted!r}: the workbook has {some(names)}")
        return found
    if len(names) == 1:
        return names[0]
    others = [name for name in names if not _is_fleet(name, sheets[name])] or names
    scores = {name: header_score(sheets[name], PLACES) for name in others}
    fitting = [name for name in others if scores[name] >= 3] or [
        max(others, key=scores.__getitem__)
    ]
    if len(fitting) > 1:
        notes.append(f"Read sheet {fitting[0]!r}, not {some(fitting[1:])}: --sheet picks another.")
    return fitting[0]


def _is_fleet(name: str, grid: Grid) -> bool:
    head = grid.head()
    if head and key(name) in _FLEET_SHEETS:
        return True
    meanings = (FLEET.meaning(cell) for row in head for cell in row.cells[:100])
    has_capacity = any(meaning and meaning.field == "capacity" for meaning in meanings)
    return has_capacity and header_score(grid, FLEET) >= header_score(grid, PLACES)


def _fleet_sheet(sheets: dict[str, Grid]) -> Grid | None:
    named_first = sorted(sheets, key=lambda name: key(name) not in _FLEET_SHEETS)
    return next((sheets[name] for name in named_first if _is_fleet(name, sheets[name])), None)


def _fleet_source(
    fleet: Any, sheets: dict[str, Grid], encoding: str | None, decimal: str | None, notes: list[str]
) -> FleetTable | list[VehicleType] | None:
    if fleet is None:
        grid = _fleet_sheet(sheets)
        return None if grid is None else FleetTable(grid, decimal, notes)
    if is_frame(fleet) or isinstance(fleet, str | os.PathLike):
        grids = open_grids(fleet, encoding, notes, FLEET.score)
        return FleetTable(_fleet_sheet(grids) or next(iter(grids.values())), decimal, notes)
    types = [fleet] if isinstance(fleet, VehicleType) else listed("fleet", fleet)
    if not types or not all(isinstance(vehicle, VehicleType) for vehicle in types):
        raise InputError("fleet must be a path, a DataFrame or VehicleType objects", field="fleet")
    return types


def _vehicle_types(
    places: Places, fleet: FleetTable | list[VehicleType] | None, capacity: Any, *, minutes: bool
) -> list[VehicleType]:
    sizes = None if capacity is None else flag_capacity(capacity, places.units)
    depots: Sequence[Cell] = (places.ids or range(places.depots))[: places.depots]
    if isinstance(fleet, FleetTable):
        return fleet.types(places.units, depots, sizes, minutes=minutes)
    if fleet is not None:
        return overridden(fleet, capacity=sizes)
    if sizes is None:
        each = f" (one for each of {some(places.units)})" if len(places.units) > 1 else ""
        raise InputError(
            f"{places.table.label} does not say what a vehicle carries: give --capacity{each}, "
            "or a fleet table with --fleet or as a second sheet",
            field="capacity",
        )
    if len(depots) > 1:
        places.table.notes.append(
            f"Each of the {len(depots)} depots has its own vehicles, which return to it. "
            "A fleet table can say otherwise."
        )
    return one_type_a_depot(sizes, depots)


def _fields(places: Places, windows: list[Window], *, minutes: bool) -> dict[str, Any]:
    """The per-node fields that the table has."""
    table = places.table
    fields: dict[str, Any] = {field: places.loads(field) for field in ("delivery", "pickup")}
    for end, field in enumerate(("ready", "due")):
        times = (window[end] for window in windows)
        fields[field] = [time.value if time else DEFAULTS[field] for time in times]
    for field in _LENGTHS + _COSTS:
        if column := table.get(field):
            values = table.numbers(column, minutes=minutes if field in _LENGTHS else None)
            fields[field] = places.by_node(values, DEFAULTS[field])
    return fields


def _column_notes(places: Places) -> list[str]:
    notes = [f"Columns used: {places.table.describe()}."]
    if unused := places.table.unused():
        headers = ", ".join(quoted(column.header) for column in unused)
        notes.append(f"Columns not used, and copied to the output: {headers}.")
    return notes


def _unit_notes(fields: dict[str, Any], line: TimeLine) -> list[str]:
    """Defaults that were taken, and figures that look to be in another unit."""
    notes = []
    if fields["delivery"] is None and fields["pickup"] is None:
        notes.append("There is no delivery or pickup column, so every load is 0.")
    if "speed" in fields and "duration" in fields:
        notes.append("The speed is not used: the duration matrix gives the travel times.")
    if "speed" not in fields and "duration" not in fields:
        if fields["geographic"]:
            notes.append(f"No --speed given: {DEFAULT_ROAD_SPEED:g} km/h is assumed.")
        elif line.clock:
            notes.append("No --speed given: one unit of distance a minute is assumed.")
    if not fields["geographic"] or fields["coords"] is None:
        return notes
    closes = [due for due in fields["due"] if math.isfinite(due)]
    if not line.clock and closes and max(closes) <= 24:
        notes.append("Times that are plain numbers are minutes. For 9 o'clock, write 9:00.")
    offsets = fields["coords"] - fields["coords"][0]
    offsets[:, 1] *= np.cos(np.radians(fields["coords"][0, 0]))
    km = np.hypot(*offsets.T) * _KM_A_DEGREE
    for field, most, unit, likely in (
        ("distance", 100, "km", "metres"),
        ("duration", 30, "minutes", "seconds"),
    ):
        apart = km > 0.5
        if (
            field in fields
            and apart.any()
            and np.median(fields[field][0, apart] / km[apart]) > most
        ):
            notes.append(f"The {field} matrix is read as {unit}, but it looks like {likely}.")
    return notes
