"""House numbers: those on the map, and the one among the words around a street's name."""

from __future__ import annotations

import functools
import re
from collections.abc import Callable, Sequence
from typing import NamedTuple

from .words import Word, kind, split, texts

_WIDEST_RANGE = 12  # 37-112 is one number
_SAME = {"корп": "к", "корпус": "к", "стр": "с", "строение": "с"}
_COMPASS = ("n", "s", "e", "w")


class Number(NamedTuple):
    """`keys` are the numbers that it may stand for, the most exact first.

    `others` are those of a house beside it, as 12 is beside 12b.
    """

    keys: tuple[str, ...]
    others: tuple[str, ...]
    words: range  # its place in the address


@functools.lru_cache(maxsize=2**14)
def mapped(number: str) -> tuple[frozenset[str], frozenset[str]]:
    """The keys that a house's number is written with, and those that its range takes in."""
    listed = re.split(r"[;,]", number)
    if not all(re.fullmatch(r"\s*\d+\s?\w?\s*", one) for one in listed):
        listed = [one.partition(",")[0] for one in number.split(";")]  # as in "8, 2nd floor"
    written = {_key(texts(words)) for one in listed if (words := split(one)) and words[0].is_number}
    return frozenset(written), frozenset(inner for key in written for inner in _range(key))


def value(key: str) -> int:
    """The figure that a number starts with."""
    return int(re.split(r"\D", key)[0][:9] or 0)


def typed(words: Sequence[Word], street: range, is_postcode: Callable[[str], bool]) -> list[Number]:
    """The house number beside the street's name. There are two if either could be it."""
    before, after = _before(words, street.start), _after(words, street.stop)
    if before is None or after is None:
        return [number for number in (before, after) if number]
    part = words[street.start].part
    first, second = words[before.words.start], words[after.words.start]
    if second.part != part:
        return [before]
    if first.part != part or (len(first.text) > 3 and is_postcode(first.text)):
        return [after]
    if words[street.stop].text == "#" or (len(second.text) > 3 and is_postcode(second.text)):
        return [before]
    return [before, after]


def _after(words: Sequence[Word], start: int) -> Number | None:
    while start < len(words) and words[start].text in kind("number") | {"#"}:
        start += 1
    if start == len(words) or not words[start].is_number or _is_floor(words, start):
        return None
    stop = start + 1
    while stop < len(words) and words[stop].part == words[start].part and _is_short(words[stop]):
        stop += 1
    return _number(words, start, stop, comes_first=False)


def _before(words: Sequence[Word], stop: int) -> Number | None:
    start = None
    for at in reversed(range(stop)):
        if words[at].part != words[stop - 1].part or not _is_short(words[at]):
            break
        if words[at].is_number:
            previous = words[at - 1] if at and words[at - 1].part == words[at].part else None
            if previous and previous.text in kind("flat", "floor"):
                break
            start = at
            if previous and previous.is_number:
                break
    if start is None:
        return None
    alone = not start or words[start - 1].part != words[start].part
    if words[start].part != words[stop].part and not alone:
        return None  # as in "Studio 54, High Street"
    return _number(words, start, stop, comes_first=True)


def _number(words: Sequence[Word], start: int, stop: int, comes_first: bool) -> Number:
    """What follows the figure is a staircase and a flat, unless it names another house."""
    run = texts(words[start:stop])
    keys = [_key(run[:count]) for count in range(len(run), 0, -1)]
    figures = re.split(r"[-/]", run[0])
    if inner := _range(run[0]):
        keys += inner
    elif len(figures) > 1:
        keys.append(_key([figures[-1 if comes_first else 0]]))  # 3/12 High Street; Polna 12/3
    exact, used = len(keys), 1
    if len(run) > 1 and not words[start + 1].is_number:
        used = 2
        has_flat = len(run) > 2 and len(run[2]) < 4
        if run[1] in kind("building"):
            exact = len(run) - 1
        elif run[1] in kind("flat") or run[1] == "#":
            used = 1
        elif (words[start + 1].glued and not has_flat) or (comes_first and run[1] in _COMPASS):
            exact = len(run) - 1
    place = range(start, stop if comes_first else start + used)
    return Number(tuple(keys[:exact]), tuple(keys[exact:]), place)


def _is_short(word: Word) -> bool:
    return word.is_number or len(word.text) == 1 or word.text in kind("building")


def _is_floor(words: Sequence[Word], at: int) -> bool:
    """Whether this is the figure of "3rd" or of "3. krs", though not that of "3 floor 2"."""
    rest = [word for word in words[at + 1 : at + 3] if word.part == words[at].part]
    if rest and rest[0].glued and len(rest[0].text) > 1 and rest[0].text in kind("ordinal"):
        return True
    return bool(rest) and rest[0].text in kind("floor") and not rest[-1].is_number


def _key(words: Sequence[str]) -> str:
    return " ".join(_SAME.get(word, word) for word in words)


def _range(key: str) -> list[str]:
    """The numbers of 8-12, which are on one side of the street."""
    if ends := re.fullmatch(r"(\d{1,6})-(\d{1,6})", key):
        first, last = int(ends[1]), int(ends[2])
        if -2 <= last - first <= _WIDEST_RANGE and (last - first) % 2 == 0:
            return [str(one) for one in range(min(first, last), max(first, last) + 1, 2)]
    return []
