"""Why a customer can no longer be served."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterator, Sequence

from ..._model.clock import show_time
from ..violations import faults_of
from ..words import refusals, type_name
from .day import Day, Draft
from .faults import day_faults
from .goods import from_depot
from .joined import joined
from .stops import beyond, hard_limit


class Unserved:
    """Called with the absent customers, it gives their reasons. Those of any day come first."""

    def __init__(self, day: Day, *, searched: bool) -> None:
        self.day, self.problem, self.searched = day, day.problem, searched
        self._known: dict[int, str | None] = {}
        self._shipments = {
            node: one for one in day.problem.shipments for node in (one.pickup, one.delivery)
        }

    def __call__(self, absent: Sequence[int]) -> list[str]:
        if not absent:
            return []
        usual = self.day.any_day.explain(absent, searched=self.searched)
        if self.day.now is None and not self.day.wishes.locked:
            return usual
        for node in absent:
            if node not in self._known:
                hopeless = node in self.day.any_day.impossible and node not in self.day.holders
                self._known[node] = None if hopeless else self._reason(node)
        return [self._known[node] or why for node, why in zip(absent, usual, strict=True)]

    def _reason(self, node: int) -> str | None:
        day, problem = self.day, self.problem
        if node in day.holders:
            return self._aboard(node)
        shipment = self._shipments.get(node)
        job = (node,) if shipment is None else (shipment.pickup, shipment.delivery)
        for end in job:
            whose = "its" if end == node else f"customer {problem.ids[end]}'s"
            if end in day.fixed:
                number = day.fixed[end].number
                return f"the other end of its shipment is already served on route {number}"
            if day.now is not None and beyond(day.now, limit := hard_limit(problem, end, -1)):
                closed, now = show_time(problem, limit), show_time(problem, day.now)
                return f"{whose} window closed at {closed}, and it is {now}"
        tried = []
        for draft in self._chances(job):
            if (trial := self._fault(draft)) is None:
                return None
            tried.append(trial)
        if tried:
            return f"no vehicle can still serve it: even with no other stop, {min(tried)[1]}"
        goods = any(from_depot(problem, end) for end in job)
        if day.now is None or not goods:
            return "every vehicle that could serve it is locked, out or done"
        return (
            "its goods are at the depot, and every vehicle that could take them has left and "
            "may not reload, or is locked or out"
        )

    def _aboard(self, node: int) -> str:
        day, where = self.day, f"its goods {self.day.holders[node]}"
        past = day.carriers.get(node)
        if past is None or past.out:
            return where
        if past.position is None or past.position.place in self.problem.depots:
            return f"{where}, which is taking them back to the depot"
        driver = len(self.problem.fleet) + day.own.index(past)
        if trial := self._fault(Draft(driver, (node,))):
            return f"{where}: even with no other stop, {trial[1]}"
        return f"{where}, " + (
            "where no place was found for it" if self.searched else "which leaves it out"
        )

    def _chances(self, job: tuple[int, ...]) -> Iterator[Draft]:
        """A route to this job alone for each vehicle that is free to try."""
        day, fleet = self.day, self.problem.fleet
        used = Counter(past.vehicle_type for past in day.own)
        goods = any(from_depot(self.problem, end) for end in job)
        for index, vehicle in enumerate(fleet):
            if (vehicle.count is None or used[index] < vehicle.count) and self._may(index, job):
                yield Draft(index, job)
        for driver, past in enumerate(day.own, len(fleet)):
            if past.closed or not self._may(past.vehicle_type, job):
                continue
            if past.position is None or not goods:
                yield Draft(driver, day.tidy(driver, job))
            if past.position is not None:
                depots = fleet[past.vehicle_type].reload_depots
                yield from (Draft(driver, (depot, *job)) for depot in depots)

    def _may(self, index: int, job: tuple[int, ...]) -> bool:
        return not any(refusals(self.problem, node, index) for node in job)

    def _fault(self, draft: Draft) -> tuple[float, str] | None:
        """When the vehicle would be there, and the first limit that it would break.

        Other stops could make room on board, so a load is no fault.
        """
        driven, past = self.day.driven(draft), self.day.past_of(draft.driver)
        faults = list(faults_of(driven))
        if past and past.calls:
            faults = [fault for fault in faults if fault[0] != "capacity"]
            faults += day_faults(self.problem, past, joined(self.problem, past, driven.route))
        if not faults:
            return None
        name = type_name(self.problem, driven.route.vehicle_type)
        new = "a new route" if len(self.problem.fleet) == 1 else f"a new route of {name}"
        who = new if past is None else f"route {past.number}"
        return driven.route.visits[0].arrival, f"{who} {faults[0][2]}"
