"""Which rows are depots, and depots that the table does not have."""

from __future__ import annotations

import contextlib
import itertools
import numbers
from collections.abc import Callable, Sequence
from typing import Any

from ...._model.errors import InputError
from ..cells import CellError, IdIndex, key
from ..evidence.column import attempt, is_depot_word
from ..evidence.numerals import read_point
from ..evidence.words import ideas_of, means
from .directions import lettered_depots
from .draft import Column, Draft
from .first_row import FirstRow
from .positions import Points
from .value import Answer, Point, Stop

_DEPOT_IDS = ("depot", "仓库", "配送中心", "车场")
_DEPOT_KINDS = (*_DEPOT_IDS, "warehouse", "hub")
_SAME_PLACE = 1e-4  # degrees


def given_depots(depot: Any) -> list[Stop]:
    """The `depot` keyword: "North=52.1,5.07,07:00-17:00" or part of that, a pair, an id, an
    address, or a list. What is no position is left in `id`."""
    if isinstance(depot, str) and not depot.rpartition("=")[2].strip():
        raise InputError(f"--depot {depot!r} has no position, id or address", field="depot")
    if isinstance(depot, str | numbers.Integral):
        name, _, place = str(depot).rpartition("=")
        first, _, hours = place.rpartition(",")
        for text, rest in ((place, None), (first, hours)):
            if point := attempt(read_point, text):
                return [Stop("--depot", None, "depot", "", name.strip(), point, rest)]
        return [Stop("--depot", None, "depot", place, name.strip())]
    parts = []
    with contextlib.suppress(TypeError):
        parts = list(depot)
    if not parts:
        raise InputError(f"depot must be (lat, lon) or an id, not {depot!r:.80}", field="depot")
    if len(parts) > 1 and all(isinstance(part, numbers.Real) for part in parts[:2]):
        return given_depots(",".join(map(str, parts)))
    return [one for part in parts for one in given_depots(part)]


class Depots:
    """`stops` are the table's own depots in its order, and then those that are added.

    `points` are the rows' positions, or None if the table has none.
    """

    def __init__(self, orders: Draft, points: Points | None, *, geographic: bool) -> None:
        self.orders, self._points, self._geographic = orders, points, geographic
        self._names = names_of(orders)
        self._first = FirstRow(orders, self._names, geographic=geographic)
        self.stops = [Stop(orders.places[row], row, "depot") for row in self._marked()]

    def settle(
        self, given: Sequence[Stop], listed: Callable[[], Sequence[Stop]], *, asking: bool
    ) -> None:
        """`listed` reads any sheet of depots. Without `asking`, there may be no depot yet."""
        self._take(given)
        if not self.stops and self._first.like_a_customer() and not self._named():
            for depot in listed() if self._points else ():
                self._update(self.node_at(depot), name=depot.name, hours=depot.hours)
        if not self.stops and not given:
            self._guess(asking=asking)
        for stop in self.stops:
            if stop.row is not None and self._first.load_at(stop.row):
                self.orders.notes.append(f"The depot's load in {stop.place} is not used.")

    def find(self, point: Point | None) -> int | None:
        for node, stop in enumerate(self.stops if point and self._points else ()):
            here = stop.position or (stop.row is not None and (self._points or [])[stop.row])
            if (
                here
                and point
                and max(abs(here[0] - point[0]), abs(here[1] - point[1])) < _SAME_PLACE
            ):
                return node
        return None

    def node_at(self, depot: Stop) -> int:
        """The depot at a position, which is added if there is none."""
        if (node := self.find(depot.position)) is not None:
            return node
        added = sum(stop.row is None for stop in self.stops)
        place = f"the depot from {depot.place}" + (f" ({added + 1})" if added else "")
        self.stops.append(depot._replace(place=place, id=""))
        if at := depot.position:
            self.orders.notes.append(f"A depot is at {at[0]}, {at[1]}, from {depot.place}.")
        return len(self.stops) - 1

    def _update(self, node: int, **changes: Any) -> None:
        self.stops[node] = self.stops[node]._replace(**{k: v for k, v in changes.items() if v})

    def _own(self, row: int) -> int:
        if row not in (stop.row for stop in self.stops):
            self.stops.append(Stop(self.orders.places[row], row, "depot"))
        return [stop.row for stop in self.stops].index(row)

    def _marked(self) -> list[int]:
        orders = self.orders
        kind, flag = map(orders.get, ("kind", "is_depot"))
        ids = next(iter([*orders.each("id"), *orders.spares("id")]), None)
        words = {cell: key(cell) for cell in set(kind.cells)} if kind else {}
        kinds = [words[cell] for cell in kind.cells] if kind else [""] * len(orders.places)
        for word in set(kinds):
            if word != "depot" and sorted(word.removesuffix("s")) == sorted("depot"):
                slip = f"{word!r} looks like a misspelling of 'depot'"
                orders.ask(slip, column=kind, row=kinds.index(word), how="correct it")
        rows = {row for row, word in enumerate(kinds) if word in _DEPOT_KINDS}
        if not rows:  # a garage or a bodega may as well be a customer
            rows = {row for row, word in enumerate(kinds) if word and is_depot_word(word)}
            many = not self._first.loads and 2 * len(rows) > len(kinds)
            rows = set() if many or any(map(self._first.load_at, rows)) else rows
            if kind and kind.meaning.loose and not rows:
                kind.set_aside("It marks no depot.")
        texts = enumerate(ids.texts if ids else ())
        named = [row for row, text in texts if len(text) < 12 and key(text) in _DEPOT_IDS]
        rows.update(self._apart([row for row in named if kinds[row] != "customer"]))
        rows.update(row for row, one in enumerate(flag.cells if flag else ()) if means(one, "yes"))
        return sorted(rows)

    def _take(self, given: Sequence[Stop]) -> None:
        orders, own = self.orders, [stop.row for stop in self.stops]
        if given and not own and all(depot.position for depot in given):
            own = list(self._named())
        nameless = [depot for depot in given if depot.position and not depot.name]
        if nameless and own and (len(own), len(nameless)) != (1, 1):
            cause = f"cannot replace the {len(own)} depot(s) of {orders.label}: edit their rows"
            raise InputError(f"--depot {cause}", field="depot")
        for depot in given:
            name = depot.name if depot.position else depot.id
            row = row_named(orders, name) if name else own[0] if own else None
            if depot.position and self._points is None:
                if not orders.questions:  # or else the positions are asked for
                    words = "the depot is given as a position, but the table has none"
                    orders.ask(words, how="give --depot with an id", setting="depot")
            elif row is not None:
                self._update(self._own(row), position=depot.position, hours=depot.hours)
                if depot.position:
                    place = orders.places[row]
                    orders.notes.append(f"--depot overrides the position of the depot in {place}.")
            elif depot.position or self._points is None:
                self._update(self.node_at(depot), name=name, hours=depot.hours)

    def _named(self) -> list[int]:
        """The rows with no load whose name says that they are depots: "Almacén central"."""
        orders, first = self.orders, self._first
        idle = [row for row in range(len(orders.places)) if not first.load_at(row)]
        idle = [row for row in idle if first.loads or row == 0 or not first.has_service(row)]

        def named(row: int) -> bool:
            names = (column.cells[row] for column in self._names)
            sure = first.loads and not first.has_service(row)
            return any("depot" in ideas_of(one) if sure else is_depot_word(one) for one in names)

        few = [one for one in orders.each("") if not one.settled and not one.mostly(is_depot_word)]
        rows = [row for column in few for row in lettered_depots(orders, column)]
        rows = rows or list(filter(named, idle))
        return self._apart(rows or [r for r in idle if any(is_depot_word(c.cells[r]) for c in few)])

    def _apart(self, rows: list[int]) -> list[int]:
        """One row for each position: a list may end with the depot again."""
        points = self._points
        return sorted({points[row] or row: row for row in rows[::-1]}.values()) if points else rows

    def _guess(self, *, asking: bool) -> None:
        orders, named, doubt = self.orders, self._named(), self._first.like_a_customer()
        texts = self._names[0].texts if self._names else [""] * len(orders.places)
        if named and named != [0] and (doubt or named[0] == 0):
            places = ", ".join(self.stops[self._own(row)].place for row in named)
            orders.notes.append(f"Taken as a depot, by its name: {places}.")
            return
        if doubt and named != [0]:
            where = "X,Y" if self._points and not self._geographic else "LAT,LON"
            how = f"give --depot {where} (and --depot-hours 07:00-17:00), --depot ID to name a "
            how += "row, or add a row whose id is 'depot'"
            if asking:
                words = f"no row is the depot, and the first {doubt[0]}"
                orders.ask(words, column=doubt[1], row=0, how=how, setting="depot")
            return
        rival = named and named[0] and any(is_depot_word(c.cells[named[0]]) for c in self._names)
        if rival and texts[0] and "0" not in (one.texts[0] for one in self._names):
            answers = [Answer(texts[row], {"depot": texts[row]}, row > 0) for row in (named[0], 0)]
            orders.ask(f"this or {orders.places[named[0]]} could be the depot", *answers, row=0)
        self._own(0)
        orders.notes.append(f"The first place, in {orders.places[0]}, is taken as the depot.")


def names_of(orders: Draft) -> list[Column]:
    """The columns by which a row may be called."""
    names = [*orders.each("id"), *orders.spares("id")]
    unknown = (one for one in orders.each("") if not one.spare.field and one.holds_names)
    return names or list(itertools.islice(unknown, 1))


def row_named(orders: Draft, name: str) -> int | None:
    for column in names_of(orders):
        with contextlib.suppress(CellError):
            if (row := IdIndex(column.cells).find(name)) is not None:
                return row
    return None
