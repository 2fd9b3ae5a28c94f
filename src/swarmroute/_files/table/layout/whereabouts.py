"""Where each row, each origin and each depot is: by its cells, or else by its address."""

from __future__ import annotations

import dataclasses
from collections.abc import Mapping, Sequence

from ...._model.errors import InputError
from ...._model.limits import MAX_VEHICLE_TYPES
from ..cells import text_of
from ..cells.grid import Grid
from ..evidence.column import is_depot_word
from ..evidence.headers import PLACES, TEXT
from ..evidence.table import find_table
from .addresses import address_lines, look_up
from .depots import Depots, row_named
from .draft import Column, Draft
from .positions import (
    AXES,
    ORIGIN_AXES,
    Points,
    ask_for_positions,
    choose_axes,
    is_geographic,
    points_in,
)
from .value import Place, Point, Stop, Vehicle


class Whereabouts:
    """`points` and `origins` go by row, and `given` are the depots of the flag.

    Positions are `known` if the table has them or their addresses. They are not `needed` beside a
    matrix.
    """

    def __init__(
        self, orders: Draft, axes: Sequence[Column], given: Sequence[Stop], *, needed: bool
    ) -> None:
        self.points, self.origins = points_in(orders, AXES), points_in(orders, ORIGIN_AXES)
        wanted = (needed or "addresses" in orders.flags) and (is_geographic(axes) or not axes)
        lines = address_lines(orders) if wanted else {}
        fetched = any("pickup" in one.ideas and "address" in one.ideas for one in orders.columns)
        wanted = wanted and bool(lines or fetched or orders.each("origin_address"))
        starts = address_lines(orders, "origin_") if wanted else {}
        self.known, self.geographic = bool(axes or lines), is_geographic(axes) or bool(lines)
        asked = {orders.places[row]: line for row, line in lines.items()}
        asked |= {f"the start of {orders.places[row]}": line for row, line in starts.items()}
        for depot in given if self.known else ():
            if depot.id and row_named(orders, depot.id) is None:
                asked[f"--depot {depot.id}"] = self._address(orders, depot.id)
        found = look_up(orders, asked)
        self._looked_up = {False: lines, True: starts}
        for row in lines:
            self.points[row] = found.get(orders.places[row])
        for row in starts:
            self.origins[row] = found.get(f"the start of {orders.places[row]}")
        self.given = [
            d._replace(position=d.position or found.get(f"--depot {d.id}")) for d in given
        ]
        rows = enumerate(orders.places)
        self.places = tuple(Place(place, lines.get(row), self.points[row]) for row, place in rows)
        if needed and not self.known:
            ask_for_positions(orders)

    def _address(self, orders: Draft, text: str) -> str:
        sources = {"addresses", "address_book", "roads"} & orders.flags.keys()
        if not self.geographic or not (sources or " " in text.strip()):
            raise InputError(
                f"--depot {text}: this is neither a position, such as 52.10,5.07, nor the id of a "
                f"row in {orders.label}",
                field="depot",
            )
        return text

    def of(self, stop: Stop) -> Point | None:
        points = self.origins if stop.at_origin else self.points
        return stop.position or (None if stop.row is None else points[stop.row])

    def placed(self, stop: Stop) -> Stop:
        """With the position that its address gave."""
        found = stop.row in self._looked_up[stop.at_origin]
        return stop._replace(position=self.of(stop)) if found else stop


def settle_depots(
    depots: Depots,
    where: Whereabouts,
    fleet: Draft | None,
    vehicles: Sequence[Vehicle],
    sheets: Mapping[str, Grid],
) -> list[Vehicle]:
    """Add the depots of the flag, a sheet, a shared origin and the fleet, and give each vehicle
    those at its own positions."""
    orders, origins = depots.orders, set(filter(None, where.origins))
    bases = [_bases(fleet, end, where.geographic) for end in ("start", "end")] if fleet else []
    named = fleet and any(len(set(one.sample)) > 1 for one in fleet.each("start_depot"))
    asking = not (len(origins) == 1 or named or any(map(any, bases)))
    depots.settle(where.given, lambda: _sheet_depots(orders, sheets), asking=asking)
    if len(origins) == 1 and not depots.stops and not where.given:
        depots.node_at(Stop("the orders' origin", None, "depot", position=min(origins)))
    columns = orders.each(*ORIGIN_AXES, "origin_address")
    for column in columns:
        column.copied = len(origins) == 1
    if len(origins) == 1 and not any("pickup" in one.ideas or one.meaning.given for one in columns):
        where.origins = [None] * len(where.origins)  # the depot, wherever that is said to be
    elif origins and any("depot" in one.ideas and not one.meaning.given for one in columns):
        words = f"the orders start at different depots, in {columns[0].shown}"
        anywhere = orders.pick(TEXT, *columns, label="serve them from any depot")
        orders.ask(words, anywhere, column=columns[0])
    nodes = [
        [
            one and depots.node_at(Stop("the fleet table", None, "depot", position=one))
            for one in points
        ]
        for points in bases
    ]
    return [
        dataclasses.replace(one, start=a, end=b)
        for one, a, b in zip(vehicles, *nodes or ((), ()), strict=True)
    ]


def _bases(fleet: Draft, end: str, geographic: bool) -> Points:
    fields = f"{end}_lat", f"{end}_lon"
    if len(columns := fleet.each(*fields)) == 1:
        columns[0].set_aside("It is half of a position.")
    points = points_in(fleet, fields)
    if any(points) and not geographic:
        fleet.ask(
            "the vehicles have lat and lon, but the places do not", how="give the places theirs"
        )
    return points if geographic else [None] * len(points)


def _sheet_depots(orders: Draft, sheets: Mapping[str, Grid]) -> list[Stop]:
    """The rows of a sheet that is named Depots, in any language."""
    for name in (name for name in sheets if is_depot_word(name) and sheets[name].head()):
        table = find_table(sheets[name], PLACES.score, MAX_VEHICLE_TYPES, orders.notes)
        draft = Draft("orders", table, PLACES, {}, orders.flags, orders.notes)
        for tied in draft.rivals([column for column in draft.columns if column.field]):
            draft.choose(tied)
        axes, depots = choose_axes(draft), []
        for row, point in enumerate(points_in(draft, AXES) if axes else ()):
            if point is None:
                raise InputError(f"{draft.label}, {draft.places[row]}: the depot needs a position")
            own, opens, closes, whole = (
                text_of(column.cells[row]) if (column := draft.get(field)) else ""
                for field in ("id", "ready", "due", "window")
            )
            hours = f"{opens or 0} - {closes or 'inf'}" if opens or closes else whole
            depots.append(Stop("the sheet of depots", None, "depot", "", own, point, hours))
        return depots
    return []
