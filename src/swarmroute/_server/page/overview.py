"""A whole day as the page is told it."""

from __future__ import annotations

import statistics

from ..._files.write import PLAN_SUFFIXES, _plan_suffix
from ..._model.errors import InputError
from ..._model.plan import Plan
from ..._model.problem import Problem
from ..._report import words
from . import showing, views
from .desk import Day
from .reading import Blocked
from .wording import sentence

_UNFIT = "The earlier plan does not fit these orders and vehicles. Undo brings it back."


def day_view(day: Day, *, running: bool) -> views.Day:
    stored, state = day.stored, day.state
    view = views.Day(
        id=stored.id,
        name=stored.name,
        revision=stored.revision,
        undo=stored.undo,
        redo=stored.redo,
        running=running,
        fleet=state.fleet,
    )
    try:
        problem = day.problem()
    except Blocked as blocked:
        view.obstacle = blocked.obstacle
        return view
    view.places_key = day.problem_key()
    view.places = day.desk.places.get(
        view.places_key, lambda: showing.places(problem, day.layout())
    )
    view.geographic, view.on_roads = problem.geographic, bool(problem.roads)
    view.cancelled = _cancelled(day)
    view.units = list(problem.load_names)
    view.usual_service = statistics.median_low(problem.service[list(problem.customers) or [0]])
    view.notes = [sentence(note) for note in (*problem.notes, *_counts(day, problem))]
    if plan := day.plan():
        _add_plan(view, day, plan)
    elif state.plan:
        view.notes.insert(0, _UNFIT)
    return view


def summary(view: views.Day) -> str:
    """The day's line in the list of days."""
    if view.obstacle:
        return "Not ready to plan"
    orders = words.count(sum(not place.depot for place in view.places), "order")
    routes = words.count(len(view.plan.routes), "route") if view.plan else "not planned yet"
    return f"{orders}, {routes}"


def _add_plan(view: views.Day, day: Day, plan: Plan) -> None:
    state = day.state
    view.plan = showing.plan_view(plan, f"{view.places_key}-{state.plan}")
    view.locked = [number for number in state.locked if number in plan.numbers]
    view.formats = [suffix[1:] for suffix in PLAN_SUFFIXES if _can_write(suffix, plan.problem)]
    if state.proposal and (proposed := day.plan(state.proposal)):
        headline = proposed.changes.headline(proposed.problem) if proposed.changes else "a new plan"
        view.proposal = views.Proposal(
            plan=showing.plan_view(proposed, f"{view.places_key}-{state.proposal}"),
            headline=sentence(headline),
            difference=showing.difference(plan, proposed),
            changes=showing.changes(proposed, view.cancelled),
        )
    for one in state.alternatives:
        other = day.trying(state.adopting(one)).plan()
        difference = showing.difference(plan, other) if other else None
        view.alternatives.append(
            views.Alternative(name=one.name, note=words.printable(one.note), difference=difference)
        )


def _cancelled(day: Day) -> dict[str, str]:
    if not day.state.cancelled:
        return {}
    names = showing.names(day.trying(day.state.but(cancelled=())).problem())
    return {one: names[one] for one in day.state.cancelled if one in names}


def _counts(day: Day, problem: Problem) -> list[str]:
    counts = (f"{count} of {words.vehicle(problem, at)}" for at, count in day.state.counts.items())
    listed = ", ".join(counts)
    return [f"The numbers of vehicles are those that were chosen: {listed}"] if listed else []


def _can_write(suffix: str, problem: Problem) -> bool:
    try:
        return bool(_plan_suffix(f"plan{suffix}", problem))
    except InputError:
        return False
