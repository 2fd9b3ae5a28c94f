"""Journeys in files: the times and loads that a plan gave out, which replanning takes as facts."""

from __future__ import annotations

import base64
import dataclasses
import itertools
import json
import math
import zlib
from typing import Any

from ..._model.errors import InputError, placed
from ..._model.journey import Call, Journey, Pause
from ..._model.plan import Plan
from ..._pricing.under_way.journeys import issued, rides, with_legs
from ..routes import Routes
from . import document as json_text
from .document import as_id, expect, integral

_MOST_CHARACTERS = 32_000  # a worksheet's cell holds 32,767
_MOST_BYTES = 2**24
_KINDS = ("stop", "reload", "end")


def under_way(plan: Plan, journeys: list[Journey] | None = None) -> dict[str, Any]:
    """What the key `under_way` of a plan file holds."""
    listed = issued(plan) if journeys is None else journeys
    return {
        "now": plan.now,
        "delays": {str(number): _plain(delay) for number, delay in plan.delays.items()},
        "journeys": [_plain(dataclasses.asdict(journey)) for journey in listed],
    }


def read_under_way(found: Routes, given: Any) -> None:
    members = expect("it", given, dict, "an object")
    if members.get("now") is not None:
        now = _number("now", members["now"])
        if not math.isfinite(now) or found.now not in (None, now):
            raise InputError("now must be one finite time for the whole plan")
        found.now = now
    for key, delay in expect("delays", members.get("delays") or {}, dict, "an object").items():
        if not (key.isascii() and key.isdigit() and len(key) < 19):
            raise InputError(f"delays go by route number, not {key!r:.60}")
        found.delays[int(key)] = _number("a delay", delay)
    for at, one in enumerate(expect("journeys", members.get("journeys"), list, "a list"), 1):
        with placed(f"journey {at}"):
            found.keep(_journey(expect("it", one, dict, "an object")))


def memos(plan: Plan) -> list[str]:
    """For each route, its journey as text for one cell. The first has the vehicles without one.

    The text is empty where a route is too long for that.
    """
    journeys = {journey.number: journey for journey in issued(plan)}
    groups = [[journeys.pop(number)] for number in plan.numbers]
    for group in groups[:1]:
        group += journeys.values()
    return [_packed(plan, group) for group in groups]


def _packed(plan: Plan, journeys: list[Journey]) -> str:
    for kept in (journeys, []):
        text = json.dumps(under_way(plan, kept), separators=(",", ":"))
        packed = base64.b64encode(zlib.compress(text.encode())).decode()
        if len(packed) <= _MOST_CHARACTERS:
            return packed
    return ""


def restore(found: Routes, memo: str) -> None:
    """Take in what `memos` wrote."""
    try:
        unpacker = zlib.decompressobj()
        text = unpacker.decompress(base64.b64decode(memo), _MOST_BYTES).decode()
        if not unpacker.eof:
            raise ValueError
    except (ValueError, zlib.error):
        cause = "the cell was changed: undo that, or empty it if no vehicle has left"
        raise InputError(cause) from None
    read_under_way(found, json_text.parse(text, "journey"))


def as_filed(route: dict[str, Any], number: int) -> Journey | None:
    """The journey of a route in a plan file, unless its figures are missing or have been edited."""
    try:
        calls = [stop | {"kind": "stop"} for stop in route["stops"]]
        for one in reversed(route.get("reloads") or []):
            call = {"kind": "reload", "id": one["depot"], "start": one["arrival"]}
            calls.insert(one["after"], one | call)
        end = dict.fromkeys(("arrival", "start", "departure"), route["end"])
        calls.append({"kind": "end", "id": route["end_depot"], "loads": calls[-1]["loads"], **end})
        pauses = [one | {"leg": one["after"] + one["reloads"]} for one in route.get("breaks") or []]
        members = {"number": number, "vehicle": route.get("vehicle_name") or ""}
        journey = _journey(route | members | {"calls": calls, "pauses": pauses}, math.nan)
        totals = (_number(key, route.get(key, 0.0), 0.0) for key in ("distance", "travel"))
        journey = with_legs(journey, *totals)
    except (InputError, LookupError, TypeError, OverflowError):
        return None
    resting, slack = {pause.leg for pause in journey.pauses}, 1e-6 + 1e-12 * abs(route["end"])
    legs = enumerate(zip(journey.calls, rides(journey), strict=True))
    fits = all(at in resting or abs(call.travel - ride) <= slack for at, (call, ride) in legs)
    return journey if fits else None


def _journey(members: dict[str, Any], no_leg: float | None = None) -> Journey:
    calls = tuple(_call(one, no_leg) for one in _objects("calls", members))
    pauses = tuple(
        Pause(
            *(_count(key, one.get(key)) for key in ("index", "leg")), *_times(one, "start", "end")
        )
        for one in _objects("pauses", members)
    )
    index, loaded = members.get("vehicle_type"), members.get("loaded")
    journey = Journey(
        number=_count("number", members.get("number"), 1),
        vehicle_type=None if index is None else _count("vehicle_type", index),
        vehicle=expect("vehicle", members.get("vehicle"), str, "text"),
        start_depot=as_id("start_depot", members.get("start_depot")),
        departure=_number("departure", members.get("departure"), -1e100),
        start_loads=_loads(members.get("start_loads")),
        calls=calls,
        pauses=pauses,
        held_until=_number("held_until", members.get("held_until", "-inf")),
        aboard=tuple(
            as_id("an id", one)
            for one in expect("aboard", members.get("aboard", []), list, "a list")
        ),
        loaded=None if loaded is None else _number("loaded", loaded),
    )
    if calls and [call.kind == "end" for call in calls] != [*[False] * (len(calls) - 1), True]:
        raise InputError("its last call, and no other, must be the end")
    if any(pause.leg >= len(calls) for pause in pauses):
        raise InputError("a pause is on a leg that it does not have")
    if any(pause.end > calls[-1].departure + 1e-6 + 1e-12 * abs(pause.start) for pause in pauses):
        raise InputError("a pause ends after the route")
    times = [
        journey.departure,
        *(t for one in calls for t in (one.arrival, one.start, one.departure)),
    ]
    if any(a > b + 1e-6 + 1e-12 * abs(b) for a, b in itertools.pairwise(times)):
        raise InputError("its times run backwards")
    return journey


def _call(members: dict[str, Any], no_leg: float | None) -> Call:
    """`no_leg` stands in for a missing distance or travel time, where one may be missing."""
    kind, label = members.get("kind"), members.get("id")
    if kind not in _KINDS:
        raise InputError(f"a call's kind must be one of {', '.join(_KINDS)}, not {kind!r:.60}")
    legs = {
        key: no_leg if members.get(key) is None and no_leg else _number(key, members.get(key), 0.0)
        for key in ("distance", "travel")
    }
    arrival, start, departure = _times(members, "arrival", "start", "departure")
    return Call(
        kind,
        None if kind == "end" and label is None else as_id("a call's id", label),
        arrival,
        start,
        departure,
        loads=_loads(members.get("loads")),
        distance=legs["distance"],
        travel=legs["travel"],
        window=_count("window", members.get("window", 0)),
        setup=_number("setup", members.get("setup", 0.0), 0.0),
    )


def _objects(key: str, members: dict[str, Any]) -> list[dict[str, Any]]:
    listed = expect(key, members.get(key, []), list, "a list")
    return [expect(f"each of {key}", one, dict, "an object") for one in listed]


def _times(members: dict[str, Any], *keys: str) -> list[Any]:
    return [_number(key, members.get(key), -1e100) for key in keys]


def _loads(given: Any) -> tuple[float, ...]:
    loads = tuple(_number("a load", one, 0.0) for one in expect("loads", given, list, "a list"))
    if math.inf in loads:
        raise InputError("a load must be finite")
    return loads


def _count(place: str, value: Any, low: int = 0) -> int:
    count: int = expect(place, integral(value), int, "a whole number")
    if count < low:
        raise InputError(f"{place} must be at least {low}, not {count}")
    return count


def _number(place: str, value: Any, low: float = -math.inf) -> float:
    if value not in ("inf", "-inf") and not (type(value) in (int, float) and abs(value) <= 1e100):
        raise InputError(f"{place} must be a number, not {json.dumps(value)[:60]}")
    if float(value) < low:
        raise InputError(f"{place} must be at least {low:g}, not {value}")
    return float(value)


def _plain(value: Any) -> Any:
    if isinstance(value, dict):
        return {key: _plain(one) for key, one in value.items()}
    if isinstance(value, list | tuple):
        return [_plain(one) for one in value]
    return str(value) if isinstance(value, float) and math.isinf(value) else value
