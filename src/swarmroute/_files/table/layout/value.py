"""A layout: how a table is read, as a value that can be shown and corrected.

The fields that are left out of the `repr` are only for the conversion.
"""

from __future__ import annotations

import dataclasses
from collections.abc import Mapping
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any, NamedTuple, NoReturn

from ...settings import merged_columns, settings_text, typed

if TYPE_CHECKING:
    from ..cells import Cell
    from .formats import Format

Point = tuple[float, float]


class Frozen(dict[str, Any]):
    """A dict that cannot be changed. Unlike a mapping proxy, it can be pickled and dumped."""

    def _refuse(self, *_: Any, **__: Any) -> NoReturn:
        raise TypeError("a layout cannot be changed: inspect again with other keywords")

    __setitem__ = __delitem__ = __ior__ = clear = pop = popitem = setdefault = update = _refuse

    def __reduce__(self) -> tuple[Any, ...]:
        return Frozen, (dict(self),)


@dataclass(frozen=True)
class Answer:
    """One way to settle a question: `keywords` are those of `read`.

    It is `suggested` only if both the header and the values speak for it. For an address, it is
    a candidate's `position`.
    """

    label: str
    keywords: Mapping[str, Any]
    suggested: bool = False
    position: Point | None = None


@dataclass(frozen=True)
class Question:
    """`text` is in plain words, and `message` adds the place and the flags to type.

    `setting` is the keyword that settles it. With no `answers`, the user has to give its value.
    Of the questions about an `address`, the first has the message for all.
    """

    text: str
    message: str
    table: str = "orders"
    header: str | None = None
    row: str | None = None
    setting: str = "columns"
    answers: tuple[Answer, ...] = ()
    address: str | None = None


@dataclass(frozen=True)
class Column:
    """`field` is None for a column that is only carried along. `others` are plausible fields."""

    header: str
    field: str | None
    unit: str
    samples: tuple[str, ...]
    reason: str
    others: tuple[str, ...]
    copied: bool  # to the output
    cells: tuple[Cell, ...] = dataclasses.field(repr=False)
    format: Format = dataclasses.field(repr=False)


@dataclass(frozen=True)
class Table:
    """`name` is "orders" or "fleet". `fields` are those that it can have, with their units."""

    name: str
    source: str
    rows: int
    columns: tuple[Column, ...]
    fields: Mapping[str, tuple[str, ...]]
    places: tuple[str, ...] = dataclasses.field(repr=False)


@dataclass(frozen=True)
class Place:
    """A row of the orders. It has an `address` if that is where its position comes from."""

    row: str
    address: str | None
    position: Point | None


class Stop(NamedTuple):
    """A node of the problem. A depot that the table lacks has no `row`.

    `role` is "depot", "delivery" or "pickup". `position` and `hours` replace those of the row.
    `name` is what the user calls a depot. A stop `at_origin` is where its row's load is fetched,
    and one with a `visit` has only that one of its row's windows.
    """

    place: str
    row: int | None
    role: str
    id: str = ""
    name: str = ""
    position: Point | None = None
    hours: str | None = None
    at_origin: bool = False
    visit: int | None = None


@dataclass(frozen=True)
class Vehicle:
    """A row of the fleet table. `count` holds where the row has none, and None is no limit.

    Orders may call it by its `labels`. `start` and `end` are the depots at its own positions.
    """

    name: str
    count: int | None
    available: bool
    labels: tuple[str, ...]
    driver: str
    start: int | None = None
    end: int | None = None


@dataclass(frozen=True)
class Layout:
    """How `read` takes a table, given these `keywords`. It stops while there are `questions`.

    `depots` say where each depot comes from. `flags` are the keywords with what the table adds.
    """

    orders: Table
    fleet: Table | None
    questions: tuple[Question, ...]
    notes: tuple[str, ...]
    keywords: Mapping[str, Any]
    places: tuple[Place, ...]
    depots: tuple[str, ...]
    load_units: tuple[str, ...]
    geographic: bool
    clock: bool
    flags: Mapping[str, Any] = dataclasses.field(repr=False)
    stops: tuple[Stop, ...] = dataclasses.field(repr=False)
    shipments: tuple[tuple[int, int], ...] = dataclasses.field(repr=False)
    vehicles: tuple[Vehicle, ...] = dataclasses.field(repr=False)
    hours: Table = dataclasses.field(
        repr=False
    )  # the depots' hours that are given beside the table

    def choose(
        self, header: str, field: str | None, unit: str = "", *, table: str = "orders"
    ) -> dict[str, Any]:
        """The keywords with which a column is this field. None only carries it along."""
        name = f"{table}.{field or 'text'}" + (f"_{unit}" if field and unit else "")
        return self.answer(Answer("", {"columns": {name: header}}))

    def answer(self, answer: Answer) -> dict[str, Any]:
        """The keywords with which a question has this answer."""
        keywords = {**self.keywords, **answer.keywords}
        if "columns" in self.keywords and "columns" in answer.keywords:
            before, after = self.keywords["columns"], keywords["columns"]
            keywords["columns"] = merged_columns(before, after, ("text", "delivery", "pickup"))
        return keywords

    def settings(self) -> str:
        """A settings file with the keywords, and the rest of the layout as lines to uncomment."""
        return settings_text(self)

    def to_dict(self) -> dict[str, Any]:
        """The layout as JSON can hold it."""
        keywords = {name: typed(value) for name, value in self.keywords.items()}
        return dict(_plain(dataclasses.replace(self, keywords=keywords)))


def _plain(value: Any) -> Any:
    if dataclasses.is_dataclass(value):
        value = {f.name: getattr(value, f.name) for f in dataclasses.fields(value) if f.repr}
    if isinstance(value, Mapping):
        return {name: _plain(one) for name, one in value.items()}
    return list(map(_plain, value)) if isinstance(value, tuple | list) else value
