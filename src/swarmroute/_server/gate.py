"""What every request passes: the token, the origin, the size limit and the log."""

from __future__ import annotations

import asyncio
import base64
import hmac
import json
import logging
import time
from collections.abc import Collection
from urllib.parse import urlsplit

from starlette.datastructures import Headers, MutableHeaders
from starlette.requests import ClientDisconnect, Request
from starlette.responses import Response
from starlette.types import ASGIApp, Message, Receive, Scope, Send

from .control import internal
from .refusals import Refusal
from .settings import Settings, is_loopback

HUNG_UP = 499  # nginx's status for it, which only the log sees
_UPLOAD_SECONDS = 60
_CORS = {
    "Access-Control-Allow-Origin": "*",
    "Access-Control-Allow-Headers": "Origin, X-Requested-With, Content-Type, Accept, Authorization",
    "Access-Control-Allow-Methods": "GET, POST, OPTIONS",
    "Access-Control-Expose-Headers": "Retry-After",
}
_log = logging.getLogger("swarmroute.server")


def refused(refusal: Refusal) -> Response:
    body = json.dumps({"code": refusal.code, "error": refusal.message})
    return Response(body, refusal.status, refusal.headers, "application/json")


class Gate:
    """Any site may post to `vroom_paths`, and ask `health_paths`. All else is for our own page."""

    def __init__(
        self,
        app: ASGIApp,
        settings: Settings,
        vroom_paths: Collection[str],
        health_paths: Collection[str],
    ) -> None:
        self._app, self._settings = app, settings
        self._vroom_paths, self._health_paths = vroom_paths, health_paths
        self._uploading = 0

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        if scope["type"] != "http":
            return await self._app(scope, receive, send)
        started, status, size, fault = time.perf_counter(), 0, 0, ""
        method, health = scope["method"], scope["path"] in self._health_paths
        shared = health or (scope["path"] in self._vroom_paths and method in ("POST", "OPTIONS"))

        async def answer(message: Message) -> None:
            nonlocal status
            if message["type"] == "http.response.start":
                status = message["status"]
                if shared:
                    MutableHeaders(scope=message).update(_CORS)
            await send(message)

        async def replay() -> Message:
            return {"type": "http.request", "body": unread.pop()} if unread else await receive()

        try:
            if shared and method == "OPTIONS":
                return await Response()(scope, receive, answer)
            request = Request(scope, receive)
            if not shared:
                self._check_origin(request.headers)
            if not health:
                self._check_token(request.headers)
            unread = [await self._body(request)]
            size = len(unread[0])
            await self._app(scope, replay, answer)
        except ClientDisconnect:
            status = HUNG_UP
        except Exception as error:
            refusal = error if isinstance(error, Refusal) else internal(error)
            fault = "" if refusal is error else f" ({refusal})"
            if not status:
                await refused(refusal)(scope, receive, answer)
        finally:
            # The route's pattern, since a path or a query may hold anything.
            route = scope["path"] if shared else getattr(scope.get("route"), "path", "-")
            spent = 1000 * (time.perf_counter() - started)
            _log.info("%s %s %d %d B %.0f ms%s", method, route, status, size, spent, fault)

    def _check_origin(self, headers: Headers) -> None:
        """A hostile site can point its own name at this machine, or post to it from afar."""
        host, origin = headers.get("host", ""), headers.get("origin")
        try:
            name = urlsplit(f"//{host}").hostname or ""
        except ValueError:
            name = ""
        local = is_loopback(self._settings.host) and self._settings.token is None
        if local and not is_loopback(name):
            raise Refusal(403, "this server answers only to localhost and 127.0.0.1")
        if origin not in (None, f"http://{host}", f"https://{host}"):
            raise Refusal(403, "requests from other sites are not allowed here")

    def _check_token(self, headers: Headers) -> None:
        """Bare, as openrouteservice sends its key; as a bearer; or as a browser's password."""
        if (token := self._settings.token) is None:
            return
        given = headers.get("authorization", "").encode("latin-1")
        scheme, _, rest = given.partition(b" ")
        if scheme.lower() == b"bearer":
            given = rest
        elif scheme.lower() == b"basic":
            try:
                given = base64.b64decode(rest).partition(b":")[2]
            except ValueError:
                given = b""
        if not hmac.compare_digest(given, token.encode()):
            raise Refusal(401, "this server needs its token, as Authorization: Bearer TOKEN")

    async def _body(self, request: Request) -> bytes:
        settings, body = self._settings, bytearray()
        too_large = Refusal(413, f"the request is over the limit of {settings.max_body:,} bytes")
        stated = request.headers.get("content-length", "")
        if stated.isdecimal() and float(stated) > settings.max_body:
            raise too_large
        try:
            async with asyncio.timeout(_UPLOAD_SECONDS):
                async for block in request.stream():
                    body += block
                    self._uploading += len(block)
                    if len(body) > settings.max_body:
                        raise too_large
                    room = settings.max_body * (settings.workers + settings.queue)
                    if block and self._uploading > room:
                        raise Refusal(503, "too many large requests are arriving: try again")
        except TimeoutError:
            raise Refusal(408, f"the request did not arrive in {_UPLOAD_SECONDS} s") from None
        finally:
            self._uploading -= len(body)
        return bytes(body)
