"""What the user says that columns are: `--column FIELD=HEADER`."""

from __future__ import annotations

import difflib
from collections.abc import Sequence
from typing import Any

from ...._model.errors import InputError
from ...settings import column_pairs
from ..cells import key, quoted
from ..evidence.headers import FLEET, GIVEN, PLACES, TEXT, Meaning, Vocabulary, spelling
from ..evidence.words import unit_in
from .draft import Draft

VOCABULARIES = {"orders": PLACES, "fleet": FLEET}
_TEXT_WORDS = (TEXT, "note", "extra", "ignore", "name", "address")


def chosen_meanings(columns: Any) -> dict[str, dict[str, Meaning]]:
    """By table and header. A choice holds for each table that has the field and the header,
    and "fleet.skills" for that one only."""
    given: dict[str, dict[str, Meaning]] = {side: {} for side in VOCABULARIES}
    for field, header in column_pairs(columns):
        for side, meaning in _meanings(field, header).items():
            if (before := given[side].setdefault(spelling(header), meaning)) != meaning:
                message = f"--column gives {quoted(header)} two meanings: {before.name} and {field}"
                raise InputError(message, field="columns")
    return given


def check_found(columns: Any, drafts: Sequence[Draft]) -> None:
    """Refuse a choice whose header no table has."""
    for field, header in column_pairs(columns):
        meanings = _meanings(field, header)
        searched = [draft for draft in drafts if draft.name in meanings]
        if spelling(header) in (spelling(one.header) for d in searched for one in d.columns):
            continue
        if all(meaning.field in (TEXT, "address") for meaning in meanings.values()):
            drafts[0].notes.append(f"--column {field}={header}: there is no such column.")
            continue
        has = "; ".join(
            f"{draft.label} has {', '.join(quoted(one.header) for one in draft.columns)}"
            for draft in searched
        )
        cause = f"there is no such column: {has}" if has else "there is no fleet table"
        raise InputError(f"--column {field}={header}: {cause}", field="columns")


def _meanings(field: str, header: str) -> dict[str, Meaning]:
    """What a choice means in each table that has the field."""
    only, _, name = field.rpartition(".")
    found = {
        side: meaning
        for side, vocabulary in VOCABULARIES.items()
        if only in ("", side) and (meaning := _meaning(vocabulary, key(name), header))
    }
    if not found:
        fields = [TEXT, *PLACES.fields, *FLEET.fields]
        close = difflib.get_close_matches(key(name), fields, 1, cutoff=0.75)
        hint = (
            f"did you mean {close[0]}?"
            if close
            else "the field comes first, and is one such as id, lat, lon, delivery, pickup, ready, "
            "due, window, service, capacity, count, vehicle or text"
        )
        raise InputError(f"--column {field}={header}: no field is named {field!r}: {hint}")
    return found


def _meaning(vocabulary: Vocabulary, name: str, header: str) -> Meaning | None:
    """A field, perhaps with a number and a unit: ready_2_hours."""
    words = name.split("_")
    for cut in range(len(words), 0, -1):
        field, rest = "_".join(words[:cut]), words[cut:]
        if field in vocabulary.fields and vocabulary.kinds.get(field) != "load":
            part = rest.pop(0) if rest and rest[0].isdecimal() else ""
            units, text = vocabulary.units(field), "_".join(rest)
            unit = text if text in units else "" if rest[1:] else unit_in(text, units)
            if unit or not rest:
                stated, unit = bool(unit), unit or vocabulary.unit(field, header)
                return Meaning(field, GIVEN, "" if part == "1" else part, unit, stated=stated)
    if (known := vocabulary.by_name(name)) and not known.loose:  # a load, or another name
        unit = known.unit or vocabulary.unit(known.field, header)
        return known._replace(rank=GIVEN, unit=unit, stated=bool(known.unit))
    return Meaning(TEXT, GIVEN) if name in _TEXT_WORDS else None
