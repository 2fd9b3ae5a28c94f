"""What a header means: by its whole name, or else by its words."""

from __future__ import annotations

import copy
import itertools
import re
import tomllib
from collections.abc import Iterable, Iterator, Mapping
from importlib import resources
from typing import Any, NamedTuple

from ..._model.fields import PROBLEM_FIELDS
from ..._model.fleet import VEHICLE_FIELDS
from .cells import Cell, key, text_of
from .numerals import is_number
from .words import (
    KM_IN,
    LONGEST_NAME,
    MINUTES_IN,
    Word,
    ideas_of,
    is_slip,
    load_unit,
    unit_size,
    words_of,
)

# Ranks. A header is given by the user, known whole, or known by its words; and either of the last
# two may be loose, which is to say that it often means something else.
GIVEN, WORDED, LOOSE, LOOSELY_WORDED = -1, 500, 1000, 2000
TEXT = "text"  # the field of a column that the user wants carried along

_UNIT = re.compile(
    "min|mins|minutes|分钟|分|h|hr|hrs|hours|小时|s|sec|secs|seconds|秒|km|公里|deg|degrees|wgs84|"
    "eur|usd|gbp|元|hh_mm"
)
# After "delivery" or "pickup", these words mean that the column is not a load.
_NOT_UNITS = re.compile(
    r"(?:^|_)(?:date|day|week|time|window|slot|start|end|from|to|until|address|street|city|zip|"
    r"postcode|notes?|id|no|nr|number|ref|code|zone|area|route|cost|fee|price|charge|type|status|"
    r"priority|phone|contact|instructions|order|sequence|duration|minutes|min|lat|lon|lng|"
    r"latitude|longitude|floor|hours?|earliest|latest|deadline|per|limit)(?:_|$)|时间|日期|地址|单号|电话|费"
)
_BARE_MEASURES = ("weight", "volume", "重量", "体积")
_NUMBERED = re.compile("window|ready|due|break.*")


class Meaning(NamedTuple):
    """What a header stands for. Of two columns for one field, the lower `rank` is used.

    `unit` is a load's unit, or the number of a second window or break. `scale` is the size of the
    header's own unit in minutes or km, if it names one. With `clock`, only clock times will do.
    """

    field: str
    rank: int
    unit: str = ""
    scale: float | None = None
    clock: bool = False

    @property
    def loose(self) -> bool:
        return self.rank >= LOOSE

    @property
    def given(self) -> bool:
        return self.rank == GIVEN

    @property
    def worded(self) -> bool:
        return WORDED <= self.rank < LOOSE or self.rank >= LOOSELY_WORDED

    @property
    def name(self) -> str:
        return f"{self.field}_{self.unit}" if self.unit else self.field


class _Pattern(NamedTuple):
    meaning: Meaning
    needs: list[set[str]]
    allows: set[str]

    def matches(self, words: tuple[Word, ...]) -> bool:
        if "*" not in self.allows and not all(word.ideas & self.allows for word in words):
            return False
        holders = ([at for at, word in enumerate(words) if word.ideas & one] for one in self.needs)
        return any(len(set(pick)) == len(pick) for pick in itertools.product(*holders))


class Vocabulary:
    """Maps headers to fields. `entries` is a section of columns.toml, and `kinds` tells loads,
    times, spans, rates and distances from the other fields."""

    def __init__(self, entries: Mapping[str, Any], kinds: Mapping[str, str] | None = None) -> None:
        self.kinds = kinds or {}
        self.given: Mapping[str, Meaning] = {}
        self._names: dict[str, Meaning] = {}
        self._patterns: list[_Pattern] = []
        own = {field: entry for field, entry in entries.items() if field != "also"}
        own |= {field: {} for field in self.kinds if field not in own}
        self.fields = tuple(own)
        for field, entry in own.items():
            ranks = {field: 0, **dict.fromkeys(entry.get("names", "").split(), 1)}
            ranks.update(zip(entry.get("loose", "").split(), itertools.count(LOOSE)))
            for name, rank in ranks.items():
                self._names[name.replace("_", "")] = Meaning(field, rank)
            for order, text in enumerate(entry.get("words", ())):
                self._patterns.append(self._pattern(field, order, text, entries["also"]))

    def _pattern(self, field: str, order: int, text: str, also: str) -> _Pattern:
        def expand(names: Iterable[str]) -> set[str]:
            return {idea for name in names for idea in _DATA["groups"].get(name, name).split()}

        needed, _, allowed = text.lstrip("~!= ").partition("?")
        needs = [expand(one.split("|")) for one in needed.split()]
        allows = expand([*allowed.split(), *("filler" if text[0] == "=" else also).split()])
        rank = order + (LOOSELY_WORDED if text[0] in "~!=" else WORDED)
        meaning = Meaning(field, rank, clock=text[0] == "!")
        return _Pattern(meaning, needs, allows.union(*needs, self._units(field)))

    def _units(self, field: str) -> dict[str, float]:
        kind = self.kinds.get(field)
        if kind == "distance" or field == "distance_cost":
            return KM_IN
        return MINUTES_IN if kind in ("time", "span", "rate") else {}

    def scale(self, field: str, header: str) -> float | None:
        return unit_size(header, self._units(field))

    def told(self, given: Mapping[str, Meaning]) -> Vocabulary:
        """A copy in which the user's word holds for some headers, which go by `spelling`."""
        told = copy.copy(self)
        told.given = given
        return told

    def meaning(self, header: Cell) -> Meaning | None:
        """The likeliest meaning, with no cells to judge by."""
        return next(iter(self.readings(header)), None)

    def readings(self, header: Cell) -> list[Meaning]:
        """What a header may mean, likeliest first."""
        text, name = text_of(header), key(header)
        if given := self.given.get(spelling(header)):
            return [given]
        if not name or len(name) > LONGEST_NAME:
            return []
        worded = list(self._by_words(text))
        whole = self.by_name(name)
        # Any cells will do for a name, so that is the last resort.
        worded.sort(key=lambda one: (one.field in ("id", "name"), one.field == "window"))
        if whole is None:
            return worded
        if whole.loose and whole.field == "id" and worded and worded[0].field != "id":
            return [*worded, whole] if len(words_of(text)) > 1 else [whole, *worded]  # Stop (min)
        if not whole.unit:
            return [whole, *worded] if whole.loose else [whole]
        if ideas_of(whole.unit) & {"delivery", "pickup"} and worded:  # "weight collected"
            return worded
        return [*(one for one in worded if self.kinds.get(one.field) != "load"), whole]

    def by_name(self, name: str) -> Meaning | None:
        """A known name, perhaps with a unit after it."""
        if exact := self._names.get(name.replace("_", "")):
            return exact
        words = name.split("_")
        for cut in range(len(words) - 1, 0, -1):
            known, unit = self._names.get("".join(words[:cut])), "_".join(words[cut:])
            if known is None:
                continue
            if self.kinds.get(known.field) == "load":
                return None if _NOT_UNITS.search(unit) else known._replace(unit=unit)
            if _UNIT.fullmatch(unit):
                return known._replace(scale=self.scale(known.field, unit))
        if words[0] in _BARE_MEASURES and "delivery" in self.fields:
            unit = "_".join(words[1:]) or name
            return None if _NOT_UNITS.search(unit) else Meaning("delivery", LOOSE, unit)
        return None

    def _by_words(self, header: str) -> Iterator[Meaning]:
        words = words_of(header)
        if len(header) == 1 and header.isascii():  # l need not be litres
            return
        if len(words) == 1 and words[0].ideas >= {"delivery", "service"}:  # "unloading": kg or min?
            return
        for pattern in self._patterns if 0 < len(words) <= 10 else ():
            if pattern.matches(words):
                field, unit = pattern.meaning.field, ""
                if self.kinds.get(field) == "load":
                    unit = load_unit(header)
                elif _NUMBERED.fullmatch(field):
                    unit = _number(words)
                yield pattern.meaning._replace(unit=unit, scale=self.scale(field, header))

    def score(self, cells: Iterable[Cell]) -> int:
        """How much a row looks like the header: the number of fields that it names."""
        cells = list(cells)
        figures = any(map(is_number, cells))  # a row of data holds telling words too
        meanings = (self.meaning(cell) for cell in cells if isinstance(cell, str))
        fields = {
            one.name if one.given else one.field
            for one in meanings
            if one and not (figures and one.worded)
        }
        return 0 if figures and len(fields) < 2 else len(fields)

    def resembles(self, header: Cell) -> tuple[str, str] | None:
        """The field, and any load unit, that an unknown header is a slip of the finger from."""
        first, _, rest = key(header).partition("_")
        whole = first + rest.replace("_", "")
        for name, meaning in self._names.items():
            if meaning.loose or not name.isascii():
                continue
            if is_slip(whole, name):
                return meaning.field, ""
            load = self.kinds.get(meaning.field) == "load" and not _NOT_UNITS.search(rest)
            if load and is_slip(first, name):
                return meaning.field, rest
        return None


def spelling(header: Cell) -> str:
    """A header as it is compared with what the user typed for it."""
    return key(header) or text_of(header)


def _number(words: tuple[Word, ...]) -> str:
    """Which of several windows or breaks a header is about. The first has no number."""
    for word in words:
        if word.ideas & {"digit", "second"} and word.text not in ("1", "24"):
            return word.text if "digit" in word.ideas else "2"
    return ""


def _kinds(declared: Mapping[str, Any]) -> dict[str, str]:
    """A declared field that is one number has a column of its own name."""
    numbers = ("load", "time", "span", "rate", "cost", "distance", "count", "factor")
    return {name: field.kind for name, field in declared.items() if field.kind in numbers}


_FILE = resources.files("swarmroute") / "_data" / "columns.toml"
_DATA = tomllib.loads(_FILE.read_text(encoding="utf-8"))
_BREAK_TIMES = dict.fromkeys(("break_start", "break_latest", "break_end"), "time")

PLACES = Vocabulary(_DATA["orders"], _kinds(PROBLEM_FIELDS))
FLEET = Vocabulary(_DATA["fleet"], _kinds(VEHICLE_FIELDS) | _BREAK_TIMES | {"break": "span"})
ARCS = Vocabulary(_DATA["arcs"], {"distance": "distance", "duration": "span"})
