"""Loads: which columns hold them, which way they go, and which capacity limits each."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np

from ..._model.checks import Floats
from ..._model.errors import InputError
from ..._model.fleet import VehicleType
from .cells import CellError, key, quoted, some
from .column import Column
from .directions import pickup_rows
from .names import Meaning
from .table import Table, column_flag
from .units import amounts, conversion, match_units
from .words import PACKS, measure_of

_FIELDS = ("delivery", "pickup")


class Loads:
    """The load columns of an order table. `offered` are the units in which there is a capacity."""

    def __init__(self, table: Table, offered: Sequence[str]) -> None:
        self.table = table
        for field in _FIELDS:
            _keep_best_known(table, field)
        self._share_units()
        self._revive(offered)
        self._pickups = pickup_rows(table)
        for spare in (
            table.spares("delivery") if table.get("delivery") and table.get("pickup") else ()
        ):
            if spare.spare and not spare.spare.loose and min(spare.figures, default=0) < 0:
                table.ask(
                    f"column {spare.shown} has signed loads, so pickup and delivery seem to pair "
                    "rows, but loads travel only to and from a depot: if they are the loads, give "
                    f"{column_flag('text', spare)}"
                )

    @property
    def columns(self) -> dict[Column, Meaning]:
        meanings = ((column, column.meaning) for column in self.table.columns)
        return {column: one for column, one in meanings if one and one.field in _FIELDS}

    @property
    def units(self) -> list[str]:
        """The load units, in the order of the columns."""
        return list(dict.fromkeys(meaning.unit for meaning in self.columns.values()))

    def _share_units(self) -> None:
        """Beside "delivery (kg)", a plain "pickup" or a "pickup weight" is in kg."""
        out, back = (self.table.all(field) for field in _FIELDS)
        for unit, other in match_units(list(back), list(out), lone=len(out) == 1).items():
            sizes = {measure_of(unit).size, measure_of(other).size} - {None}
            for column in (back[unit], out[other]):
                if column.meaning and len(sizes) < 2:
                    column.meaning = column.meaning._replace(unit=other or unit)

    def _revive(self, offered: Sequence[str]) -> None:
        """A column that was passed over counts after all if there is a capacity for it."""
        units = self.units
        taken = match_units(units, offered, lone=False).values()
        free = [unit for unit in offered if unit and unit not in taken]
        for field in _FIELDS:
            for column in self.table.spares(field):
                meaning = column.spare
                if not meaning or meaning.unit in self.table.all(field):
                    continue
                if not (found := match_units([meaning.unit], free, lone=False)):
                    continue
                if len(offered) > len(units) or "" not in units:
                    column.meaning = meaning
                    free.remove(found[meaning.unit])
                elif (plain := self.table.get(field)) and not self.columns[plain].given:
                    self.table.ask(
                        f"the capacity is in {found[meaning.unit]!r}, and the load could be "
                        f"{plain.shown} or {column.shown}: choose with "
                        f"{column_flag(field, plain)}, or {column_flag(field, column)}"
                    )

    def doubt_spares(self, capacity: float) -> None:
        """Ask if a capacity with no unit could never limit the load, but would limit a spare."""
        for column, meaning in self.columns.items():
            weighed = measure_of(meaning.unit).what == "weight"
            if (
                weighed
                or not meaning.loose
                or len(self.units) > 1
                or sum(column.figures) > capacity
            ):
                continue
            for spare in self.table.spares(meaning.field):
                if max(spare.figures, default=0) <= capacity < sum(spare.figures):
                    self.table.ask(
                        f"a capacity of {capacity:g} could be for {column.shown} or {spare.shown}: "
                        f"choose with {column_flag(meaning.field, spare)}, or "
                        f"{column_flag(meaning.field, column)}"
                    )

    def limited_by(self, offered: Sequence[str]) -> list[str]:
        """The capacity for each unit. A mere measure, such as a volume, may go without one."""
        if not self.units:
            return list(offered[:1])
        named = {key(column.header): meaning.unit for column, meaning in self.columns.items()}
        found = {named[name]: name for name in offered if name in named}
        rest = [unit for unit in self.units if unit not in found]
        found |= match_units(rest, [name for name in offered if name not in found.values()])
        missing = {column: one for column, one in self.columns.items() if one.unit not in found}
        for meaning in missing.values():
            if not (meaning.loose and found and all(found.values())):
                raise CellError(
                    f"the loads {_in_unit(meaning.unit)} have no capacity (there is one "
                    f"{', one '.join(map(_in_unit, offered))})"
                )
        for column in missing:
            column.set_aside()
            self.table.notes.append(f"Nothing limits {quoted(column.header)}: it has no capacity.")
        return [found[unit] for unit in self.units]

    def flag_capacity(self, capacity: Any) -> list[float]:
        """The `capacity` keyword as one number for each load unit."""
        columns = {meaning.unit: column for column, meaning in reversed(self.columns.items())}
        names = [unit or key(columns[unit].header) for unit in self.units]
        loads = ", ".join(map(_in_unit, names or [""]))
        flag = f"--capacity {','.join(f'{name}=N' for name in names)}" if names else "--capacity N"
        if isinstance(capacity, Mapping):
            by_unit = {key(str(name)): size for name, size in capacity.items()}
            try:
                chosen = self.limited_by(list(by_unit))
            except CellError:
                chosen = []
            if not chosen or len(chosen) != len(capacity):
                raise InputError(
                    f"the capacity is given for {some(list(map(str, capacity)))}, but the table's "
                    f"loads are {loads}: give {flag}",
                    field="capacity",
                )
            sizes = VehicleType([by_unit[name] for name in chosen]).capacities
            return [
                size * conversion(name, unit)
                for size, name, unit in zip(sizes, chosen, self.units or [""], strict=True)
            ]
        sizes = VehicleType(capacity).capacities
        if len(sizes) != max(len(names), 1):
            hint = ""
            if len(sizes) == 1 and all(meaning.loose for meaning in self.columns.values()):
                tops = [max(columns[unit].figures, default=0) for unit in self.units]
                likeliest = sorted(
                    zip(tops, names, strict=True), key=lambda one: (one[0] > sizes[0], -one[0])
                )
                alone = (f"--capacity {name}={sizes[0]:g}" for _, name in likeliest)
                hint = f". If only one of them limits a vehicle, name it: {' or '.join(alone)}"
            elif len(sizes) < len(names):
                hint = f", or {column_flag('text', columns[self.units[-1]])} if that is no load"
            raise InputError(
                f"{len(sizes)} capacity figure(s) given, but the table has loads {loads}: see "
                f"{', '.join(column.shown for column in self.columns)}. Give {flag}{hint}",
                field="capacity",
            )
        return list(sizes)

    def fields(self, order: Sequence[int]) -> dict[str, Floats | None]:
        """`delivery` and `pickup`, with the rows in `order`."""
        units, size = self.units, len(self.table.places)
        loads = {field: np.zeros((size, len(units))) for field in _FIELDS}
        for column, meaning in self.columns.items():
            values = np.array([value or 0.0 for value in amounts(self.table, column)])
            for row in np.flatnonzero(np.isinf(values)).tolist():
                self.table.refuse(row, column, "inf is too large")
            for row, place in enumerate(self.table.places if column.merged else ()):
                if place in column.merged and values[row]:
                    cause = "the load is merged with the one above: give each row its own"
                    self.table.refuse(row, column, cause)
            loads[meaning.field][:, units.index(meaning.unit)] = values
        if self._pickups:
            rows = [row for row, place in enumerate(self.table.places) if place in self._pickups]
            own = loads["pickup"][rows]
            loads["pickup"][rows] = np.where(own > 0, own, loads["delivery"][rows])
            loads["delivery"][rows] = 0.0
        return {field: values[list(order)] if units else None for field, values in loads.items()}


def _keep_best_known(table: Table, field: str) -> None:
    """Beside a column named delivery, one named weight is only a remark."""

    def tier(meaning: Meaning) -> int:
        if not meaning.loose:
            return 0 if meaning.given else 2 if meaning.worded else 1
        return 4 if meaning.worded and measure_of(meaning.unit).what in ("", *PACKS) else 3

    meanings = {one: one.meaning for one in table.columns if one.meaning}
    meanings = {column: one for column, one in meanings.items() if one.field == field}
    best = min(map(tier, meanings.values()), default=0)
    by_unit = all(one.unit for one in meanings.values() if tier(one) == best)
    unsure = best == 3 and all(one.worded for one in meanings.values())
    for column, meaning in meanings.items():
        beside = unsure or (by_unit and meaning.unit and not meaning.loose)
        if tier(meaning) > best and not beside:
            column.set_aside()
    table.choose_among(list(meanings))


def _in_unit(unit: str) -> str:
    return f"in {unit!r}" if unit else "with no unit"
