"""An address as plain words, and the keys under which a name is looked up."""

from __future__ import annotations

import functools
import itertools
import re
import tomllib
import unicodedata
from collections.abc import Iterable, Sequence
from importlib import resources
from typing import Any, NamedTuple

_LETTERS = str.maketrans(
    {"ø": "o", "ł": "l", "ı": "i", "đ": "d", "æ": "ae", "œ": "oe", "–": "-", "—": "-", "‐": "-"}
    | dict.fromkeys("'’`´\u00ad\u200b")
)
_UMLAUTS = str.maketrans({"ä": "ae", "ö": "oe", "ü": "ue", "å": "aa", "ø": "oe"})
_HAN = "\u3040-\u30ff\u3400-\u9fff"  # written without spaces, so each sign is a word
_WORD = re.compile(
    r"(?P<gap>[,;|()\n、]| - )|"
    rf"\d{{1,3}} [-/] \d{{1,3}}\b|\d+(?:[-/]\d+)*|[{_HAN}#]|"
    rf"(?:[^\W\d_{_HAN}]|(?!\d)[\u0900-\u0eff])+"  # Indian and Thai vowel signs are no letters
)
_MOST_SPELLINGS = 48


class Word(NamedTuple):
    text: str
    part: int  # how many commas and the like come before it
    glued: bool  # whether it touches the word before, as the letter of 12b does

    @property
    def is_number(self) -> bool:
        return self.text[0].isdecimal()


def fold(text: str) -> str:
    """In lower case and without accents."""
    letters = unicodedata.normalize("NFKD", text.translate(_LETTERS)).casefold()
    return "".join(c for c in letters if not unicodedata.combining(c)).translate(_LETTERS)


def split(text: str) -> list[Word]:
    words, part, end = [], 0, -1
    for found in _WORD.finditer(fold(text)):
        if found["gap"]:
            part += 1
        else:
            words.append(Word(found[0].replace(" ", ""), part, found.start() == end))
            end = found.end()
    return words


def texts(words: Iterable[Word]) -> list[str]:
    return [word.text for word in words]


def joined(words: Iterable[str]) -> str:
    """Without spaces, but for those between numbers: 12 5th Avenue is not 125th Avenue."""
    return re.sub(r"(?<!\d) | (?!\d)", "", " ".join(words))


def name_keys(name: str) -> set[str]:
    """The keys of a name on the map. It has one in common with each right way of typing it."""
    spellings = {name, unicodedata.normalize("NFC", name).lower().translate(_UMLAUTS)}
    return {key for one in spellings for key in keys(texts(split(one)), endings="." in name)}


def keys(words: Sequence[str], endings: bool = True) -> set[str]:
    """The words with their abbreviations written out: in order, and sorted without small words."""
    optional, found = kind("optional"), set()
    forms = [_long_forms(word, endings) for word in words]
    for spelling in itertools.islice(itertools.product(*forms), _MOST_SPELLINGS):
        found.add(joined(spelling))
        if not any(word[0].isdecimal() for word in spelling):
            found.add(joined(sorted(word for word in spelling if word not in optional)))
    return {key for key in found if len(key) > 1 and not key.isdecimal()}


@functools.lru_cache(maxsize=2**14)
def _long_forms(word: str, endings: bool) -> tuple[str, ...]:
    forms = [word, *_table("short").get(word, ())]
    if endings:
        for short, longer in _table("endings").items():
            if word.endswith(short):
                forms += [word.removesuffix(short) + ending for ending in longer]
    return tuple(dict.fromkeys(forms))


@functools.cache
def kind(*names: str) -> frozenset[str]:
    """The words of these lists in the vocabulary."""
    return frozenset(word for name in names for word in fold(_vocabulary()[name]).split())


@functools.cache
def countries() -> dict[str, str]:
    """The code of each country, by the keys of its names."""
    named = _vocabulary()["countries"].items()
    return {key: code for code, names in named for one in (code, *names) for key in name_keys(one)}


@functools.cache
def _table(name: str) -> dict[str, list[str]]:
    return {fold(short): fold(longer).split() for short, longer in _vocabulary()[name].items()}


@functools.cache
def _vocabulary() -> dict[str, Any]:
    return tomllib.loads(
        resources.files("swarmroute").joinpath("_data/addresses.toml").read_text("utf-8")
    )
