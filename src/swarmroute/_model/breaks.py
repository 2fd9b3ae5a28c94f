"""Drivers' breaks."""

from __future__ import annotations

import math
from collections.abc import Mapping
from dataclasses import KW_ONLY, dataclass
from typing import Any

from .checks import listed, number, switch
from .errors import InputError

MAX_BREAKS = 8


@dataclass(frozen=True)
class Break:
    """A rest of `duration` that starts between `ready` and `due`.

    A route that ends before `ready` goes without it, unless `always`. `name` only labels it.
    """

    duration: float
    ready: float
    due: float
    always: bool = False
    _: KW_ONLY
    name: str = ""

    def __post_init__(self) -> None:
        try:
            ready = number("ready", self.ready, low=-math.inf)
            vars(self).update(
                duration=number("duration", self.duration),
                ready=ready,
                due=number("due", self.due, low=ready, finite=False),
                always=switch("always", self.always),
                name=str(self.name),
            )
        except InputError as error:
            raise InputError(f"a break's {error}", field="breaks") from None


def checked_breaks(given: Any) -> tuple[Break, ...]:
    """One break or several, each of which can follow the one before."""
    entries = [given] if isinstance(given, Break | Mapping) else listed("breaks", given)
    if len(entries) > MAX_BREAKS:
        raise InputError(f"{len(entries)} breaks: the limit is {MAX_BREAKS}", field="breaks")
    breaks = tuple(map(_as_break, entries))
    free = opened = -math.inf
    for index, one in enumerate(breaks):
        if one.ready < opened or one.due < free:
            fault = "opens before that of" if one.ready < opened else "closes before the end of"
            raise InputError(
                f"breaks must be in order, but the window of break {index + 1} {fault} "
                f"break {index}",
                field="breaks",
            )
        opened, free = one.ready, max(free, one.ready) + one.duration
    return breaks


def _as_break(given: Any) -> Break:
    if isinstance(given, Break):
        return given
    try:
        return Break(**given) if isinstance(given, Mapping) else Break(*listed("a break", given))
    except TypeError:
        message = f"a break must be Break(duration, ready, due), not {given!r:.80}"
        raise InputError(message, field="breaks") from None
