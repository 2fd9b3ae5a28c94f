"""The rows as the problem's nodes, and their ids."""

from __future__ import annotations

import itertools
from collections import Counter
from collections.abc import Iterator, Sequence

from ..cells import is_filled, key, quoted
from ..evidence.column import attempt
from ..evidence.headers import TEXT
from ..evidence.times import split_windows
from .depots import Depots
from .draft import Column, Draft
from .positions import Points
from .value import Stop


def list_stops(
    orders: Draft,
    depots: Depots,
    collected: set[int],
    pairs: Sequence[tuple[int, int]],
    points: Points,
    origins: Points,
) -> tuple[list[Stop], list[tuple[int, int]]]:
    """The depots and then the customers, and the two nodes of each shipment."""
    stops, shipments, node_of = list(depots.stops), [], {}
    pickups, ends = {a for a, _ in pairs} | collected, {row for pair in pairs for row in pair}
    home, lone = {stop.row for stop in stops}, len(stops) == 1
    starts = orders.each("origin_ready", "origin_due", "origin_window")
    for row, place in enumerate(orders.places):
        if row in home:
            continue
        node_of[row] = len(stops)
        stop = Stop(place, row, "pickup" if row in pickups else "delivery")
        timed = [column for column in starts if is_filled(column.cells[row])]
        if timed and not origins[row] and not orders.each("origin_address"):
            how = "give the row a position to start from, or clear this cell"
            orders.ask("this time is for no place", column=timed[0], row=row, how=how)
            starts = []
        if origins[row] and (timed or not (lone and depots.find(origins[row]) == 0)):
            stops.append(stop._replace(role="pickup", at_origin=True))
            if _window_count(orders, row) or not (lone and depots.find(points[row]) == 0):
                shipments.append((len(stops) - 1, len(stops)))
                stops.append(stop._replace(role="delivery"))
        elif orders.flags.get("windows") == "each" and row not in ends:
            visits = range(_window_count(orders, row))
            stops += [stop._replace(visit=visit) for visit in visits] or [stop]
        else:
            stops.append(stop)
    if shipments:
        orders.notes.append(f"{len(shipments)} row(s) start away from the depot, as shipments.")
        for column in [] if orders.each("delivery") else orders.each("pickup"):
            column.change(field="delivery")  # "pickup weight" goes on to the second place
    if any(stop.visit for stop in stops):
        orders.notes.append("Each window is a visit of its own, with its row's load and service.")
    shipments += [(node_of[a], node_of[b]) for a, b in pairs if a in node_of and b in node_of]
    return _with_ids(orders, stops, {node for pair in shipments for node in pair}), shipments


def _window_count(orders: Draft, row: int) -> int:
    counts = Counter[str]()
    for column in orders.each("ready", "due", "window"):
        cell, part = column.cells[row], column.meaning.part
        found = attempt(split_windows, cell) if column.field == "window" else key(cell)[:1]
        counts[part] = max(counts[part], len(found or ()))
    return counts.total()


def _choose_ids(orders: Draft) -> list[Column]:
    """The column of the ids, and then the others that name a row.

    The headers alone decide, so that an order keeps its id when others come and go. A customer
    may order twice, so an order's number is better than the customer's.
    """
    names = [one for one in (*orders.each("id"), *orders.spares("id")) if one.sample]
    names = names or orders.each("id")
    if not names:
        return [one for one in orders.each("shipment") if all(one.texts[1:])]
    numbers = [one for one in names if one.ideas >= {"order", "id"}]
    stated = names[0].field and names[0].meaning.rank <= 0
    column = numbers[0] if numbers and not stated else names[0]
    if not column.field:
        for other in orders.each("id"):
            other.set_aside(f"Column {quoted(column.header)} is the id.")
        column.use(column.spare, "It names the order.")
    bare = column.meaning.loose and len(column.words) == 1 and "id" in column.ideas
    if bare and column.is_numeric and len(set(column.sample)) < len(column.sample):
        column.set_aside("Its numbers repeat, so they are no ids.")  # "Number" may hold amounts
        return []
    return [column, *(one for one in names if one is not column)]


def _with_ids(orders: Draft, stops: list[Stop], shipped: set[int]) -> list[Stop]:
    if not (names := _choose_ids(orders)):
        return stops
    column = names[0]
    firm = column.field == "id" and not column.meaning.loose
    strict = firm and not any("order" in one.ideas for one in names[1:])
    taken, first = Counter(column.texts), dict[str, Stop]()
    spare: dict[str, Iterator[str]] = {}
    free = (name for name in _numbered("depot", "{} {}") if name not in taken)
    for node, stop in enumerate(stops):
        row = stop.row
        texts = [stop.name] if row is None else [one.texts[row] for one in names]
        text = texts[0]
        if stop.role == "depot":
            text = next(itertools.chain(filter(None, texts), free))
        elif text and node in shipped and (stop.at_origin or taken[text] > 1):
            text = f"{text} {stop.role}"
        if strict and not stop.visit and (not text or text in first):
            fault = f"{quoted(text)} is repeated (see {first[text].place})" if text else ""
            numbered = orders.pick(TEXT, column, label="number the rows instead")
            orders.ask(fault or "the id is missing", numbered, column=column, row=row)
            strict = False
        if not text or text in first:
            others = spare.setdefault(text or stop.place, _numbered(text or stop.place, "{} ({})"))
            text = next(one for one in others if one not in first and one not in taken)
        first[text] = stop
    return [stop._replace(id=text) for text, stop in first.items()]


def _numbered(name: str, form: str) -> Iterator[str]:
    return itertools.chain([name], (form.format(name, number) for number in itertools.count(2)))
