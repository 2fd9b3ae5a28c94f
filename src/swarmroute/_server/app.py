"""The web application."""

from __future__ import annotations

import asyncio
import contextlib
from collections.abc import AsyncIterator

from fastapi import FastAPI, Request, Response

from .. import __version__
from .._model.errors import InputError
from . import page, routes
from .gate import Gate, refused
from .refusals import Refusal
from .settings import Settings
from .workers import Workers


def create_app(settings: Settings) -> FastAPI:
    """Its workers, `app.state.workers`, run for as long as its lifespan."""
    workers = Workers(settings)

    @contextlib.asynccontextmanager
    async def lifespan(_: FastAPI) -> AsyncIterator[None]:
        workers.start()
        try:
            yield
        finally:
            await asyncio.to_thread(workers.close)

    app = FastAPI(
        title="swarmroute",
        version=__version__,
        openapi_url="/api/openapi.json",
        docs_url=None,  # these two pages load their scripts from another site
        redoc_url=None,
        lifespan=lifespan,
    )
    app.state.workers = workers
    for kind in (Refusal, InputError):
        app.add_exception_handler(kind, _refuse)
    app.add_middleware(
        Gate,
        settings=settings,
        vroom_paths=routes.vroom_paths(settings),
        health_paths=routes.health_paths(settings),
    )
    routes.mount(app, settings, workers)
    page.mount(app, settings, workers)
    return app


async def _refuse(_: Request, error: Exception) -> Response:
    return refused(error if isinstance(error, Refusal) else Refusal(400, str(error)))
