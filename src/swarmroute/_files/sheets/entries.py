"""The rows of a drivers' sheet, with only the cells that count when it is read back."""

from __future__ import annotations

import itertools
from collections.abc import Iterable, Iterator, Sequence
from typing import NamedTuple, NoReturn

from ..._model.errors import InputError
from ..._model.limits import MAX_NODES
from ..table.cells import Cell, key, plain, quoted
from ..table.cells.grid import Grid, Row, is_blank
from ..table.cells.sources import open_grids
from ..text.decoding import FilePath

ROUTES = "Routes"

_MOST_ROWS = 10 * MAX_NODES  # a route of one stop has a heading, a start, an end and breaks too
_MOST_COLUMNS = 2000
# Of two columns for one field, the earlier name here is used.
_FIELDS = {
    "route": "route",
    "vehicle": "vehicle",
    "vehicletype": "vehicle",
    "stop": "stop",
    "id": "id",
    "plannedroute": "planned",
    "start": "time",
    "time": "time",
    "settings": "settings",
    "plannedjourney": "journey",
}


class Entry(NamedTuple):
    """One row. `route`, `stop` and `planned` are made plain. `label` is its file and sheet."""

    label: str
    place: str
    cells: Sequence[Cell]
    route: str
    stop: str
    planned: str
    id: Cell
    vehicle: Cell
    time: Cell
    settings: Cell
    journey: Cell

    def refuse(self, column: str, cause: str) -> NoReturn:
        message = f"{self.label}, {self.place}, column {quoted(column)}: {cause}"
        raise InputError(message, field=column, cause=cause) from None


def part_title(title: str, part: int) -> str:
    """The name of a worksheet. Only a very large plan has more than one part."""
    return title if part == 1 else f"{title}, part {part}"


def field_of(header: Cell) -> str | None:
    return _FIELDS.get(_name(header))


def read_entries(path: FilePath, encoding: str | None, guesses: list[str]) -> list[Entry]:
    """The rows below the header. `guesses` gets a note if the code page had to be guessed."""
    grids = open_grids(path, encoding, guesses, _score)

    def fit(grid: Grid) -> int:
        return max((_score(row.cells) for row in grid.head()), default=0)

    first = max(grids.values(), key=fit)
    later = (grids.get(part_title(ROUTES, part)) for part in range(2, len(grids) + 1))
    parts = [first, *(grid for grid in later if grid is not None and grid is not first)]
    entries = list(itertools.islice(itertools.chain(*map(_entries, parts)), _MOST_ROWS + 1))
    if len(entries) > _MOST_ROWS:
        raise InputError(f"{first.label} has too many rows: the limit is {_MOST_ROWS:,}")
    return entries


def _name(header: Cell) -> str:
    return key(header).replace("_", "") if isinstance(header, str) and len(header) < 80 else ""


def _score(cells: Iterable[Cell]) -> int:
    """How much a row looks like the header. The one above each route lacks `route`."""
    fields = set(map(field_of, itertools.islice(cells, _MOST_COLUMNS))) - {None}
    return len(fields) + len(_FIELDS) * (fields >= {"route", "id"})


def _entries(grid: Grid) -> Iterator[Entry]:
    head = grid.head()
    if not head:
        raise InputError(f"{grid.label} is empty")
    top = max(range(len(head)), key=lambda at: _score(head[at].cells))
    header = head[top]
    names = list(map(_name, header.cells[:_MOST_COLUMNS]))
    columns = {
        field: names.index(name) for name, field in reversed(_FIELDS.items()) if name in names
    }
    if not columns.keys() >= {"route", "id"}:
        cause = "a drivers' sheet needs the columns route and id"
        raise InputError(f"{grid.label}, {header.place}: {cause}", cause=cause)
    row = header
    for row in itertools.islice(grid.rows(), top + 1, None):
        _check_width(grid, header, row)
        cells = {field: row.cells[at] for field, at in columns.items() if at < len(row.cells)}
        if field_of(cells.get("id", "")) == "id" and _score(cells.values()) > 1:
            continue  # the header again
        yield Entry(
            grid.label,
            row.place,
            row.cells,
            *(_word(cells.get(field, "")) for field in ("route", "stop", "planned")),
            *(cells.get(field, "") for field in ("id", "vehicle", "time", "settings", "journey")),
        )
    before = itertools.islice(grid.rows(), top, top + 2)
    if grid.unfinished and all(len(row.cells) < len(other.cells) for other in before):
        raise InputError(
            f"{grid.label}, {row.place}: the file ends after {len(row.cells)} of "
            f"{len(header.cells)} cells, so it looks cut short"
        )


def _check_width(grid: Grid, header: Row, row: Row) -> None:
    if grid.delimiter and not is_blank(row.cells[len(header.cells) :]):
        raise InputError(
            f"{grid.label}, {row.place} has more cells than the header: "
            f'put quotation marks (") around a cell that holds {grid.delimiter!r}'
        )


def _word(cell: Cell) -> str:
    return plain(cell).removesuffix(".0").removesuffix(",0")
