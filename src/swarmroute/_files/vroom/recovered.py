"""VROOM's input, recovered from a `Problem` that was read from it and may have been stored."""

from __future__ import annotations

import json
import math
import re
from typing import Any

import numpy as np

from ..._model.errors import InputError
from ..._model.fleet import VehicleType
from ..._model.problem import Problem
from ..._model.profiles import Profile
from .entries import Pause, Task, Vehicle
from .members import Place, Window
from .names import split_id, split_name
from .problem import midnight
from .request import Request
from .travel import Travel

# What the reader keeps in a problem's extra columns, for the solution to repeat.
_NUMBER = r"-?(?:0|[1-9][0-9]*)\.?[0-9]*(?<!\.)(?:e[-+][0-9]+)?"
_ECHOED = {
    "priority": "[0-9]{1,3}",
    "location_index": "0|[1-9][0-9]{0,9}",
    "location": rf"\[{_NUMBER}, {_NUMBER}\]",
}


def check_vroom(problem: Problem) -> None:
    """Refuse a problem whose plans VROOM's format cannot state."""
    numbered = all(split_id(problem.ids[node]) for node in problem.customers) and all(
        split_name(one.name) and one.count == 1 and not one.reload_depots for one in problem.fleet
    )
    durations = [problem.duration, *(one.duration for one in problem.profiles.values())]
    timed = all(one is not None for one in durations)
    echoed = all(
        re.fullmatch(pattern, cell)
        for column, pattern in _ECHOED.items()
        for cell in filter(None, problem.extra.get(column, ()))
    )
    if not (numbered and timed and echoed and problem.clock):
        raise InputError(
            "a .vroom.json file needs a problem that was read from VROOM's input: "
            "for this one, write a plain .json"
        )


def request_of(problem: Problem) -> Request:
    check_vroom(problem)
    units = 0 if problem.fleet[0].capacity == math.inf else len(problem.load_names)
    profiles = {"": Profile(problem.distance, problem.duration), **problem.profiles}
    matrices = {
        name: {
            key: matrix * scale
            for key, matrix, scale in (
                ("durations", profile.duration, 60),
                ("distances", profile.distance, 1000),
                ("costs", profile.cost, 1),
            )
            if matrix is not None
        }
        for name, profile in profiles.items()
    }
    tasks = {node: _task(problem, node, units) for node in problem.customers}
    for shipment in problem.shipments:
        first, last = tasks[shipment.pickup], tasks[shipment.delivery]
        first.pickup = last.delivery = list(map(round, shipment.loads[:units]))
        first.partner, last.partner = last, first
    vehicles = [_vehicle(problem, one, units) for one in problem.fleet]
    return Request(list(tasks.values()), vehicles, Travel(matrices))


def _task(problem: Problem, node: int, units: int) -> Task:
    kind, number = split_id(problem.ids[node]) or ("job", 0)
    own = problem.windows[node] if problem.windows else ()
    windows = own or [(problem.ready[node], problem.due[node])]
    delivery, pickup = (
        [round(amount) for amount in np.ravel(loads[node]).tolist()[:units]]
        for loads in (problem.delivery, problem.pickup)
    )
    return Task(
        kind,
        number,
        _place(problem, node),
        _cell(problem, "description", node),
        _exact(60 * problem.setup[node]),
        _exact(60 * problem.service[node]),
        {name: _exact(60 * times[node]) for name, times in problem.setup_by_type.items()},
        {name: _exact(60 * times[node]) for name, times in problem.service_by_type.items()},
        windows=[_window(problem, *window) for window in windows],
        delivery=delivery,
        pickup=pickup,
        skills=problem.skills[node] if problem.skills else (),
        priority=int(_cell(problem, "priority", node) or 0),
        node=node,
    )


def _vehicle(problem: Problem, one: VehicleType, units: int) -> Vehicle:
    start = problem.depots[0] if one.start_depot is None else one.start_depot
    end = start if one.end_depot == "start" else one.end_depot
    assert not isinstance(end, str)
    opens = problem.ready[start] if one.shift_start is None else one.shift_start
    breaks = [
        Pause(
            *split_name(rest.name) or (number, ""),
            _exact(60 * rest.duration),
            [_window(problem, *window) for window in rest.spans],
            rest.max_load,
        )
        for number, rest in enumerate(one.breaks, 1)
    ]
    rested = sum(rest.duration for rest in one.breaks) * one.service_cost
    return Vehicle(
        *split_name(one.name) or (0, ""),
        start=None if str(problem.ids[start]).startswith("anywhere") else _place(problem, start),
        end=None if end is None else _place(problem, end),
        profile=one.profile or "",
        type=one.name,
        pace=_exact(100 / one.speed_factor),
        capacity=one.capacities[:units],
        skills=one.skills,
        window=_window(problem, opens, math.inf if one.shift_end is None else one.shift_end),
        breaks=breaks,
        max_tasks=one.max_stops,
        max_travel_time=_exact(60 * one.max_travel),
        max_distance=_exact(1000 * one.max_distance),
        fixed=_exact(max(one.fixed_cost - rested, 0.0)),
        per_hour=_exact(60 * one.travel_cost),
        per_task_hour=_exact(60 * one.service_cost),
        per_km=one.distance_cost,
        start_node=start,
        end_node=end,
    )


def _window(problem: Problem, opens: float, closes: float) -> Window:
    zero = midnight(problem.date)
    return zero + _exact(60 * opens), zero + _exact(60 * closes)


def _exact(value: Any) -> float:
    """Without the error that its trip through minutes or km has left."""
    return round(float(value), 4)


def _place(problem: Problem, node: int) -> Place:
    row, position = (_cell(problem, key, node) for key in ("location_index", "location"))
    if problem.coords is not None:
        position = json.dumps(problem.coords[node, ::-1].tolist())
    return Place(int(row) if row else None, tuple(json.loads(position)) if position else None)


def _cell(problem: Problem, column: str, node: int) -> str:
    return problem.extra[column][node] if column in problem.extra else ""
