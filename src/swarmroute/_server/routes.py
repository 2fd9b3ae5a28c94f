"""The routes that solve: vroom-express's, openrouteservice's, and our own."""

from __future__ import annotations

import asyncio
from typing import Annotated, Any

from fastapi import FastAPI, Query, Request, Response
from starlette.requests import ClientDisconnect

from . import schemas, tasks
from .control import Task
from .settings import Settings
from .workers import Workers


def vroom_paths(settings: Settings) -> list[str]:
    """The base path, and where openrouteservice's client posts from 2.4 on, and before."""
    base = settings.base_path.rstrip("/")
    return list(
        dict.fromkeys([f"{base}/", base or "/", f"{base}/vroom/v0", f"{base}/optimization"])
    )


def health_paths(settings: Settings) -> list[str]:
    return list(dict.fromkeys(["/health", f"{settings.base_path.rstrip('/')}/health"]))


def mount(app: FastAPI, settings: Settings, workers: Workers) -> None:
    async def solved(request: Request, task: Task, *arguments: Any) -> Response:
        """The worker parses the body too: that would hold up every other request here."""
        job = workers.submit(task, await request.body(), settings, *arguments)
        result, gone = asyncio.wrap_future(job.future), asyncio.ensure_future(request.receive())
        try:
            await asyncio.wait([result, gone], return_when=asyncio.FIRST_COMPLETED)
            if not result.done():
                raise ClientDisconnect
            return Response(result.result(), media_type="application/json")
        finally:
            job.cancel()
            result.cancel()
            gone.cancel()

    async def vroom(request: Request) -> Response:
        """Solve VROOM's input, and answer with VROOM's output."""
        return await solved(request, tasks.solve_vroom)

    async def health() -> Response:
        """An empty 200 while the server can solve, however busy it is."""
        return Response(status_code=200 if workers.healthy else 500)

    for path in vroom_paths(settings):
        app.post(path, **schemas.described(schemas.VROOM))(vroom)
    for path in health_paths(settings):
        app.get(path, response_class=Response)(health)
        app.head(path, include_in_schema=False)(health)

    @app.post("/api/solve", **schemas.described(schemas.PROBLEM))
    async def solve(
        request: Request,
        time_limit: Annotated[float | None, Query(ge=0, allow_inf_nan=False)] = None,
        max_iterations: Annotated[int | None, Query(ge=0, lt=2**63)] = None,
        seed: Annotated[int, Query(ge=0, lt=2**63)] = 0,
    ) -> Response:
        """Solve a JSON problem, and answer with a JSON plan."""
        return await solved(request, tasks.solve_problem, time_limit, max_iterations, seed)
