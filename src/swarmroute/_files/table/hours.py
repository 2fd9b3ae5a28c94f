"""Every point in time of the orders and the fleet, as fields of the problem."""

from __future__ import annotations

import itertools
import math
from collections.abc import Mapping
from typing import Any

from ..._model.errors import InputError
from ..._model.fields import DEFAULTS
from .cells import text_of
from .fleet import FleetTable
from .grid import Grid, Row
from .names import GIVEN, PLACES, Meaning
from .reading import Reading
from .table import Table
from .timeline import settle
from .windows import Window, read_windows

_ANY_TIME = (DEFAULTS["ready"], DEFAULTS["due"])


class Hours:
    """With `minutes`, travel takes minutes, so that plain numbers had better be minutes too."""

    def __init__(self, reading: Reading, options: Mapping[str, Any], *, minutes: bool) -> None:
        table, places, notes = reading.orders, reading.places, reading.notes
        self._windows = places.by_node(read_windows(table, "ready", "due", "window"), [])
        self._releases = places.by_node(read_windows(table, "release"), [])
        for node, place in enumerate(reading.depots.places):
            if hours := reading.depots.hours.get(place) or options.get("depot_hours"):
                if self._windows[node]:
                    notes.append(f"--depot-hours overrides the hours of the depot in {place}.")
                self._windows[node] = _given_hours(hours, notes)
        shifts, others = list[Window](), [*self._windows[places.depots :], *self._releases]
        if isinstance(reading.fleet, FleetTable):
            reading.fleet.read_times()
            shifts = reading.fleet.shifts
            others.append(reading.fleet.breaks.windows)
        depots = list(itertools.chain(*self._windows[: places.depots]))
        rest = list(itertools.chain.from_iterable(others))
        self.line = settle(depots, shifts, rest, notes, options.get("time_unit"), minutes=minutes)
        for windows in self._windows:
            _refuse_overlaps(windows)
        opened = any(window.opens for window in (*depots, *shifts))
        if self.line.clock and not opened and not isinstance(reading.fleet, list):
            notes.append("The depot has no hours, so it opens at 00:00: --depot-hours gives them.")
        closes = [window.closes.value for window in depots + rest if window.closes]
        if minutes and not self.line.clock and closes and max(closes) <= 24:
            notes.append("Times that are plain numbers are minutes. For 9 o'clock, write 9:00.")

    def fields(self) -> dict[str, Any]:
        pairs = [[one.values(*_ANY_TIME) for one in row] or [_ANY_TIME] for row in self._windows]
        fields: dict[str, Any] = {
            "ready": [min(row)[0] for row in pairs],
            "due": [max(row)[1] for row in pairs],
            "clock": self.line.clock,
            "date": self.line.date,
        }
        if any(len(row) > 1 for row in pairs):
            fields["windows"] = [sorted(set(row)) for row in pairs]
        if any(self._releases):
            none = DEFAULTS["release"]
            fields["release"] = [
                row[0].values(none, 0)[0] if row else none for row in self._releases
            ]
        return fields


def _given_hours(hours: Any, notes: list[str]) -> list[Window]:
    """The `depot_hours` keyword: "07:00-17:00", or a pair."""
    if isinstance(hours, list | tuple) and len(hours) == 2:
        hours = " - ".join(map(text_of, hours))
    if not isinstance(hours, str):
        raise InputError(f"depot_hours must look like 07:00-17:00, not {hours!r:.80}")
    rows = [Row("its name", ["window"]), Row(repr(hours), [hours])]
    table = Table(Grid("--depot-hours", rows.__iter__), PLACES, limit=1, notes=notes)
    table.columns[0].meaning = Meaning("window", GIVEN, scale=60.0)  # 7-17 is in hours
    return [window for row in read_windows(table, "ready", "due", "window") for window in row]


def _refuse_overlaps(windows: list[Window]) -> None:
    """Said here, where the times are still as they were typed."""
    if len(windows) > 1:
        ordered = sorted(windows, key=lambda window: window.values(-math.inf, math.inf))
        for first, second in itertools.pairwise(ordered):
            before, after = first.values(*_ANY_TIME), second.values(*_ANY_TIME)
            if before != after and before[1] > after[0]:
                shown = ("-".join(text_of(one.cell) for one in w.ends) for w in (first, second))
                second.ends[0].refuse(f"the windows {' and '.join(shown)} overlap")
