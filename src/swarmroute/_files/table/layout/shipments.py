"""Loads that go from one customer to another: two rows that belong together, or one row."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Sequence

from ..cells import quoted
from ..evidence.column import figure
from ..evidence.headers import GIVEN, TEXT
from ..evidence.words import words_of
from .addresses import has_two_addresses
from .draft import Column, Draft
from .positions import AXES, ORIGIN_AXES
from .value import Point

_OF_EITHER_END = ("ready", "due", "window", "service")


def mark_origins(orders: Draft) -> None:
    """If a row has two places, "pickup window" is about the first of them."""
    placed = orders.each(*ORIGIN_AXES) and orders.each(*AXES)
    if placed or orders.each("origin_address") or has_two_addresses(orders):
        for column in orders.each(*_OF_EITHER_END):
            if column.ideas & {"pickup", "origin"} and not column.meaning.given:
                column.change(field=f"origin_{column.field}")


def paired_rows(
    orders: Draft, collected: set[int], points: Sequence[Point | None]
) -> list[tuple[int, int]]:
    """The rows of each shipment's pickup and delivery. `collected` are known to be pickups."""
    out, back = _signs(orders.each("delivery")), _signs(orders.each("pickup"))
    signed = {row for row, sign in out.items() if sign < 0}
    pickups = collected | {row for row in back if row not in out}
    if signed and not pickups:
        pickups = out.keys() - signed

    def pairs(column: Column) -> list[tuple[int, int]]:
        twos = (rows for rows in _groups(column) if len(rows) == 2)
        ordered = (sorted(rows, key=lambda row: row not in pickups) for rows in twos)
        return [(a, b) for a, b in ordered if a in pickups and b not in pickups]

    names = [*orders.each("id"), *orders.spares("id")]
    for column in orders.each("shipment") or [one for one in names if "shipment" in one.ideas]:
        found, groups = pairs(column), [rows for rows in _groups(column) if rows[1:]]
        paired = {row for pair in found for row in pair}
        rest = [rows for rows in groups if rows[0] not in paired]
        if column.meaning.rank == GIVEN and column.field == "shipment" and not pickups:
            found, rest = [(a, b) for a, b, *c in rest if not c], [one for one in rest if one[2:]]
            orders.notes.append("Of the two rows of a shipment, the first is taken as its pickup.")
        for rows in rest[:1] if found or pickups or column.field == "shipment" else ():
            how = "keep two rows, and write P and D in a column named direction"
            words = f"{quoted(column.texts[rows[0]])} is not one pickup and one delivery"
            orders.ask(words, orders.pick(TEXT, column), column=column, row=rows[0], how=how)
        twice = rest and all(len(rows) == 2 for rows in rest)
        if twice and not (found or pickups or column.field == "shipment" or column.meaning.given):
            words = f"column {column.shown} has each value twice, as a shipment's ends would"
            _ask(orders, column, words, sure=False)
        column.copied = column.field == "shipment" and not found and bool(names)
        if found:
            orders.notes.append(f"Column {quoted(column.header)} pairs {len(found)} shipment(s).")
            return found
    for column in [*names, *orders.unexplained()] if signed else names if pickups else ():
        found = pairs(column)
        if signed and signed <= {row for _, row in found}:
            words = f"the loads have signs, so rows pair up, and column {column.shown} pairs them"
            orders.ask(words, orders.pick("shipment", column, sure=True), column=column)
            return []
        apart = [(a, b) for a, b in found if points[a] != points[b]]
        if apart and not signed and "order" in column.ideas and not column.meaning.given:
            text, place = quoted(column.texts[apart[0][0]]), orders.places[apart[0][1]]
            words = f"{text} is collected here and delivered in {place}"
            _ask(orders, column, words, sure=True, row=apart[0][0])
            return []
    how = "give the two rows of each shipment one value in a column named shipment"
    if signed and abs(sum(out.values())) < 1e-6:
        orders.ask("the loads have signs, but no column says which rows pair up", how=how)
    for spare in (
        orders.spares("delivery") if orders.get("delivery") and orders.get("pickup") else ()
    ):
        if not spare.spare.loose and min(spare.figures, default=0) < 0:
            words = (
                f"column {spare.shown} has signed loads, so pickup and delivery seem to pair rows"
            )
            plainly = orders.pick(TEXT, spare, label="they are the loads")
            orders.ask(words, plainly, column=spare, how=f"{how}, and delete those two columns")
    return []


def _ask(orders: Draft, column: Column, words: str, *, sure: bool, row: int | None = None) -> None:
    apart = orders.pick(TEXT, column, label="plan the rows apart")
    orders.ask(words, orders.pick("shipment", column, sure=sure), apart, column=column, row=row)
    column.settled = True


def _signs(columns: Sequence[Column]) -> dict[int, float]:
    """A figure for each row that has a load."""
    figures = {cell: figure(cell) for column in columns for cell in set(column.cells)}
    cells = (pair for column in columns for pair in enumerate(column.cells))
    return {row: value for row, cell in cells if (value := figures[cell])}


def _groups(column: Column) -> list[list[int]]:
    """The rows by value. In pickup_1 and delivery_1, the value is 1."""
    groups = defaultdict(list)
    worded = column.mostly(lambda cell: _without_ways(str(cell)) != str(cell))
    for row, text in enumerate(column.texts):
        groups[_without_ways(text) if worded else text].append(row)
    return [rows for text, rows in groups.items() if text]


def _without_ways(text: str) -> str:
    words = words_of(text)
    kept = [word.text for word in words if not word.ideas & {"pickup", "delivery"}]
    return " ".join(kept) if len(kept) < len(words) else text
