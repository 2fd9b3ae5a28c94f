"""`--now`, `--delay` and `--lock`: replanning a day that is under way."""

from __future__ import annotations

import argparse
import contextlib
import datetime
import math
from typing import Any

from .._files.flags import parse_number
from .._model.errors import InputError, placed
from .._model.plan import Plan
from .flags import Flags, flag, repeated

_DAY = 24 * 60

FLAGS: Flags = {
    "now": flag("TIME", "such as 10:30: what --initial has done by then stays as it is"),
    "delay": repeated(
        "ROUTE=MINUTES", "a route, or its vehicle, runs late; ROUTE=out ends its day"
    ),
    "lock": repeated("ROUTE", "leave this route of --initial exactly as it is"),
}


def require_plan(arguments: argparse.Namespace) -> None:
    for name in FLAGS:
        if getattr(arguments, name) is not None and arguments.initial is None:
            raise InputError(f"--{name} is about an earlier plan: give that plan with --initial")


def keywords(arguments: argparse.Namespace, initial: Plan) -> dict[str, Any]:
    """The flags as `solve` takes them."""
    with placed("--now"):
        now = None if arguments.now is None else _moment(arguments.now, initial)
    delays: dict[str, float] = {}
    for text in arguments.delay or ():
        with placed(f"--delay {text}"):
            route, _, length = (part.strip() for part in text.rpartition("="))
            if not route or route in delays:
                raise InputError("give each route one delay, as in --delay 2=25")
            delays[route] = _length(length)
    locked = [route for text in arguments.lock or () for route in _routes(text)]
    return {"now": now, "delays": delays or None, "locked": locked or None}


def _routes(text: str) -> list[str]:
    """Numbers may share a flag. A vehicle's name may have a comma of its own."""
    parts = [part.strip() for part in text.split(",")]
    return parts if all(map(str.isdecimal, parts)) else [text]


def _number(text: str) -> float | None:
    with contextlib.suppress(ValueError):
        return parse_number(text)
    return None


def _length(text: str) -> float:
    from .._files.table.evidence.times import read_length

    length = math.inf if text.lower() == "out" else _number(text)
    if length is None and (length := read_length(text)) is None:
        raise InputError(f"{text!r} is not a length of time: write 25, 1h30 or out")
    return length


def _moment(text: str, plan: Plan) -> float:
    from .._files.table.evidence.times import read_moment

    problem = plan.problem
    if (number := _number(text)) is not None:
        if problem.clock and 0 < number <= 24:
            raise InputError(f"{text} could be hours or minutes: write a time such as 10:30")
        return number
    try:
        moment = read_moment(text)
    except ValueError as error:
        raise InputError(str(error)) from None
    if not problem.clock:
        raise InputError(f"this problem's times are plain numbers, and {text!r} is not one")
    if moment.minutes is None or moment.zone is not None:
        raise InputError(f"give a time of day on the problem's own clock, not {text!r}")
    if moment.dates and problem.date:
        first = datetime.date.fromisoformat(problem.date)
        return moment.minutes + _DAY * min(
            ((date - first).days for date in moment.dates.values()), key=abs
        )
    # On a night shift, 01:30 is that of the next morning.
    start = min((route.departure for route in plan.routes), default=-math.inf)
    end = max((route.end for route in plan.routes), default=-math.inf)
    overnight = not moment.pinned and moment.minutes < start and moment.minutes + _DAY <= end
    return moment.minutes + _DAY * overnight
