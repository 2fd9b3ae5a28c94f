"""Solomon's seven columns, and Wang and Chen's eight."""

from __future__ import annotations

import re

from ..._model.checks import Floats
from ..._model.errors import InputError, placed
from ..._model.fleet import VehicleType
from ..._model.limits import check_size
from ..._model.problem import Problem
from .rows import Block, as_whole, parse_number, refuse

_FLEET_HEADING = re.compile(r"\bVEHICLES?\s+NUMBER\s+(?:NUMBER\s+)?CAPACITY\b.*", re.IGNORECASE)
_NUMBER_LINE = re.compile(r"^[ \t]*[-+.\d].*", re.MULTILINE)
_PUBLISHED_SIZES = (5, 10, 25, 50, 100, 200, 400, 600, 800, 1000)


def looks_like_solomon(text: str) -> bool:
    return _FLEET_HEADING.search(text, 0, 2000) is not None


def read_solomon(text: str) -> Problem:
    heading = _FLEET_HEADING.search(text)
    fleet_row = heading and _NUMBER_LINE.search(text, heading.end())
    first_row = fleet_row and _NUMBER_LINE.search(text, fleet_row.end())
    if not (heading and fleet_row and first_row):
        refuse(
            text.rstrip().count("\n") + 1, "the file ends before its customers: is it cut short?"
        )
    fleet_line, first_line = (
        text.count("\n", 0, row.start()) + 1 for row in (fleet_row, first_row)
    )
    stated, vehicle = _fleet(fleet_row[0].split(), fleet_line)
    block = Block("the customer table", first_line, text[first_row.start() :])
    table = _table(block, text[fleet_row.end() : first_row.start()])
    _check_complete(block, table, stated)
    title = text[: heading.start()].strip().partition("\n")[0].strip()
    try:
        return Problem(
            coords=table[:, 1:3],
            delivery=table[:, 3],
            pickup=table[:, 4] if table.shape[1] == 8 else None,
            ready=table[:, -3],
            due=table[:, -2],
            service=table[:, -1],
            fleet=vehicle,
            ids=list(block.labels(table[:, 0])),
            name="" if title.upper() == "CUSTOMER" else title,
            notes=_size_notes(len(table) - 1) if stated is None else (),
        )
    except InputError as error:
        if error.node is None:
            raise
        refuse(block.line_of(error.node), f"{error.field}: {error.cause}")


def _fleet(words: list[str], line: int) -> tuple[int | None, VehicleType]:
    """The number of customers, if it is stated, and the vehicles."""
    if len(words) not in (2, 3):
        refuse(line, f"expected the number of vehicles and their capacity, not {len(words)} values")
    *stated, count, capacity = (parse_number(word, line, "the fleet") for word in words)
    vehicles = as_whole(count, line, "the number of vehicles")
    customers = as_whole(stated[0], line, "the number of customers") if stated else None
    with placed(f"line {line}"):
        return customers, VehicleType(capacity, vehicles)


def _table(block: Block, heading: str) -> Floats:
    check_size(sum(1 for _ in block.rows()))
    width = len(next(block.rows())[1])
    if "PDEMAND" in heading.upper():
        width = 8
    elif width not in (7, 8):
        refuse(block.line, f"a customer needs 7 numbers, or 8 with a pickup, not {width}")
    table = block.table(width)
    if table[0, 3:-3].any():
        refuse(block.line, "the first row has a demand, but it must be the depot")
    return table


def _check_complete(block: Block, table: Floats, stated: int | None) -> None:
    """Solomon's format has no count and no end mark, so only some cuts can be seen."""
    customers = len(table) - 1
    if stated not in (None, customers):
        refuse(block.last_line, f"the header says {stated} customers, but there are {customers}")
    services = [words[-1] for _, words in block.rows()][1:]
    if customers > 2 and not block.body[-1].isspace() and len(set(services[:-1])) == 1:
        usual, last = services[-2:]
        if usual.startswith(last) and float(usual) != float(last):
            cause = f"the file ends in service time {last} where all others are {usual}"
            refuse(block.last_line, f"{cause}: is it cut short? If not, end the line")


def _size_notes(customers: int) -> tuple[str, ...]:
    if customers in _PUBLISHED_SIZES:
        return ()
    return (f"Solomon's format states no size: check that {customers} customers are all of them.",)
