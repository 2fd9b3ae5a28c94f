"""The unit and the decimal mark of each column of figures."""

from __future__ import annotations

from ..cells import CellError, quoted
from ..evidence.numerals import Numerals, decimal_marks, is_ambiguous
from ..evidence.words import KM_IN, MINUTES_IN
from .draft import Column, Draft
from .formats import Format
from .value import Answer

_SCALES = {
    **dict.fromkeys(("span", "spans", "rate"), MINUTES_IN),
    **dict.fromkeys(("distance", "toll"), KM_IN),
    "speed": {"mph": KM_IN["miles"]},
}
_FIGURES = (*_SCALES, "load", "time", "cost", "count", "factor", "number", "degrees")
_DAY = ((0, 14, "hours"), (4320, 172_800, "seconds"))
# Usual values that are absurd in minutes or km: above what, up to what, and the likely unit.
_ABSURD = {
    **dict.fromkeys(("service", "origin_service", "reload_time"), ((299, 1e9, "seconds"),)),
    **dict.fromkeys(("max_duration", "regular_duration", "max_travel"), _DAY),
    **dict.fromkeys(("duration_cost", "overtime_cost"), ((4.99, 1e9, "hours"),)),
    "setup": ((119, 1e9, "seconds"),),
    "break": ((0, 2, "hours"), (299, 1e9, "seconds")),
    "max_distance": ((10_000, 2e6, "metres"),),
}


def settle_units(draft: Draft, *, minutes: bool, km: bool) -> None:
    """`minutes` and `km` say that the problem is in these, so that other units are converted."""
    plain = "seconds" if draft.flags.get("time_unit") == "seconds" else ""
    for column in draft.columns:
        kind = draft.kind(column)
        timed = _SCALES.get(kind) is MINUTES_IN
        if kind not in _SCALES or not (minutes if timed else km):
            continue
        if kind.startswith("span") and not column.meaning.unit:
            column.change(unit=plain)
        column.scale = _SCALES[kind].get(column.meaning.unit, 1.0)
        ours = "minutes" if timed else "km"
        if column.scale != 1:
            to = {"rate": "a cost a minute", "toll": "a cost a km", "speed": "km/h"}.get(kind, ours)
            draft.notes.append(f"Column {quoted(column.header)} is converted to {to}.")
        # The field's own name says that a cost is by the minute, and 9999 that there is no limit.
        known = draft.vocabulary.meaning(column.header)
        endless = column.usual > 999 and set(f"{column.usual:.0f}") == {"9"}
        if column.meaning.unit or endless or (kind == "rate" and known and not known.worded):
            continue
        for low, high, unit in _ABSURD.get(column.field, ()):
            if low < column.usual <= high:
                name = column.meaning.name
                answers = [
                    draft.pick(f"{name}_{one}", column, sure=one == unit) for one in (unit, ours)
                ]
                words = f"{ours}, but looks like {unit}"
                words = "a cost a minute, but looks like one an hour" if kind == "rate" else words
                draft.ask(f"column {column.shown} is read as {words}", *answers, column=column)


def formats(draft: Draft) -> list[Format]:
    """How each column is read. Its own cells, or else the table's, show its decimal mark."""
    given, delimiter = draft.flags.get("decimal"), draft.table.delimiter
    figures = [column for column in draft.columns if draft.kind(column) in _FIGURES]
    own = {column: decimal_marks(set(column.cells)) for column in figures}
    marks = set[str]()
    for column in figures:
        # Degrees are often pasted from a map, whose points say nothing of the locale.
        pasted = draft.kind(column) == "degrees" and delimiter == ";"
        marks |= (
            set() if draft.kind(column) == "spans" else own[column] - ({"."} if pasted else set())
        )
    found = []
    for column in draft.columns:
        kind, (field, _, part, unit, *_) = draft.kind(column), column.meaning
        numerals = Numerals(given, frozenset(own.get(column) or marks), delimiter)
        if column in own and kind != "degrees":
            _check_decimal(draft, column, numerals)
        if kind == "load":
            part, unit = part if column.limits is None else column.limits, part
        found.append(Format(field, part, kind, unit, column.scale, numerals, column.merged))
    return found


def _check_decimal(draft: Draft, column: Column, numerals: Numerals) -> None:
    doubtful = set(filter(is_ambiguous, set(column.cells)))
    for row in [row for row, cell in enumerate(column.cells) if cell in doubtful][:1]:
        try:
            if remark := numerals.remark(column.cells[row]):
                draft.notes.append(f"In column {quoted(column.header)}, {remark}.")
        except CellError as error:
            words, _, how = str(error).partition(": ")
            answers = [Answer(f"the decimal mark is {mark!r}", {"decimal": mark}) for mark in ".,"]
            if not any(question.setting == "decimal" for question in draft.questions):
                draft.ask(words, *answers, column=column, row=row, how=how)
