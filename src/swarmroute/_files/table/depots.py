"""Which rows are depots, and depots that the table does not have."""

from __future__ import annotations

import contextlib
from collections.abc import Callable, Sequence

from ..._model.errors import InputError
from .cells import Cell, CellError, IdIndex, key, text_of
from .column import Column, is_depot_word
from .directions import lettered_depots
from .given_depots import Given
from .looks import Looks
from .points import read_degrees
from .positions import Point, Positions
from .table import Table
from .words import ideas_of, means

_DEPOT_IDS = ("depot", "仓库", "配送中心", "车场")
_DEPOT_KINDS = (*_DEPOT_IDS, "warehouse", "hub")
_SAME_PLACE = 1e-4  # degrees
_HOW = "give --depot LAT,LON (and --depot-hours 07:00-17:00), or add a row whose id is 'depot'"


class Depots:
    """`places` are the depots' rows as messages name them, which adding a row does not change."""

    def __init__(
        self,
        table: Table,
        positions: Positions,
        given: list[Given],
        bases: Sequence[Point],
        listed: Callable[[], list[Given]],
    ) -> None:
        """`bases` are the fleet's positions, and `listed` reads any sheet of depots."""
        self.table, self._positions = table, positions
        self.added: list[str] = []
        self.hours: dict[str, str] = {}
        self._at: dict[Point, str] = {}
        self._loads = [*table.all("delivery").values(), *table.all("pickup").values()]
        self._names = list(filter(None, [table.get("id"), *table.spares("id")]))
        self._names = self._names or [one for one in table.unused() if one.tells_apart][:1]
        self._look = Looks(table, self._names, self._loads, geographic=positions.geographic)
        self.places = [table.places[row] for row in self._marked()]
        self.guessed = not (self.places or given or bases or positions.origin)
        if given:
            self._take(given)
        if not self.places and self._look.like_a_customer() and not self._named():
            for place, hours, name in listed() if positions.axes else ():
                if not isinstance(place, str):
                    self._describe(self._place_of(place, "the sheet of depots"), hours, name)
        if not self.places:
            self._guess(asking=not (given or bases or positions.origin))
        if not self.places and positions.origin:
            self._place_of(positions.origin, "the orders' origin")
        for point in bases:
            self._place_of(point, "the fleet table")
        for row in self.rows:
            if self._look.load_at(row):
                table.notes.append(f"The depot's load in {table.places[row]} is not used.")

    @property
    def rows(self) -> list[int]:
        """The table's own depots in its order, then those that were added."""
        row_of = {place: row for row, place in enumerate(self.table.places) if place in self.places}
        return [row_of[place] for place in self.places]

    def node_at(self, point: Point) -> int:
        return self.places.index(self._at[point])

    def _marked(self) -> list[int]:
        table = self.table
        kind, flag, ids = table.get("kind"), table.get("is_depot"), table.get("id")
        words = {cell: key(cell) for cell in set(kind.cells)} if kind else {}
        kinds = [words[cell] for cell in kind.cells] if kind else [""] * len(table.places)
        for word in set(kinds):
            if word != "depot" and sorted(word.removesuffix("s")) == sorted("depot"):
                cause = f"{word!r} looks like a misspelling of 'depot'"
                table.refuse(kinds.index(word), kind, cause)
        rows = {row for row, word in enumerate(kinds) if word in _DEPOT_KINDS}
        if not rows:  # a garage or a bodega may as well be a customer
            words_for_it = set(filter(is_depot_word, set(kinds)))
            rows = {row for row, word in enumerate(kinds) if word in words_for_it}
            if any(map(self._look.load_at, rows)) or (
                not self._loads and 2 * len(rows) > len(kinds)
            ):
                rows = set()
            if kind and kind.meaning and kind.meaning.loose and not rows:
                kind.set_aside()
        named = []
        for row, cell in enumerate(ids.cells if ids else ()):
            if isinstance(cell, str) and len(cell) < 12 and key(cell) in _DEPOT_IDS:
                named += [row] if kinds[row] != "customer" else []
        rows.update(self._apart(named))
        rows.update(
            row for row, cell in enumerate(flag.cells if flag else ()) if means(cell, "yes")
        )
        return sorted(rows)

    def _take(self, given: list[Given]) -> None:
        table, own = self.table, self.places
        if not own and not any(isinstance(one.place, str) for one in given):
            own = [table.places[row] for row in self._named()]
        points = [one for one in given if not isinstance(one.place, str)]
        if points and own and (len(own), len(points)) != (1, 1):
            raise InputError(
                f"--depot cannot replace the {len(own)} depot(s) of {table.label}: edit their rows",
                field="depot",
            )
        for place, hours, name in given:
            if isinstance(place, str):
                found = self._row_named(place)
            elif not self._positions.axes:
                if not table.questions:  # or else the positions are asked for
                    table.ask("--depot gives a position, but the table has none: give an id")
                continue
            elif own:
                found = own[0]
                for axis, value in zip(self._positions.axes, place, strict=True):
                    axis.cells[table.places.index(found)] = value
                table.notes.append(f"--depot overrides the position of the depot in {found}.")
            else:
                found = self._place_of(place, "--depot")
            self.places = list(dict.fromkeys([*self.places, found]))
            self._describe(found, hours, name)

    def _describe(self, place: str, hours: str | None, name: str) -> None:
        if hours:
            self.hours[place] = hours
        for column in self._names if name else ():
            column.cells[self.table.places.index(place)] = name

    def _row_named(self, name: str) -> str:
        for column in self._names:
            with contextlib.suppress(CellError):
                if (row := IdIndex(column.cells).find(name)) is not None:
                    return self.table.places[row]
        if self._positions.axes:
            raise InputError(
                f"--depot {name}: this is neither a position, such as 52.10,5.07, nor the id of a "
                f"row in {self.table.label}",
                field="depot",
            )
        return self._add("--depot", {column: name for column in self._names[:1]})

    def _place_of(self, point: Point, source: str) -> str:
        """The depot at a position, which is added if there is none."""
        if point not in self._at:
            known = (self.table.places[row] for row in self.rows if self._is_at(row, point))
            cells: dict[Column, Cell] = dict(zip(self._positions.axes, point, strict=False))
            self._at[point] = next(known, None) or self._add(source, cells)
            if self._at[point] in self.added:
                self.table.notes.append(f"A depot is at {point[0]}, {point[1]}, from {source}.")
        return self._at[point]

    def _is_at(self, row: int, point: Point) -> bool:
        with contextlib.suppress(CellError):
            here = (read_degrees(axis.cells[row]) for axis in self._positions.axes)
            return all(abs(a - b) < _SAME_PLACE for a, b in zip(here, point, strict=False))
        return False

    def _add(self, source: str, cells: dict[Column, Cell]) -> str:
        place = f"the depot from {source}" + (f" ({len(self.added) + 1})" if self.added else "")
        self.table.add_row(place, cells)
        self.added.append(place)
        self.places.append(place)
        return place

    def _named(self) -> list[int]:
        """The rows with no load whose name says that they are depots: "Almacén central"."""
        table = self.table
        idle = [row for row in range(len(table.places)) if not self._look.load_at(row)]
        if not self._loads:
            idle = [row for row in idle if row == 0 or not self._look.has_service(row)]

        def named(row: int) -> bool:
            names = (column.cells[row] for column in self._names)
            sure = self._loads and not self._look.has_service(row)
            return any("depot" in ideas_of(one) if sure else is_depot_word(one) for one in names)

        def marked(row: int) -> bool:
            return any(is_depot_word(column.cells[row]) for column in few)

        few = [one for one in table.unused() if not one.carried and not one.mostly(is_depot_word)]
        lettered = [row for column in few for row in lettered_depots(table, column)]
        return self._apart(lettered or list(filter(named, idle)) or list(filter(marked, idle)))

    def _apart(self, rows: list[int]) -> list[int]:
        """One row for each position: a list may end with the depot again."""
        places = {
            tuple(axis.cells[row] for axis in self._positions.axes): row for row in rows[::-1]
        }
        return sorted(places.values()) if self._positions.axes else rows

    def _guess(self, *, asking: bool) -> None:
        table, named = self.table, self._named()
        doubt = self._look.like_a_customer()
        if named and (doubt or named[0] == 0):
            self.places = [table.places[row] for row in named]
            if named != [0]:
                table.notes.append(f"Taken as a depot, by its name: {', '.join(self.places)}.")
                return
        elif doubt:
            if asking:
                flat = self._positions.axes and not self._positions.geographic
                how = _HOW.replace("LAT,LON", "X,Y") if flat else _HOW
                first = text_of(self._names[0].cells[0]) if self._names else ""
                hint = f'. If this row is the depot, give --depot "{first}"' if first else ""
                table.ask(
                    f"no row is the depot, and the first {doubt[0]}: {how}{hint}", 0, doubt[1]
                )
            return
        elif named and self._names and "0" not in (text_of(one.cells[0]) for one in self._names):
            first, other = (text_of(self._names[0].cells[row]) for row in (0, named[0]))
            if first and any(is_depot_word(column.cells[named[0]]) for column in self._names):
                ways = f'give --depot "{first}", or --depot "{other}"'
                table.ask(f"this or {table.places[named[0]]} could be the depot: {ways}", 0)
        self.places = [table.places[0]]
        table.notes.append(f"The first place, in {table.places[0]}, is taken as the depot.")
