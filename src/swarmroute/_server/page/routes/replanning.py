"""Locked routes, and a day that is under way. A new plan is a proposal until it is accepted."""

from __future__ import annotations

import math
from typing import Annotated

from fastapi import APIRouter, Body
from pydantic import Field

from ...._model.plan import Plan
from ...._report import words
from ...refusals import Refusal
from .. import tasks, views
from ..office import TheOffice, ToChange, planned
from ..state import Amount, Text
from ..store import digest
from ..wording import Mistake, minutes
from .searching import Search, limits, starting_from

router = APIRouter(prefix="/days/{day}", tags=["replanning"])


class Replan(Search):
    """`delays` are minutes by route number, and `out` lists the routes whose vehicle is out.

    With `keep`, an order changes its route or its turn only where it must.
    """

    now: Text
    delays: dict[int, Amount] = Field({})
    out: tuple[int, ...] = ()
    keep: bool = True


@router.put("/locks/{route}")
def lock_route(
    route: int, locked: Annotated[bool, Body(embed=True)], opened: ToChange, office: TheOffice
) -> views.Day:
    """Planning leaves a locked route exactly as it is."""
    numbers = planned(opened).numbers
    if route not in numbers:
        raise Refusal(400, f"The plan has no route {route}.")
    others = {one for one in opened.state.locked if one in numbers} - {route}
    state = opened.state.but(locked=tuple(sorted(others | {route} if locked else others)))
    opened.save(state, f"{'lock' if locked else 'unlock'} route {route}")
    return office.show(opened.stored.id)


@router.post("/replan", status_code=202)
def replan_day(replan: Replan, opened: ToChange, office: TheOffice) -> views.Day:
    """Start a search that leaves the past alone. Its plan is a proposal until it is accepted."""
    before = planned(opened)
    now = minutes("now", replan.now, clock=words.in_minutes(before.problem))
    if now is None:
        raise Mistake("now", "Type the time from which the plan may change.")
    if before.now is not None and now < before.now:
        fixed = words.moment(before.problem, before.now)
        raise Mistake("now", f"The day is fixed until {fixed}. Type a later time, or undo.")
    delays = {number: delay for number, delay in replan.delays.items() if delay}
    options = limits(replan, office) | starting_from(before, opened)
    options |= {"now": now, "delays": delays | dict.fromkeys(replan.out, math.inf)}
    options["move_cost"] = math.inf if replan.keep else 0.0

    def keep(plan: Plan) -> None:
        data = opened.pack(plan)
        opened.save(opened.state.but(proposal=digest(data), alternatives=()), None, [data])

    office.runs.start(opened.stored.id, keep, tasks.search, opened.problem(), options)
    return office.show(opened.stored.id)


@router.post("/proposal")
def accept_proposal(opened: ToChange, office: TheOffice) -> views.Day:
    if opened.state.proposal is None:
        raise Refusal(400, "No changes are waiting to be accepted.")
    opened.save(opened.state.but(plan=opened.state.proposal), "accept the changes")
    return office.show(opened.stored.id)


@router.delete("/proposal")
def discard_proposal(opened: ToChange, office: TheOffice) -> views.Day:
    opened.save(opened.state.but(proposal=None), None)
    return office.show(opened.stored.id)
