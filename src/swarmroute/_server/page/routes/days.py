"""Making, listing, undoing and deleting days."""

from __future__ import annotations

import base64
import contextlib
import datetime
import json
import re
from importlib import resources
from typing import Annotated

from fastapi import APIRouter, Body, Depends, Query, Request

from ...._files.example import SETTINGS
from ...._files.text.decoding import Content
from ...._report.words import printable
from ...refusals import Refusal
from .. import importing, views
from ..desk import Day
from ..office import TheOffice, ToChange, ToRead
from ..reading import Blocked
from ..state import File, Fleet, State, Value
from ..store import Store, digest

router = APIRouter(tags=["days"])
FILE_BODY = {
    "requestBody": {
        "required": True,
        "content": {"application/octet-stream": {"schema": {"type": "string", "format": "binary"}}},
    }
}
_LAST_FLEET = "last fleet"


class LastFleet(Value):
    """The form as it was last saved, with the fleet table's name and its bytes in base 64."""

    form: Fleet
    table: tuple[str, str] | None = None


async def _upload(
    request: Request,
    name: Annotated[str, Query(max_length=250, description="A label; its suffix says the format.")],
) -> Content:
    if not (data := await request.body()):
        raise Refusal(400, "The file is empty. Export it again, and drop it here.")
    return Content(re.split(r"[/\\]", printable(name))[-1].strip() or "file", data)


Upload = Annotated[Content, Depends(_upload)]


def as_file(content: Content) -> File:
    return File(name=content.name, digest=digest(content.data))


@router.get("/days")
def list_days(office: TheOffice) -> list[views.Listed]:
    """The days, the last one changed first."""
    return [views.Listed(**one._asdict()) for one in office.desk.store.days()]


@router.post("/days", status_code=201, openapi_extra=FILE_BODY)
def create_day(upload: Upload, office: TheOffice) -> views.Day:
    """A new day from a table of orders, with the last day's fleet and its headers' answers."""
    store, state = office.desk.store, State(orders=as_file(upload))
    name = f"{upload.name.rpartition('.')[0] or upload.name}, {datetime.date.today():%a %d %b}"
    day = office.desk.open(store.create(name, state.model_dump_json(), [upload.data]))
    try:
        day.bare_layout()
    except Blocked as blocked:
        if blocked.obstacle.screen == "orders":
            store.delete(day.stored.id)
            raise
    else:
        _carry_over(day, store)
    return office.show(day.stored.id)


def _carry_over(day: Day, store: Store) -> None:
    state, files = day.state, []
    if answers := store.recall(importing.headers_key(day.bare_layout())):
        with contextlib.suppress(Blocked):
            remembered = state.but(answers=json.loads(answers))
            day.trying(remembered).bare_layout()
            state = remembered
    if text := store.recall(_LAST_FLEET):
        last, layout = LastFleet.model_validate_json(text), day.trying(state).bare_layout()
        state = state.but(fleet=importing.inherited(last.form, layout))
        if last.table and layout.fleet is None:
            table = Content(last.table[0], base64.b64decode(last.table[1]))
            state, files = state.but(fleet_table=as_file(table)), [table.data]
    day.save(state, None, files)


def remember_fleet(day: Day) -> None:
    """For the next day. The example's fleet is nobody's own."""
    if not day.state.example:
        table = day.files().fleet
        packed = (table.name, base64.b64encode(table.data).decode()) if table else None
        last = LastFleet(form=day.state.fleet, table=packed)
        day.desk.store.remember(_LAST_FLEET, last.model_dump_json())


@router.post("/example", status_code=201)
def create_example(office: TheOffice) -> views.Day:
    """A new day with the bundled example, which lies on nobody's extract."""
    data = (resources.files("swarmroute") / "_data" / "example.csv").read_bytes()
    form = SETTINGS | {"capacity": {"": SETTINGS["capacity"]}, "straight_lines": True}
    state = State(
        orders=as_file(Content("example.csv", data)), fleet=Fleet.model_validate(form), example=True
    )
    day = office.desk.store.create("Example: drinks and empties", state.model_dump_json(), [data])
    return office.show(day)


@router.get("/days/{day}")
def open_day(day: str, office: TheOffice) -> views.Day:
    return office.show(day)


@router.put("/days/{day}/name")
def rename_day(
    name: Annotated[str, Body(embed=True, min_length=1, max_length=300)],
    opened: ToRead,
    office: TheOffice,
) -> views.Day:
    office.desk.store.rename(opened.stored.id, printable(name))
    return office.show(opened.stored.id)


@router.delete("/days/{day}", status_code=204)
def delete_day(day: str, office: TheOffice) -> None:
    office.runs.cancel(day)
    office.desk.store.delete(day)


@router.post("/days/{day}/undo")
def undo(opened: ToChange, office: TheOffice) -> views.Day:
    office.desk.store.travel(opened.stored.id, opened.stored.revision, -1)
    return office.show(opened.stored.id)


@router.post("/days/{day}/redo")
def redo(opened: ToChange, office: TheOffice) -> views.Day:
    office.desk.store.travel(opened.stored.id, opened.stored.revision, 1)
    return office.show(opened.stored.id)
