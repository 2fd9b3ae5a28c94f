"""VROOM's input as a `Problem`, in minutes and km."""

from __future__ import annotations

import dataclasses
import datetime
import json
import math
import re
from collections.abc import Sequence
from typing import Any

import numpy as np

from ..._model.checks import Floats
from ..._model.errors import InputError, placed
from ..._model.problem import Problem
from ..._model.profiles import Profile
from ..._model.shipments import Shipment
from ..json.document import parse
from .entries import Task, Vehicle
from .fleet import in_minutes, times_by_type, vehicle_type
from .members import Members
from .names import name_of, node_id
from .ranking import skip_costs
from .request import Request, given_tours, read_request
from .travel import Places, ask_roads, complete

_TELLTALE = re.compile(r'"(?:jobs|shipments)"\s*:|"vehicles"\s*:\s*\[\s*\{')
# Set-up is spared only between stops that are no distance apart. This keeps two places apart,
# and is too small to change any sum.
_APART = 1e-30
_IMPOSSIBLE = "to deliver before the pickup opens"  # as a skill, which no vehicle has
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


def problem_of(
    request: Request, places: Places, counts: Sequence[int] = (), *, required: bool = False
) -> Problem:
    """Its nodes are those of `places`, and its types the vehicles, each once or `counts` times.

    Tasks are `required` and ranked by their priority, or else optional at prices that rank alike.
    """
    jobs, vehicles = list(map(_servable, request.tasks)), request.vehicles
    date = _date(jobs, vehicles)
    zero, fields = midnight(date), _travel_fields(request, places)
    fleet, names = [], list(map(name_of, vehicles))
    if len(set(names)) < len(names):  # times by type go by name
        names = [f"{name} ({number})" for number, name in enumerate(names, 1)]
    for one, name, count in zip(vehicles, names, counts or [1] * len(names), strict=True):
        with placed(f"vehicle {one.id}"):
            profile = one.profile if one.profile in fields["profiles"] else None
            fleet.append(
                vehicle_type(
                    one,
                    zero,
                    request.travel.matrices[one.profile],
                    count=count,
                    name=name,
                    profile=profile,
                )
            )

    def column(values: Any, blank: Any) -> list[Any]:
        return [*[blank] * places.depots, *values]

    always = [((min(one.window[0] for one in vehicles) - zero) / 60, math.inf)]
    windows = ([in_minutes(one, zero) for one in job.windows] for job in jobs)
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
    try:
        return Problem(
            **fields,
            **_shipment_fields(jobs, request.units, places.depots),
            fleet=fleet,
            depots=range(places.depots),
            ids=[*_depot_ids(places), *map(node_id, jobs)],
            windows=column((own or always for own in windows), always),
            service=column((job.service / 60 for job in jobs), 0.0),
            setup=column((job.setup / 60 for job in jobs), 0.0),
            service_by_type=times_by_type(request, names, "service", places.depots),
            setup_by_type=times_by_type(request, names, "setup", places.depots),
            skills=column((job.skills for job in jobs), ()),
            priority=column((job.priority for job in jobs), 0) if required else 0,
            skip_cost=math.inf if required else column(skip_costs(request), math.inf),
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


def _shipment_fields(tasks: Sequence[Task], units: int, depots: int) -> dict[str, Any]:
    """A shipment's goods do not come from a depot or go to one, as a job's do."""
    loads = {key: np.zeros((depots + len(tasks), units or 1)) for key in ("delivery", "pickup")}
    shipments = []
    for task in tasks:
        if task.partner is None:
            loads["delivery"][task.node] = task.delivery or 0
            loads["pickup"][task.node] = task.pickup or 0
        elif task.kind == "pickup":
            shipments.append(Shipment(task.node, task.partner.node, task.pickup or 0))
    return loads | {"shipments": shipments}


def _servable(task: Task) -> Task:
    """VROOM leaves out a shipment that is due before it is ready, where a `Problem` refuses it."""
    ready = task.partner.windows if task.partner and task.kind == "delivery" else ()
    if ready and task.windows and task.windows[-1][1] < ready[0][0]:
        return dataclasses.replace(task, windows=(), skills=[_IMPOSSIBLE])
    return task


def _travel_fields(request: Request, places: Places) -> dict[str, Any]:
    """`Problem`'s arguments for positions, matrices and profiles, in km and minutes."""
    travel = request.travel
    setups = any(task.setup or task.setup_per_type for task in request.tasks)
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
        name: Profile(
            scaled(one.get("distances"), 1000),
            scaled(one["durations"], 60),
            scaled(one.get("costs"), 1),
        )
        for name, one in travel.matrices.items()
    }
    first = next(iter(profiles))
    roads = {"" if name == first else name: source for name, source in travel.sources.items()}
    fields = {"profiles": profiles, "coords": coords, "roads": roads, "notes": list(travel.notes)}
    own = profiles.pop(first) if profiles[first].cost is None else profiles[first]
    return fields | {"distance": own.distance, "duration": own.duration}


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
