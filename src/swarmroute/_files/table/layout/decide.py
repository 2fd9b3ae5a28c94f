"""The one function that turns the evidence and the user's flags into a layout."""

from __future__ import annotations

import math
from collections.abc import Mapping
from typing import Any

from ...._model.checks import choice, number
from ...._model.errors import InputError
from ...flags import CHOICES, matrix_sources
from ..cells import key, text_of
from ..cells.grid import Row
from ..evidence.column import Evidence
from ..evidence.headers import GIVEN, PLACES, Meaning
from ..evidence.table import Table
from ..evidence.times import DAY
from . import days, loads, positions, rules, sheets, shipments, times, units, unused, value
from . import fleet as fleets
from .capacities import match_capacities
from .columns import described, frozen
from .depots import Depots, given_depots
from .directions import pickup_rows
from .draft import Draft
from .stops import list_stops
from .value import Stop
from .whereabouts import Whereabouts, settle_depots


def lay_out(source: Any, keywords: Mapping[str, Any]) -> value.Layout:
    """Each step only looks at what those above it have decided."""
    flags, notes = dict(keywords), list[str]()
    for name in CHOICES.keys() & flags.keys():
        choice(name, flags[name], CHOICES[name])
    number("speed", flags.get("speed", 1))
    matrices = matrix_sources(flags).get("", {})
    orders, fleet, others = sheets.open_drafts(source, flags, notes)
    drafts = [orders, fleet] if fleet else [orders]

    # One column for each field.
    shipments.mark_origins(orders)
    for draft in drafts:
        for tied in draft.rivals([c for c in draft.columns if c.field and draft.kind(c) != "load"]):
            draft.choose(tied)
        times.choose_windows(draft)
    if not fleet and "fleet" not in flags:
        unused.take_fleet_figures(orders)
    loads.choose_loads(orders, fleet)
    collected = pickup_rows(orders)
    vehicles = fleets.list_vehicles(fleet) if fleet else []

    # Where the places are, and which are depots.
    axes = positions.choose_axes(orders)
    given = given_depots(flags["depot"]) if "depot" in flags else []
    where = Whereabouts(orders, axes, given, needed=not matrices)
    pairs = shipments.paired_rows(orders, collected, where.points)
    depots = Depots(orders, where.points if where.known else None, geographic=where.geographic)
    vehicles = settle_depots(depots, where, fleet, vehicles, others)
    stops, shipped = list_stops(orders, depots, collected, pairs, where.points, where.origins)
    stops = [where.placed(stop) for stop in stops]
    homes = stops[: len(depots.stops)]
    if fleet:
        homes = stops[: len(homes)] = fleets.name_depots(fleet, homes, vehicles)
        fleets.settle_rules(fleet)

    if not homes and not any(draft.questions for draft in drafts):
        orders.ask("there is no depot", how="give --depot LAT,LON", setting="depot")

    # Times and units.
    hours = _given_hours(orders, homes)
    replaced = {stop.row for stop in homes if stop.hours or "depot_hours" in flags}
    ends = [*times.ends_in(orders, {stop.row for stop in homes}, replaced)]
    for draft in (hours, *drafts[1:]):
        ends += times.ends_in(draft, range(len(draft.places)))
    timed = "duration" in matrices
    clock = times.settle_times(ends, orders, minutes=where.geographic and not timed)
    # Road distances and clock times call for km/h, even without a position.
    geographic = where.geographic or (not where.known and clock and not timed)
    for draft in drafts:
        units.settle_units(draft, minutes=geographic or clock, km=geographic)
    if clock and "fleet" not in flags and not any(end.working and not end.closes for end in ends):
        _leave_in_time(
            orders, waits=any(e.value and not e.closes and e.draft is orders for e in ends)
        )
    if where.geographic:
        points = list(map(where.of, stops))
        positions.ask_about_strays(orders, axes, stops, points, _open_hours(ends, fleet))
    else:
        positions.ask_about_degrees(orders, axes, where.points)

    # The rules, and what is left over.
    labels = [label for one in vehicles for label in (one.name, *one.labels) if one.name]
    labels += [one.name for one in flags.get("fleet", ())]
    names = {key(stop.id or stop.name or node) for node, stop in enumerate(homes)}
    rules.settle_names(orders, fleet, set(map(key, labels)) - {""})
    rules.ask_about_names(orders, "vehicle", names if homes[1:] else ())
    days.ask_about_other_days(orders, picked="date" in keywords)
    room = loads.largest_capacity(orders, fleet)
    unused.ask_about_orders(orders, room, placed=where.known or bool(matrices))
    if fleet:
        unused.ask_about_fleet(fleet, names)
    match_capacities(orders, fleet)
    rules.settle_priority(orders, fleet, vehicles)

    tables = [frozen(draft, clock) for draft in (hours, *drafts)]
    return value.Layout(
        orders=tables[1],
        fleet=tables[2] if fleet else None,
        questions=tuple(one for draft in (*drafts, hours) for one in draft.questions),
        notes=(*(line for draft in drafts for line in described(draft)), *notes),
        keywords=value.Frozen(keywords),
        places=where.places,
        depots=tuple(stop.place for stop in homes),
        load_units=tuple(loads.load_units(orders)),
        geographic=geographic,
        clock=clock,
        flags=value.Frozen(flags),
        stops=tuple(stops),
        shipments=tuple(shipped),
        vehicles=tuple(vehicles),
        hours=tables[0],
    )


def _given_hours(orders: Draft, depots: list[Stop]) -> Draft:
    """The hours that the flags give the depots, as a table with a row for each."""
    hours = orders.flags.get("depot_hours", "")
    if isinstance(hours, list | tuple) and len(hours) == 2:
        hours = " - ".join(map(text_of, hours))
    if not isinstance(hours, str):
        raise InputError(f"depot_hours must look like 07:00-17:00, not {hours!r:.80}")
    texts = [stop.hours or hours for stop in depots]
    column = Evidence("window", list(texts))
    table = Table("--depot-hours", Row("its name", ["window"]), list(map(repr, texts)), [column])
    given = {"window": Meaning("window", GIVEN, unit="hours")}  # 7-17 is in hours
    return Draft("orders", table, PLACES, given, orders.flags, orders.notes)


def _open_hours(ends: list[times.End], fleet: Draft | None) -> float:
    """For how long the depots are open."""
    own = [end for end in ends if end.working and end.draft is not fleet]
    opens = min((end.value for end in own if not end.closes), default=0.0)
    closes = max((end.value for end in own if end.closes), default=math.inf)
    return (closes - opens + (DAY if closes < opens else 0)) / 60


def _leave_in_time(orders: Draft, *, waits: bool) -> None:
    if waits and "departure" not in orders.flags:
        orders.flags["departure"] = "flexible"
        words = "so each vehicle leaves in time for its stops"
    else:
        words = "so it opens at 00:00"
    orders.notes.append(f"The depot has no hours, {words}: --depot-hours gives them.")
