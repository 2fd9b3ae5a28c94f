"""A `Problem` as a planner's table, and its fleet as a fleet table."""

from __future__ import annotations

import datetime
import math
from collections.abc import Iterable, Sequence
from typing import Any

import numpy as np

from ..._model.errors import InputError
from ..._model.fields import DEFAULTS, PROBLEM_FIELDS
from ..._model.fleet import VehicleType
from ..._model.problem import Problem
from .cells import Cell, IdIndex, key, quoted, some, text_of
from .convert.fleet import NUMBERS
from .evidence.column import Evidence, is_clock, is_range
from .evidence.headers import FLEET, PLACES, Vocabulary
from .evidence.numerals import is_number
from .evidence.times import DAY
from .layout.formats import OPEN_ENDS, split_names
from .writing import Sheet, file_bytes

_Columns = dict[str, list[Cell]]
_LONGEST_CELL = 32_767  # of a workbook
_UNWRITTEN = (
    *("times by vehicle type", "cost matrices"),
    *("breaks with several windows", "load limits on breaks"),
)


def table_bytes(problem: Problem, suffix: str) -> bytes:
    """The places as .csv or .tsv, or as .xlsx with the fleet as the second sheet.

    `speed`, `departure` and `rounding` are flags, and no part of a table.
    """
    _refuse_unwritten(problem)
    for field in ("distance", "duration", "profiles"):
        if getattr(problem, field) is not None and len(getattr(problem, field)):
            what = "profiles' matrices" if field == "profiles" else f"{field} matrix"
            raise InputError(
                f"a table cannot hold this problem's {what}: write it as .json", field=field
            )
    places = _places(problem)
    for name, cells in places.items() if suffix.lower() == ".xlsx" else ():
        if any(isinstance(cell, str) and len(cell) > _LONGEST_CELL for cell in cells):
            raise InputError(f"a text under {quoted(name)} is too long for a workbook: write .csv")
    return file_bytes([_sheet("Orders", places), _sheet("Fleet", _fleet(problem))], suffix)


def fleet_bytes(problem: Problem, suffix: str) -> bytes:
    """The fleet as a table of its own."""
    _refuse_unwritten(problem)
    return file_bytes([_sheet("Fleet", _fleet(problem))], suffix)


def _refuse_unwritten(problem: Problem) -> None:
    if rules := [rule for rule in problem.day_rules if rule in _UNWRITTEN]:
        raise InputError(f"a table cannot hold {' or '.join(rules)}: write the problem as .json")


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
        loads = getattr(problem, field).reshape(problem.size, -1).copy()
        if any(loads[[one.pickup, one.delivery]].any() for one in problem.shipments):
            cause = "a shipment whose ends have loads of their own: write the problem as .json"
            raise InputError(f"a table cannot hold {cause}", field="shipments")
        for number, one in enumerate(problem.shipments, start=1):
            node = getattr(one, field)
            loads[node] = one.loads
            columns.setdefault("shipment", [""] * problem.size)[node] = number
            columns.setdefault("direction", [""] * problem.size)[node] = field
        for unit, name in enumerate(_load_headers(problem, field, PLACES)):
            columns[name] = [amount or "" for amount in loads[:, unit].tolist()]
    for field, default in DEFAULTS.items():
        values = getattr(problem, field).tolist()
        if field in ("ready", "due"):
            columns[field] = [_window_end(problem, field, node) for node in range(problem.size)]
        elif field == "service" or any(value != default for value in values):
            timed = PROBLEM_FIELDS[field].kind == "time"
            columns["priority_largest" if field == "priority" else field] = [
                "" if one == default else _time(problem, one) if timed else one for one in values
            ]
    if problem.windows is not None:
        columns["windows"] = [_ranges(problem, one) if one[1:] else "" for one in problem.windows]
    for header, names in (("skills", problem.skills), ("vehicle", problem.vehicles)):
        if names is not None:
            columns[header] = list(map(_names, names))
    for name, cells in problem.extra.items():
        if _could_pass_for_a_field(Evidence(name, list(cells)), columns):
            name = f"note {name}"
        while name in columns:
            name = f"note {name}"
        columns[name] = list(cells)
    return columns


def _could_pass_for_a_field(column: Evidence, columns: _Columns) -> bool:
    readings = PLACES.readings(column.header)
    for meaning in readings:
        if column.fits(meaning, PLACES.kinds.get(meaning.field)):
            if meaning.field == "priority":
                return "priority_largest" not in columns and len(set(column.sample)) > 1
            beaten = meaning.rank > 0 and (meaning.loose or meaning.field == "id")
            return not (beaten and (meaning.field in columns or meaning.field == "vehicle"))
    if PLACES.resembles(column.header):
        return True
    figures = column.mostly(lambda cell: is_number(cell) or is_clock(cell) or is_range(cell))
    return figures and not column.is_irrelevant(orders=True)


def _names(names: Sequence[str]) -> str:
    """A lone name ends in a semicolon if another sign in it could part names."""
    if any(";" in name for name in names):
        raise InputError(f"a table cannot hold a name with a semicolon: {some(names)}")
    text = "; ".join(names)
    return text if split_names(text) == list(names) else f"{text};"


def _ranges(problem: Problem, pairs: Iterable[tuple[float, float]]) -> str:
    return "; ".join(" - ".join(_exact(_time(problem, time)) for time in pair) for pair in pairs)


def _exact(cell: Cell) -> str:
    return repr(cell).removesuffix(".0") if isinstance(cell, float) else text_of(cell)


def _load_headers(problem: Problem, field: str, vocabulary: Vocabulary) -> list[str]:
    headers = [f"{field}_{unit}" if unit else field for unit in problem.load_names]
    units = list(map(key, problem.load_names))
    for unit, header in zip(units, headers, strict=True):
        meaning = vocabulary.meaning(header)
        if not meaning or (meaning.field, meaning.part) != (field, unit) or units.count(unit) > 1:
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
    for field in (*NUMBERS, "shift_start", "shift_end"):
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
    days: _Columns = {
        "skills": [_names(one.skills) for one in fleet],
        "driver": [one.driver for one in fleet],
        "profile": [one.profile or "" for one in fleet],
        "break": ["; ".join(_exact(rest.duration) for rest in one.breaks) for one in fleet],
        "break_window": [_ranges(problem, [(b.ready, b.due) for b in one.breaks]) for one in fleet],
        "reload_depots": [_names([ids[node] for node in one.reload_depots]) for one in fleet],
    }
    if any(rest.always for one in fleet for rest in one.breaks):
        words = (["yes" if rest.always else "no" for rest in one.breaks] for one in fleet)
        days["break_always"] = ["; ".join(row) for row in words]
    reloading = "max_trips" in columns or "reload_time" in columns
    for name, cells in days.items():
        if any(cells) or (reloading and name == "reload_depots"):
            columns[name] = cells
    return columns


def _open_word(depots: Sequence[str]) -> str:
    """A word for "no end depot" that is not also a depot's id."""
    index = IdIndex(depots)
    return next((word for word in OPEN_ENDS if index.find(word) is None), OPEN_ENDS[0])
