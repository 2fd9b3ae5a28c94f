"""A journey, cut at `now` into what is fixed and what may still change."""

from __future__ import annotations

import dataclasses
import math

import numpy as np

from ..._model.errors import InputError
from ..._model.fleet import VehicleType
from ..._model.journey import Call, Journey, Pause
from ..situation import Position
from ..vehicles import shift
from .goods import cargo_of
from .journeys import Places
from .past import Past
from .stops import beyond, retimed


def cut(places: Places, journey: Journey, vehicle_type: int, now: float, delay: float) -> Past:
    """A vehicle that is due to leave a place at `now` has not left it."""
    has_left = bool(journey.calls) and journey.departure < now
    depot = places.problem.fleet[vehicle_type].start_depot
    assert depot is not None
    depot = places.depot(journey.start_depot) if has_left else depot
    past = Past(journey, vehicle_type, depot, [], journey.held_until)
    if delay == math.inf:
        past.held_until = delay
    if has_left:
        _Cut(places, past, now, delay).make()
    else:
        _wait(places, past, now, delay)
    if past.out:
        past.planned, past.closed = [], True
    return past


def _wait(places: Places, past: Past, now: float, delay: float) -> None:
    journey, problem = past.journey, places.problem
    past.planned = places.path(journey.calls)
    if journey.held_until > now:  # on its way back, or out, with nobody served
        nodes = map(places.customer, journey.aboard)
        past.aboard = frozenset(node for node in nodes if node is not None)
    if delay:
        opens = shift(problem, problem.fleet[past.vehicle_type])[0]
        planned = journey.departure if journey.calls else opens
        past.held_until = max(now, planned, past.held_until) + delay


class _Cut:
    """The vehicle is at the call `at`, or driving to it. `target` is the first not cancelled."""

    def __init__(self, places: Places, past: Past, now: float, delay: float) -> None:
        self.places, self.problem, self.past = places, places.problem, past
        self.now, self.delay = now, delay
        self.vehicle: VehicleType = places.problem.fleet[past.vehicle_type]
        self.calls = calls = past.journey.calls
        self.at = next((at for at, one in enumerate(calls) if one.departure >= now), len(calls) - 1)
        if self._is_loading(calls[self.at]) and not (past.out or self._stays(calls[self.at])):
            self.at += 1
        self.target = next(
            at for at in range(self.at, len(calls)) if not self._cancelled(calls[at])
        )

    def make(self) -> None:
        past, calls, here = self.past, self.calls, self.calls[self.at]
        reached = here.start < self.now and here.id is not None
        fixed = self.at + reached if past.out else self.target + 1
        for call in calls[:fixed]:
            if call.departure + call.distance + call.travel == math.inf:
                cause = f"route {past.number} has no road to {call.id}, so where it is is not known"
                raise InputError(f"{cause}: mend the older plan first", field="now")
        cargo = cargo_of(self.places, past.journey, self.at, fixed)
        past.loaded, past.faults = cargo.loaded, cargo.faults
        past.aboard = frozenset() if reached and here.kind != "stop" else cargo.aboard
        self._keep(fixed)
        if past.out:
            past.done = True
            if reached and here.kind == "reload":
                node, call = past.calls[-1]
                past.calls[-1] = node, dataclasses.replace(call, kind="end")
        else:
            past.planned = self.places.path(
                calls[self.target + (calls[self.target].kind == "stop") :]
            )
            self._go_on(cargo.least)
        if not past.stops:  # with nobody served, it starts afresh once it is back
            if past.position is not None:
                past.held_until = past.position.clock + self.vehicle.reload_time
            past.calls, past.pauses, past.position = [], [], None
            past.done = past.closed = False

    def _is_loading(self, call: Call) -> bool:
        begun = max(call.arrival, call.departure - self.vehicle.reload_time)
        return call.kind == "reload" and begun < self.now

    def _stays(self, call: Call) -> bool:
        """Whether it can only load here or end here.

        Its remainder may then start when the loading did. Otherwise it could drive off in the past,
        so the trip that is being loaded counts as having left.
        """
        depot = self.places.depot(call.id)
        return self.vehicle.reload_depots == (depot,) and self.vehicle.end_depot in (depot, None)

    def _cancelled(self, call: Call) -> bool:
        return call.kind == "stop" and self.places.customer(call.id) is None

    def _keep(self, fixed: int) -> None:
        """The leg to a cancelled stop becomes part of the next."""
        past, distance, travel = self.past, 0.0, 0.0
        legs: dict[int, list[Pause]] = {}
        for pause in past.journey.pauses:
            taken = pause.start < self.now or (pause.leg <= self.at and not past.out)
            if taken and pause.index < len(self.vehicle.breaks):
                legs.setdefault(pause.leg, []).append(pause)
        for at, call in enumerate(self.calls[:fixed]):
            past.pauses += (
                dataclasses.replace(one, leg=len(past.calls)) for one in legs.get(at, ())
            )
            distance, travel = distance + call.distance, travel + call.travel
            if self._cancelled(call):
                continue
            node: int | None
            if call.id is None:  # an open route ends at its last stop
                node = past.calls[-1][0] if past.calls else past.start_depot
            else:
                node = (self.places.customer if call.kind == "stop" else self.places.depot)(call.id)
            assert node is not None
            past.calls.append((node, dataclasses.replace(call, distance=distance, travel=travel)))
            distance = travel = 0.0

    def _go_on(self, least: np.ndarray) -> None:
        past, journey = self.past, self.past.journey
        node, call = past.calls[-1]
        if self.target > self.at:
            call = self._past_the_cancelled(node, call)
        call = dataclasses.replace(call, loads=tuple(np.maximum(call.loads, least).tolist()))
        call, clock = self._at_stop(node, call) if call.kind == "stop" else self._at_end(node, call)
        past.calls[-1] = node, call
        for index in self._pending():
            one = self.vehicle.breaks[index]
            if not beyond(clock, one.due):
                break
            # It is late after a service. A vehicle that stands idle has taken it in time.
            pause = self._pause(index, call.departure, len(past.calls) - (call.kind != "stop"))
            clock = max(clock, pause.end)
        reloads = sum(one.kind == "reload" for _, one in past.calls[:-1])
        trips_left = bool(self.vehicle.reload_depots) and reloads + 1 != self.vehicle.max_trips
        past.done = call.kind == "end"
        if node in self.problem.depots and not trips_left and not past.planned:
            past.closed = True
        past.position = Position(
            place=node,
            clock=clock,
            load=call.loads,
            aboard=() if node in self.problem.depots else past.aboard,
            elapsed=clock - journey.departure,
            distance=math.fsum(one.distance for _, one in past.calls),
            travel=math.fsum(one.travel for _, one in past.calls),
            stops=len(past.stops),
            reloads=reloads,
            breaks=self._pending().start,
        )

    def _past_the_cancelled(self, node: int, call: Call) -> Call:
        """Their places are unknown, so it drives by without stopping, and keeps their goods."""
        calls, journey, here = self.calls, self.past.journey, self.calls[self.at]
        served = here.start < self.now
        free = here.departure if served else max(self.now, here.arrival, self.past.held_until)
        arrival = free + math.fsum(one.travel for one in calls[self.at + 1 : self.target + 1])
        last = self.at + served
        loads = np.subtract(
            calls[last - 1].loads if last else journey.start_loads, calls[self.target - 1].loads
        )
        if call.kind == "stop":
            call = retimed(self.problem, node, call, arrival, self.now)
            return dataclasses.replace(call, loads=tuple((loads + call.loads).tolist()))
        if call.id is None:  # it goes back to the last place that is known
            arrival += call.travel
        loads = tuple((loads + calls[self.target - 1].loads).tolist())
        return dataclasses.replace(
            call, arrival=arrival, start=arrival, departure=arrival, loads=loads
        )

    def _at_stop(self, node: int, call: Call) -> tuple[Call, float]:
        past, now, delay = self.past, self.now, self.delay
        if call.start < now:
            return dataclasses.replace(
                call, departure=call.departure + delay
            ), call.departure + delay
        driving = call.arrival >= now
        if delay and not driving:
            past.held_until = max(now, past.held_until) + delay
        earliest = max(now, past.held_until)
        call = retimed(self.problem, node, call, call.arrival + delay * driving, earliest)
        for index in self._pending() if driving else ():
            if not beyond(call.departure, self.vehicle.breaks[index].due):
                break
            call = retimed(self.problem, node, call, self._rest(index, call.arrival), earliest)
        return call, call.departure

    def _at_end(self, node: int, call: Call) -> tuple[Call, float]:
        """At a depot, or where an open route has ended."""
        past, now, vehicle = self.past, self.now, self.vehicle
        arrival = call.arrival
        if arrival >= now and call.id is not None:
            arrival += self.delay
            for index in self._pending():
                one = vehicle.breaks[index]
                if not (one.ready <= arrival if call.kind == "end" else beyond(arrival, one.due)):
                    break
                arrival = self._rest(index, arrival)
            clock = arrival
        else:
            begun = call.departure - vehicle.reload_time if self._is_loading(call) else now
            clock = max(arrival, begun, past.held_until) + self.delay
            if self.delay:
                past.held_until = clock
        return dataclasses.replace(call, arrival=arrival, start=arrival, departure=arrival), clock

    def _pending(self) -> range:
        """The breaks to come. A vehicle skips those that were over before it left."""
        breaks, past = self.vehicle.breaks, self.past
        skipped = next(
            (at for at, one in enumerate(breaks) if one.due >= past.journey.departure), len(breaks)
        )
        return range(max([skipped, *(pause.index + 1 for pause in past.pauses)]), len(breaks))

    def _rest(self, index: int, arrival: float) -> float:
        """Take a break by the roadside, on the leg being driven. Returns the new arrival."""
        pause = self._pause(index, self.now, len(self.past.calls) - 1)
        return max(arrival + self.vehicle.breaks[index].duration, pause.end)

    def _pause(self, index: int, free: float, leg: int) -> Pause:
        one, pauses = self.vehicle.breaks[index], self.past.pauses
        free = max([free, *(pause.end for pause in pauses)])
        start = max(free, one.window_at(free)[0])
        pauses.append(Pause(index, leg, start, start + one.duration))
        return pauses[-1]
