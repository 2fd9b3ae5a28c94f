"""The first pass over a planner's tables: what each column is, and which rows are depots."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from typing import Any

from ..._model.errors import InputError
from ..._model.limits import MAX_NODES
from .cells import Cell, key, some
from .choices import Choices
from .depots import Depots
from .fleet import FleetTable
from .given_depots import given_depots, sheet_depots
from .grid import Grid
from .header import header_score
from .leftovers import ask_about_fleet, ask_about_names, ask_about_orders
from .loads import Loads
from .numerals import is_number
from .places import Places
from .positions import Positions
from .rules import settle_columns
from .sources import open_grids
from .starter import raise_questions
from .table import Table
from .units import largest
from .vehicles import is_fleet_sheet, open_fleet
from .words import means


class Reading:
    """Asks all that is in doubt at once. With `positioned`, places need coordinates."""

    def __init__(self, source: Any, options: Mapping[str, Any], *, positioned: bool) -> None:
        self._options = options
        self.notes: list[str] = []
        choices = Choices(options.get("columns"))
        sheets = open_grids(source, options.get("encoding"), self.notes, choices.orders.score)
        grid = sheets.pop(_orders_sheet(sheets, options.get("sheet"), choices, self.notes))
        self.orders = orders = Table(
            grid, choices.orders, limit=MAX_NODES, notes=self.notes, decimal=options.get("decimal")
        )
        if not any(column.meaning for column in orders.columns):
            if sum(map(is_number, orders.header.cells)) > 1:
                orders.refuse_header(
                    "there is no header: add a first row such as id,lat,lon,delivery"
                )
            orders.ask(
                f"no column is known among {some(orders.header.cells)}: the header needs names "
                "such as id, lat, lon, delivery, pickup, ready, due"
            )
        elif not orders.places:
            orders.refuse_header("there are no places below the header")
        orders.choose_columns()
        self.fleet = open_fleet(options, sheets, choices.fleet, self.notes)
        fleet = self.fleet if isinstance(self.fleet, FleetTable) else None
        self.tables = [orders, fleet.table] if fleet else [orders]
        choices.check_found(orders, fleet.table if fleet else None)
        if not orders.places:
            raise_questions(self.tables, options, depot=False)

        capacity = options.get("capacity")
        offered = fleet.units if fleet and capacity is None else []
        if isinstance(capacity, Mapping):
            offered = [key(str(name)) for name in capacity]
        self.loads = Loads(orders, offered)
        self.positions = Positions(orders, required=positioned)
        bases = fleet.bases.points if fleet and self.positions.geographic else []
        if fleet and fleet.bases.points and not bases:
            fleet.table.ask("the vehicles have lat and lon, but the places do not")
        self.depots = Depots(
            orders,
            self.positions,
            given_depots(options.get("depot")),
            bases,
            lambda: sheet_depots(sheets, self.notes),
        )
        self.places = Places(orders, self.depots)

        self.aliases = fleet.roster.aliases if fleet else {}
        if isinstance(self.fleet, list):
            self.aliases = {key(one.name): [one.name] for one in self.fleet if one.name}
        settle_columns(orders, fleet.table if fleet else None, self.aliases)
        if self.places.ids and self.places.depots > 1:  # orders that belong to one depot
            ask_about_names(orders, "vehicle", set(map(key, self.depot_ids)))
        room = fleet.room if fleet and capacity is None else largest(capacity)
        if not any(offered):
            self.loads.doubt_spares(room)
        placed = bool(self.positions.axes) or not positioned
        ask_about_orders(orders, room, late_cost="late_cost" in options, placed=placed)
        if fleet:
            ask_about_fleet(fleet.table, set(map(key, self.depot_ids)))

    @property
    def depot_ids(self) -> Sequence[Cell]:
        return (self.places.ids or range(self.places.depots))[: self.places.depots]

    def raise_questions(self) -> None:
        raise_questions(self.tables, self._options, depot=not self.depots.guessed)


def _orders_sheet(
    sheets: dict[str, Grid], wanted: str | int | None, choices: Choices, notes: list[str]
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
    others = [name for name in names if not is_fleet_sheet(name, sheets[name], choices.fleet)]
    scores = {name: header_score(sheets[name], choices.orders) for name in others or names}
    fitting = [name for name in scores if scores[name] >= 3] or [
        max(scores, key=scores.__getitem__)
    ]
    # A sheet of depots has positions too, but no orders.
    fitting.sort(key=lambda name: means(name, "depot"))
    if len(fitting) > 1:
        notes.append(f"Read sheet {fitting[0]!r}, not {some(fitting[1:])}: --sheet picks another.")
    return fitting[0]
