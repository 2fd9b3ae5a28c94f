"""How a field is declared. Its check, its JSON value, its column and its array follow from that."""

from __future__ import annotations

import dataclasses
from collections.abc import Mapping
from typing import Any, NamedTuple

import numpy as np


class Field(NamedTuple):
    """`kind` says what a value is. Among numbers, a `time` is a point in time and may be negative,
    a `span` is a length of time, and a `rate` is a cost for each unit of time.
    """

    kind: str
    default: Any = None
    endless: bool = False  # whether infinity is a value
    rule: str = ""  # the rule of the working day that is in use when the field has another value
    version: int = 1  # of the JSON files, if the field came after version 2

    @property
    def since(self) -> int:
        """The first format version that has the field. Version 2 brought the working day."""
        return max(self.version, 2 if self.rule else 1)

    def differs(self, value: Any) -> bool:
        """Whether a checked value says anything that the default does not."""
        if isinstance(value, np.ndarray):
            return self.default is None or bool((value != self.default).any())
        return bool(value) if isinstance(value, Mapping) else value != self.default


def declared(kind: str, default: Any = None, **traits: Any) -> Any:
    return dataclasses.field(default=default, metadata={"is": Field(kind, default, **traits)})


def declarations(owner: type) -> dict[str, Field]:
    members = getattr(owner, "__dataclass_fields__", vars(owner))
    return {name: one.metadata["is"] for name, one in members.items() if hasattr(one, "metadata")}
