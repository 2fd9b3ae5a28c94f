"""The page's own files and Leaflet's, and the headers that keep other content out."""

from __future__ import annotations

import re
from pathlib import Path
from urllib.parse import urlsplit

from fastapi import APIRouter, Response
from starlette.datastructures import MutableHeaders
from starlette.types import ASGIApp, Message, Receive, Scope, Send

from ... import _report
from ..._model.errors import InputError
from ..._model.extras import require
from ..refusals import Refusal

# Windows takes these from its registry, where scripts are sometimes plain text.
_TYPES = {
    ".css": "text/css",
    ".html": "text/html",
    ".js": "text/javascript",
    ".svg": "image/svg+xml",
}
_STATIC = Path(__file__).with_name("static")


def file_routes() -> APIRouter:
    """A request picks a file from a list, and never names a path."""
    leaflet = Path(require("xstatic.pkg.leaflet", "serve").BASE_DIR)
    files = {
        **{path.relative_to(_STATIC).as_posix(): path for path in _STATIC.rglob("*.*")},
        "leaflet.js": leaflet / "leaflet-src.esm.js",
        "leaflet.css": leaflet / "leaflet.css",
        "report.css": Path(_report.__file__).with_name("report.css"),
    }
    router = APIRouter(include_in_schema=False)

    @router.get("/page/{name:path}")
    def file(name: str) -> Response:
        if name not in files or files[name].suffix not in _TYPES:
            raise Refusal(404, "The page has no such file.")
        return Response(files[name].read_bytes(), media_type=_TYPES[files[name].suffix])

    @router.get("/")
    def index() -> Response:
        return file("index.html")

    return router


class Guarded:
    """Gives the page's answers their content security policy, and keeps them out of caches."""

    def __init__(self, app: ASGIApp, policy: str) -> None:
        self.app = app
        self.headers = {
            "Content-Security-Policy": policy,
            "X-Content-Type-Options": "nosniff",
            "Cross-Origin-Resource-Policy": "same-origin",
            "Cache-Control": "no-store",
        }

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        async def with_headers(message: Message) -> None:
            if message["type"] == "http.response.start":
                headers = MutableHeaders(scope=message)
                for name, value in self.headers.items():
                    headers.setdefault(name, value)
            await send(message)

        path = scope.get("path", "")
        ours = path.startswith(("/api/", "/page/")) or (path, scope.get("method")) == ("/", "GET")
        await self.app(scope, receive, with_headers if ours else send)


def policy(tiles: str | None) -> str:
    """The page loads its own files and the user's tiles, and nothing else."""
    return (
        "default-src 'none'; script-src 'self'; style-src 'self'; connect-src 'self'; "
        f"img-src 'self' data:{_tile_host(tiles)}; base-uri 'none'; form-action 'none'; "
        "frame-ancestors 'none'"
    )


def _tile_host(tiles: str | None) -> str:
    if not tiles:
        return ""
    parts = urlsplit(tiles.replace("{s}", "*"))
    if parts.scheme not in ("http", "https") or not re.fullmatch(r"[\w*.:-]+", parts.netloc):
        raise InputError("--tiles is a URL such as https://tiles.example.org/{z}/{x}/{y}.png")
    return f" {parts.scheme}://{parts.netloc}"
