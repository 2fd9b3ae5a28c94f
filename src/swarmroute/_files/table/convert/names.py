"""Which vehicles may serve an order: its skills, and the vehicles that it names."""

from __future__ import annotations

from collections.abc import Sequence

from ...._model.fleet import VehicleType
from ..cells import Cell, CellError, is_filled, key, plain, quoted, some
from ..evidence.column import is_yes_or_no
from ..evidence.words import means
from ..layout.draft import flags_of
from ..layout.formats import split_names
from ..layout.value import Vehicle
from .rows import Rows

Names = list[list[str] | None]


def read_skills(rows: Rows, offered: Sequence[str]) -> Names:
    """Each row's skills, spelt as the fleet spells them."""
    column, spelt = rows.get("skills"), {_spelling(name): name for name in offered}
    cells = filter(is_filled, set(column.cells if column else ()))
    ticked = column and all(map(is_yes_or_no, cells)) and key(column.header) != "skills"

    def convert(cell: Cell) -> list[str]:
        names = split_names(cell, lambda text: text in offered)
        if column and ticked:  # the header is the skill
            names = [column.header] if means(cell, "yes") else []
        return [spelt.get(_spelling(name), name) for name in names]

    return rows.read(column, convert)


def _spelling(skill: str) -> str:
    return " ".join(plain(skill).rstrip(".").replace("-", " ").replace("_", " ").split())


def read_vehicles(
    rows: Rows, types: Sequence[VehicleType], listed: Sequence[Vehicle], depots: Sequence[Cell]
) -> Names:
    """The names of the types that may serve each row. It may call them by a label or a depot."""
    column, names = rows.get("vehicle"), [one.name for one in types]
    labels = zip(*(one.labels for one in listed), strict=True)
    aliases: dict[str, list[str]] = {}
    for texts in (names, *labels, [depots[one.start_depot or 0] for one in types]):
        known = set(aliases)
        for text, name in zip(texts, names, strict=True):
            if name and key(text) and key(text) not in known:
                aliases.setdefault(key(text), []).append(name)

    def called(name: str) -> list[str]:
        if name in names or key(name) in aliases:
            return [name] if name in names else aliases[key(name)]
        flag = flags_of({"columns": {"orders.text": column.header if column else ""}})
        raise CellError(
            f"{quoted(name)} is not a vehicle of the fleet, which has "
            f"{some(list(filter(None, names))) or 'no names'}: correct it, or give {flag} to let "
            "any vehicle serve these orders"
        )

    def convert(cell: Cell) -> list[str]:
        if key(cell) not in aliases and means(cell, "anytime"):
            return []
        parts = split_names(cell, lambda text: text in names or key(text) in aliases)
        return [one for name in parts for one in called(name)]

    return rows.read(column, convert)
