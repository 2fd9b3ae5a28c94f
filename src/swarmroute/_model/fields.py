"""The fields of a `Problem`, each declared once."""

from __future__ import annotations

import math
from collections.abc import Mapping
from typing import Any

from .checks import Floats
from .declare import declarations, declared
from .fleet import VehicleType
from .profiles import Profile
from .shipments import Shipment
from .windows import Windows

_BY_TYPE = "times by vehicle type"


class Fields:
    name: str = declared("text")
    departure: str = declared("text")
    rounding: str = declared("text")
    speed: float = declared("number")
    geographic: bool = declared("switch")
    clock: bool = declared("switch")
    date: str | None = declared("text")
    load_names: tuple[str, ...] = declared("list")
    depots: tuple[int, ...] = declared("list")
    ids: tuple[str | int, ...] = declared("list")
    fleet: tuple[VehicleType, ...] = declared("list")
    delivery: Floats = declared("load", 0.0)
    pickup: Floats = declared("load", 0.0)
    ready: Floats = declared("time", 0.0)
    due: Floats = declared("time", math.inf, endless=True)
    service: Floats = declared("span", 0.0)
    early_cost: Floats = declared("rate", 0.0)
    late_cost: Floats = declared("rate", math.inf, endless=True)
    max_earliness: Floats = declared("span", 0.0, endless=True)
    max_lateness: Floats = declared("span", math.inf, endless=True)
    skip_cost: Floats = declared("cost", math.inf, endless=True)
    release: Floats = declared("time", -math.inf, rule="release times")
    setup: Floats = declared("span", 0.0, rule="set-up times")
    priority: Floats = declared("rank", 0.0, rule="priorities", version=3)
    shipments: tuple[Shipment, ...] = declared("shipments", (), rule="shipments", version=3)
    service_by_type: Mapping[str, Floats] = declared("by type", rule=_BY_TYPE, version=3)
    setup_by_type: Mapping[str, Floats] = declared("by type", rule=_BY_TYPE, version=3)
    windows: tuple[Windows, ...] | None = declared("windows", rule="several windows")
    skills: tuple[tuple[str, ...], ...] | None = declared("names", rule="skills")
    vehicles: tuple[tuple[str, ...], ...] | None = declared("names", rule="named vehicles")
    coords: Floats | None = declared("points")
    distance: Floats | None = declared("matrix", endless=True)
    duration: Floats | None = declared("matrix", endless=True)
    profiles: Mapping[str, Profile] = declared("profiles", rule="profiles")
    extra: Mapping[str, tuple[str, ...]] = declared("texts")
    notes: tuple[str, ...] = declared("remarks")
    roads: Mapping[str, str] = declared("remarks")
    settings: Mapping[str, Any] = declared("remarks")


PROBLEM_FIELDS = declarations(Fields)
# The fields that are one number a node.
DEFAULTS: dict[str, float] = {
    name: field.default
    for name, field in PROBLEM_FIELDS.items()
    if field.kind in ("time", "span", "rate", "cost", "rank")
}
