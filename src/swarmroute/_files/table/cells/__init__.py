"""Stage 1: cells as the user sees them. Users' text stays text in a spreadsheet, and back."""

from __future__ import annotations

import datetime
import re
import unicodedata
from collections.abc import Iterable, Sequence

Cell = str | int | float | datetime.date | datetime.time | datetime.timedelta

# A spreadsheet that expects another separator starts a new cell in the middle of ours, so a
# formula can begin after any separator too.
_CELL_START = r"(?:^|(?<=[,;\t\n]))"
_FORMULA = r"""['"＇＂\s]*[=+\-@＝＋－＠﹦﹢﹣﹫⁼⁺⁻₌₊₋−]"""
_NEEDS_GUARD = re.compile(rf"^(?='*\s)|{_CELL_START}(?={_FORMULA})")
_GUARD = re.compile(rf"^'(?='*\s)|{_CELL_START}'(?={_FORMULA})")
_UNWRITABLE = re.compile("[\x00-\x08\x0b-\x1f\ud800-\udfff\ufffe\uffff]|_(?=x[0-9A-F]{4})")
_ESCAPE = re.compile("_x(00[01][0-9A-F]|005F|D[89A-F][0-9A-F]{2}|FFF[EF])_")
_INVISIBLE = "\u200b\u200e\u200f\u202a\u202c\ufeff"
_WORD = re.compile(r"[^\W_]+")
_PLAIN_WHOLE = re.compile(r"0*([0-9]+)(?:[.,]0+)?")


class CellError(ValueError):
    """What is wrong with a cell. Whoever knows its row and column turns it into an InputError."""


def text_of(cell: Cell) -> str:
    """A cell as a spreadsheet shows it, without the spaces around it."""
    if isinstance(cell, str):
        return cell.strip().strip(_INVISIBLE).strip()
    if isinstance(cell, float):
        return str(int(cell)) if cell.is_integer() and abs(cell) < 1e16 else f"{cell:.15g}"
    if isinstance(cell, datetime.datetime | datetime.time) and not cell.second:
        return cell.isoformat(timespec="minutes").replace("T", " ")
    return str(cell)


def is_filled(cell: Cell) -> bool:
    """A dash stands for an empty cell."""
    return bool(text_of(cell).strip("-–—"))


def plain(cell: Cell) -> str:
    """A cell's text in lower case, with full-width signs and odd spaces made ordinary."""
    text = text_of(cell)
    if not text.isascii():
        text = unicodedata.normalize("NFKC", text).replace("\u2212", "-")
    return text.casefold()


def key(cell: Cell) -> str:
    """A name without its case, accents or punctuation: "Délai (min)" is delai_min."""
    text = plain(cell)
    if not text.isascii():
        letters = unicodedata.normalize("NFKD", text)
        bare = "".join(letter for letter in letters if not "\u0300" <= letter <= "\u036f")
        text = unicodedata.normalize("NFC", bare)
    return "_".join(_WORD.findall(text))


def quoted(cell: Cell) -> str:
    """A cell for a message."""
    text = text_of(cell)
    return repr(text if len(text) <= 40 else text[:37] + "...")


def some(cells: Sequence[Cell]) -> str:
    """The first few of some cells, for a message."""
    more = f" and {len(cells) - 5} more" if len(cells) > 5 else ""
    return ", ".join(map(quoted, cells[:5])) + more


def guard_formulas(text: str) -> str:
    """Put an apostrophe wherever a spreadsheet could start a formula in a text file."""
    return _NEEDS_GUARD.sub("'", text)


def drop_guards(text: str) -> str:
    """Undo `guard_formulas`."""
    return _GUARD.sub("", text) if "'" in text else text


def escape_controls(text: str) -> str:
    """Spell control characters as workbooks do: _x0001_."""
    return _UNWRITABLE.sub(lambda match: f"_x{ord(match[0]):04X}_", text)


def restore_controls(text: str) -> str:
    """Undo `escape_controls`."""
    return _ESCAPE.sub(lambda match: chr(int(match[1], 16)), text) if "_x" in text else text


class IdIndex:
    """Finds an id again after a spreadsheet has changed its spaces, case or leading zeros."""

    def __init__(self, ids: Iterable[Cell]) -> None:
        self._ids = list(ids)
        self._levels: list[dict[str, list[int]]] = [{}, {}, {}]
        for position, one in enumerate(self._ids):
            for level, spelling in zip(self._levels, _spellings(one), strict=True):
                level.setdefault(spelling, []).append(position)

    def find(self, cell: Cell) -> int | None:
        """The position of the id that `cell` spells, or None if there is none."""
        for level, spelling in zip(self._levels, _spellings(cell), strict=True):
            found = level.get(spelling, [])
            if len(found) == 1:
                return found[0]
            if found:
                choices = some([self._ids[position] for position in found])
                raise CellError(f"{quoted(cell)} could be any of {choices}")
        return None


def _spellings(cell: Cell) -> tuple[str, str, str]:
    """From the exact to the loose."""
    loose = " ".join(plain(cell).split())
    whole = _PLAIN_WHOLE.fullmatch(loose)
    exact = cell if isinstance(cell, str) else text_of(cell)
    return exact, text_of(cell), whole[1] if whole else loose
