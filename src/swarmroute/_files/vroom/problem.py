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
from .entries import Task, Vehicle
from .members import Members
from .names import name_of, node_id
from .request import Request, given_tours, read_request
from .travel import Places, ask_roads, complete

_TELLTALE = re.compile(r'"(?:jobs|shipments)"\s*:|"vehicles"\s*:\s*\[\s*\{')
# Set-up is spared only between stops that are no distance apart. This keeps two places apart,
# and is too small to change any sum.
_APART = 1e-30
_EPOCH = datetime.date(1970, 1, 1)
_DAY = 86_400
_TIMESTAMPS = 3650 * _DAY  # a window that opens later is taken for a Unix time


def looks_like_vroom(text: str) -> bool:
    return '"format_version"' not in text and _TELLTALE.search(text) is not None


def midnight(date: str | None) -> int:
    """The second of VROOM's clock at which a problem's minutes start."""
    return 0 if date is None else (datetime.date.fromisoformat(date) - _EPOCH).days * _DAY


def read_vroom(text: str, roads: Any = None, gap: float | None = None) -> Problem:
    document = Members(parse(text, "problem"))
    request, places = read_request(document)
    travel, routed = request.travel, roads is not None and places.degrees() is not None

    def measured(one: Vehicle) -> bool:
        return bool(one.per_km) or (routed and one.max_distance < math.inf)

    def router(places: Places, _: list[str]) -> Any:
        return ask_roads(places, list(travel.matrices), roads, gap)

    complete(travel, places, request.vehicles, None if roads is None else router, measured)
    if roads is not None and not travel.sources:
        travel.notes.append("The roads are not used: the file has its own matrices.")
    if given_tours(request):
        travel.notes.append("To start from the vehicles' steps, give this file as --initial too.")
    travel.notes += document.near_misses()
    return problem_of(request, places)


def problem_of(request: Request, places: Places) -> Problem:
    """Its nodes are those of `places`, and its vehicle types the request's vehicles."""
    jobs, vehicles = request.tasks, request.vehicles
    _refuse_unmodelled(request)
    date = _date(jobs, vehicles)
    zero, fields = midnight(date), _travel_fields(request, places)
    fleet = []
    for one in vehicles:
        with placed(f"vehicle {one.id}"):
            profile = one.profile if one.profile in fields["profiles"] else None
            fleet.append(_type(one, zero, request.travel.matrices[one.profile], profile))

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
    fields["notes"] += _notes(request, date, places)
    nothing = [0] * (request.units or 1)
    most = _dearest_plan(fleet, fields, places, service + setup)
    try:
        return Problem(
            **fields,
            delivery=column((job.delivery or [0] for job in jobs), nothing),
            pickup=column((job.pickup or [0] for job in jobs), nothing),
            fleet=fleet,
            depots=range(places.depots),
            ids=[*_depot_ids(places), *map(node_id, jobs)],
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


def _date(jobs: Sequence[Task], vehicles: Sequence[Vehicle]) -> str | None:
    windows = [*(one.window for one in vehicles), *(one for job in jobs for one in job.windows)]
    first = min((start for start, _ in windows if start > _TIMESTAMPS), default=None)
    return None if first is None else str(_EPOCH + datetime.timedelta(first // _DAY))


def _refuse_unmodelled(request: Request) -> None:
    pauses = [pause for one in request.vehicles for pause in one.breaks]
    used = {
        "shipments": any(task.partner for task in request.tasks),
        "setup_per_type": any(task.setup_per_type for task in request.tasks),
        "service_per_type": any(task.service_per_type for task in request.tasks),
        "a break's max_load": any(pause.max_load for pause in pauses),
        "a break's second window": any(len(pause.windows) > 1 for pause in pauses),
        "a matrix of costs": any("costs" in one for one in request.travel.matrices.values()),
    }
    for what in filter(used.get, used):
        raise InputError(f"{what} can be checked in plan mode, but not yet solved")


def _travel_fields(request: Request, places: Places) -> dict[str, Any]:
    """`Problem`'s arguments for positions, matrices and profiles, in km and minutes."""
    travel, setups = request.travel, any(task.setup for task in request.tasks)
    numbers = {place.spot: number for number, place in enumerate(places.all)}
    spot = np.array([numbers[place.spot] for place in places.all])
    spot[places.free] = -1
    coords = places.degrees()
    if coords is not None and not all("distances" in one for one in travel.matrices.values()):
        # Straight lines would stand in for the distances, so they must tell the same places apart.
        pairs = set(zip(spot.tolist(), map(tuple, coords.tolist()), strict=True))
        agree = len(pairs) == len(set(spot.tolist())) == len({point for _, point in pairs})
        coords = coords if agree or not (setups or places.free) else None

    def scaled(given: Floats | None, unit: float) -> Floats | None:
        if given is None:
            return None
        matrix = given / unit
        matrix[places.free] = 0.0
        if setups:
            matrix[(matrix == 0) & (spot[:, None] != spot)] = _APART
        return matrix

    profiles = {
        name: Profile(scaled(one.get("distances"), 1000), scaled(one["durations"], 60))
        for name, one in travel.matrices.items()
    }
    first = next(iter(profiles))
    roads = {"" if name == first else name: source for name, source in travel.sources.items()}
    fields = {"profiles": profiles, "coords": coords, "roads": roads, "notes": list(travel.notes)}
    own = profiles.pop(first)
    return fields | {"distance": own.distance, "duration": own.duration}


def _type(
    vehicle: Vehicle, zero: int, matrices: dict[str, Floats], profile: str | None
) -> VehicleType:
    opens, closes = ((time - zero) / 60 for time in vehicle.window)
    breaks, earliest = [], opens
    for pause in vehicle.breaks:
        ready, due = ((time - zero) / 60 for time in pause.windows[0])
        # Breaks are taken in order, so a window that opens before the last one gains nothing.
        earliest = min(max(ready, earliest), due)
        breaks.append(Break(pause.service / 60, earliest, due, always=True, name=name_of(pause)))
    rested = sum(pause.service for pause in vehicle.breaks)  # VROOM pays for it as for a task
    return VehicleType(
        vehicle.capacity or math.inf,
        1,
        vehicle.fixed + rested * vehicle.per_task_hour / 3600,
        name=name_of(vehicle),
        distance_cost=vehicle.per_km,
        travel_cost=vehicle.per_hour / 60,
        service_cost=vehicle.per_task_hour / 60,
        shift_start=opens,
        shift_end=closes,
        max_stops=vehicle.max_tasks,
        max_travel=vehicle.max_travel_time / 60,
        max_distance=vehicle.max_distance / 1000 if "distances" in matrices else math.inf,
        speed_factor=100 / vehicle.pace,
        skills=vehicle.skills,
        breaks=breaks,
        start_depot=vehicle.start_node,
        end_depot=vehicle.end_node,
        profile=profile,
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
        pair = (
            np.zeros((1, 1)) if one is None else one for one in (profile.distance, profile.duration)
        )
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


def _skip_costs(jobs: Sequence[Task], dearest_plan: float) -> list[float]:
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


def _notes(request: Request, date: str | None, places: Places) -> list[str]:
    notes = [
        "Read as VROOM's input, in minutes and km. A job that is left out is priced above any "
        "saving; the cost in a .vroom.json file leaves that price out."
    ]
    if date is not None:
        notes.append("The times are taken for Unix times, and shown in UTC.")
    limited = {one.profile for one in request.vehicles if one.max_distance < math.inf}
    if any("distances" not in request.travel.matrices[name] for name in limited):
        notes.append("max_distance does nothing without a matrix of distances, or --roads.")
    if places.free:
        notes.append(
            "A vehicle without a start leaves from 'anywhere', which is next to every job."
        )
    return notes
