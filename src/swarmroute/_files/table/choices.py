"""What the user says that columns are: `--column FIELD=HEADER`."""

from __future__ import annotations

import difflib
from collections.abc import Iterator, Mapping
from typing import Any

from ..._model.errors import InputError
from .cells import key, quoted
from .names import FLEET, GIVEN, PLACES, TEXT, Meaning, Vocabulary, spelling
from .table import Table

_TABLES = {"orders": PLACES, "fleet": FLEET}
_TEXT_WORDS = (TEXT, "note", "extra", "ignore", "name", "address")


class Choices:
    """A choice holds for each table that has both the field and the header.

    "fleet.skills" holds for one table only.
    """

    def __init__(self, columns: Any) -> None:
        self._pairs = list(_pairs({} if columns is None else columns))
        self._given: dict[str, dict[str, Meaning]] = {side: {} for side in _TABLES}
        for field, header in self._pairs:
            for side, meaning in _meanings(field, header).items():
                before = self._given[side].setdefault(spelling(header), meaning)
                if before != meaning:
                    raise InputError(
                        f"--column gives {quoted(header)} two meanings: {before.name} and {field}",
                        field="columns",
                    )
        self.orders = PLACES.told(self._given["orders"])
        self.fleet = FLEET.told(self._given["fleet"])

    def check_found(self, orders: Table, fleet: Table | None) -> None:
        """Refuse a choice whose header no table has."""
        tables = {"orders": orders, "fleet": fleet}
        for field, header in self._pairs:
            meanings = _meanings(field, header)
            searched = [table for side in meanings if (table := tables[side])]
            headers = [column.header for table in searched for column in table.columns]
            if spelling(header) in map(spelling, headers):
                continue
            if all(meaning.field == TEXT for meaning in meanings.values()):
                orders.notes.append(f"--column {field}={header}: there is no such column.")
                continue
            has = "; ".join(
                f"{table.label} has {', '.join(quoted(one.header) for one in table.columns)}"
                for table in searched
            )
            cause = f"there is no such column: {has}" if has else "there is no fleet table"
            raise InputError(f"--column {field}={header}: {cause}", field="columns")


def _pairs(columns: Any, prefix: str = "") -> Iterator[tuple[str, str]]:
    if not isinstance(columns, Mapping):
        raise InputError(
            f'columns must map fields to headers, like {{"delivery": "Peso"}}, not {columns!r:.80}',
            field="columns",
        )
    for field, headers in columns.items():
        if isinstance(headers, Mapping) and field in _TABLES and not prefix:
            yield from _pairs(headers, f"{field}.")
            continue
        for header in headers if isinstance(headers, list | tuple) else [headers]:
            if not isinstance(header, str | int) or not str(header).strip():
                raise InputError(f"columns: {field} needs a header, not {header!r:.80}")
            yield f"{prefix}{field}", str(header)


def _meanings(field: str, header: str) -> dict[str, Meaning]:
    """What a choice means in each table that has the field."""
    only, _, name = field.rpartition(".")
    found = {
        side: meaning
        for side, vocabulary in _TABLES.items()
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
    meaning = vocabulary.by_name(name)
    if meaning is None or meaning.loose:
        field, _, number = name.rpartition("_")
        if not (number.isdecimal() and field in vocabulary.fields):
            return Meaning(TEXT, GIVEN) if name in _TEXT_WORDS else None
        meaning = Meaning(field, GIVEN, "" if number == "1" else number)
    scale = meaning.scale or vocabulary.scale(meaning.field, header)
    return meaning._replace(rank=GIVEN, scale=scale)
