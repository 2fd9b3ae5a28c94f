"""Columns of the orders that say which vehicles may serve them, and which orders come first."""

from __future__ import annotations

import re
from collections.abc import Collection, Sequence

from ..cells import Cell, key, some, text_of
from ..evidence.column import figure
from ..evidence.words import means
from .draft import Column, Draft
from .formats import level_of, split_names
from .loads import LOADS, load_units
from .unused import ask_about
from .value import Vehicle


def settle_names(orders: Draft, fleet: Draft | None, aliases: Collection[str]) -> None:
    """Keep a column that only may name skills or vehicles if the other table agrees with it."""
    needs, has = orders.get("skills"), fleet.get("skills") if fleet else None
    offered = _names_in(has)
    if needs and needs.meaning.loose and not _names_in(needs) & offered:
        needs.set_aside("No vehicle has such a skill.")
    if fleet and not orders.get("skills"):
        _ask_about_shared(orders, fleet)
    ask_about_names(orders, "skills", offered)
    if has and has.meaning.loose and not orders.get("skills"):
        has.set_aside("No order needs a skill.")
    columns = [*orders.each("vehicle"), *orders.spares("vehicle")]
    for column in columns:
        column.set_aside("The fleet has no vehicle of such a name.")
    for column in columns:
        meaning = column.spare
        if meaning.given or (aliases and not meaning.loose) or _names_in(column) & set(aliases):
            return column.use(meaning, "You chose this." if meaning.given else "It names vehicles.")
    if columns and columns[0].sample:
        orders.notes.append(
            f"Column {columns[0].shown} is not obeyed: no fleet table has a vehicle of such a name."
        )
    return ask_about_names(orders, "vehicle", aliases)


def _names_in(column: Column | None) -> set[str]:
    return {key(name) for cell in set(column.cells if column else ()) for name in split_names(cell)}


def ask_about_names(orders: Draft, field: str, names: Collection[str]) -> None:
    """An unused column that holds only names of vehicles, skills or depots."""
    for column in orders.unexplained() if names and not orders.get(field) else ():
        parts = {key(part) for cell in set(column.sample) for part in text_of(cell).split(";")}
        if parts <= set(names) and not column.is_numeric:
            hinted = field in orders.vocabulary.hinted(column.header)
            ask_about(orders, column, [field], field if hinted else "")


def _ask_about_shared(orders: Draft, fleet: Draft) -> None:
    """A column of both tables, such as "Refrigerated", may say which vehicles can serve whom."""

    def names(cell: Cell) -> set[str]:
        parts = (key(part) for part in re.split("[;,|]", text_of(cell)))
        return {"yes" if means(part, "yes") else part for part in parts if not means(part, "no")}

    theirs = {key(column.header): column for column in fleet.unexplained()}
    for column in orders.unexplained():
        other = theirs.get(key(column.header))
        if other and not column.ideas & {"other", "address", "date", "status", "id"}:
            needs = set[str]().union(*map(names, column.sample)) - {""}
            offers = list(map(names, other.cells))
            if needs <= set[str]().union(*offers) and not all(needs <= one for one in offers):
                ask_about(orders, column, ["skills"], "skills")
                other.settled = True


def settle_priority(orders: Draft, fleet: Draft | None, vehicles: Sequence[Vehicle]) -> None:
    """Words are read. Of numbers, either end may be the more important."""
    for column in orders.each("priority"):
        column.copied = not key(column.header).endswith(("largest", "smallest"))
        if not (column.copied or column.meaning.unit):
            column.change(unit=key(column.header).removeprefix("priority").strip("_"))
        if column.meaning.unit:
            continue
        if not column.is_numeric and column.mostly(level_of):
            odd = [cell for cell in dict.fromkeys(column.sample) if not level_of(cell)]
            orders.notes += [f"A priority of {some(odd)} counts as normal."] if odd else []
            continue
        given = column.meaning.given
        column.set_aside("Its values are not urgent, high, normal or low.")
        if given and not column.is_numeric:
            words = f"column {column.shown} has no priorities that are known"
            orders.ask(words, column=column, how="write urgent, high, normal or low, or numbers")
        if not column.is_numeric or len(set(column.figures)) < 2:
            continue
        column.reason = "Either end of its numbers may be the more important."
        answers = [
            orders.pick(f"priority_{end}", column, label=f"the {end} is the most important")
            for end in ("largest", "smallest")
        ]
        how = "give --column FIELD=HEADER, where FIELD is priority_largest or priority_smallest"
        how = how.replace("FIELD=HEADER", f'"FIELD={column.header}"')
        if given or _is_short_of_room(orders, fleet, vehicles):
            words = f"either end of column {column.shown} may be the more important"
            orders.ask(words, *answers, column=column, how=how)
        else:
            orders.notes.append(
                f"Column {column.shown} is not used. If an order is left out, {how}."
            )


def _is_short_of_room(orders: Draft, fleet: Draft | None, vehicles: Sequence[Vehicle]) -> bool:
    """Whether the loads exceed what the fleet can hold, so that an order is sure to be left out."""
    flags, counted = orders.flags, fleet.get("count") if fleet else None
    counts: list[float | None] = [one.count for one in vehicles] or [None]
    counts = list(map(figure, counted.cells)) if counted else counts
    counts = [flags["vehicles"]] if "vehicles" in flags else counts
    if None in counts or (fleet and fleet.each("max_trips", "reload_time", "reload_depots")):
        return False
    given = zip(load_units(orders), flags.get("capacity", ()), strict=False)
    sizes = {unit: [size] * len(counts) for unit, size in given}
    for column in fleet.each("capacity") if fleet and not sizes else ():
        sizes[column.limits or ""] = [(figure(cell) or 0) * column.scale for cell in column.cells]
    return any(
        sum(figure(cell) or 0 for cell in column.cells)
        > sum(size * (count or 0) for size, count in zip(sizes[part], counts, strict=False))
        for column in orders.each(*LOADS)
        if (part := column.meaning.part) in sizes
    )
