"""A `Problem` as a planner's table, and its fleet as a fleet table."""

from __future__ import annotations

import datetime
import math
from collections.abc import Sequence
from typing import Any

import numpy as np

from ..._model.errors import InputError
from ..._model.fields import DEFAULTS
from ..._model.fleet import VehicleType
from ..._model.problem import Problem
from .cells import Cell, IdIndex, quoted, text_of
from .fleet import OPEN_ENDS
from .names import FLEET, PLACES, Vocabulary, key
from .times import DAY
from .writing import Sheet, file_bytes

_Columns = dict[str, list[Cell]]
_FLEET_NUMBERS = (
    "count",
    "fixed_cost",
    "distance_cost",
    "duration_cost",
    "max_duration",
    "max_distance",
    "max_stops",
)


def table_bytes(problem: Problem, suffix: str) -> bytes:
    """The places as .csv or .tsv, or as .xlsx with the fleet as the second sheet.

    `speed`, `departure` and `rounding` are flags, and no part of a table.
    """
    for field in ("distance", "duration"):
        if getattr(problem, field) is not None:
            raise InputError(
                f"a table cannot hold this problem's {field} matrix: write it as .json", field=field
            )
    return file_bytes(
        [_sheet("Orders", _places(problem)), _sheet("Fleet", _fleet(problem))], suffix
    )


def fleet_bytes(problem: Problem, suffix: str) -> bytes:
    """The fleet as a table of its own."""
    return file_bytes([_sheet("Fleet", _fleet(problem))], suffix)


def _sheet(title: str, columns: _Columns) -> Sheet:
    return Sheet(title, list(columns), list(zip(*columns.values(), strict=True)))


def _places(problem: Problem) -> _Columns:
    ids = [text_of(str(one)) for one in problem.ids]
    if not all(ids) or len(set(ids)) < len(ids):
        raise InputError("a table cannot hold ids that are blank, or differ only in outer spaces")
    depots = set(problem.depots)
    columns: _Columns = {
        "id": list(ids),
        "kind": ["depot" if node in depots else "customer" for node in range(problem.size)],
    }
    for axis, name in enumerate(("lat", "lon") if problem.geographic else ("x", "y")):
        columns[name] = np.asarray(problem.coords)[:, axis].tolist()
    for field in ("delivery", "pickup"):
        loads = getattr(problem, field).reshape(problem.size, -1)
        for unit, name in enumerate(_load_headers(problem, field, PLACES)):
            columns[name] = [amount or "" for amount in loads[:, unit].tolist()]
    for field, default in DEFAULTS.items():
        values = getattr(problem, field).tolist()
        if field in ("ready", "due"):
            columns[field] = [_window_end(problem, field, node) for node in range(problem.size)]
        elif field == "service" or any(value != default for value in values):
            columns[field] = ["" if value == default else value for value in values]
    for name, cells in problem.extra.items():
        meaning = PLACES.meaning(name)
        harmless = meaning is not None and meaning.rank > 0 and meaning.field in ("id", "kind")
        if not harmless and (meaning or PLACES.resembles(name)):
            name = f"note {name}"
        while name in columns:
            name = f"note {name}"
        columns[name] = list(cells)
    return columns


def _load_headers(problem: Problem, field: str, vocabulary: Vocabulary) -> list[str]:
    headers = [f"{field}_{unit}" if unit else field for unit in problem.load_names]
    units = list(map(key, problem.load_names))
    for unit, header in zip(units, headers, strict=True):
        meaning = vocabulary.meaning(header)
        if not meaning or (meaning.field, meaning.unit) != (field, unit) or units.count(unit) > 1:
            raise InputError(
                f"a table cannot hold the column {quoted(header)}: rename that load unit",
                field="load_names",
            )
    return headers


def _window_end(problem: Problem, field: str, node: int) -> Cell:
    time = float(getattr(problem, field)[node])
    # The earliest date in a table is where its clock starts, so a depot's opening is always shown.
    shown = problem.clock and field == "ready" and (problem.date or node in problem.depots)
    return _time(problem, time) if shown or time != DEFAULTS[field] else ""


def _time(problem: Problem, time: float) -> Cell:
    if not problem.clock or math.isinf(time):
        return time
    if abs(time) > 3650 * DAY:
        raise InputError(f"a table cannot hold the clock time of {time:g} minutes", field="clock")
    moment = datetime.datetime(2000, 1, 1) + datetime.timedelta(minutes=time)
    days = (moment.date() - datetime.date(2000, 1, 1)).days
    exact = moment.second or moment.microsecond
    clock = moment.time().isoformat("auto" if exact else "minutes")
    if problem.date is not None:
        try:
            return f"{datetime.date.fromisoformat(problem.date) + datetime.timedelta(days)} {clock}"
        except OverflowError:
            raise InputError("a table cannot hold dates outside the years 1 to 9999") from None
    if days or time < _night_start(problem):
        return f"{clock}{days:+d}"
    return clock if exact else moment.time()


def _night_start(problem: Problem) -> float:
    """A reader may take a time before this for one on the next day, unless it says +0."""
    spans = [(problem.ready[node], problem.due[node]) for node in problem.depots]
    spans += [(vehicle.shift_start or 0, vehicle.shift_end or 0) for vehicle in problem.fleet]
    return max((float(start) for start, end in spans if DAY < end < math.inf), default=0.0)


def _fleet(problem: Problem) -> _Columns:
    fleet, usual = problem.fleet, VehicleType(1)
    columns: _Columns = {"name": [vehicle.name for vehicle in fleet]}
    for unit, name in enumerate(_load_headers(problem, "capacity", FLEET)):
        columns[name] = [vehicle.capacities[unit] for vehicle in fleet]
    for field in (*_FLEET_NUMBERS, "shift_start", "shift_end"):
        values: list[Any] = [getattr(vehicle, field) for vehicle in fleet]
        if field in ("count", "fixed_cost") or any(one != getattr(usual, field) for one in values):
            timed = field.startswith("shift")
            columns[field] = [
                "" if one is None else _time(problem, one) if timed else one for one in values
            ]
    ids = [str(one) for one in problem.ids]
    if len(problem.depots) > 1:
        columns["start_depot"] = [ids[vehicle.start_depot or 0] for vehicle in fleet]
    if any(vehicle.end_depot != vehicle.start_depot for vehicle in fleet):
        ends = [vehicle.end_depot for vehicle in fleet]
        word = _open_word([ids[node] for node in problem.depots])
        columns["end_depot"] = [ids[end] if isinstance(end, int) else word for end in ends]
    return columns


def _open_word(depots: Sequence[str]) -> str:
    """A word for "no end depot" that is not also a depot's id."""
    index = IdIndex(depots)
    return next((word for word in OPEN_ENDS if index.find(word) is None), OPEN_ENDS[0])
