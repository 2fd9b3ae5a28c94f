"""What each row of a fleet table is called, and how many vehicles it stands for."""

from __future__ import annotations

from collections import Counter

from .cells import Cell, key, quoted
from .column import Column, is_yes_or_no
from .numerals import is_number
from .table import Table, column_flag
from .words import ideas_of, means


class Roster:
    """A count of None is no limit."""

    def __init__(self, table: Table) -> None:
        self.table = table
        self._labels = [
            column
            for field in ("vehicle", "name")
            for column in (table.get(field), *table.spares(field))
            if column
        ]
        self.counts = self._read_counts()
        for column in table.spares("count"):  # a van that is not available today
            for row, cell in enumerate(
                column.cells if "available" in ideas_of(column.header) else ()
            ):
                if means(cell, "no"):
                    self.counts[row] = 0
        self.names = self._names()

    @property
    def aliases(self) -> dict[str, list[str]]:
        """The names of the rows that a name, a type, a plate or a driver stands for, by its key."""
        aliases: dict[str, list[str]] = {}
        for texts in (self.names, *(column.texts for column in self._labels)):
            known = set(aliases)
            for text, name in zip(texts, self.names, strict=True):
                if name and text and key(text) not in known:
                    aliases.setdefault(key(text), []).append(name)
        return aliases

    def _read_counts(self) -> list[float | None]:
        table = self.table
        column, single = table.get("count"), table.get("vehicle")
        if column is None:
            rows = Counter(zip(*(one.texts for one in table.columns), strict=True))
            listed = single or max(rows.values()) > 1 or self._names_vehicles()
            if listed:
                table.notes.append("Each row of the fleet table is one vehicle.")
            return [1 if listed else None] * len(table.places)
        numerals = table.numerals(column)

        def count(cell: Cell) -> float:
            if is_yes_or_no(cell) and not is_number(cell):
                return means(cell, "yes")
            return numerals.read(cell)

        counts = [None if one is None else float(one) for one in table.read(column, count)]
        numbered = len(counts) > 2 and counts == list(range(1, len(counts) + 1))
        if numbered and column.meaning and column.meaning.loose and "id" in ideas_of(column.header):
            table.ask(
                f"column {column.shown} could count the vehicles, or number them: give "
                f"{column_flag('count', column)}, or {column_flag('vehicle', column)}"
            )
        if single and ideas_of(single.header) & {"plate", "driver"} and not table.get("name"):
            return [1 if one is None else one for one in counts]
        return counts

    def _names_vehicles(self) -> bool:
        """Whether the names are numbered, or the user has chosen a column of plates as them."""
        column = self.table.get("name")
        if (
            column
            and column.meaning
            and column.meaning.worded
            and "name" in ideas_of(column.header)
        ):
            return all(text[-1:].isdigit() for text in column.texts)  # Furgoneta 1, Furgoneta 2
        readings = column and self.table.vocabulary.told({}).readings(column.header)
        return bool(readings and readings[0].field == "vehicle")

    def _names(self) -> list[str]:
        table = self.table
        name, single = table.get("name"), table.get("vehicle")
        firm = name and name.meaning and not name.meaning.loose
        # Beside a count, a row is a type. A column that is named just "vehicle" may well hold that.
        bare = single and single.meaning and single.meaning.rank <= 0
        chosen = (single if bare and not firm else name) or single
        if single and not table.get("count"):
            own = [name] if name and name.meaning and name.meaning.rank <= 0 else []
            apart = [one for one in (*own, *self._labels) if _is_unique(one.texts)]
            chosen = apart[0] if apart else single
            self._refuse_repeats(single)
        for column in filter(None, (name, single)):
            column.set_aside()
        if chosen is None:
            return [""] * len(table.places)
        chosen.meaning = chosen.spare
        return chosen.texts

    def _refuse_repeats(self, column: Column) -> None:
        """One van cannot drive two routes at once, but "van" twice is two vans."""
        texts = column.texts
        for row, text in enumerate(
            texts if ideas_of(column.header) & {"id", "plate", "driver"} else ()
        ):
            if text and texts.index(text) < row:
                cause = (
                    f"{quoted(text)} is repeated (see {self.table.places[texts.index(text)]}), and "
                    "each row is one vehicle: keep one row, or name them apart"
                )
                self.table.refuse(row, column, cause)


def _is_unique(texts: list[str]) -> bool:
    return all(texts) and len(set(texts)) == len(texts)
