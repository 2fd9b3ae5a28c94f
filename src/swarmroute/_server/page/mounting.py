"""Putting the page together, and what each of its errors answers."""

from __future__ import annotations

import json

from fastapi import FastAPI, Request, Response
from fastapi.exceptions import RequestValidationError
from fastapi.responses import JSONResponse
from platformdirs import user_data_path

from ..._addresses.locate import default_source
from ..settings import Settings
from ..workers import Workers
from .desk import Desk
from .files import Guarded, file_routes, policy
from .office import Office
from .reading import Blocked, Sources
from .routes import adjusting, days, handing_out, maps, replanning, searching, setup
from .runs import Runs
from .store import Missing, Stale, Store
from .wording import Mistake

_ANSWERS: dict[type[Exception], tuple[int, str | None]] = {
    Mistake: (400, None),
    Blocked: (400, None),
    Missing: (404, "There is no such day. It may have been deleted in another tab."),
    Stale: (409, "This day was changed in another tab, so your last change was not made."),
}


def add_page(app: FastAPI, settings: Settings, workers: Workers) -> None:
    folder = settings.data or user_data_path("swarmroute", appauthor=False)
    addresses = settings.addresses or default_source(settings.roads or None)
    sources = Sources(settings.roads, settings.road_gap, addresses, folder / "address-book.csv")
    desk = Desk(Store(folder / "days.sqlite"), sources)
    app.state.office = Office(settings, desk, Runs(workers))
    for module in (days, setup, searching, replanning, adjusting, handing_out, maps):
        app.include_router(module.router, prefix="/api")
    app.include_router(file_routes())
    app.add_middleware(Guarded, policy=policy(settings.tiles))
    for kind in _ANSWERS:
        app.add_exception_handler(kind, _refuse)
    app.add_exception_handler(RequestValidationError, _invalid)


def _refuse(_: Request, error: Exception) -> JSONResponse:
    status, text = _ANSWERS[type(error)]
    field = error.field if isinstance(error, Mistake) else None
    return JSONResponse({"error": text or str(error), "field": field}, status)


def _invalid(_: Request, error: Exception) -> Response:
    """As FastAPI's own answer, without the input, which JSON in UTF-8 may not be able to hold."""
    assert isinstance(error, RequestValidationError)
    detail = [{key: one[key] for key in ("loc", "msg", "type")} for one in error.errors()]
    return Response(json.dumps({"detail": detail}), 422, media_type="application/json")
