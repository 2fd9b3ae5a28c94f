"""A layout as the page's grid, and what is carried over from one day's files to the next."""

from __future__ import annotations

import json
from typing import Any

from ..._files.table.layout.value import Answer, Layout, Question, Table
from ..._report.words import printable
from . import views
from .reading import FORM, PRICES, asking, lacks_depot, screen_of
from .state import Fleet, State
from .store import digest
from .wording import USUAL_FIELDS, field_name, sentence, unit_name

TYPED = ("date", "decimal", "encoding", "sheet", "time_unit")
_LOADS = ("delivery", "pickup", "capacity")
_LOAD_UNITS = ("kg", "t", "lb", "m3", "l", "pallets", "crates", "parcels")
# Answers that hold for one day's rows, and not for every file with the same headers.
_PASSING = ("date", "depot", "sheet")


def reading_view(
    state: State, layout: Layout | None = None, bare: Layout | None = None
) -> views.Reading:
    names = {"file": state.orders.name, "fleet_file": state.fleet_table and state.fleet_table.name}
    view = views.Reading.model_validate(names | {"answered": bool(state.answers)})
    if layout is None or bare is None:
        return view
    tables = [layout.orders, *filter(None, [layout.fleet])]
    places = [(table.name, column.header) for table in tables for column in table.columns]
    view.rows, view.units = layout.orders.rows, list(bare.load_units)
    view.columns = [one for table in tables for one in _columns(table)]
    view.menus = {table.name: _menu(table) for table in tables}
    view.questions = [
        _question(index, one, places)
        for index, one in enumerate(layout.questions)
        if screen_of(one) != "places" and (one.answers or one.setting not in (*FORM, *PRICES))
    ]
    view.geographic = layout.geographic
    view.has_depot, view.has_fleet = not lacks_depot(bare), layout.fleet is not None
    view.addresses = _addresses(layout)
    view.positions = [one.position for one in layout.places if one.position]
    return view


def _columns(table: Table) -> list[views.Column]:
    return [
        views.Column.model_validate(
            {
                "table": table.name,
                "header": printable(one.header),
                "field": one.field or "",
                "unit": one.unit,
                "samples": [printable(text)[:80] for text in one.samples],
                "reason": sentence(one.reason),
            }
        )
        for one in table.columns
    ]


def _menu(table: Table) -> list[views.MenuEntry]:
    usual = [field for field in USUAL_FIELDS[table.name] if field in table.fields]
    others = sorted(table.fields.keys() - usual, key=lambda field: field_name(table.name, field))
    return [
        views.MenuEntry(
            field=field,
            label=field_name(table.name, field),
            usual=field in usual,
            units={
                unit: unit_name(unit)
                for unit in (_LOAD_UNITS if field in _LOADS else table.fields[field])
            },
        )
        for field in (*usual, *others)
    ]


def _label(question: Question, answer: Answer) -> str:
    """An answer that names a field does so in the words of the menu."""
    chosen = [name.rpartition(".")[2] for name in answer.keywords.get("columns", ())]
    if chosen == ["text"]:
        return "Only show it on the sheets"
    if chosen == [answer.label.replace(" ", "_")]:
        return field_name(question.table, chosen[0])
    return printable(answer.label[:1].upper() + answer.label[1:])


def _question(index: int, question: Question, places: list[tuple[str, str]]) -> views.Question:
    place = question.table, question.header
    return views.Question(
        index=index,
        screen=screen_of(question),
        text=asking(question),
        column=next((at for at, one in enumerate(places) if one == place), None),
        choices=[
            views.Choice(label=_label(question, one), suggested=one.suggested)
            for one in question.answers
        ],
        typed=not question.answers and question.setting in TYPED,
    )


def _addresses(layout: Layout) -> list[views.Address]:
    """Each address once, and the open ones first."""
    found: dict[str, views.Address] = {}
    for question in layout.questions:
        if question.address is not None:
            found[question.address] = views.Address(
                address=question.address,
                reason=sentence(question.text),
                candidates=[
                    views.Candidate(label=printable(one.label), position=one.position)
                    for one in question.answers
                    if one.position
                ],
            )
    for place in layout.places:
        if place.address:
            fresh = views.Address(address=place.address, position=place.position)
            found.setdefault(place.address, fresh).rows.append(place.row)
    return list(found.values())


def answered(state: State, layout: Layout, keywords: dict[str, Any]) -> State:
    """The state with the keywords that an edit of its layout has changed."""
    changed = {name: one for name, one in keywords.items() if layout.keywords.get(name) != one}
    return state.but(answers=json.loads(json.dumps(state.answers | changed)))


def headers_key(layout: Layout) -> str:
    headers = sorted(column.header for column in layout.orders.columns)
    return f"answers {digest(json.dumps(headers).encode())}"


def lasting(answers: dict[str, Any]) -> dict[str, Any]:
    return {name: one for name, one in answers.items() if name not in _PASSING}


def inherited(fleet: Fleet, layout: Layout) -> Fleet:
    """The last day's form, less what the new file says for itself."""
    fields = {column.field for column in layout.orders.columns}
    if not lacks_depot(layout):
        fleet = fleet.but(depot=None, depot_label="", opens="", closes="")
    return fleet.but(late_cost=None) if "late_cost" in fields else fleet
