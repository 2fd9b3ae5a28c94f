"""The syntax that VRPLIB, LKH-3 and JD files share: `KEY : value` lines, and sections."""

from __future__ import annotations

import re
from collections.abc import Collection
from difflib import get_close_matches

from ..._model.checks import Floats
from .rows import Block, as_whole, parse_number, refuse

# The leading newline is a literal prefix, which lets the search skip quickly through long sections.
_HEADING = re.compile(
    r"\n(?![0-9])[ \t]*+(?!(?:inf|infinity|nan)\b)([a-z]\w*(?:-[a-z]+)?)[ \t]*[:=]?(.*)",
    re.IGNORECASE,
)
_TELLTALE = re.compile(
    r"^[ \t]*(?:(?:DIMENSION|EDGE_WEIGHT_TYPE)[ \t]*(?:[:=]|[ \t]\d)|NAME[ \t]*:"
    r"|TYPE[ \t]*:[ \t]*\w*(?:VRP|TSP|PDP)"
    r"|(?:NODE|NODE_COORD|EDGE_WEIGHT|DEMAND)_SECTION\b)",
    re.IGNORECASE | re.MULTILINE,
)
_COMMA_SECTIONS = ("NODE_SECTION", "DISTANCETIME_SECTION")
_PADDING = " \t,;\"'"


def looks_like_keywords(text: str) -> bool:
    """One telltale line could be the title of a table, so it takes two."""
    return len(_TELLTALE.findall(text, 0, 20_000)) >= 2


class KeywordFile:
    """A file's keywords and sections by upper-case name. A keyword's `body` is its value.

    A section's name ends in _SECTION, or is among `sections`.
    """

    def __init__(self, text: str, sections: Collection[str] = ()) -> None:
        self._sections = sections
        self.blocks: dict[str, Block] = {}
        self.last = Block("", 1, "")
        text = "\n" + text
        headings = list(_HEADING.finditer(text))
        starts = [heading.start() for heading in headings] + [len(text)]
        _expect_blank(Block("", 0, text[: starts[0]]), "before the first keyword")
        line = text.count("\n", 0, starts[0]) + 1
        for heading, end in zip(headings, starts[1:], strict=True):
            below = text[heading.end() : end]
            self._add(heading[1].upper(), line, heading[2].strip(_PADDING), below)
            line += below.count("\n") + 1

    def __contains__(self, name: str) -> bool:
        return name in self.blocks

    def __getitem__(self, name: str) -> Block:
        self.require(name)
        return self.blocks[name]

    def require(self, name: str) -> None:
        if name not in self.blocks:
            hint = "" if "EOF" in self else ": is it cut short?"
            refuse(self.last.last_line, f"the file ends without {name}{hint}")

    def word(self, name: str) -> str:
        """The first word of a keyword's value in upper case, or nothing."""
        return "".join(self[name].body.upper().split()[:1]) if name in self else ""

    def numbers(self, name: str) -> list[float]:
        block = self[name]
        return [parse_number(word, block.line, name) for word in block.body.split() or [""]]

    def number(self, name: str) -> float:
        values = self.numbers(name)
        if len(values) > 1 or values[0] < 0:
            cause = f"{name} must be one number from 0 up, not {self[name].body[:40]}"
            refuse(self[name].line, cause)
        return values[0]

    def whole(self, name: str) -> int:
        return as_whole(self.number(name), self[name].line, name)

    def one_of(self, *names: str) -> str | None:
        """Which of several names for one thing the file uses."""
        used = [name for name in self.blocks if name in names]
        if len(used) > 1:
            refuse(self[used[1]].line, f"{used[1]} and {used[0]} set the same thing: keep one")
        return used[0] if used else None

    def counted(
        self, name: str, count_name: str, width: int | None, block: Block | None = None
    ) -> Floats:
        """A section's table, which must have as many rows as the keyword `count_name` says."""
        block, count = block or self[name], self.whole(count_name)
        table = block.table(width)
        if len(table) != count:
            line = block.line_of(count) if len(table) > count else block.last_line
            said = f"{count_name} (line {self[count_name].line}) says {count}"
            hint = (
                ": is the file cut short?" if name == self.last.name and len(table) < count else ""
            )
            refuse(line, f"{name} has {len(table)} rows, but {said}{hint}")
        if table.shape[1] < 2:
            refuse(block.line_of(0), f"each row of {name} needs its own number, then a value")
        return table

    def refuse_others(self, known: Collection[str]) -> None:
        for name, block in self.blocks.items():
            if name not in known:
                close = get_close_matches(name[:60], known, 1, 0.88)
                hint = f"did you mean {close[0]}?" if close else "it might change the problem"
                refuse(block.line, f"{name[:60]} is not supported, and is not ignored: {hint}")

    def _add(self, name: str, line: int, value: str, below: str) -> None:
        if "EOF" in self:
            refuse(line, f"{name[:60]} comes after EOF")
        if name in self and name != "COMMENT":
            refuse(line, f"{name[:60]} is repeated (see line {self[name].line})")
        if not (name.endswith("_SECTION") or name in self._sections):
            _expect_blank(Block(name, line, below), f"after {name[:60]}, outside any section")
        elif name in _COMMA_SECTIONS and ";" in below:
            value += below.replace(",", ".").replace(";", " ")
        elif name in (*_COMMA_SECTIONS, "DEPOT_SECTION"):
            value += below.replace(",", " ").replace(";", " ")
        else:
            value += below
        self.blocks[name] = self.last = Block(name, line, value)


def _expect_blank(block: Block, where: str) -> None:
    for line, words in block.rows():
        if "".join(words).strip(_PADDING):
            refuse(line, f"{' '.join(words)[:40]!r} is not expected {where}")
