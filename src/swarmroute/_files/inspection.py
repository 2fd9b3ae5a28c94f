"""Showing how a table is read."""

from __future__ import annotations

from typing import Any

from .settings import given_flags
from .table.layout.value import Layout
from .text.decoding import as_file


def inspect(source: Any, **flags: Any) -> Layout:
    """How `read` takes a table with these keywords: each column's field, and the open questions."""
    from .table.layout.decide import lay_out  # with its vocabulary, too much for every import

    framed = hasattr(source, "columns")
    return lay_out(source if framed else as_file(source), given_flags(flags)[0])
