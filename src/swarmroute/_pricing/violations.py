"""The faults that the kernels find on a route, in words."""

from __future__ import annotations

import math
from collections.abc import Callable, Iterator

import numpy as np

from .._kernels.rules.timetable import FAULTS
from .._model.clock import show_number, show_time
from .._model.plan import Rest
from .arrays import TOLERANCE
from .driven import Driven
from .vehicles import shift
from .words import amount, refusals, type_name

Found = Iterator[tuple[int | None, str]]


def faults_of(driven: Driven) -> Iterator[tuple[str, int | None, str]]:
    """The kind, the node and what the route does. A missing road voids the route's totals."""
    faults = driven.faults
    for kind in faults[: faults.index("road") + 1] if "road" in faults else faults:
        if kind == "access":
            yield from _access(driven)
        else:
            yield from ((kind, node, words) for node, words in _WORDS[kind](driven))


def _calls_with(driven: Driven, kind: str) -> list[int]:
    faulty = (driven.rows["faults"] & FAULTS[kind] > 0) & (driven.rows["arrival"] < math.inf)
    return [int(position) for position in np.flatnonzero(faulty)]


def _place(driven: Driven, position: int) -> tuple[int, str]:
    node = int(driven.data.source[driven.nodes[position]])
    word = "depot" if node in driven.problem.depots else "customer"
    return node, f"{word} {driven.problem.ids[node]}"


def _access(driven: Driven) -> Iterator[tuple[str, int | None, str]]:
    problem, index = driven.problem, driven.vehicle_type
    for visit in driven.route.visits:
        for kind, wish in refusals(problem, visit.node, index).items():
            sent = f"sends {type_name(problem, index)} to customer {visit.id}"
            yield kind, visit.node, f"{sent}, which {wish}"


def _reload(driven: Driven) -> Found:
    name = type_name(driven.problem, driven.vehicle_type)
    for depot in dict.fromkeys(reload.depot for reload in driven.route.reloads):
        if depot not in driven.vehicle.reload_depots:
            yield depot, f"reloads at depot {driven.problem.ids[depot]}, where {name} may not"


def _capacity(driven: Driven) -> Found:
    problem, loads = driven.problem, driven.loads
    for unit in np.flatnonzero(loads.max(axis=0) > driven.data.capacities[driven.vehicle_type]):
        row = int(loads[:, unit].argmax())
        node, where = _place(driven, row - 1) if row else (None, "the depot")
        capacity = amount(problem, driven.vehicle.capacities[unit], int(unit))
        carried = amount(problem, loads[row, unit], int(unit))
        yield node, f"carries {carried} on leaving {where}, over its capacity of {capacity}"


def _window(driven: Driven) -> Found:
    data, problem = driven.data, driven.problem
    for position in _calls_with(driven, "window"):
        node, where = _place(driven, position)
        arrival = show_time(problem, driven.rows["arrival"][position] + data.origin)
        limit = show_time(problem, data.clients["window"]["limit"][node] + data.origin)
        yield node, f"reaches {where} at {arrival}, after its hard limit of {limit}"


def _road(driven: Driven) -> Found:
    route, ids = driven.route, driven.problem.ids
    path = [route.start_depot, *route.path, route.end_depot or 0]
    for leg in np.flatnonzero(np.isinf(driven.rows["leg"])):
        a, b = path[leg : leg + 2]
        yield b, f"has no road from {ids[a]} to {ids[b]}"


def _break(driven: Driven) -> Found:
    faults = [words for rest in driven.route.breaks for words in _rest_faults(driven, rest)]
    for words in faults or ["has no time for its break"]:
        yield None, words


def _rest_faults(driven: Driven, rest: Rest) -> Iterator[str]:
    problem, wanted = driven.problem, driven.vehicle.breaks[rest.index]
    if rest.start > wanted.due:
        start, due = (show_time(problem, time) for time in (rest.start, wanted.due))
        yield f"cannot start its break until {start}, and must by {due}"
    for unit, most in enumerate(wanted.max_load or ()):
        if (load := driven.loads[rest.after + rest.reloads, unit]) > most * (1 + TOLERANCE):
            aboard, limit = amount(problem, load, unit), amount(problem, most, unit)
            yield f"takes its break with {aboard} on board, over its max_load of {limit}"


def _shift(driven: Driven) -> Found:
    problem, route = driven.problem, driven.route
    if route.departure > problem.due[route.start_depot]:
        leaves = f"leaves at {show_time(problem, route.departure)}"
        closes = show_time(problem, problem.due[route.start_depot])
        yield None, f"{leaves}, after its depot closes at {closes}"
    else:
        closes = show_time(problem, shift(problem, driven.vehicle)[1])
        yield None, f"ends at {show_time(problem, route.end)}, after {closes}"


def _over(wording: str, figure: str, limit: str) -> Callable[[Driven], Found]:
    def words(driven: Driven) -> Found:
        value, most = getattr(driven.route, figure), getattr(driven.vehicle, limit)
        shown = [show_number(len(value) if isinstance(value, tuple) else value), show_number(most)]
        if shown[0] == shown[1]:
            shown = [f"{value:.12g}", f"{most:.12g}"]
        yield None, wording.format(*shown)

    return words


def _pairing(driven: Driven) -> Found:
    ids = driven.problem.ids
    places = {
        node: (at, trip.index(node)) for at, trip in enumerate(driven.route.trips) for node in trip
    }
    for shipment in driven.problem.shipments:
        first, second = places.get(shipment.pickup), places.get(shipment.delivery)
        pickup, delivery = ids[shipment.pickup], ids[shipment.delivery]
        if first and second and first[0] == second[0] and first < second:
            continue
        if second and driven.data.clients["partner"][shipment.delivery] >= 0:
            yield (
                shipment.delivery,
                f"delivers to {delivery} what it has not picked up at {pickup} on that trip",
            )
        elif first:
            yield (
                shipment.pickup,
                f"picks up at {pickup} what it does not deliver to {delivery} on that trip",
            )


def _goods(driven: Driven) -> Found:
    yield None, "has a stop whose goods are not on board"


def _custom(driven: Driven) -> Found:
    yield None, "is forbidden by route_cost"


_WORDS: dict[str, Callable[[Driven], Found]] = {
    "reload": _reload,
    "trips": _over("makes {} trips, over its max_trips of {}", "trips", "max_trips"),
    "pairing": _pairing,
    "goods": _goods,
    "capacity": _capacity,
    "stops": _over("has {} stops, over {}", "stops", "max_stops"),
    "window": _window,
    "road": _road,
    "break": _break,
    "shift": _shift,
    "duration": _over("takes {}, over its max_duration of {}", "duration", "max_duration"),
    "distance": _over("is {} long, over its max_distance of {}", "distance", "max_distance"),
    "travel": _over("drives for {}, over its max_travel of {}", "travel", "max_travel"),
    "custom": _custom,
}
