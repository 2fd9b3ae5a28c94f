"""Drivers' breaks."""

from __future__ import annotations

import math
from collections.abc import Mapping, Sequence
from dataclasses import KW_ONLY, MISSING, dataclass
from typing import Any

from .checks import amounts, listed, number, switch
from .declare import declarations, declared
from .errors import InputError
from .limits import MAX_BREAKS
from .windows import Windows, checked_windows


@dataclass(frozen=True)
class Break:
    """A rest of `duration` that starts between `ready` and `due`.

    A route that ends before `ready` goes without it, unless `always`. `name` only labels it.

    With several `windows`, it starts in the first that is still open when the driver could first
    take it. `ready` and `due` are then their hull, and need not be given. With `max_load`, one
    number for each load unit, it can only be taken while no more than that is on board.
    """

    duration: float = declared("span", MISSING)
    ready: float = declared("time")
    due: float = declared("time", endless=True)
    always: bool = declared("switch", False)
    _: KW_ONLY
    name: str = declared("text", "")
    windows: Sequence[tuple[float, float]] = declared(
        "windows", (), rule="breaks with several windows", version=3
    )
    max_load: Sequence[float] | None = declared(
        "load", endless=True, rule="load limits on breaks", version=3
    )

    def __post_init__(self) -> None:
        try:
            limit = self.max_load
            vars(self).update(
                duration=number("duration", self.duration),
                **_times(self.ready, self.due, self.windows),
                always=switch("always", self.always),
                name=str(self.name),
                max_load=None if limit is None else amounts("max_load", limit, finite=False),
            )
        except InputError as error:
            raise InputError(f"a break's {error}", field="breaks") from None

    def __setstate__(self, state: dict[str, Any]) -> None:
        """An older pickle lacks the fields that were added since."""
        vars(self).update({name: one.default for name, one in BREAK_FIELDS.items()} | state)

    @property
    def spans(self) -> Windows:
        """Its windows in order, be there one or several."""
        return tuple(self.windows) or ((self.ready, self.due),)

    def window_at(self, time: float) -> tuple[float, float]:
        """The window of a driver who is free at `time`: the last one, if all have closed."""
        return next((window for window in self.spans if time <= window[1]), self.spans[-1])


BREAK_FIELDS = declarations(Break)


def _times(ready: Any, due: Any, given: Any) -> dict[str, Any]:
    try:
        windows = checked_windows(given)
    except InputError as error:
        raise InputError(f"windows: {error}") from None
    if not windows and (ready is None or due is None):
        raise InputError("window is missing: it must be Break(duration, ready, due)")
    first, last = (windows[0][0], windows[-1][1]) if windows else (ready, due)
    ready = number("ready", first if ready is None else ready, low=-math.inf)
    due = number("due", last if due is None else due, low=ready, finite=False)
    if not windows:
        return {"ready": ready, "due": due, "windows": ()}
    if first < ready or last > due:
        raise InputError(
            f"windows run from {first:.12g} to {last:.12g}, beyond ready {ready:.12g} "
            f"and due {due:.12g}: give those two as None"
        )
    return {"ready": first, "due": last, "windows": windows if len(windows) > 1 else ()}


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
        opened, free = one.ready, max(free, one.window_at(free)[0]) + one.duration
    return breaks


def _as_break(given: Any) -> Break:
    if isinstance(given, Break):
        return given
    try:
        return Break(**given) if isinstance(given, Mapping) else Break(*listed("a break", given))
    except TypeError:
        message = f"a break must be Break(duration, ready, due), not {given!r:.80}"
        raise InputError(message, field="breaks") from None
