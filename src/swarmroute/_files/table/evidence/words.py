"""Headers and cells as words, and the ideas that those stand for in any language."""

from __future__ import annotations

import functools
import re
import tomllib
from collections.abc import Collection
from importlib import resources
from typing import NamedTuple

from ..cells import Cell, key, text_of

LONGEST_NAME = 80
PACKS = ("pallet", "box", "crate", "parcel", "piece", "pack")
MINUTES_IN = {"minutes": 1.0, "hours": 60.0, "seconds": 1 / 60}
KM_IN = {"km": 1.0, "metres": 0.001, "miles": 1.609344}

_SIZES = {
    "weight": {"kg": 1.0, "tonne": 1000.0, "pound": 0.45359237, "gram": 0.001},
    "volume": {"m3": 1.0, "litre": 0.001},
}
_NO_MEASURE = {
    "filler",
    "quantity",
    "demand",
    "order",
    "delivery",
    "pickup",
    "back",
    "inward",
    "outward",
}
_COUNTABLE = {*PACKS, "vehicles", "stops", "trips"}
# A word for one of these ideas is a word for the broader one too.
BROADER = {
    **dict.fromkeys(("house", "postcode", "town", "country"), "address"),
    **dict.fromkeys(("goods", "shipment"), "order"),
    **dict.fromkeys(("priority", "billing"), "other"),
}
_CAMEL = re.compile(r"(?<=[a-z])(?=[A-Z])|(?<=[A-Z])(?=[A-Z][a-z]{2})")
_SCRIPTS = re.compile(r"[0-9]+|[\u3040-\u9fff]+|[^0-9\u3040-\u9fff]+")
_SHORT_PARTS = ("id", "nr", "no", "kg", "km", "ab", "tw", "kd", "to", "x", "y")
_LINKS = ("", "s", "n", "e", "en", "es")  # Auftrag-s-nummer


class Word(NamedTuple):
    """`ideas` is empty for a word that is not known."""

    text: str
    ideas: frozenset[str]


class Measure(NamedTuple):
    """What a load unit measures, and its size in kg or m3 if it has one."""

    what: str
    size: float | None = None


@functools.cache
def _lexicon() -> dict[str, frozenset[str]]:
    lexicon: dict[str, frozenset[str]] = {}
    for file in (resources.files("swarmroute") / "_data" / "words").iterdir():
        if file.name.endswith(".toml"):
            for idea, spellings in tomllib.loads(file.read_text(encoding="utf-8")).items():
                for word in {key(one) for text in spellings.split() for one in _typings(text)}:
                    lexicon[word] = lexicon.get(word, frozenset()) | {idea, BROADER.get(idea, idea)}
    return lexicon


def _typings(word: str) -> tuple[str, str]:
    """A word, and how it comes out of capitals or a keyboard that lacks its letters."""
    return word, word.replace("ı", "i").replace("ł", "l")


def means(cell: Cell, idea: str) -> bool:
    """Whether the whole cell is one word for `idea`."""
    return idea in _lexicon().get(key(cell).replace("_", ""), ())


def ideas_of(cell: Cell) -> frozenset[str]:
    """Every idea that any word of a cell may stand for."""
    return frozenset().union(*(word.ideas for word in words_of(text_of(cell))))


@functools.lru_cache(maxsize=4096)
def words_of(text: str) -> tuple[Word, ...]:
    """The words of "dstLat", "Lieferzeit von" or "最早送达时间". A long text has none."""
    if len(text) > LONGEST_NAME:
        return ()
    lexicon, found = _lexicon(), list[str]()
    tokens = [token for token in key(_CAMEL.sub(" ", text)).split("_") if token]
    while tokens:
        joins = ("".join(tokens[:count]) for count in range(1, min(len(tokens), 4) + 1))
        known = [at for at, join in enumerate(joins, 1) if len(join) > 4 and join in lexicon]
        count = max(known, default=1)
        token, tokens = "".join(tokens[:count]), tokens[count:]
        for run in [token] if token in lexicon else _SCRIPTS.findall(token):
            found += _unspaced(run) if "\u3040" <= run[0] <= "\u9fff" else _parts(run) or [run]
    return _in_context(found)


def _unspaced(run: str) -> list[str]:
    """Chinese or Japanese, cut into the longest known words."""
    found = []
    while run:
        size = max((size for size in range(1, 8) if run[:size] in _lexicon()), default=1)
        found.append(run[:size])
        run = run[size:]
    return found


@functools.lru_cache(maxsize=4096)
def _parts(compound: str) -> tuple[str, ...]:
    """The fewest known words that make up a compound, or nothing."""
    lexicon = _lexicon()
    if compound in lexicon:
        return (compound,)
    cuts = []
    for size in range(len(compound) - 1, 0, -1):
        head, tail = compound[:size], compound[size:]
        if head in lexicon and _is_part(head):
            for link in _LINKS if size > 3 else _LINKS[:1]:
                rest = _parts(tail[len(link) :]) if tail.startswith(link) else ()
                if rest and _is_part(rest[0]):
                    cuts.append((head, *rest))
    return min(cuts, key=len, default=())


def _is_part(word: str) -> bool:
    return word in _SHORT_PARTS or len(word) > (4 if _lexicon()[word] == {"filler"} else 2)


def _in_context(texts: list[str]) -> tuple[Word, ...]:
    """So "Heure de" is a start, "no. of boxes" a quantity, and "to deliver" no end."""
    words, later = [], set[str]()
    for text in reversed(texts):
        ideas = {"digit"} if text.isdecimal() else set(_lexicon().get(text, ()))
        if later <= {"digit", "yes", "no"}:
            ideas |= {idea.removesuffix("_if_last") for idea in ideas}
        if "id" in ideas and later & _COUNTABLE:
            ideas |= {"quantity", "count"}
        if text == "to" and later & {"delivery", "pickup"}:
            ideas = {"filler"}
        words.append(Word(text, frozenset(ideas)))
        later |= ideas or {"unknown"}
    return tuple(reversed(words))


def unit_in(text: str, units: Collection[str]) -> str:
    """The last of these units that a header names, or ""."""
    ideas = (idea for word in reversed(words_of(text)) for idea in sorted(word.ideas))
    return next((idea for idea in ideas if idea in units), "")


def load_unit(header: str) -> str:
    """The word of a header that says what its loads are measured in, or "" if none does."""
    for ideas in ({*_SIZES["weight"], *_SIZES["volume"]}, set(_SIZES), set(PACKS)):
        for word in words_of(header):
            if word.ideas & ideas and "filler" not in word.ideas:
                return word.text
    return ""


def measure_of(unit: str) -> Measure:
    """Makes kg, peso and Gewicht comparable, and boxes and cajas."""
    ideas = ideas_of(word := load_unit(unit))
    for what, sizes in _SIZES.items():
        if what in ideas or ideas & sizes.keys():
            return Measure(what, sizes.get(unit_in(word, sizes)))
    rest = [one.text for one in words_of(unit) if not one.ideas & _NO_MEASURE]
    return Measure(next((idea for idea in PACKS[:-1] if idea in ideas), word or "_".join(rest)))


def is_slip(typed: str, name: str) -> bool:
    """One letter added, dropped, changed or swapped; in a short name, only swapped or doubled."""
    if typed == name or abs(len(typed) - len(name)) > 1:
        return False
    if len(name) < 5:
        return len(name) > 2 and set(typed) == set(name) and typed[0] == name[0]
    same = next((at for at, (a, b) in enumerate(zip(typed, name, strict=False)) if a != b), None)
    if same is None:
        return True
    left, right = typed[same:], name[same:]
    swapped = left[:2] == right[1::-1] and left[2:] == right[2:]
    return swapped or left[1:] in (right, right[1:]) or left == right[1:]
