"""Getting a day ready to plan: its columns, its addresses and its fleet."""

from __future__ import annotations

import contextlib
import json
from typing import Annotated, Any

from fastapi import APIRouter
from pydantic import Field

from ...._addresses.book import remember
from ...._files.table.layout.value import Answer
from ...refusals import Refusal
from .. import importing, views
from ..desk import Day
from ..office import Office, TheOffice, ToChange, ToRead
from ..reading import Blocked
from ..state import Fleet, Text, Value
from ..wording import minutes
from .days import FILE_BODY, Upload, as_file, remember_fleet

router = APIRouter(prefix="/days/{day}", tags=["getting ready"])
Index = Annotated[int, Field(ge=0)]


class ColumnChoice(Value):
    """`column` indexes the reading's columns. With an empty `field` it is only carried along."""

    column: Index
    field: Text
    unit: Text = ""


class Reply(Value):
    """To the question with this index: the index of one of its choices, or else a typed value."""

    question: Index
    choice: Index | None = None
    value: Text = ""


class Pin(Value):
    address: Annotated[str, Field(min_length=1, max_length=2000)]
    position: tuple[
        Annotated[float, Field(ge=-90, le=90)], Annotated[float, Field(ge=-180, le=180)]
    ]


@router.get("/reading")
def reading(opened: ToRead) -> views.Reading:
    """How the day's files are read, with the open questions and the addresses."""
    with contextlib.suppress(Blocked):
        return importing.reading_view(opened.state, opened.shown_layout(), opened.bare_layout())
    return importing.reading_view(opened.state)


@router.put("/orders", openapi_extra=FILE_BODY)
def replace_orders(upload: Upload, opened: ToChange, office: TheOffice) -> views.Day:
    """A newer file of orders. The plan keeps those that are still there."""
    state = opened.state.but(orders=as_file(upload))
    opened.trying(state, upload).bare_layout()
    opened.save(state, f"replace the orders with {upload.name}", [upload.data])
    return office.show(opened.stored.id)


@router.post("/columns")
def choose_column(choice: ColumnChoice, opened: ToChange, office: TheOffice) -> views.Day:
    layout = opened.shown_layout()
    tables = [layout.orders, *filter(None, [layout.fleet])]
    columns = [(table, column) for table in tables for column in table.columns]
    if choice.column >= len(columns):
        raise Refusal(400, "The table has no such column.")
    table, column = columns[choice.column]
    keywords = layout.choose(column.header, choice.field or None, choice.unit, table=table.name)
    return _answer(opened, office, keywords, f"say what {column.header} is")


@router.post("/answers")
def answer(reply: Reply, opened: ToChange, office: TheOffice) -> views.Day:
    layout = opened.shown_layout()
    question = next(iter(layout.questions[reply.question :]), None)
    if question and reply.choice is not None and reply.choice < len(question.answers):
        chosen = question.answers[reply.choice]
    elif question and question.setting in importing.TYPED:
        chosen = Answer("", {question.setting: reply.value})
    else:
        raise Refusal(400, "There is no such question or answer.")
    return _answer(opened, office, layout.answer(chosen), "answer a question")


@router.delete("/answers")
def forget_answers(opened: ToChange, office: TheOffice) -> views.Day:
    """Read the files as if for the first time."""
    state = opened.state.but(answers={})
    key = importing.headers_key(opened.trying(state).bare_layout())
    opened.save(state, "forget the answers")
    office.desk.store.remember(key, "{}")
    return office.show(opened.stored.id)


def _answer(opened: Day, office: Office, keywords: dict[str, Any], label: str) -> views.Day:
    state = importing.answered(opened.state, opened.shown_layout(), keywords)
    key = importing.headers_key(opened.trying(state).bare_layout())
    opened.save(state, label)
    office.desk.store.remember(key, json.dumps(importing.lasting(state.answers)))
    return office.show(opened.stored.id)


@router.post("/pins")
def place_address(pin: Pin, opened: ToChange, office: TheOffice) -> views.Day:
    """Put an address in the address book, which all days share."""
    remember(office.desk.sources.book, {pin.address: pin.position})
    opened.save(opened.state.but(proposal=None, alternatives=()), None)
    return office.show(opened.stored.id)


@router.put("/fleet")
def set_fleet(form: Fleet, opened: ToChange, office: TheOffice) -> views.Day:
    """The form is saved even while the day cannot be planned with it: see `obstacle`."""
    if opened.bare_layout().geographic:
        form = form.but(opens=_clock("opens", form.opens), closes=_clock("closes", form.closes))
    if form != opened.state.fleet:
        counts = opened.state.counts if form.vehicles == opened.state.fleet.vehicles else {}
        opened.save(opened.state.but(fleet=form, counts=counts), "change the fleet")
    remember_fleet(office.desk.open(opened.stored.id))
    return office.show(opened.stored.id)


def _clock(field: str, text: str) -> str:
    time = minutes(field, text)
    return "" if time is None else f"{time // 60:02.0f}:{time % 60:02.0f}"


@router.put("/fleet-table", openapi_extra=FILE_BODY)
def set_fleet_table(upload: Upload, opened: ToChange, office: TheOffice) -> views.Day:
    state = opened.state.but(fleet_table=as_file(upload), counts={})
    opened.trying(state, upload).bare_layout()
    opened.save(state, f"use the fleet table {upload.name}", [upload.data])
    remember_fleet(office.desk.open(opened.stored.id))
    return office.show(opened.stored.id)


@router.delete("/fleet-table")
def remove_fleet_table(opened: ToChange, office: TheOffice) -> views.Day:
    opened.save(opened.state.but(fleet_table=None, counts={}), "remove the fleet table")
    remember_fleet(office.desk.open(opened.stored.id))
    return office.show(opened.stored.id)
