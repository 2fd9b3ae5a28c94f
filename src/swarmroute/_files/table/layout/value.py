"""A layout: how a table is read, as a value that can be shown and corrected."""

from __future__ import annotations

import dataclasses
from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

from ...settings import merged_columns, typed

Point = tuple[float, float]


@dataclass(frozen=True)
class Answer:
    """One way to settle a question: `keywords` are those of `read`.

    It is `suggested` only if both the header and the values speak for it.
    """

    label: str
    keywords: Mapping[str, Any]
    suggested: bool = False
    position: Point | None = None


@dataclass(frozen=True)
class Question:
    """`text` is in plain words, and `message` adds the place and the flags to type.

    `setting` is the keyword that settles it. With no `answers`, the user has to give its value.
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


@dataclass(frozen=True)
class Table:
    """`name` is "orders" or "fleet". `fields` are those that it can have, with their units."""

    name: str
    source: str
    rows: int
    columns: tuple[Column, ...]
    fields: Mapping[str, tuple[str, ...]]


@dataclass(frozen=True)
class Layout:
    """How `read` takes a table, given these `keywords`. It stops while there are `questions`."""

    orders: Table
    fleet: Table | None
    questions: tuple[Question, ...]
    notes: tuple[str, ...]
    keywords: Mapping[str, Any]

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
            keywords["columns"] = merged_columns(self.keywords["columns"], keywords["columns"])
        return keywords

    def to_dict(self) -> dict[str, Any]:
        """The layout as JSON can hold it."""
        layout = dataclasses.asdict(dataclasses.replace(self, keywords={}))
        return layout | {"keywords": {name: typed(one) for name, one in self.keywords.items()}}
