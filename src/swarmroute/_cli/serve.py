"""`swarmroute serve`."""

from __future__ import annotations

import argparse
import dataclasses
import logging
import os
import threading
from pathlib import Path

from .._model.errors import InputError
from .._model.extras import require
from .._server.settings import OPTIONS, Settings, is_loopback
from .flags import Flags, flag, from_zero, repeated, switch, whole
from .outputs import Status
from .search import available_cores
from .terminal import say

_MOST_DEFAULT_WORKERS, _MOST_DEFAULT_THREADS = 8, 4


def _options(text: str) -> tuple[str, ...]:
    letters = tuple(text.replace(",", "").replace("none", ""))
    if set(letters) - set(OPTIONS):
        raise argparse.ArgumentTypeError(f"must be none, or some of {','.join(OPTIONS)}")
    return letters


def _megabytes(text: str) -> int:
    return int(min(from_zero(text), 1024) * 2**20)


def _base_path(text: str) -> str:
    if not text.startswith("/") or set(text) & set("{}?#"):
        raise argparse.ArgumentTypeError(f"must be a path such as /vroom/, not {text!r}")
    return text


# But for --open and --no-token, each is a field of `Settings`.
GROUPS: dict[str, Flags] = {
    "listening": {
        "host": flag("HOST", f"default {Settings.host}; beyond this machine, a token is needed"),
        "port": flag("PORT", f"default {Settings.port}; 0 picks a free one", whole(0, 65535)),
        "token": flag("TOKEN", "that every request must bring (default: $SWARMROUTE_TOKEN)"),
        "no_token": switch("let anyone who can reach --host use the server"),
    },
    "maps": {
        "roads": repeated("[PROFILE=]SOURCE", "an OSRM server's URL or an .osm.pbf extract"),
        "road_gap": flag("METRES", "how far from a road a place may lie", from_zero),
        "addresses": flag("SOURCE", "where the page looks up addresses"),
    },
    "the planning page": {
        "open": switch("open it in the browser"),
        "data": flag("DIR", "where it keeps its days (default: your data folder)", Path),
        "tiles": flag("URL", "of its map's tiles, with {z}, {x} and {y}"),
        "tiles_credit": flag("TEXT", "the credit that those tiles need"),
    },
    "workers": {
        "workers": flag("N", "solves at a time (default: one a core, up to 8)", whole(1, 1024)),
        "threads": flag("N", "of each solve (default: one a core, up to 4)", whole(1, 1024)),
        "queue": flag("N", f"solves that may wait (default {Settings.queue})", whole(0)),
        "dask": flag("ADDRESS", "solve on the Dask cluster that has this scheduler"),
    },
    "limits on a request": {
        "max_time": flag("SECONDS", f"of its solve (default {Settings.max_time:g})", from_zero),
        "max_body": flag("MB", f"default {Settings.max_body // 2**20}", _megabytes),
        "max_tasks": flag("N", f"a shipment is two (default {Settings.max_tasks})", whole(1)),
        "max_vehicles": flag("N", f"default {Settings.max_vehicles}", whole(1)),
    },
    "as in vroom-express": {
        "base_path": flag("PATH", "where VROOM's input is posted (default /)", _base_path),
        "geometry": switch("give the routes' lines unless a request says otherwise"),
        "explore": flag("LEVEL", "effort, from 0 to 5 (default 5)", whole(0, 5)),
        "override": flag("LETTERS", "the options that a request may set (c,g,l,t,x)", _options),
    },
}


def run(arguments: argparse.Namespace) -> Status:
    settings = _settings(arguments)
    for module in ("fastapi", "uvicorn"):
        require(module, "serve")
    if settings.roads:
        from .._roads.sources import engines

        engines(settings.roads)  # a misspelt source is refused now, and not at each request

    from .._server.listen import listen

    def ready(url: str) -> None:
        say(f"Listening on {url} (Ctrl-C stops)")
        if arguments.open:
            import webbrowser

            here = url.replace("//0.0.0.0:", "//127.0.0.1:").replace("//[::]:", "//[::1]:")
            threading.Thread(target=webbrowser.open, args=[here], daemon=True).start()

    log, handler = logging.getLogger("swarmroute.server"), logging.StreamHandler()
    handler.setFormatter(logging.Formatter("%(asctime)s %(message)s", "%Y-%m-%dT%H:%M:%S%z"))
    log.addHandler(handler)
    log.setLevel(logging.INFO)
    try:
        listen(settings, ready)
    finally:
        log.removeHandler(handler)
    return Status.OK


def _settings(arguments: argparse.Namespace) -> Settings:
    given = {one.name: getattr(arguments, one.name) for one in dataclasses.fields(Settings)}
    given["token"] = arguments.token or os.environ.get("SWARMROUTE_TOKEN") or None
    given["roads"] = tuple(arguments.roads or ())
    given["workers"] = arguments.workers or min(available_cores(), _MOST_DEFAULT_WORKERS)
    given["threads"] = arguments.threads or min(available_cores(), _MOST_DEFAULT_THREADS)
    settings = Settings(**{name: value for name, value in given.items() if value is not None})
    if not (is_loopback(settings.host) or settings.token or arguments.no_token):
        raise InputError(
            f"--host {settings.host} lets other machines in: set a token, with --token or "
            "SWARMROUTE_TOKEN, or pass --no-token to let anyone use the server"
        )
    return settings
