"""A planner's table as a `Problem`."""

from __future__ import annotations

import itertools
import math
import re
import statistics
from collections.abc import Mapping
from pathlib import Path
from typing import Any

from ..._model.checks import choice, number
from ..._model.errors import InputError
from ..._model.fields import DEFAULTS, PROBLEM_FIELDS
from ..._model.fleet import VehicleType
from ..._model.problem import DEFAULT_ROAD_SPEED, Problem
from ..flags import CHOICES, PROBLEM_FLAGS
from ..settings import recorded
from . import rules
from .cells import key, quoted, text_of
from .fleet import FleetTable
from .grid import HEAD_ROWS, is_frame, text_grid
from .hours import Hours
from .layout import value
from .names import PLACES
from .reading import Reading
from .table import Table, column_flag
from .travel import doubt_strays, matrix_sources, travel_fields
from .vehicles import from_flags, overridden, unlimited_note

# The fields that are one plain number a row.
NUMBERS = tuple(name for name in DEFAULTS if PROBLEM_FIELDS[name].kind != "time")
_LONGEST_USUAL_STOP = 300  # minutes


def looks_like_table(text: str) -> bool:
    """Whether one of the first rows names at least two of a table's columns."""
    try:
        grid = text_grid("", text[: 2**16], PLACES.score)
        return any(PLACES.score(row.cells) >= 2 for row in itertools.islice(grid.rows(), HEAD_ROWS))
    except InputError:
        return False


def inspect_table(source: Any, options: Mapping[str, Any]) -> value.Layout:
    reading = Reading(source, options, positioned=not matrix_sources(options).get(""))
    named = list(zip(("orders", "fleet"), reading.tables, strict=False))
    orders, *fleet = (_shown(name, table) for name, table in named)
    questions = [_question(name, text) for name, table in named for text in table.questions]
    if reading.fleet is None and "capacity" not in options:
        text = "What does a vehicle carry?"
        questions.append(value.Question(text, f"{text} Give --capacity", setting="capacity"))
    notes = tuple(reading.notes)
    return value.Layout(orders, next(iter(fleet), None), tuple(questions), notes, dict(options))


def _question(table: str, message: str) -> value.Question:
    pairs = re.findall(r'--column (?:"(\w+)=([^"]+)"|(\w+)=(\w+))', message)
    choices = [(a or c, b or d) for a, b, c, d in pairs if d != "HEADER"]
    answers = tuple(value.Answer(f, {"columns": {f"{table}.{f}": h}}) for f, h in choices)
    header, setting = choices[0][1] if choices else None, "columns" if choices else "depot"
    return value.Question(message.split(": ")[1], message, table, header, None, setting, answers)


def _shown(name: str, table: Table) -> value.Table:
    units = {"load": ("kg", "m3", "pallets"), "span": ("minutes", "hours", "seconds")}
    columns = tuple(
        value.Column(
            one.header,
            one.meaning.field if one.meaning else None,
            one.meaning.unit if one.meaning else "",
            tuple(map(text_of, one.sample[:3])),
            "Its header says so." if one.meaning else "Its header names no field.",
            tuple(table.guesses.get(one.header, ())),
        )
        for one in table.columns
    )
    kinds = table.vocabulary.kinds
    fields = {one: units.get(kinds.get(one, ""), ()) for one in table.vocabulary.fields}
    return value.Table(name, table.label, len(table.places), columns, fields)


def read_table(source: Any, **keywords: Any) -> Problem:
    """Read a file or a DataFrame. Those keywords of `read` that are not None override it."""
    options = {name: value for name, value in keywords.items() if value is not None}
    for name in CHOICES.keys() & options.keys():
        choice(name, options[name], CHOICES[name])
    if "speed" in options:
        number("speed", options["speed"])
    matrices = matrix_sources(options)
    reading = Reading(source, options, positioned=not matrices.get(""))
    reading.raise_questions()
    places, fleet, notes = reading.places, reading.fleet, reading.notes
    points, geographic = reading.positions.read(), reading.positions.geographic
    timed = "duration" in matrices.get("", {})
    hours = Hours(reading, options, minutes=geographic and not timed)
    if points is not None and not geographic:
        doubt = hours.line.clock and not timed and options.get("speed", 1) >= 1
        reading.positions.doubt_degrees(points, stop=doubt or "roads" in options)
    # Road distances and clock times call for km/h, even without a position.
    geographic = geographic or (points is None and hours.line.clock and not timed)
    for table in reading.tables:
        table.minutes, table.km = geographic or hours.line.clock, geographic
        table.plain_length = 1 / 60 if options.get("time_unit") == "seconds" else 1.0
    fields = {**hours.fields(), **_numbers(reading, options)}
    if isinstance(fleet, FleetTable):
        fleet.doubt_hours()
    reading.raise_questions()

    speed = options.get("speed", DEFAULT_ROAD_SPEED if geographic else 1.0)
    types = _vehicle_types(reading, options, None if timed or "roads" in options else speed)
    fields.update(
        reading.loads.fields(places.order),
        **_allowed_vehicles(reading, types),
        coords=None if points is None else points[places.order],
        geographic=geographic,
        fleet=types,
        depots=range(places.depots),
    )
    if fields["delivery"] is None:
        notes.append("There is no delivery or pickup column, so every load is 0.")
    doubt_strays(reading.positions, places, fields, options)
    fields.update(travel_fields(fields, places, options))
    try:
        return Problem(
            **fields,
            ids=places.ids,
            name="" if is_frame(source) else Path(source).stem,
            load_names=reading.loads.units or None,
            extra=places.extra(),
            settings=recorded(options, fields.get("roads", {})),
            notes=[*_column_notes(reading), *notes, *unlimited_note(types, fleet)],
        )
    except InputError as error:
        if error.vehicle is not None and isinstance(fleet, FleetTable):
            fleet.refuse(error.vehicle, error)
        if error.field not in options.keys() & set(PROBLEM_FLAGS):
            places.place_error(error)
        raise


def _numbers(reading: Reading, options: Mapping[str, Any]) -> dict[str, Any]:
    """The fields that are a number for each node, and the flags that override them."""
    table, fields = reading.orders, {}
    for field in NUMBERS:
        if column := table.get(field):
            fields[field] = reading.places.by_node(table.numbers(column), DEFAULTS[field])
    for field in PROBLEM_FLAGS:
        if field in options:
            if column := table.get(field):
                flag = field.replace("_", "-")
                reading.notes.append(f"--{flag} overrides the {field} column: {column.shown}.")
            fields[field] = options[field]
    column = table.get("service")
    if table.minutes and column and column.meaning and column.meaning.scale is None:
        usual = statistics.median([one for one in column.figures if one] or [0])
        if _LONGEST_USUAL_STOP <= usual * table.plain_length < math.inf:
            table.ask(
                f"column {column.shown} is read as minutes, but looks like seconds: give "
                f"{column_flag('service_seconds', column)}, or "
                f"{column_flag('service_minutes', column)}"
            )
    return fields


def _vehicle_types(
    reading: Reading, options: Mapping[str, Any], speed: float | None
) -> list[VehicleType]:
    fleet, flags = reading.fleet, dict(options)
    if "capacity" in options:
        flags["capacity"] = reading.loads.flag_capacity(options["capacity"])
    sizes = flags.get("capacity")
    if isinstance(fleet, FleetTable):
        capacities = [sizes] * len(fleet.roster.names) if sizes else fleet.capacities(reading.loads)
        depots, unnamed = reading.depots, len(reading.depot_ids) == len(reading.depots.added) == 1
        ends = fleet.bases.arguments(reading.depot_ids, depots.node_at, unnamed=unnamed)
        types = fleet.types(capacities, ends, speed)
    else:
        types = fleet or from_flags(reading.loads, sizes, reading.depot_ids)
    return overridden(types, fleet, flags, reading.notes)


def _allowed_vehicles(reading: Reading, types: list[VehicleType]) -> dict[str, Any]:
    offered = [skill for vehicle in types for skill in vehicle.skills]
    names = [vehicle.name for vehicle in types]
    aliases = {
        key(depot): based
        for node, depot in enumerate(reading.depot_ids)
        if (based := [one.name for one in types if one.name and (one.start_depot or 0) == node])
    }
    aliases |= reading.aliases or {key(name): [name] for name in names if name}
    found = {
        "skills": rules.skills(reading.orders, offered),
        "vehicles": rules.vehicles(reading.orders, names, aliases),
    }
    return {field: reading.places.by_node(rows, []) for field, rows in found.items() if rows}


def _column_notes(reading: Reading) -> list[str]:
    notes = [f"Columns used: {reading.orders.describe()}."]
    if unused := reading.orders.unused():
        headers = ", ".join(quoted(column.header) for column in unused)
        notes.append(f"Columns not used, and copied to the output: {headers}.")
    if isinstance(reading.fleet, FleetTable):
        notes.append(reading.fleet.describe())
    return notes
