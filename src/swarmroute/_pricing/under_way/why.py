"""Why replanning moved or dropped a customer."""

from __future__ import annotations

import dataclasses
import math

from ..._model.changes import Change
from ..._model.plan import Plan
from .day import Day, Draft

_MOST_NAMED = 3


def with_reasons(day: Day, plan: Plan) -> Plan:
    """The plan, whose changes say why where that is known."""
    changes = plan.changes
    assert changes is not None
    origins = {one.before.route for one in changes.moved if one.before}
    causes = {number: _cause(day, plan, number) for number in origins}
    left_out = plan.unserved | plan.skipped

    def moved(change: Change) -> Change:
        assert change.before is not None
        return dataclasses.replace(change, reason=causes[change.before.route])

    def dropped(change: Change) -> Change:
        node = day.places.customer(change.id)
        reason = "cancelled" if node is None else left_out.get(node, "")
        return dataclasses.replace(change, reason=reason)

    explained = dataclasses.replace(
        changes,
        moved=tuple(map(moved, changes.moved)),
        dropped=tuple(map(dropped, changes.dropped)),
    )
    return dataclasses.replace(plan, changes=explained)


def _cause(day: Day, plan: Plan, number: int) -> str:
    """Why the older route of this number gave up customers."""
    assert plan.changes is not None
    past = next((one for one in day.pasts if one.number == number), None)
    if past is not None and past.out:
        return "its vehicle is out"
    if past is None or past.retired:
        return "its vehicle left the fleet"
    own = past in day.own
    driver = len(day.problem.fleet) + day.own.index(past) if own else past.vehicle_type
    priced = day.priced(Draft(driver, day.tidy(driver, past.planned)))
    for kind, node, words in priced.faults if priced else ():
        if node not in day.fixed or kind == "capacity":
            return f"as planned, route {number} {words}"
    added = [one for one in plan.changes.added if one.after and one.after.route == number]
    if day.move_cost < math.inf:
        return f"route {number} now takes {_some(added)}" if added else ""
    return f"to make room for {_some(added)}" if added else "to make room on other routes"


def _some(changes: list[Change]) -> str:
    more = f" and {len(changes) - _MOST_NAMED:,} more" if len(changes) > _MOST_NAMED else ""
    return ", ".join(str(one.id) for one in changes[:_MOST_NAMED]) + more
