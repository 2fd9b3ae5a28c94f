"""Changes by hand: moving a stop, and orders that come and go."""

from __future__ import annotations

from typing import Annotated

from fastapi import APIRouter, Body
from pydantic import Field

from .... import planning
from ...._model.errors import InputError
from ...._model.plan import Plan
from ...._report import words
from ...refusals import Refusal
from .. import reading, showing, views
from ..desk import Day
from ..office import TheOffice, ToChange, planned
from ..state import Amount, Order, Position, Text, Value
from ..store import digest
from ..wording import Mistake, minutes, sentence

router = APIRouter(prefix="/days/{day}", tags=["adjusting"])


class Move(Value):
    """The arguments of `swarmroute.planning.move`."""

    stop: int
    route: Annotated[int, Field(le=1_000_000)] | None
    position: int | None = None


class NewOrder(Value):
    """Loads have a number for each of the day's units. Times are as typed, such as 09:30."""

    name: Text
    address: Text = ""
    position: Position
    delivery: list[Amount]
    pickup: list[Amount]
    ready: Text = ""
    due: Text = ""
    service: Amount = 0


def _moved(opened: Day, move: Move) -> Plan:
    plan = planned(opened)
    for number, route in zip(plan.numbers, plan.routes, strict=True):
        if number in opened.state.locked and (number == move.route or move.stop in route.stops):
            raise Refusal(400, f"Route {number} is locked. Unlock it to change it.")
    try:
        return planning.move(plan, move.stop, move.route, move.position)
    except InputError as error:
        raise Refusal(400, sentence(str(error))) from None


@router.post("/preview")
def preview_move(move: Move, opened: ToChange) -> views.Difference:
    """The difference that a move would make. Nothing is saved."""
    return showing.difference(planned(opened), _moved(opened, move), loads=True)


@router.post("/moves")
def make_move(move: Move, opened: ToChange, office: TheOffice) -> views.Day:
    before, after = planned(opened), _moved(opened, move)
    data = opened.pack(after)
    where = f"to route {move.route}" if move.route else "off its route"
    label = f"move {words.printable(words.place(after.problem, move.stop))} {where}"
    opened.save(opened.state.but(plan=digest(data)), label, [data])
    view = office.show(opened.stored.id)
    view.difference = showing.difference(before, after, loads=True)
    return view


@router.post("/orders")
def add_order(new: NewOrder, opened: ToChange, office: TheOffice) -> views.Day:
    """The order waits on no route until it is moved onto one, or the day is planned again."""
    problem, state, name = opened.problem(), opened.state, words.printable(new.name).strip()
    if not name:
        raise Mistake("name", "Give the order a name or a number.")
    if name in (*map(str, problem.ids), *state.cancelled):
        raise Mistake("name", "Another order is called that. Add a word, such as “second”.")
    clock = words.in_minutes(problem)
    times = {end: minutes(end, getattr(new, end), clock=clock) for end in ("ready", "due")}
    order = Order.model_validate(new.model_dump() | times | {"name": name})
    if order.ready is not None and order.due is not None and order.due < order.ready:
        raise Mistake("due", "This is before the earliest time. For the next day, type 01:30+1.")
    try:
        reading.with_order(problem, order, office.desk.sources)
    except InputError as error:
        field = "position" if error.field in ("coords", "roads") else error.field or ""
        raise Mistake.of(field, error) from None
    opened.save(state.but(added=(*state.added, order)), f"add {name}")
    return office.show(opened.stored.id)


@router.post("/cancellations")
def cancel_order(
    node: Annotated[int, Body(embed=True)], opened: ToChange, office: TheOffice
) -> views.Day:
    problem, state = opened.problem(), opened.state
    if node not in problem.customers:
        raise Refusal(400, "There is no such order.")
    plan = opened.plan()
    if plan and any(node in route.stops[: route.committed] for route in plan.routes):
        raise Refusal(400, "The vehicle has been there, or is on its way.")
    state = state.but(cancelled=(*state.cancelled, str(problem.ids[node])))
    opened.save(state, f"cancel {words.printable(words.place(problem, node))}")
    return office.show(opened.stored.id)


@router.post("/restorations")
def restore_order(
    id: Annotated[str, Body(embed=True)], opened: ToChange, office: TheOffice
) -> views.Day:
    """Take back a cancellation."""
    cancelled = tuple(one for one in opened.state.cancelled if one != id)
    opened.save(opened.state.but(cancelled=cancelled), f"restore {words.printable(id)[:300]}")
    return office.show(opened.stored.id)
