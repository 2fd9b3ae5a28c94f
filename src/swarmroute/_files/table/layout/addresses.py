"""Positions for the rows, and the depots, that only have an address."""

from __future__ import annotations

import dataclasses
import itertools
from collections.abc import Mapping

from ...._addresses.matches import AddressError, one_line
from ..cells import is_filled, key, quoted
from ..evidence.headers import LOOSE, Meaning
from .draft import Column, Draft
from .positions import AXES
from .value import Answer, Point, Question

_PARTS = ("address", "house", "postcode", "town", "country")
_FROM = {"pickup", "origin", "start"}


def address_lines(orders: Draft, prefix: str = "") -> dict[int, str]:
    """The address of each row that has no position. `prefix` is "origin_" for where it starts."""
    axes = orders.each(*(prefix + field for field in AXES))
    rows = [r for r in range(len(orders.places)) if not any(is_filled(a.cells[r]) for a in axes)]
    two = has_two_addresses(orders) or bool(orders.each("origin_address"))
    found = {one: _part_of(one, prefix, two=two) for one in orders.columns if one.sample}
    for street, column in itertools.pairwise(orders.columns):  # "Nr." after "Street"
        bare = len(column.words) == 1 and "id" in column.ideas and key(column.header) != "id"
        if found.get(street) == "address" and bare and not (column.meaning.given or column.settled):
            found[column] = "house"
    chosen = {part for column, part in found.items() if column.meaning.given}
    columns = [c for c, part in found.items() if part and (c.meaning.given or part not in chosen)]
    columns.sort(key=lambda column: _PARTS.index(found[column]))
    if not rows or not {"address", "postcode"} & {found[column] for column in columns}:
        return {}
    for column in columns:
        if not column.meaning.given:
            reason = "It is part of the address, which gives the position."
            column.use(Meaning(prefix + found[column], LOOSE), reason)
    lines = {row: one_line(*(column.texts[row] for column in columns)) for row in rows}
    return {row: line for row, line in lines.items() if line}


def has_two_addresses(orders: Draft) -> bool:
    """Whether some columns say where a load is fetched, and others where it goes."""
    columns = (one for one in orders.columns if "address" in one.ideas and not _is_elsewhere(one))
    return len({bool(column.ideas & _FROM) for column in columns}) == 2


def _is_elsewhere(column: Column) -> bool:
    words = (word for word in column.words if word.ideas and word.text != "line")
    return any(word.ideas <= {"other", "depot", "record", "billing"} for word in words)


def _part_of(column: Column, prefix: str, *, two: bool) -> str:
    if column.field in (prefix + part for part in _PARTS):
        return column.field.removeprefix(prefix)
    ideas = column.ideas
    at_origin = two and bool(ideas & _FROM)
    if column.field or column.settled or at_origin != bool(prefix):
        return ""
    if "address" not in ideas or _is_elsewhere(column):
        return ""
    if "id" in ideas and "postcode" not in ideas:  # a street number, or an address's own id
        return "house" if "house" in ideas or not column.is_unique or column.usual < 1000 else ""
    return next((part for part in _PARTS[1:] if part in ideas), "address")


def look_up(orders: Draft, lines: Mapping[str, str]) -> dict[str, Point]:
    """The positions of those addresses that are sure. Both go by how messages name the place."""
    flags = orders.flags
    if not lines:
        return {}
    from ...._addresses.locate import default_source, locate  # it brings an HTTP client

    source = flags.get("addresses") or default_source(flags.get("roads"))
    if source is None and "address_book" not in flags:
        place, line = next(iter(lines.items()))
        words = (
            f"{len(lines)} place(s) have an address and no position, first {place} ({quoted(line)})"
        )
        how = "give --addresses with an OpenStreetMap extract, or the URL of a Nominatim or Photon "
        orders.ask(words, how=how + "server, or add the columns lat and lon", setting="addresses")
        return {}
    found = locate(list(lines.values()), source, flags.get("address_book"))
    orders.notes += found.notes
    matches = dict(zip(lines, found.matches, strict=True))
    try:
        found.positions(list(lines).__getitem__)
    except AddressError as error:
        for at, (place, match) in enumerate(error.open):
            answers = tuple(Answer(c.label, {}, position=(c.lat, c.lon)) for c in match.candidates)
            text = f"{quoted(match.address)} is {match.status}: {match.reason}."
            message = f"{orders.label}: {error}" if not at else ""  # the first lists them all
            asked = Question(text, message, row=place, setting="address_book", answers=answers)
            orders.questions.append(dataclasses.replace(asked, address=match.address))
    return {place: match.position for place, match in matches.items() if match.position}
