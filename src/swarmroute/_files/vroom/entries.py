"""The tasks and vehicles of VROOM's input, checked, and still in seconds and metres."""

from __future__ import annotations

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

from ..._model.errors import InputError
from .members import Members, Place, Window, is_number

ALWAYS: Window = (0, math.inf)
TASK_KINDS = ("job", "pickup", "delivery")
STEP_KINDS = ("start", *TASK_KINDS, "break", "end")
PER_HOUR = 3600


@dataclass(eq=False)
class Task:
    """A job, or one end of a shipment, whose other end is its `partner`."""

    kind: str
    id: int
    place: Place
    description: str = ""
    setup: float = 0
    service: float = 0
    setup_per_type: Mapping[str, float] = field(default_factory=dict)
    service_per_type: Mapping[str, float] = field(default_factory=dict)
    windows: Sequence[Window] = ()
    delivery: Sequence[int] = ()
    pickup: Sequence[int] = ()
    skills: Sequence[str] = ()
    priority: int = 0
    partner: Task | None = field(default=None, repr=False)
    node: int = 0

    def __str__(self) -> str:
        return f"{self.kind} {self.id}"


@dataclass(eq=False)
class Pause:
    id: int
    description: str
    service: float
    windows: Sequence[Window]
    max_load: Sequence[float] | None = None
    kind = "break"


class Step(NamedTuple):
    """One of a vehicle's `steps`, whose service must start within `bounds`."""

    kind: str
    id: int = 0
    bounds: Window = ALWAYS


@dataclass(eq=False)
class Vehicle:
    """`pace` is the hundredths of a second that it takes for one of its matrix."""

    id: int
    description: str
    start: Place | None
    end: Place | None
    profile: str
    type: str
    pace: float
    capacity: Sequence[float]
    skills: Sequence[str]
    window: Window
    breaks: Sequence[Pause]
    max_tasks: int | None
    max_travel_time: float
    max_distance: float
    fixed: float
    per_hour: float
    per_task_hour: float
    per_km: float
    steps: Sequence[Step] = ()
    start_node: int = 0
    end_node: int | None = None

    @property
    def cost_of_use(self) -> float:
        """VROOM pays for a break as for a task, and a vehicle that is used takes them all."""
        return self.fixed + sum(pause.service for pause in self.breaks) * self.per_task_hour / 3600


def read_tasks(document: Members) -> list[Task]:
    """The jobs, and then each shipment's pickup and delivery."""
    tasks, seen = document.each("jobs", "job", _job), set()
    for index, given in enumerate(document.get("shipments", list, [])):
        for end in document.part(given, "shipment", f"shipments[{index}]", _shipment):
            if (end.kind, end.id) in seen:
                raise InputError(f"shipments[{index}]: the {end.kind}'s id {end.id} is repeated")
            seen.add((end.kind, end.id))
            tasks.append(end)
    return tasks


def read_vehicles(document: Members) -> list[Vehicle]:
    # VROOM lets ids repeat, but a plan file could then not be read back.
    vehicles = document.each("vehicles", "vehicle", _vehicle, unique=not document.strict)
    if not vehicles:
        raise InputError("VROOM's input needs vehicles, a list of one or more")
    return vehicles


def _task(kind: str, task: Members) -> Task:
    if (place := task.place("location")) is None:
        raise InputError("it needs a location or a location_index")
    return Task(
        kind,
        task.id(),
        place,
        task.get("description", str, ""),
        task.whole("setup"),
        task.whole("service"),
        task.per_type("setup_per_type"),
        task.per_type("service_per_type"),
        task.windows(),
    )


def _job(given: Members) -> Task:
    job = _task("job", given)
    job.delivery, job.pickup = given.wholes("delivery"), given.wholes("pickup")
    overruled = given.has("delivery") or given.has("pickup")
    if given.has("amount") and not (overruled if given.strict else job.delivery or job.pickup):
        job.delivery = given.wholes("amount")
    job.skills, job.priority = _skills(given), given.whole("priority", most=100)
    return job


def _shipment(given: Members) -> tuple[Task, Task]:
    def end(kind: str) -> Task:
        if not given.has(kind):
            raise InputError(f"it needs a {kind}")
        task = given.part(given.given[kind], kind, f"the {kind}", lambda one: _task(kind, one))
        task.skills, task.priority = _skills(given), given.whole("priority", most=100)
        return task

    first, last = end("pickup"), end("delivery")
    first.pickup = last.delivery = given.wholes("amount")
    first.partner, last.partner = last, first
    return first, last


def _pause(pause: Members) -> Pause:
    return Pause(
        pause.id(),
        pause.get("description", str, ""),
        pause.whole("service"),
        pause.windows() or [ALWAYS],
        pause.wholes("max_load") if pause.has("max_load") else None,
    )


def _vehicle(vehicle: Members) -> Vehicle:
    start, end = vehicle.place("start"), vehicle.place("end")
    if start is None and end is None:
        raise InputError("it needs a start or an end")
    factor = vehicle.given["speed_factor"] if vehicle.has("speed_factor") else 1
    if not (is_number(factor) and 1e-4 <= factor <= 5):
        raise InputError(f"speed_factor must be above 0 and at most 5, not {factor!r:.60}")
    steps = enumerate(vehicle.get("steps", list, []))
    return Vehicle(
        vehicle.id(),
        vehicle.get("description", str, ""),
        start,
        end,
        vehicle.get("profile", str) or "car",
        vehicle.get("type", str, ""),
        math.floor(100 / factor + 0.5),
        vehicle.wholes("capacity"),
        _skills(vehicle),
        vehicle.window(),
        sorted(vehicle.each("breaks", "break", _pause), key=lambda pause: pause.windows[0]),
        vehicle.whole("max_tasks", None, 2**64),
        vehicle.whole("max_travel_time", math.inf),
        vehicle.whole("max_distance", math.inf),
        *vehicle.part(vehicle.get("costs", dict, {}), "costs", "a vehicle's costs", _costs),
        steps=[vehicle.part(one, "step", f"steps[{index}]", _step) for index, one in steps],
    )


def _costs(costs: Members) -> tuple[int, int, int, int]:
    per_hour = costs.whole("per_hour", PER_HOUR)
    return costs.whole("fixed"), per_hour, costs.whole("per_task_hour"), costs.whole("per_km")


def _step(step: Members) -> Step:
    if (kind := step.get("type", str)) not in STEP_KINDS:
        raise InputError(f"type must be one of {', '.join(STEP_KINDS)}, not {kind!r:.60}")
    earliest = max(step.whole("service_at"), step.whole("service_after"))
    latest = min(step.whole("service_at", math.inf), step.whole("service_before", math.inf))
    return Step(kind, 0 if kind in ("start", "end") else step.id(), (earliest, latest))


def _skills(members: Members) -> list[str]:
    return list(map(str, members.wholes("skills")))
