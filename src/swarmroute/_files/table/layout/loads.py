"""Which columns hold the loads, and how their units compare."""

from __future__ import annotations

import math
from collections.abc import Mapping, Sequence
from typing import Any

from ...._model.fleet import VehicleType
from ..cells import key, quoted
from ..evidence.headers import Meaning
from ..evidence.words import PACKS, ideas_of, measure_of
from .draft import Column, Draft

LOADS = ("delivery", "pickup")


def load_units(orders: Draft) -> list[str]:
    """In the order of the columns."""
    return list(dict.fromkeys(column.meaning.part for column in orders.each(*LOADS)))


def choose_loads(orders: Draft, fleet: Draft | None) -> None:
    """Leave the columns that count. Those of one field and unit are added up."""
    capacity = orders.flags.get("capacity")
    offered = [key(str(name)) for name in capacity] if isinstance(capacity, Mapping) else []
    if fleet:
        _choose_capacities(fleet)
        offered = list(fleet.all("capacity")) if capacity is None else offered
    several = len(offered) > 1 or (isinstance(capacity, list | tuple) and len(capacity) > 1)
    for field in LOADS:
        _keep_best_known(orders, field, several)
    out, back = map(orders.all, LOADS)
    # Beside "delivery (kg)", a plain "pickup" or a "pickup weight" is in kg.
    for unit, other in match_units(list(back), list(out), lone=len(out) == 1).items():
        if len({measure_of(unit).size, measure_of(other).size} - {None}) < 2:
            for column in orders.each(*LOADS):
                if column.meaning.part == (unit if column.field == "pickup" else other):
                    column.change(part=other or unit)
    _revive(orders, offered)
    chosen = {one.meaning.part for one in orders.each(*LOADS) if one.meaning.given}
    for column in orders.each(*LOADS) if chosen and not (several or any(offered)) else ():
        if column.meaning.loose and column.meaning.part not in chosen:
            leave_unlimited(orders, column)
    if not any(offered):
        _ask_which_is_limited(orders, largest_capacity(orders, fleet))


def _choose_capacities(fleet: Draft) -> None:
    columns = fleet.each("capacity")
    named = {measure_of(one.meaning.part).what for one in columns if not one.meaning.loose}
    for column in columns:
        what = measure_of(column.meaning.part).what
        repeated = what in named or (what == "weight" and "" in named)
        if column.meaning.loose and column.meaning.worded and repeated:
            column.set_aside("Beside a capacity, this is the vehicle's own measure.")
    for tied in fleet.rivals(fleet.each("capacity")):
        fleet.choose(tied)


def _keep_best_known(orders: Draft, field: str, several: bool) -> None:
    """Beside a column named delivery, one named weight is only a remark."""

    def tier(meaning: Meaning) -> int:
        if not meaning.loose:
            return 0 if meaning.given else 2 if meaning.worded else 1
        return 4 if meaning.worded and measure_of(meaning.part).what in ("", *PACKS) else 3

    columns = orders.each(field)
    best = min((tier(column.meaning) for column in columns), default=0)
    firsts = [column for column in columns if tier(column.meaning) == best]
    unsure = best == 3 and all(column.meaning.worded for column in columns)
    for column in columns:
        own_unit = column.meaning.part and all(one.meaning.part for one in firsts)
        if column not in firsts and not (unsure or (own_unit and not column.meaning.loose)):
            column.set_aside(f"Column {quoted(firsts[0].header)} is the {field}.")
    kinds = [one for one in orders.each(field) if "kind_of_goods" in one.ideas]
    for column in kinds if kinds[1:] and not several else ():  # chilled and dry share the van
        if "kind_of_goods" in ideas_of(column.meaning.part):
            column.change(part="")
    added = kinds if kinds == orders.each(field) else []
    for tied in orders.rivals([one for one in orders.each(field) if one not in added]):
        sums = [sum(column.figures) for column in tied]
        if tied[2:] and math.isclose(2 * max(sums), sum(sums)) and not tied[0].meaning.given:
            total = tied.pop(sums.index(max(sums)))
            for column in tied:
                column.set_aside(f"Column {quoted(total.header)} has the total.")
        elif not tied[0].meaning.given:
            orders.choose(tied, orders.pick(tied[0].meaning.name, *tied, label="add them up"))


def _revive(orders: Draft, offered: Sequence[str]) -> None:
    """A column that was passed over counts after all if there is a capacity for it."""
    units = load_units(orders)
    taken = match_units(units, offered, lone=False).values()
    free = [unit for unit in offered if unit and unit not in taken]
    for field in LOADS:
        for column in orders.spares(field):
            unit = column.spare.part
            if unit in orders.all(field) or not (found := match_units([unit], free, lone=False)):
                continue
            if len(offered) > len(units) or "" not in units:
                column.use(column.spare, "There is a capacity for it.")
                free.remove(found[unit])
            elif (plain := orders.get(field)) and not plain.meaning.given:
                _ask_which(orders, f"the capacity in {found[unit]!r}", plain, column)


def _ask_which_is_limited(orders: Draft, room: float) -> None:
    """A capacity with no unit could never limit the load, but would limit a spare."""
    for column in orders.each(*LOADS) if len(load_units(orders)) == 1 else ():
        weighed = measure_of(column.meaning.part).what == "weight"
        if column.meaning.loose and not weighed and sum(column.figures) <= room:
            for spare in orders.spares(column.field):
                if spare.usual <= room < sum(spare.figures):
                    _ask_which(orders, f"a capacity of {room:g}", column, spare)


def _ask_which(orders: Draft, capacity: str, used: Column, spare: Column) -> None:
    answers = [orders.pick(used.field, one, label=one.header) for one in (spare, used)]
    how = f"give --column {used.field}=HEADER, where HEADER is one of them"
    words = f"{capacity} could be for {used.shown} or {spare.shown}"
    orders.ask(words, *answers, column=spare, how=how)


def largest_capacity(orders: Draft, fleet: Draft | None) -> float:
    """In kg where it is given in tonnes."""
    if (capacity := orders.flags.get("capacity")) is not None:
        return max(sizes_of([*capacity.values()] if isinstance(capacity, Mapping) else capacity))
    columns = fleet.all("capacity").items() if fleet else ()
    sizes = (one * max(conversion(unit, "kg"), 1) for unit, c in columns for one in c.figures)
    return max(sizes, default=math.inf)


def leave_unlimited(orders: Draft, column: Column) -> None:
    column.set_aside("It has no capacity.")
    orders.notes.append(f"Nothing limits {quoted(column.header)}: it has no capacity.")


def match_units(
    units: Sequence[str], offered: Sequence[str], *, lone: bool = True
) -> dict[str, str]:
    """The offered unit for each of `units` that has one: by name, or else by what it measures.

    With `lone`, a last unit and a last offer need not both be named.
    """
    found = {unit: unit for unit in units if unit in offered}
    for unit in units:
        free = [one for one in offered if one not in found.values()]
        alike = [one for one in free if measure_of(one).what == measure_of(unit).what]
        alike = [one for one in alike if measure_of(one) == measure_of(unit)] or alike
        if unit not in found and len(alike) == 1:
            found[unit] = alike[0]
    left = [unit for unit in units if unit not in found]
    free = [one for one in offered if one not in found.values()]
    if lone and len(left) == len(free) == 1 and "" in (measure_of(one).what for one in left + free):
        found[left[0]] = free[0]
    return found


def conversion(source: str, target: str) -> float:
    """What turns a capacity in tonnes into one in kg, where both units are known."""
    (what, size), (other, unit) = measure_of(source), measure_of(target)
    return size / unit if what == other and size and unit else 1.0


def sizes_of(capacity: Any) -> list[float]:
    return list(VehicleType(capacity).capacities)
