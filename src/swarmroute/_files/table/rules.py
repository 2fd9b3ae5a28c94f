"""Which vehicles may serve an order: its skills, and the vehicles that it names."""

from __future__ import annotations

import re
from collections.abc import Callable, Mapping, Sequence

from .cells import Cell, CellError, key, plain, quoted, some, text_of
from .column import is_yes_or_no
from .leftovers import ask_about_names, ask_about_shared
from .table import Table, column_flag
from .words import means

Names = list[list[str] | None]


def split_names(cell: Cell, known: Callable[[str], bool] = lambda _: False) -> list[str]:
    """The names in "cold; tail lift". With no semicolon, commas and bars part them too."""
    text = text_of(cell)
    if known(text):
        return [text]
    parts = re.split("[;；]" if ";" in text else "[,|；，、]", text)
    return [part.strip() for part in parts if part.strip(" -")]


def settle_columns(orders: Table, fleet: Table | None, aliases: Mapping[str, list[str]]) -> None:
    """Keep a column that only may name skills or vehicles if the other table agrees with it."""
    needs, has = orders.get("skills"), fleet.get("skills") if fleet else None
    offered = {key(name) for cell in (has.sample if has else ()) for name in split_names(cell)}
    needed = {key(name) for cell in set(needs.cells if needs else ()) for name in split_names(cell)}
    if needs and needs.meaning and needs.meaning.loose and not needed & offered:
        needs.set_aside()
    if fleet:
        ask_about_shared(orders, fleet)
    if offered:
        ask_about_names(orders, "skills", offered)
    if has and has.meaning and has.meaning.loose and not orders.get("skills"):
        has.set_aside()
    columns = list(filter(None, [orders.get("vehicle"), *orders.spares("vehicle")]))
    for column in columns:
        column.set_aside()
    for column in columns:
        meaning = column.spare
        named = any(key(one) in aliases for cell in set(column.cells) for one in split_names(cell))
        if meaning and (meaning.given or (aliases and not meaning.loose) or named):
            column.meaning = meaning
            return
    if columns and columns[0].sample:
        orders.notes.append(
            f"Column {columns[0].shown} is not obeyed: no fleet table has a vehicle of such a name."
        )
    if aliases:
        ask_about_names(orders, "vehicle", aliases)


def skills(table: Table, offered: Sequence[str]) -> Names | None:
    """Each row's skills, spelt as the fleet spells them."""
    column = table.get("skills")
    if column is None:
        return None
    spelt = {_spelling(name): name for name in offered}

    ticked = all(map(is_yes_or_no, column.sample)) and key(column.header) != "skills"

    def convert(cell: Cell) -> list[str]:
        names = split_names(cell, lambda text: text in offered)
        if ticked:  # the header is the skill
            names = [column.header] if means(cell, "yes") else []
        return [spelt.get(_spelling(name), name) for name in names]

    return table.read(column, convert)


def _spelling(skill: str) -> str:
    return " ".join(plain(skill).rstrip(".").replace("-", " ").replace("_", " ").split())


def vehicles(table: Table, names: Sequence[str], aliases: Mapping[str, list[str]]) -> Names | None:
    """The names of the types that may serve each row."""
    column = table.get("vehicle")
    if column is None:
        return None

    def types(name: str) -> list[str]:
        if name in names or key(name) in aliases:
            return [name] if name in names else aliases[key(name)]
        raise CellError(
            f"{quoted(name)} is not a vehicle of the fleet, which has "
            f"{some(list(filter(None, names))) or 'no names'}: correct it, or give "
            f"{column_flag('orders.text', column)} to let any vehicle serve these orders"
        )

    def convert(cell: Cell) -> list[str]:
        if key(cell) not in aliases and means(cell, "anytime"):
            return []
        parts = split_names(cell, lambda text: text in names or key(text) in aliases)
        return [one for name in parts for one in types(name)]

    return table.read(column, convert)
