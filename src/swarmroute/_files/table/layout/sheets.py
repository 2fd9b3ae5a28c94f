"""Which sheet holds the orders, and which the fleet."""

from __future__ import annotations

import functools
import os
from typing import Any

from ...._model.checks import listed
from ...._model.errors import InputError
from ...._model.fleet import VehicleType
from ...._model.limits import MAX_NODES, MAX_VEHICLE_TYPES
from ..cells import key, some
from ..cells.grid import Grid, is_frame
from ..cells.sources import open_grids
from ..evidence.column import is_depot_word
from ..evidence.headers import FLEET, PLACES, spelling
from ..evidence.numerals import is_number
from ..evidence.table import Score, Table, find_table, header_score
from ..evidence.words import means
from .choices import VOCABULARIES, check_found, chosen_meanings
from .days import rows_of_the_day
from .draft import Draft


def open_drafts(
    source: Any, flags: dict[str, Any], notes: list[str]
) -> tuple[Draft, Draft | None, dict[str, Grid]]:
    """The orders, any fleet table, and the workbook's other sheets."""
    given = chosen_meanings(flags.get("columns", {}))
    scores = {
        name: functools.partial(VOCABULARIES[name].score, given=given[name]) for name in given
    }

    def draft(name: str, table: Table) -> Draft:
        return Draft(name, table, VOCABULARIES[name], given[name], flags, notes)

    sheets = open_grids(source, flags.get("encoding"), notes, scores["orders"])
    name = _orders_sheet(sheets, flags.get("sheet"), scores["orders"], scores["fleet"], notes)
    orders = draft("orders", find_table(sheets.pop(name), scores["orders"], MAX_NODES, notes))
    _check_header(orders)
    if "date" in flags:
        orders = draft("orders", orders.table.only(rows_of_the_day(orders)))
    fleet = None
    if grid := _fleet_sheet(sheets, flags, scores["fleet"], notes):
        fleet = draft("fleet", find_table(grid, scores["fleet"], MAX_VEHICLE_TYPES, notes))
        if not fleet.places:
            raise InputError(
                f"{fleet.label}, {fleet.table.header.place}: a fleet table needs a header such as "
                "name, count, capacity, and a row below it for each vehicle type"
            )
        ours, theirs = ({spelling(one.header) for one in d.columns} for d in (orders, fleet))
        orders.shared = fleet.shared = ours & theirs
    check_found(flags.get("columns", {}), [orders, fleet] if fleet else [orders])
    return orders, fleet, sheets


def _check_header(orders: Draft) -> None:
    header, unknown = orders.table.header, not any(column.field for column in orders.columns)
    if unknown and sum(map(is_number, header.cells)) > 1:
        cause = "there is no header: add a first row such as id,lat,lon,delivery"
        raise InputError(f"{orders.label}, {header.place}: {cause}", cause=cause)
    if not orders.places:
        raise InputError(f"{orders.label}, {header.place}: there are no places below the header")
    if unknown and not any("address" in column.ideas for column in orders.columns):
        how = "the header needs names such as id, lat, lon, delivery, pickup, ready, due"
        orders.ask(f"no column is known among {some(header.cells)}", how=how)


def _orders_sheet(
    sheets: dict[str, Grid], wanted: Any, score: Score, fleet_score: Score, notes: list[str]
) -> str:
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
    others = [name for name in names if not _is_fleet(name, sheets[name], fleet_score)]
    scores = {name: header_score(sheets[name], score) for name in others or names}
    fitting = [name for name in scores if scores[name] >= 3] or [
        max(scores, key=lambda n: scores[n])
    ]
    fitting.sort(key=is_depot_word)  # a sheet of depots has positions too, but no orders
    if len(fitting) > 1:
        notes.append(f"Read sheet {fitting[0]!r}, not {some(fitting[1:])}: --sheet picks another.")
    return fitting[0]


def _is_fleet(name: str, grid: Grid, score: Score) -> bool:
    head = grid.head()
    if head and _is_fleet_name(name):
        return True
    given = getattr(score, "keywords", {}).get("given", {})
    cells = (cell for row in head for cell in row.cells[:100])
    meanings = (given.get(spelling(cell)) or FLEET.meaning(cell) for cell in cells)
    has_capacity = any(one and one.field == "capacity" and not one.loose for one in meanings)
    return has_capacity and header_score(grid, score) >= header_score(grid, PLACES.score)


def _is_fleet_name(name: str) -> bool:
    named = means(name, "vehicles") or means(name, "vehicle")
    return named or key(name) in ("vehicle_types", "车型")


def _fleet_sheet(
    sheets: dict[str, Grid], flags: dict[str, Any], score: Score, notes: list[str]
) -> Grid | None:
    """The table that `fleet` names, or else the one among the orders' other `sheets`.

    The flag is left only if it holds VehicleType objects, as a list.
    """

    def among(grids: dict[str, Grid]) -> Grid | None:
        names = sorted(grids, key=lambda name: not _is_fleet_name(name))
        return next((grids[name] for name in names if _is_fleet(name, grids[name], score)), None)

    fleet, grid = flags.pop("fleet", None), among(sheets)
    if fleet is None:
        return grid
    if grid is not None:
        notes.append("--fleet overrides the workbook's own sheet of vehicles.")
    if is_frame(fleet) or isinstance(fleet, str | os.PathLike):
        grids = open_grids(fleet, flags.get("encoding"), notes, score)
        return among(grids) or next(iter(grids.values()))
    types = flags["fleet"] = [fleet] if isinstance(fleet, VehicleType) else listed("fleet", fleet)
    if not types or not all(isinstance(vehicle, VehicleType) for vehicle in types):
        raise InputError("fleet must be a path, a DataFrame or VehicleType objects", field="fleet")
    return None
