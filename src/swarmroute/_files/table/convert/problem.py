"""A layout with no open question as a `Problem`."""

from __future__ import annotations

from ...._model.errors import InputError
from ...._model.problem import DEFAULT_ROAD_SPEED, Problem
from ...flags import PROBLEM_FLAGS
from ...settings import recorded
from ..layout.value import Layout
from .fleet import FleetTable, depot_ids, unlimited_note, vehicle_types
from .names import read_skills, read_vehicles
from .orders import Orders
from .travel import travel_fields

_COLUMN_OF = {"windows": "window", "vehicles": "vehicle", "coords": "lat"}


def convert(layout: Layout, name: str) -> Problem:
    flags, notes = layout.flags, list(layout.notes)
    orders = Orders(layout, notes)
    fleet = FleetTable(layout, layout.fleet, notes) if layout.fleet else None
    fields = {"coords": orders.coords(), **orders.times(fleet), **orders.numbers()}
    speed = flags.get("speed", DEFAULT_ROAD_SPEED if layout.geographic else 1.0)
    types = vehicle_types(layout, fleet, speed, notes)
    skills = read_skills(orders.rows, [skill for vehicle in types for skill in vehicle.skills])
    allowed = read_vehicles(orders.rows, types, layout.vehicles, depot_ids(layout))
    fields.update(
        orders.loads(),
        skills=orders.by_node(skills, []) if any(skills) else None,
        vehicles=orders.by_node(allowed, []) if any(allowed) else None,
        geographic=layout.geographic,
        clock=layout.clock,
        fleet=types,
        depots=range(len(layout.depots)),
    )
    fields.update(travel_fields(fields, orders))
    try:
        return Problem(
            **fields,
            ids=[stop.id for stop in layout.stops] if layout.stops[0].id else None,
            name=name,
            load_names=layout.load_units or None,
            extra=orders.extra(),
            settings=recorded(layout.keywords, fields.get("roads", {})),
            notes=[*notes, *unlimited_note(types, listed=bool(fleet or "fleet" in flags))],
        )
    except InputError as error:
        if error.vehicle is not None and fleet:
            fleet.refuse(error.vehicle, error)
        elsewhere = {"distance", "duration", "profiles", *(flags.keys() & set(PROBLEM_FLAGS))}
        if error.node is not None and error.field not in elsewhere:
            columns = orders.rows.each(_COLUMN_OF.get(error.field or "", error.field or "-"))
            orders.refuse(layout.stops[error.node], next(iter(columns), None), error.cause)
        raise
