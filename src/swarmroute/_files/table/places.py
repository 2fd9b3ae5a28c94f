"""The table of places: its ids, and its rows in the order of the problem's nodes."""

from __future__ import annotations

import itertools
from collections.abc import Sequence
from typing import TypeVar

from ..._model.errors import InputError
from .cells import quoted
from .column import Column
from .depots import Depots
from .table import Table, column_flag
from .words import ideas_of

T = TypeVar("T")

_COLUMN_OF = {"windows": "window", "vehicles": "vehicle", "coords": "lat"}


class Places:
    """`order` lists the table's rows as the nodes of the problem: the depots, then the rest."""

    def __init__(self, table: Table, depots: Depots) -> None:
        self.table = table
        rows = depots.rows
        self.depots = len(rows)
        self.order = rows + sorted(set(range(len(table.places))) - set(rows))
        ids = self._ids(rows, depots.added)
        self.ids = None if ids is None else [ids[row] for row in self.order]

    def _ids(self, depots: list[int], added: list[str]) -> list[str] | None:
        table = self.table
        best = table.get("id")
        if best is None or best.meaning is None:
            return None
        meaning, others = best.meaning, table.spares("id")
        if meaning.given or (meaning.loose and not meaning.worded and not added):
            others = []
        if not meaning.loose:  # two orders for one customer
            others = [other for other in others if "order" in ideas_of(other.header)]
        for column in (best, *others):
            unnamed = depots if column is not best or meaning.worded or meaning.given else []
            ids = self._named(column, [*unnamed, *range(len(added))], best)
            if all(ids) and len(set(ids)) == len(ids):
                best.set_aside()
                column.meaning = column.spare
                return ids
        if meaning.loose:
            best.set_aside()
            table.notes.append(
                f"Column {quoted(best.header)} has blanks or repeats, so it is not the id: places "
                "are numbered from 0, depots first."
            )
            return None
        first = dict[str, int]()
        for row, one in enumerate(self._named(best, range(len(added)), best)):
            if not one:
                table.refuse(row, best, "the id is missing")
            if first.setdefault(one, row) != row:
                cause = (
                    f"{quoted(one)} is repeated (see {table.places[first[one]]}). If these are "
                    f"separate orders, {column_flag('text', best)} numbers the rows instead"
                )
                table.refuse(row, best, cause)
        return None

    def _named(self, column: Column, depots: Sequence[int], best: Column) -> list[str]:
        """A column's texts, with a name for each of the `depots` that has none."""
        ids = column.texts
        taken = set(ids)
        numbered = (f"depot {number}" for number in itertools.count(2))
        free = (name for name in itertools.chain(["depot"], numbered) if name not in taken)
        for row in sorted(set(depots), reverse=True):
            ids[row] = ids[row] or (column is not best and best.texts[row]) or next(free)
        return ids

    def by_node(self, values: Sequence[T | None], default: T) -> list[T]:
        return [default if (value := values[row]) is None else value for row in self.order]

    def label(self, node: int) -> str:
        """A node for a message: "row 7 (K12)"."""
        place = self.table.places[self.order[node]]
        return f"{place} ({self.ids[node]})" if self.ids else place

    def extra(self) -> dict[str, list[str]]:
        """The columns that ride along, under names made unique."""
        extra: dict[str, list[str]] = {}
        for column in self.table.unused():
            name, texts = column.header, column.texts
            while name in extra:
                name += " (2)"
            extra[name] = [texts[row] for row in self.order]
        return extra

    def place_error(self, error: InputError) -> None:
        """Raise an error of `Problem` again with its row and column, if it has them."""
        if error.node is not None and error.field not in ("distance", "duration", "profiles"):
            field = error.field or ""
            columns = self.table.all(_COLUMN_OF.get(field, field)).values()
            self.table.refuse(self.order[error.node], next(iter(columns), None), error.cause)
