"""Listening, until Ctrl-C or SIGTERM."""

from __future__ import annotations

import contextlib
import socket
from collections.abc import Callable
from types import FrameType

import uvicorn

from .._model.errors import InputError
from .app import create_app
from .job import STOP_SECONDS
from .settings import Settings


def listen(settings: Settings, ready: Callable[[str], None]) -> None:
    """Serve. `ready` gets the server's URL, once it takes requests."""
    app = create_app(settings)
    workers = app.state.workers

    class Server(uvicorn.Server):
        async def startup(self, sockets: list[socket.socket] | None = None) -> None:
            await super().startup(sockets)
            host, port = listener.getsockname()[:2]
            ready(f"http://[{host}]:{port}" if ":" in host else f"http://{host}:{port}")

        def handle_exit(self, sig: int, frame: FrameType | None) -> None:
            """Unlike uvicorn's own, this does not raise the signal again afterwards."""
            self.should_exit = True

        async def shutdown(self, sockets: list[socket.socket] | None = None) -> None:
            workers.drain()
            await super().shutdown(sockets)

    config = uvicorn.Config(
        app,
        log_level="warning",
        access_log=False,
        ws="none",
        timeout_graceful_shutdown=int(STOP_SECONDS) + 1,
    )
    with _bound(settings) as listener, contextlib.closing(workers):
        workers.start()
        Server(config).run([listener])


def _bound(settings: Settings) -> socket.socket:
    try:
        family, _, protocol, _, address = socket.getaddrinfo(
            settings.host, settings.port, type=socket.SOCK_STREAM, proto=socket.IPPROTO_TCP
        )[0]
        listener = socket.create_server(address, family=family)
    except (OSError, UnicodeError) as error:
        cause = getattr(error, "strerror", None) or error
        raise InputError(f"cannot listen on {settings.host}:{settings.port}: {cause}") from None
    # asyncio turns off Nagle's delay, 40 ms an answer, only where the socket names its protocol.
    return socket.socket(family, socket.SOCK_STREAM, protocol, listener.detach())
