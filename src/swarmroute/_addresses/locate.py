"""Finds addresses: in the address book first, and then in the source."""

from __future__ import annotations

import contextlib
import dataclasses
import os
from collections.abc import Sequence
from typing import Any

from .._model.errors import InputError
from .._roads.credit import NOTICE
from .._roads.extract import Extract, file_format
from .._roads.progress import report
from .._roads.sources import engines
from .book import Book, key, record
from .extract import index_of
from .gazetteer import Gazetteer
from .matches import Found, Match
from .matching import match
from .server import Server

Path = str | os.PathLike[str]

_LONGEST = 500  # characters


def default_source(roads: Any) -> str | None:
    """The first extract among the sources of the roads."""
    given = engines(roads).values() if roads else ()
    return next((engine.path for engine in given if isinstance(engine, Extract)), None)


def locate(addresses: Sequence[str], source: Path | None, book: Path | None = None) -> Found:
    """`source` is the user's own choice: never pass one that a stored file names."""
    finder = None if source is None else _Finder(source)
    known = None if book is None else Book(book)
    distinct = {key(address[:_LONGEST]): address for address in reversed(addresses)}
    found: dict[str, Match] = {}
    new: list[Match] = []
    try:
        for name, address in reversed(distinct.items()):
            if len(address) > _LONGEST or not name:
                found[name] = Match(address, "missing", "it is too long" if name else "it is empty")
            elif known and (position := known.position(address)):
                found[name] = Match(address, "sure", candidates=(position,))
            else:
                missing = Match(address, "missing", "it is not in the address book")
                query = (known and known.correction(address)[:_LONGEST]) or address
                found[name] = finder.match(query) if finder else missing
                new.append(dataclasses.replace(found[name], address=address))
                report("Finding the addresses", len(found), len(distinct))
    except BaseException:
        if book is not None:
            with contextlib.suppress(InputError):
                record(book, new)  # a server's answers so far are not lost
        raise
    if new:
        report("Finding the addresses", len(distinct), len(distinct))
    notes = finder.notes(len(new)) if finder and new else []
    if known:
        if count := len(found) - len(new):
            credit = f" {NOTICE}" if finder and not new else ""  # they are its earlier answers
            notes.append(f"Addresses from the address book {known.name}: {count:,}.{credit}")
        try:
            record(known.name, new)
        except InputError as error:
            known = None
            notes.append(f"Addresses are not saved in {error}")
    matches = (dataclasses.replace(found[key(one[:_LONGEST])], address=one) for one in addresses)
    return Found(tuple(matches), tuple(notes), known.name if known else None)


class _Finder:
    """An extract or a server. Neither is opened until an address needs it."""

    def __init__(self, source: Path) -> None:
        if not isinstance(source, str | os.PathLike):
            raise _refusal(f"a source is a URL or a path, not {type(source).__name__}")
        self._source = os.fsdecode(source).strip()
        is_url, is_extract = "://" in self._source, bool(file_format(self._source))
        if is_url and is_extract:
            raise _refusal("download the extract first, and give the path of the file")
        if not is_url and not is_extract:
            raise _refusal(
                f"{self._source!r} is neither an .osm.pbf extract nor the URL of a Nominatim or "
                "Photon server, which starts with http:// or https://"
            )
        self._server = Server(self._source) if is_url else None
        self._gazetteer: Gazetteer | None = None

    def match(self, address: str) -> Match:
        if self._server:
            return self._server.match(address)
        self._gazetteer = self._gazetteer or Gazetteer(index_of(self._source))
        return match(address, self._gazetteer)

    def notes(self, count: int) -> list[str]:
        if not self._server:
            where = f"looked up in {self._source}, and sent nowhere"
        elif self._server.sent:
            where = f"sent to {self._server.text}"
        else:
            where = f"from the cached answers of {self._server.text}, and sent nowhere"
        return [f"Addresses {where}: {count:,}. {NOTICE}"]


def _refusal(cause: str) -> InputError:
    return InputError(f"addresses: {cause}", field="addresses")
