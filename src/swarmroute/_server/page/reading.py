"""From a day's files and form to a layout, and on to a problem."""

from __future__ import annotations

import math
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from ... import planning
from ..._files.inspection import inspect
from ..._files.read import read
from ..._files.table.layout.value import Layout, Question
from ..._files.text.decoding import Content
from ..._model.errors import InputError
from ..._model.problem import Problem
from ..._report import words
from ..._roads.fields import with_roads
from .state import Fleet, Order, State
from .views import Obstacle, Screen
from .wording import sentence

FORM = ("depot", "depot_hours", "capacity", "vehicles", "fleet")
PRICES = ("vehicle_cost", "distance_cost", "late_cost", "speed")
ADDRESSES = ("addresses", "address_book")
_TO_DO = {
    "depot": "Say where the vehicles start: type it, or click the map.",
    "capacity": "Say how much each vehicle carries, or use a fleet table.",
}


@dataclass(frozen=True)
class Sources:
    """What the server was started with. No request can change it."""

    roads: tuple[str, ...]
    gap: float | None
    addresses: str | None
    book: Path


class Blocked(Exception):
    """The day has no problem to plan yet."""

    def __init__(self, screen: Screen, text: str, field: str | None = None) -> None:
        super().__init__(text)
        self.obstacle = Obstacle(screen=screen, text=text, field=field)


@dataclass(frozen=True)
class Files:
    orders: Content
    fleet: Content | None


def screen_of(question: Question) -> Screen:
    if question.setting in ADDRESSES:
        return "places"
    on_form = question.setting in (*FORM, *PRICES)
    return "fleet" if on_form or question.table == "fleet" else "orders"


def asking(question: Question) -> str:
    """The question in the page's words, with its row."""
    if question.setting in _TO_DO and not question.answers:
        return _TO_DO[question.setting]
    text = sentence(question.text)
    return f"{text[:-1]} ({question.row}){text[-1]}" if question.row else text


def lacks_depot(layout: Layout) -> bool:
    return any(question.setting == "depot" for question in layout.questions)


def layout_of(files: Files, state: State, sources: Sources, bare: Layout | None = None) -> Layout:
    """How the files read by themselves; or with the form, given that `bare` layout."""
    form = _form(state.fleet, bare) if bare else {}
    try:
        return inspect(files.orders, **_keywords(files, state, sources) | form)
    except InputError as error:
        raise _blocked(error, files) from None


def table_problem(files: Files, state: State, sources: Sources, layout: Layout) -> Problem:
    """The problem of the files and the form, whose layout this is."""
    for screen in ("orders", "places", "fleet"):
        for question in layout.questions:
            if screen_of(question) == screen:
                raise Blocked(screen_of(question), asking(question), question.setting)
    try:
        return read(files.orders, **layout.keywords, **_roads(state, sources, layout))
    except InputError as error:
        raise _blocked(error, files) from None


def _roads(state: State, sources: Sources, layout: Layout) -> dict[str, Any]:
    wanted = sources.roads and layout.geographic and not state.fleet.straight_lines
    return {"roads": sources.roads, "road_gap": sources.gap} if wanted else {}


def amended(problem: Problem, state: State, sources: Sources) -> Problem:
    """With the orders that came and went after the file, and the fleet as it was changed."""
    known = set(map(str, problem.ids))
    for order in state.added:
        if order.name not in known:  # a newer file may have it
            problem = with_order(problem, order, sources)
    present = {str(problem.ids[node]) for node in problem.customers}
    if cancelled := present.intersection(state.cancelled):
        problem = planning.without_orders(problem, cancelled)
        if problem.roads:  # from the cache; a source gives lines only for the places it was given
            problem = with_roads(problem, sources.roads, sources.gap)
    if state.counts:
        problem = planning.with_vehicles(problem, state.counts)
    if state.fleet.reload_time is not None:
        problem = planning.with_second_trips(problem, state.fleet.reload_time)
    return problem


def with_order(problem: Problem, order: Order, sources: Sources) -> Problem:
    labels = words.labels(problem)
    extra = dict.fromkeys(labels.names, order.name)
    extra[next(iter(labels.addresses), "address")] = order.address
    fields = order.model_dump(include={"delivery", "pickup", "service"})
    fields |= order.model_dump(include={"ready", "due"}, exclude_none=True)
    roads = sources.roads if problem.roads else None
    return planning.with_order(
        problem,
        order.name,
        order.position,
        extra=extra,
        roads=roads,
        road_gap=sources.gap,
        **fields,
    )


def _keywords(files: Files, state: State, sources: Sources) -> dict[str, Any]:
    lookup = {"addresses": sources.addresses, "address_book": sources.book}
    return {**state.answers, "fleet": files.fleet, **lookup}


def _form(fleet: Fleet, layout: Layout) -> dict[str, Any]:
    """A fleet table says all about the vehicles, so the form's are then left out."""
    if bool(fleet.opens) != bool(fleet.closes):
        raise Blocked("fleet", "Give both times, or neither.", "closes" if fleet.opens else "opens")
    keywords: dict[str, Any] = {
        "depot": fleet.depot,
        "depot_hours": f"{fleet.opens}-{fleet.closes}" if fleet.opens else None,
        "late_cost": fleet.late_cost,
        "speed": fleet.speed,
    }
    if layout.fleet is None:
        keywords |= fleet.model_dump(include={"vehicles", "vehicle_cost", "distance_cost"})
        units = layout.load_units
        sizes = {unit: fleet.capacity.get(unit, math.inf) for unit in units}
        if not units or fleet.capacity.keys() & units:
            keywords["capacity"] = sizes if any(units) else sizes.get("", math.inf)
    return {name: value for name, value in keywords.items() if value is not None}


def _blocked(error: InputError, files: Files) -> Blocked:
    text = sentence(str(error))
    if error.field in ADDRESSES:
        return Blocked("places", text)
    if error.field == "roads":
        return Blocked("fleet", f"{text} Correct the place, or plan with straight lines.", "roads")
    if error.field in (*FORM, *PRICES) or (files.fleet and str(error).startswith(files.fleet.name)):
        return Blocked("fleet", text, error.field)
    return Blocked("orders", text)
