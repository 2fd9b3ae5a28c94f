"""What every route of the page needs, as FastAPI's dependencies."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Annotated

from fastapi import Depends, Query, Request

from ..._model.plan import Plan
from ..refusals import Refusal
from ..settings import Settings
from . import overview, views
from .desk import Day, Desk
from .runs import BUSY, Runs
from .store import Stale


@dataclass(frozen=True)
class Office:
    settings: Settings
    desk: Desk
    runs: Runs

    def show(self, day: str) -> views.Day:
        running = self.runs.is_running(day)  # asked first: a search that has ended has been saved
        view = overview.day_view(self.desk.open(day), running=running)
        self.desk.store.describe(day, overview.summary(view))
        return view


async def _office(request: Request) -> Office:
    office: Office = request.app.state.office
    return office


TheOffice = Annotated[Office, Depends(_office)]


def _day(day: str, office: TheOffice) -> Day:
    return office.desk.open(day)


def _day_to_change(
    day: str,
    office: TheOffice,
    revision: Annotated[int, Query(description="That of the day as the caller last saw it.")],
) -> Day:
    if office.runs.is_running(day):
        raise Refusal(409, BUSY)
    opened = office.desk.open(day)
    if opened.stored.revision != revision:
        raise Stale(day)
    return opened


ToRead = Annotated[Day, Depends(_day)]
ToChange = Annotated[Day, Depends(_day_to_change)]


def planned(day: Day) -> Plan:
    if (plan := day.plan()) is None:
        raise Refusal(400, "This day has no plan yet. Plan it first.")
    return plan
