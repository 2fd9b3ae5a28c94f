"""One route of VROOM's output: a tour with its times, loads, cost and violations."""

from __future__ import annotations

import itertools
import math
import operator
from collections.abc import Iterable, Iterator, Sequence
from typing import Any, NamedTuple

from ..._model.errors import InputError
from .entries import ALWAYS, Pause, Task, Vehicle
from .members import Place, Window
from .request import Request, Tour
from .times import Stop, start_times

Json = dict[str, Any]
TICKS = 100  # VROOM counts in hundredths of a second, and cuts them off when it shows a time
TIMES = ("setup", "service", "waiting_time")


class _Leg(NamedTuple):
    ticks: int = 0
    metres: int = 0
    cost: float = 0


class _Visit(NamedTuple):
    """`leg` leads here, or for a break is the one that it falls on."""

    kind: str
    stop: Task | Pause | None
    place: Place | None
    windows: Sequence[Window]
    leg: _Leg
    setup: float = 0
    service: float = 0


def route_json(request: Request, tour: Tour, *, finish_early: bool, measured: bool) -> Json:
    vehicle, visits = tour.vehicle, list(_visits(request, tour))
    steps = list(_timed(visits, _starts(tour, visits, finish_early)))
    for step, load in zip(steps, _loads(request, tour), strict=True):
        step["load"] = load
    _mark(vehicle, visits, steps)
    faults = [one for step in steps for one in step["violations"]]
    if sum(visit.kind == "break" for visit in visits) < len(vehicle.breaks):
        faults.append({"cause": "missing_break"})
    route = {
        "vehicle": vehicle.id,
        "cost": _cost(request, vehicle, visits, steps[-1]),
        **({"description": vehicle.description} if vehicle.description else {}),
        **carried(request, tour.tasks),
        **{key: sum(step[key] for step in steps) for key in TIMES},
        **{key: steps[-1][key] for key in ("duration", "distance")},
        "priority": sum(task.priority for task in tour.tasks),
        "steps": steps,
        "violations": summed(faults),
    }
    for one in (route, *steps) if not measured else ():
        del one["distance"]
    for step in steps if not request.units else ():
        del step["load"]
    return route


def about(stop: Task | Pause | None, place: Place | None) -> Json:
    """What a step, or an unassigned task, repeats of the input."""
    row, position = place or (None, None)
    members = {
        "description": stop and (stop.description or None),
        "location": position and list(position),
        "location_index": row,
        "id": stop and stop.id,
    }
    return {key: value for key, value in members.items() if value is not None}


def carried(request: Request, tasks: Sequence[Task]) -> Json:
    if not request.units:
        return {}
    delivery = _total(request, (task.delivery for task in tasks))
    pickup = _total(request, (task.pickup for task in tasks))
    return {"delivery": delivery, "amount": delivery, "pickup": pickup}


def summed(violations: Iterable[Json]) -> list[Json]:
    """Each cause once, with the sum of its durations."""
    total: dict[str, Json] = {}
    for one in violations:
        entry = total.setdefault(one["cause"], {"cause": one["cause"]})
        if "duration" in one:
            entry["duration"] = entry.get("duration", 0) + one["duration"]
    return list(total.values())


def _visits(request: Request, tour: Tour) -> Iterator[_Visit]:
    """Without a start or an end, VROOM has a step for it at the first or the last task."""
    vehicle, tasks = tour.vehicle, tour.tasks
    places = [one for one in (vehicle.start, *(task.place for task in tasks), vehicle.end) if one]
    legs = [_leg(request, vehicle, *pair) for pair in itertools.pairwise(tour.nodes)]
    yield _Visit("start", None, places[0], [(vehicle.window[0], math.inf)], _Leg())
    here, served = vehicle.start, 0
    for stop, _ in tour.calls[1:-1]:
        if isinstance(stop, Pause):
            yield _Visit("break", stop, None, stop.windows, legs[served], 0, stop.service)
        elif stop is not None:
            stays = here is not None and here.spot == stop.place.spot
            setup = 0 if stays else stop.setup_per_type.get(vehicle.type, stop.setup)
            service = stop.service_per_type.get(vehicle.type, stop.service)
            windows = stop.windows or [ALWAYS]
            yield _Visit(stop.kind, stop, stop.place, windows, legs[served], setup, service)
            here, served = stop.place, served + 1
    yield _Visit("end", None, places[-1], [(0, vehicle.window[1])], legs[-1])


def _leg(request: Request, vehicle: Vehicle, here: int | None, there: int | None) -> _Leg:
    if here is None or there is None:
        return _Leg()
    matrices = request.travel.matrices[vehicle.profile]
    cells = {key: matrix.item(here, there) for key, matrix in matrices.items()}
    ticks = round(cells["durations"] * vehicle.pace)
    return _Leg(ticks, round(cells.get("distances", 0)), cells.get("costs", 0))


def _starts(tour: Tour, visits: Sequence[_Visit], finish_early: bool) -> list[float]:
    def ticks(window: Window) -> Window:
        return round(window[0] * TICKS, 0), round(window[1] * TICKS, 0)

    stops = [
        Stop(
            list(map(ticks, visit.windows)),
            ticks(call.bounds),
            round((visit.setup + visit.service) * TICKS),
            None if visit.kind == "break" else visit.leg.ticks,
        )
        for visit, call in zip(visits, tour.calls, strict=True)
    ]
    if (starts := start_times(stops, finish_early=finish_early)) is None:
        keys = "service_at, service_after and service_before"
        raise InputError(f"vehicle {tour.vehicle.id}: its steps cannot keep their {keys}")
    return starts


def _timed(visits: Sequence[_Visit], starts: Sequence[float]) -> Iterator[Json]:
    """A vehicle drives as much of a leg as it can before a break on it."""
    free, driven = starts[0], 0.0  # in ticks: when the last step ended, and how much of this leg
    left, duration = int(free // TICKS), 0
    distance = reached = 0
    for visit, start in zip(visits, starts, strict=True):
        resting = visit.kind == "break"
        part = min(visit.leg.ticks - driven, start - free)
        arrival, begins = (int(time // TICKS) for time in (free + part, start))
        duration += arrival - left
        if not resting:
            distance = reached = reached + visit.leg.metres
        elif seconds := visit.leg.ticks // TICKS:
            distance += math.floor((arrival - left) * visit.leg.metres / seconds + 0.5)
        setup, service = round(visit.setup), round(visit.service)
        yield {
            "type": visit.kind,
            **about(visit.stop, visit.place),
            "setup": setup,
            "service": service,
            "waiting_time": begins - arrival,
            **({"job": visit.stop.id} if isinstance(visit.stop, Task) else {}),
            "arrival": arrival,
            "duration": duration,
            "distance": distance,
        }
        free = start + round((visit.setup + visit.service) * TICKS)
        left, driven = int(free // TICKS), driven + part if resting else 0.0


def _total(request: Request, amounts: Iterable[Sequence[int]]) -> list[int]:
    return [sum(unit) for unit in zip([0] * request.units, *amounts, strict=True)]


def _loads(request: Request, tour: Tour) -> Iterator[list[int]]:
    load = _total(request, (task.delivery for task in tour.tasks if task.kind == "job"))
    for stop, _ in tour.calls:
        if isinstance(stop, Task):
            load = list(map(operator.sub, map(operator.add, load, stop.pickup), stop.delivery))
        yield load


def _mark(vehicle: Vehicle, visits: Sequence[_Visit], steps: Sequence[Json]) -> None:
    tasks = [visit.stop for visit in visits if isinstance(visit.stop, Task)]
    order = {task: number for number, task in enumerate(tasks)}
    for visit, step in zip(visits, steps, strict=True):
        broken = {
            "load": any(map(operator.gt, step["load"], vehicle.capacity)),
            "max_travel_time": step["duration"] > vehicle.max_travel_time,
            "max_distance": step["distance"] > vehicle.max_distance,
        }
        if isinstance(stop := visit.stop, Pause):
            broken["max_load"] = any(map(operator.gt, step["load"], stop.max_load or ()))
        elif stop is not None:
            broken["skills"] = not set(stop.skills) <= set(vehicle.skills)
            broken["max_tasks"] = vehicle.max_tasks is not None and order[stop] >= vehicle.max_tasks
            if other := stop.partner:
                broken["precedence"] = other not in order or (
                    (order[stop] < order[other]) != (stop.kind == "pickup")
                )
        step["violations"] = [
            *_missed(visit.windows, step["arrival"] + step["waiting_time"]),
            *({"cause": cause} for cause, holds in broken.items() if holds),
        ]


def _missed(windows: Sequence[Window], time: int) -> Iterator[Json]:
    opens, closes = min(windows, key=lambda one: max(one[0] - time, time - one[1]))
    for cause, seconds in (("lead_time", opens - time), ("delay", time - closes)):
        if seconds >= 1:
            yield {"cause": cause, "duration": round(seconds)}


def _cost(request: Request, vehicle: Vehicle, visits: Sequence[_Visit], end: Json) -> int:
    if "costs" in request.travel.matrices[vehicle.profile]:
        travel = sum(visit.leg.cost for visit in visits if visit.kind != "break")
    else:
        travel = end["duration"] * vehicle.per_hour / 3600 + end["distance"] * vehicle.per_km / 1000
    work = sum(visit.setup + visit.service for visit in visits) * vehicle.per_task_hour / 3600
    return math.floor(vehicle.fixed + travel + 0.5) + math.floor(work + 1e-6)
