"""How a server is set up. Only the one who starts it names files and URLs."""

from __future__ import annotations

import ipaddress
from dataclasses import dataclass, field
from pathlib import Path

OPTIONS = ("c", "g", "l", "t", "x")


@dataclass(frozen=True)
class Settings:
    """The flags of `swarmroute serve`. Times are in seconds, and `max_body` in bytes."""

    host: str = "127.0.0.1"
    port: int = 3000
    token: str | None = field(default=None, repr=False)
    roads: tuple[str, ...] = ()
    road_gap: float | None = None
    addresses: str | None = None
    data: Path | None = None
    tiles: str | None = None
    tiles_credit: str | None = None
    workers: int = 1
    threads: int = 1
    queue: int = 32
    dask: str | None = None
    max_time: float = 300.0
    max_body: int = 20 * 2**20
    max_tasks: int = 1000
    max_vehicles: int = 200
    base_path: str = "/"
    geometry: bool = False
    explore: int = 5
    override: tuple[str, ...] = OPTIONS


def is_loopback(host: str) -> bool:
    """Whether a host name or an address can only mean this machine."""
    try:
        return ipaddress.ip_address(host).is_loopback
    except ValueError:
        return host.lower() == "localhost"
