"""Which capacity limits each load."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from typing import Any

from ..cells import key, quoted, some
from ..evidence.headers import TEXT
from ..evidence.words import PACKS, measure_of
from .draft import Draft, flags_of
from .loads import LOADS, conversion, leave_unlimited, load_units, match_units, sizes_of
from .value import Answer


def match_capacities(orders: Draft, fleet: Draft | None) -> None:
    """Turn `capacity` into a list by load unit, or else give each unit a column of the fleet."""
    flags, units = orders.flags, load_units(orders)
    if "capacity" in flags:
        flags["capacity"] = _flag_capacity(orders, flags["capacity"])
    elif fleet:
        _fleet_capacity(orders, fleet)
    elif "fleet" not in flags:
        each = f" {','.join(f'{unit}=N' for unit in units)}" if units[1:] and all(units) else ""
        how = f"give --capacity{each}, or a fleet table with --fleet or as a second sheet"
        orders.ask("the table does not say what a vehicle carries", how=how, setting="capacity")


def _fleet_capacity(orders: Draft, fleet: Draft) -> None:
    columns = fleet.all("capacity")
    if not columns:
        how = "name one with --column capacity=HEADER, or give --capacity"
        fleet.ask("there is no capacity column", how=how, setting="capacity")
    elif (chosen := _limited_by(orders, list(columns))) is None:
        lacking = [one for one in orders.each(*LOADS) if one.meaning.part not in columns]
        names = dict.fromkeys(f"capacity_{one.meaning.part}".strip("_") for one in lacking)
        answers = [fleet.pick(name, columns[""]) for name in names if "" in columns]
        answers += [orders.pick(TEXT, one, label=f"{one.header} is no load") for one in lacking]
        loads, offered = _in_units([one.meaning.part for one in lacking]), _in_units(list(columns))
        how = f"add {' and '.join(names)}, or say with --column what is meant"
        words = f"the loads {loads} have no capacity (there is one {offered})"
        fleet.ask(words, *answers, *_adding_up(orders), how=how)
    else:
        units = dict(zip(chosen, load_units(orders) or [""], strict=True))
        for name, column in columns.items():
            if name not in units:
                column.set_aside("No load is in this unit.")
                continue
            column.limits, column.scale = units[name], conversion(name, units[name])
            if column.scale != 1:
                fleet.notes.append(f"Column {quoted(column.header)} is converted to {units[name]}.")


def _flag_capacity(orders: Draft, capacity: Any) -> list[float]:
    loads = orders.each(*LOADS)
    columns = {column.meaning.part: column for column in reversed(loads)}
    names = [unit or key(columns[unit].header) for unit in load_units(orders)]
    how = f"give --capacity {','.join(f'{name}=N' for name in names) or 'N'}"
    if isinstance(capacity, Mapping):
        sizes = dict(zip(map(key, map(str, capacity)), sizes_of([*capacity.values()]), strict=True))
        if (chosen := _limited_by(orders, list(sizes))) and len(chosen) == len(capacity):
            pairs = zip(chosen, load_units(orders) or [""], strict=True)
            return [sizes[name] * conversion(name, unit) for name, unit in pairs]
        words = f"the capacity is given for {some(list(map(str, capacity)))}, but the table's "
        orders.ask(f"{words}loads are {_in_units(names)}", how=how, setting="capacity")
        return []
    figures, answers = sizes_of(capacity), []
    if len(figures) != max(len(names), 1):
        if len(figures) == 1 and all(column.meaning.loose for column in loads):
            answers = [
                Answer(f"only {one} is limited", {"capacity": {one: figures[0]}}) for one in names
            ]
            how += f". If only one of them limits a vehicle, give --capacity UNIT={figures[0]:g}"
        elif len(figures) < len(names):
            how += ". A column that is no load can be made text with --column"
        for answer in _adding_up(orders):
            answers.append(answer)
            how += f". If they add up to one load, give {flags_of(answer.keywords)}"
        words = f"{len(figures)} capacity figure(s) given, but the table has loads "
        words += f"{_in_units(names)} (see {', '.join(column.shown for column in loads)})"
        orders.ask(words, *answers, how=how, setting="capacity")
    return figures


def _adding_up(orders: Draft) -> list[Answer]:
    """The answer that the loads are one, if they all go one way and none is a known measure."""
    loads = orders.each(*LOADS)
    measures = {measure_of(one.meaning.part).what for one in loads} & {"weight", "volume", *PACKS}
    alike = loads[1:] and len({one.field for one in loads}) == 1 and not measures
    return [orders.pick(loads[0].field, *loads, label="add them up")] if alike else []


def _limited_by(orders: Draft, offered: Sequence[str]) -> list[str] | None:
    """The capacity for each unit. A mere measure, such as a volume, may go without one."""
    loads = orders.each(*LOADS)
    if not loads:
        return list(offered[:1])
    named = {key(column.header): column.meaning.part for column in loads}
    found = {named[name]: name for name in offered if name in named}
    rest = [unit for unit in load_units(orders) if unit not in found]
    found |= match_units(rest, [name for name in offered if name not in found.values()])
    missing = [column for column in loads if column.meaning.part not in found]
    if not all(one.meaning.loose and found and all(found.values()) for one in missing):
        return None
    for column in missing:
        leave_unlimited(orders, column)
    return [found[unit] for unit in load_units(orders)]


def _in_units(units: Sequence[str]) -> str:
    return ", ".join(f"in {unit!r}" if unit else "with no unit" for unit in units or [""])
