"""`swarmroute inspect`: how a table is read."""

from __future__ import annotations

import argparse
import json
import unicodedata
from collections.abc import Iterator

from .._files.inspection import inspect
from .._files.table.layout.value import Layout, Table
from .arguments import read_keywords
from .outputs import Status
from .progress import road_progress
from .terminal import say, say_json, standard_input

_WIDEST = 44


def run(arguments: argparse.Namespace) -> Status:
    source = standard_input() if arguments.file == "-" else arguments.file
    with road_progress(bool(arguments.addresses or arguments.roads)):
        layout = inspect(source, **read_keywords(arguments))
    if arguments.json:
        say_json(json.dumps(layout.to_dict(), indent=2))
    else:
        say(*(layout.settings().splitlines() if arguments.toml else _lines(layout)))
    return Status.BAD_INPUT if layout.questions else Status.OK


def _lines(layout: Layout) -> Iterator[str]:
    for table in filter(None, (layout.orders, layout.fleet)):
        yield f"{table.source}: {table.rows:,} row(s)"
        yield from _grid(table)
        yield ""
    yield f"Depots: {', '.join(layout.depots) or 'none yet'}"
    yield from (note for note in layout.notes if not note.startswith(("Columns ", "Fleet columns")))
    yield ""
    yield "Open questions:" if layout.questions else "There is no open question."
    yield from (f"  {line}" for one in layout.questions for line in one.message.splitlines())


def _grid(table: Table) -> Iterator[str]:
    rows = [["column", "field", "unit", "values as read", "why"]]
    for one in table.columns:
        others = f" It could be {', '.join(one.others)}." if one.others else ""
        cells = [one.header, one.field or "-", one.unit, " | ".join(one.samples[:3])]
        cells = [" ".join(cell.split()) for cell in cells]
        cells = [cell if len(cell) <= _WIDEST else f"{cell[: _WIDEST - 3]}..." for cell in cells]
        rows.append([*cells, one.reason + others])
    widths = [max(map(_width, cells)) for cells in zip(*rows, strict=True)]
    for row in rows:
        padded = (
            cell + " " * (width - _width(cell)) for cell, width in zip(row, widths, strict=True)
        )
        yield f"  {'  '.join(padded)}".rstrip()


def _width(text: str) -> int:
    return sum(2 if unicodedata.east_asian_width(letter) in "WF" else 1 for letter in text)
