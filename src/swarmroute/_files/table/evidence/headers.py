"""What a header means: by its whole name, or else by its words."""

from __future__ import annotations

import itertools
import re
import tomllib
from collections.abc import Iterable, Iterator, Mapping
from importlib import resources
from typing import Any, NamedTuple

from ...._model.fields import PROBLEM_FIELDS
from ...._model.fleet import VEHICLE_FIELDS
from ..cells import Cell, key, text_of
from .numerals import is_number
from .words import (
    KM_IN,
    LONGEST_NAME,
    MINUTES_IN,
    Word,
    ideas_of,
    is_slip,
    load_unit,
    means,
    unit_in,
    words_of,
)

# Ranks. A header is given by the user, known whole, or known by its words; and either of the last
# two may be loose, which is to say that it often means something else.
GIVEN, WORDED, LOOSE, LOOSELY_WORDED = -1, 500, 1000, 2000
TEXT = "text"  # the field of a column that the user wants carried along

TIME_UNITS = (*MINUTES_IN, "hhmm", "days", "12h", "24h")
# What a flag may say that a kind of field is in. Loads may be in any unit.
_UNITS: dict[str, tuple[str, ...]] = {
    **dict.fromkeys(("time", "window"), TIME_UNITS),
    **dict.fromkeys(("span", "spans", "rate"), tuple(MINUTES_IN)),
    **dict.fromkeys(("distance", "toll"), tuple(KM_IN)),
    "point": ("lat_lon", "lon_lat", "x_y", "y_x"),
    "priority": ("largest", "smallest"),
    "speed": ("kmh", "mph"),
}
_UNIT = re.compile(
    "min|mins|minutes|分钟|分|h|hr|hrs|hours|小时|s|sec|secs|seconds|秒|km|公里|deg|degrees|wgs84|"
    "eur|usd|gbp|元|hh_mm"
)
# After "delivery" or "pickup", these words mean that the column is not a load.
_NOT_UNITS = re.compile(
    r"(?:^|_)(?:date|day|week|time|window|slot|start|end|from|to|until|address|street|city|zip|"
    r"postcode|notes?|id|no|nr|number|ref|code|zone|area|route|cost|fee|price|charge|type|status|"
    r"priority|phone|contact|instructions|order|sequence|duration|minutes|min|lat|lon|lng|"
    r"latitude|longitude|floor|hours?|earliest|latest|deadline|per|limit|service|x|y)"
    r"(?:_|$)|时间|日期|地址|单号|电话|费"
)
_BARE_MEASURES = ("weight", "volume", "重量", "体积")
_NUMBERS = ("load", "time", "span", "rate", "cost", "distance", "count", "factor")
_NUMBERED = re.compile("window|ready|due|break.*")


class Meaning(NamedTuple):
    """What a header stands for. Of two columns for one field, the lower `rank` is used.

    `part` tells the columns of one field apart: it is a load's unit, or the number of a second
    window or break. `unit` is that of any other figures, which the user may have `stated`. With
    `clock`, only clock times will do.
    """

    field: str
    rank: int
    part: str = ""
    unit: str = ""
    clock: bool = False
    stated: bool = False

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
        return f"{self.field}_{self.part}" if self.part else self.field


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
    """Maps headers to fields. `entries` is a section of columns.toml, and `declared` are the
    model's fields: each that is one number has a column of its own name."""

    def __init__(self, entries: Mapping[str, Any], declared: Mapping[str, Any]) -> None:
        own = {field: entry for field, entry in entries.items() if field != "also"}
        self.kinds: dict[str, str] = {
            name: one.kind for name, one in declared.items() if one.kind in _NUMBERS
        }
        self.kinds |= {field: entry["kind"] for field, entry in own.items() if "kind" in entry}
        own |= {field: {} for field in self.kinds if field not in own}
        self.fields = tuple(own)
        self._hints = {field: entry.get("hints", ()) for field, entry in own.items()}
        self._names: dict[str, Meaning] = {}
        self._patterns: list[_Pattern] = []
        for field, entry in own.items():
            ranks = {} if entry.get("by_flag") else {field: 0}
            ranks |= dict.fromkeys(entry.get("names", "").split(), 1)
            ranks.update(zip(entry.get("loose", "").split(), itertools.count(LOOSE)))
            for name, rank in ranks.items():
                self._names[name.replace("_", "")] = Meaning(field, rank)
            for order, text in enumerate(entry.get("words", ())):
                self._patterns.append(self._pattern(field, order, text, entries["also"]))

    def _pattern(self, field: str, order: int, text: str, also: str) -> _Pattern:
        needed, _, allowed = text.lstrip("~!= ").partition("?")
        needs = [_expand(one.split("|")) for one in needed.split()]
        allows = _expand([*allowed.split(), *("filler" if text[0] == "=" else also).split()])
        rank = order + (LOOSELY_WORDED if text[0] in "~!=" else WORDED)
        meaning = Meaning(field, rank, clock=text[0] == "!")
        return _Pattern(meaning, needs, allows.union(*needs, self._unit_ideas(field)))

    def units(self, field: str) -> tuple[str, ...]:
        return _UNITS.get(self.kinds.get(field, ""), ())

    def _unit_ideas(self, field: str) -> set[str]:
        """The units that a header may name. In a window's, "hours" are opening hours."""
        named = {*MINUTES_IN, *KM_IN, "mph"} if self.kinds.get(field) != "window" else set()
        return named.intersection(self.units(field))

    def unit(self, field: str, header: str) -> str:
        return unit_in(header, self._unit_ideas(field))

    def hinted(self, header: str) -> list[str]:
        """The fields that some of a header's words point to, whatever its other words are."""
        ideas = ideas_of(header)

        def holds(hint: str) -> bool:
            needed, _, barred = hint.partition("!")
            found = all(ideas & _expand(one.split("|")) for one in needed.split())
            return found and not ideas & _expand(barred.split())

        return [field for field, hints in self._hints.items() if any(map(holds, hints))]

    def meaning(self, header: Cell) -> Meaning | None:
        """The likeliest meaning, with no cells to judge by."""
        return next(iter(self.readings(header)), None)

    def readings(self, header: Cell) -> list[Meaning]:
        """What a header may mean, likeliest first."""
        text, name = text_of(header), key(header)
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
        if not whole.part:
            return [whole, *worded] if whole.loose else [whole]
        if ideas_of(whole.part) & {"delivery", "pickup"} and worded:  # "weight collected"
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
                unit = "" if means(unit, "back") or means(unit, "outward") else unit
                return None if _NOT_UNITS.search(unit) else known._replace(part=unit)
            if _UNIT.fullmatch(unit):
                return known._replace(unit=self.unit(known.field, unit))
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
        ideas = ideas_of(header)
        for pattern in self._patterns if 0 < len(words) <= 10 else ():
            if ideas & pattern.needs[0] and pattern.matches(words):
                field, part = pattern.meaning.field, ""
                if self.kinds.get(field) == "load":
                    part = load_unit(header)
                elif _NUMBERED.fullmatch(field):
                    part = _number(words)
                yield pattern.meaning._replace(part=part, unit=self.unit(field, header))

    def score(self, cells: Iterable[Cell], given: Mapping[str, Meaning] | None = None) -> int:
        """How much a row looks like the header: the number of fields that it names."""
        cells = list(cells)
        figures = any(map(is_number, cells))  # a row of data holds telling words too
        texts = (cell for cell in cells if isinstance(cell, str))
        meanings = ((given and given.get(spelling(one))) or self.meaning(one) for one in texts)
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


def _expand(names: Iterable[str]) -> set[str]:
    return {idea for name in names for idea in _DATA["groups"].get(name, name).split()}


_FILE = resources.files("swarmroute") / "_data" / "columns.toml"
_DATA = tomllib.loads(_FILE.read_text(encoding="utf-8"))

PLACES = Vocabulary(_DATA["orders"], PROBLEM_FIELDS)
FLEET = Vocabulary(_DATA["fleet"], VEHICLE_FIELDS)
ARCS = Vocabulary(_DATA["arcs"], {})
