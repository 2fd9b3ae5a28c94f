"""VROOM's input as a whole."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

from ..._model.errors import InputError, placed
from .entries import ALWAYS, Pause, Task, Vehicle, read_tasks, read_vehicles
from .members import Members, Window
from .travel import Places, Travel, given_travel


@dataclass
class Request:
    tasks: list[Task]
    vehicles: list[Vehicle]
    travel: Travel

    @property
    def units(self) -> int:
        return len(self.vehicles[0].capacity)


class Call(NamedTuple):
    """A stop whose service must start within `bounds`. None is a route's start or end."""

    stop: Task | Pause | None
    bounds: Window = ALWAYS


class Tour(NamedTuple):
    """A vehicle's calls in order, from its start to its end."""

    vehicle: Vehicle
    calls: list[Call]

    @property
    def tasks(self) -> list[Task]:
        return [call.stop for call in self.calls if isinstance(call.stop, Task)]

    @property
    def nodes(self) -> list[int | None]:
        """From the start to the end, with None for one that the vehicle lacks."""
        start = None if self.vehicle.start is None else self.vehicle.start_node
        return [start, *(task.node for task in self.tasks), self.vehicle.end_node]


def read_request(document: Members) -> tuple[Request, Places]:
    """Its travel holds only the matrices that the input has."""
    tasks, vehicles = read_tasks(document), read_vehicles(document)
    _check_units(tasks, vehicles)
    places = Places(tasks, vehicles)
    return Request(tasks, vehicles, given_travel(document, places, vehicles)), places


def given_tours(request: Request) -> list[Tour]:
    """The tour of each vehicle that has `steps`."""
    tasks = {(task.kind, task.id): task for task in request.tasks}
    tours, used = [], set()
    for vehicle in (one for one in request.vehicles if one.steps):
        pauses = {(pause.kind, pause.id): pause for pause in vehicle.breaks}
        calls = [Call(None), Call(None)]
        for index, (kind, number, bounds) in enumerate(vehicle.steps):
            with placed(f"vehicle {vehicle.id}: steps[{index}]"):
                if kind in ("start", "end"):
                    if index != (0 if kind == "start" else len(vehicle.steps) - 1):
                        raise InputError(f"the {kind} must be at the {kind} of the steps")
                    calls[0 if kind == "start" else -1] = Call(None, bounds)
                    continue
                stop = tasks.get((kind, number)) or pauses.get((kind, number))
                if stop is None:
                    raise InputError(f"there is no {kind} with id {number}")
                if stop in used:
                    raise InputError(f"{kind} {number} is in the steps twice")
            used.add(stop)
            calls.insert(-1, Call(stop, bounds))
        tours.append(Tour(vehicle, calls))
    return tours


def alike(vehicles: Sequence[Vehicle]) -> list[list[Vehicle]]:
    """The vehicles in groups that differ only in their labels. One with steps stays alone."""
    groups: dict[object, list[Vehicle]] = {}
    for one in vehicles:
        breaks = [(pause.service, pause.windows, pause.max_load) for pause in one.breaks]
        traits = vars(one) | {"id": 0, "description": "", "breaks": breaks}
        groups.setdefault(one if one.steps else repr(traits), []).append(one)
    return list(groups.values())


def _check_units(tasks: Sequence[Task], vehicles: Sequence[Vehicle]) -> None:
    units = len(vehicles[0].capacity)

    def check(place: object, key: str, amounts: Sequence[float]) -> None:
        if len(amounts) != units:
            first = f"the capacity of vehicle {vehicles[0].id} has {units}"
            raise InputError(f"{place}: {key} has {len(amounts)} number(s), but {first}")

    for one in vehicles:
        check(f"vehicle {one.id}", "capacity", one.capacity)
        for pause in one.breaks:
            if pause.max_load is not None:
                check(f"vehicle {one.id}: break {pause.id}", "max_load", pause.max_load)
    for task in tasks:
        task.delivery, task.pickup = task.delivery or [0] * units, task.pickup or [0] * units
        check(task, "amount" if task.partner else "delivery", task.delivery)
        check(task, "amount" if task.partner else "pickup", task.pickup)
