"""VROOM's input as a `Problem`, in minutes and km. Each vehicle is a type of its own."""

from __future__ import annotations

import datetime
import json
import math
import re
from collections.abc import Sequence
from typing import Any

import numpy as np

from ..._model.breaks import Break
from ..._model.checks import Floats
from ..._model.errors import InputError, placed
from ..._model.fleet import VehicleType
from ..._model.problem import Problem
from ..._model.profiles import Profile
from ..json.document import parse
from .entries import Job, Members, Vehicle
from .travel import Places, travel_fields

_TELLTALE = re.compile(r'"(?:jobs|shipments)"\s*:|"vehicles"\s*:\s*\[\s*\{')
_EPOCH = datetime.date(1970, 1, 1)
_DAY = 86_400
_TIMESTAMPS = 3650 * _DAY  # a window that opens later is taken for a Unix time


def looks_like_vroom(text: str) -> bool:
    return '"format_version"' not in text and _TELLTALE.search(text) is not None


def midnight(date: str | None) -> int:
    """The second of VROOM's clock at which a problem's minutes start."""
    return 0 if date is None else (datetime.date.fromisoformat(date) - _EPOCH).days * _DAY


def read_vroom(text: str, roads: Any = None) -> Problem:
    document = Members(parse(text, "problem"), "shipments")
    jobs, vehicles = (
        document.each("jobs", "job", Job),
        document.each("vehicles", "vehicle", Vehicle),
    )
    if not vehicles:
        raise InputError("VROOM's input needs vehicles, a list of one or more")
    places, date = Places(jobs, vehicles), _date(jobs, vehicles)
    zero = midnight(date)
    loads = _loads(jobs, vehicles, places.depots)
    fields = travel_fields(document, places, vehicles, roads, setups=any(j.setup for j in jobs))
    fleet = []
    for one, start, end in zip(vehicles, places.starts, places.ends, strict=True):
        with placed(f"vehicle {one.id}"):
            profile = one.profile if one.profile in fields["profiles"] else None
            fleet.append(_type(one, zero, start_depot=start, end_depot=end, profile=profile))

    def column(values: Any, blank: Any) -> list[Any]:
        return [*[blank] * places.depots, *values]

    always = [((min(one.window[0] for one in vehicles) - zero) / 60, math.inf)]
    windows = ([((a - zero) / 60, (b - zero) / 60) for a, b in job.windows] for job in jobs)
    service = np.array(column((job.service / 60 for job in jobs), 0.0))
    setup = np.array(column((job.setup / 60 for job in jobs), 0.0))
    extra = {
        "description": column((job.description for job in jobs), ""),
        "priority": column((job.priority or "" for job in jobs), ""),
        "location_index": ["" if place.row is None else place.row for place in places.all],
    }
    if fields["coords"] is None:
        extra["location"] = [json.dumps(one.position) if one.position else "" for one in places.all]
    for node in places.free:
        for cells in extra.values():
            cells[node] = ""
    fields["notes"] += _notes(date, places)
    most = _dearest_plan(fleet, fields, places, service + setup)
    try:
        return Problem(
            **fields,
            **loads,
            fleet=fleet,
            depots=range(places.depots),
            ids=[*_depot_ids(places), *(job.id for job in jobs)],
            windows=column((own or always for own in windows), always),
            service=service,
            setup=setup,
            skills=column((job.skills for job in jobs), ()),
            skip_cost=column(_skip_costs(jobs, most), math.inf),
            extra={name: cells for name, cells in extra.items() if set(cells) != {""}},
            geographic=fields["coords"] is not None,
            departure="flexible",
            clock=True,
            date=date,
        )
    except InputError as error:
        if error.vehicle is not None:
            raise InputError(f"vehicle {vehicles[error.vehicle].id}: {error.cause}") from None
        if error.node is not None:
            raise InputError(f"{places.labels[error.node]}: {error.cause}") from None
        raise


def _date(jobs: Sequence[Job], vehicles: Sequence[Vehicle]) -> str | None:
    windows = [*(one.window for one in vehicles), *(one for job in jobs for one in job.windows)]
    first = min((start for start, _ in windows if start > _TIMESTAMPS), default=None)
    return None if first is None else str(_EPOCH + datetime.timedelta(first // _DAY))


def _loads(jobs: Sequence[Job], vehicles: Sequence[Vehicle], depots: int) -> dict[str, Any]:
    units = len(vehicles[0].capacity)
    first = f"the capacity of vehicle {vehicles[0].id} has {units}"
    for one in vehicles:
        if len(one.capacity) != units:
            cause = f"capacity has {len(one.capacity)} number(s), but {first}"
            raise InputError(f"vehicle {one.id}: {cause}")
    loads = {key: np.zeros((depots + len(jobs), units or 1)) for key in ("delivery", "pickup")}
    for node, job in enumerate(jobs, depots):
        for key, table in loads.items():
            if len(amounts := getattr(job, key)) not in (0, units):
                raise InputError(f"job {job.id}: {key} has {len(amounts)} number(s), but {first}")
            table[node] = amounts or 0
    return loads


def _type(vehicle: Vehicle, zero: int, **fields: Any) -> VehicleType:
    opens, closes = ((time - zero) / 60 for time in vehicle.window)
    breaks, earliest = [], opens
    for pause in vehicle.breaks:
        ready, due = ((time - zero) / 60 for time in pause.window)
        # Breaks are taken in order, so a window that opens before the last one gains nothing.
        earliest = min(max(ready, earliest), due)
        breaks.append(Break(pause.service / 60, earliest, due, always=True, name=pause.name))
    rested = sum(pause.service for pause in vehicle.breaks)  # VROOM pays for it as for a task
    return VehicleType(
        vehicle.capacity or math.inf,
        1,
        vehicle.fixed + rested * vehicle.per_task_hour / 3600,
        name=vehicle.name,
        distance_cost=vehicle.per_km,
        travel_cost=vehicle.per_hour / 60,
        service_cost=vehicle.per_task_hour / 60,
        shift_start=opens,
        shift_end=closes,
        max_stops=vehicle.max_tasks,
        max_travel=vehicle.max_travel_time / 60,
        max_distance=vehicle.max_distance / 1000,
        speed_factor=vehicle.speed_factor,
        skills=[str(skill) for skill in vehicle.skills],
        breaks=breaks,
        **fields,
    )


def _dearest_plan(
    fleet: Sequence[VehicleType], fields: dict[str, Any], places: Places, work: Floats
) -> float:
    """No plan costs more: each job, and each route's end, is reached by its dearest arc."""
    longest = {}
    for name, profile in {
        None: Profile(fields["distance"], fields["duration"]),
        **fields["profiles"],
    }.items():
        pair = (np.zeros((1, 1)) if one is None else one for one in vars(profile).values())
        longest[name] = [np.max(one, axis=0, where=one < math.inf, initial=0) for one in pair]
    jobs, ends = np.zeros(len(work)), []
    for vehicle in fleet:
        distance, duration = longest[vehicle.profile]
        arcs = (
            vehicle.distance_cost * distance + vehicle.travel_cost * duration / vehicle.speed_factor
        )
        jobs = np.maximum(jobs, arcs + vehicle.service_cost * work)
        ends.append(
            vehicle.fixed_cost + (0 if vehicle.end_depot is None else arcs[vehicle.end_depot])
        )
    used = sorted(ends, reverse=True)[: len(work) - places.depots]
    return float(jobs[places.depots :].sum() + sum(used))


def _skip_costs(jobs: Sequence[Job], dearest_plan: float) -> list[float]:
    """Prices that rank plans by priority served, then jobs served, then cost.

    One job outweighs any saving. The least step in priority outweighs all the other jobs. Where
    the priorities are equal, they rank as the count of jobs does.
    """
    one_job = math.floor(dearest_plan) + 1.0
    priorities = {job.priority for job in jobs}
    step = math.gcd(*priorities) if len(priorities) > 1 else math.inf
    return [one_job * (1 + len(jobs) * job.priority / step) for job in jobs]


def _depot_ids(places: Places) -> list[str]:
    real = [node for node in range(places.depots) if node not in places.free]
    names = {
        node: f"{word} {number}" if len(nodes) > 1 else word
        for word, nodes in (("depot", real), ("anywhere", places.free))
        for number, node in enumerate(nodes, 1)
    }
    return [names[node] for node in range(places.depots)]


def _notes(date: str | None, places: Places) -> list[str]:
    notes = [
        "Read as VROOM's input, in minutes and km. A job that is left out is priced above any "
        "saving; the cost in a .vroom.json file leaves that price out."
    ]
    if date is not None:
        notes.append("The times are taken for Unix times, and shown in UTC.")
    if places.free:
        notes.append(
            "A vehicle without a start leaves from 'anywhere', which is next to every job."
        )
    return notes
