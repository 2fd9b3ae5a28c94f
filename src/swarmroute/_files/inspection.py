"""Showing how a table is read."""

from __future__ import annotations

from typing import Any

from .settings import given_flags
from .table.layout.value import Layout


def inspect(source: Any, **flags: Any) -> Layout:
    """How `read` takes a table with these keywords: each column's field, and the open questions."""
    from .table.problem import inspect_table  # with its vocabulary, too much for every import

    return inspect_table(source, given_flags(flags)[0])
