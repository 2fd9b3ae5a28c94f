"""From an address as someone typed it to the houses that it may mean.

The street is found first, as a run of words that the map has for a name. The number stands beside
it. A match is sure only if the map has that number there, and every other word agrees.
"""

from __future__ import annotations

import itertools
from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np

from . import numbers
from .context import Context, context_of
from .gazetteer import Gazetteer, Street
from .index import metres
from .localities import NEAR, WRONG, Spot, postcode_keys
from .matches import MOST_CANDIDATES, Match
from .words import Word, joined, keys, split, texts

MOST_WORDS = 60
_LONGEST_NAME = 9  # words
_MOST_NEAR = 8  # other numbers that are weighed as candidates
_ONE_HOUSE = 100.0  # metres: the doors and shops of one number lie within this of its middle


class Reading(NamedTuple):
    """What the address means if certain words are its street."""

    spots: list[Spot]
    doubt: str
    has_house: bool = False
    has_spare_words: bool = False


def match(address: str, gazetteer: Gazetteer) -> Match:
    words = split(address)
    if not words or len(words) > MOST_WORDS:
        return Match(
            address, "missing", "it is too long for an address" if words else "it is empty"
        )
    readings = [_reading(words, *found, gazetteer) for found in _streets(words, gazetteer)]
    if not any(reading.has_house for reading in readings):
        for place, names in _misspelt(words, gazetteer):
            reading = _reading(words, place, names, gazetteer)
            if reading.has_house or not readings:
                readings.append(reading._replace(doubt="the map spells the street otherwise"))
        readings[1:] = sorted(readings[1:], key=lambda one: not one.has_house)
    else:
        readings.sort(key=lambda one: (bool(one.doubt), not one.has_house))
    if not readings:
        return Match(address, "missing", "the map has no such street")
    doubt, spots = readings[0].doubt, [spot for reading in readings for spot in reading.spots]
    if not doubt and readings[0].has_spare_words and any(one.has_house for one in readings[1:]):
        doubt = "it names two houses"
    candidates = tuple(
        dict.fromkeys(map(gazetteer.candidate, spots[: 3 * MOST_CANDIDATES if doubt else 1]))
    )
    if doubt:
        return Match(address, "doubtful", doubt, candidates[:MOST_CANDIDATES])
    return Match(address, "sure", "", candidates)


def _runs(words: Sequence[Word], longest: int) -> Iterator[range]:
    """Each run of words with no comma in it, the longest first."""
    for count in range(min(longest, len(words)), 0, -1):
        for start in range(len(words) - count + 1):
            if words[start].part == words[start + count - 1].part:
                yield range(start, start + count)


def _streets(words: Sequence[Word], gazetteer: Gazetteer) -> list[tuple[range, frozenset[int]]]:
    """The runs that are a street's name, and not part of a longer one's."""
    found: list[tuple[range, frozenset[int]]] = []
    for run in _runs(words, _LONGEST_NAME):
        if any(run.start in other and run[-1] in other for other, _ in found):
            continue
        first = words[run.start]
        if first.glued and first.text.isascii() and len(first.text) == 1 and not first.is_number:
            continue  # the letter of 12d
        if names := gazetteer.named(keys(texts(words[run.start : run.stop]))):
            found.append((run, names))
    return found


def _misspelt(words: Sequence[Word], gazetteer: Gazetteer) -> list[tuple[range, frozenset[int]]]:
    """The streets whose names are most like a run of the words."""
    found = []
    for run in _runs(words, 4):
        some = words[run.start : run.stop]
        key = joined(texts(some))
        if len(key) > 3 and not any(word.is_number for word in some):
            found += [(likeness, run, names) for likeness, names in gazetteer.like(key)]
    found.sort(key=lambda one: -one[0])
    best: dict[frozenset[int], range] = {}
    for _, run, names in found:
        best.setdefault(names, run)
    return [(run, names) for names, run in best.items()][:MOST_CANDIDATES]


def _reading(
    words: Sequence[Word], place: range, names: frozenset[int], gazetteer: Gazetteer
) -> Reading:
    street, localities = gazetteer.street(names), gazetteer.localities

    def is_postcode(text: str) -> bool:
        return any(key in localities.postcodes for key in postcode_keys([text]))

    typed = numbers.typed(words, place, is_postcode)
    context = context_of(words, place, typed[0].words if typed else (), localities)

    def ranked(spots: Sequence[Spot]) -> list[Spot]:
        return sorted(spots, key=lambda spot: _rank(context.fits(localities, spot)), reverse=True)

    if not typed:
        return Reading(
            _one_a_piece(ranked(list(street.points.values())), street, gazetteer),
            "it has no house number",
        )
    number = typed[0]
    groups = [houses for key in number.keys if (houses := street.houses([key]))]
    if not groups:
        wanted = numbers.value(number.keys[0])
        others = street.houses([*number.others, *(key for one in typed[1:] for key in one.keys)])
        near = sorted(street.written, key=lambda key: _apart(numbers.value(key), wanted))
        spots = ranked([*others, *street.houses(near[:_MOST_NEAR])] or list(street.points.values()))
        doubt = f"the map has the street, but not number {number.keys[-1]}"
        return Reading(_one_a_number(spots)[:3], doubt)
    # The most exact number that lies in the right town.
    best = max(map(ranked, groups), key=lambda some: _agreement(context.fits(localities, some[0])))
    reading = _house(best, street, context, gazetteer)
    if not reading.doubt and len(typed) > 1 and (others := street.houses(typed[1].keys)):
        return Reading([*reading.spots, others[0]], "either number may be the house's", True)
    return reading


def _house(houses: list[Spot], street: Street, context: Context, gazetteer: Gazetteer) -> Reading:
    """Of the houses that have the right street and number, the best fit first."""
    localities = gazetteer.localities
    fits = [context.fits(localities, house) for house in houses]
    level = _agreement(fits[0])
    fitting = [house for house, fit in zip(houses, fits, strict=True) if _agreement(fit) == level]
    house, share = _middle(fitting)
    if share <= 0.5:  # a house's own postcode or town outweighs its neighbours'
        house, share = _middle([h for h, fit in zip(houses, fits, strict=True) if fit == fits[0]])
    apart = metres(np.array([one[:2] for one in houses]), house[:2]) > 2 * _ONE_HOUSE
    far = list(itertools.compress(houses, apart))
    piece = street.pieces[localities.cell(house)]
    rivals = [
        spot
        for cell, spot in street.points.items()
        if _agreement(context.fits(localities, spot)) >= level
        and (street.pieces[cell] != piece or localities.is_elsewhere(house, spot))
    ]
    rivals += [one for one in far if one in fitting and one.town not in (0, house.town or one.town)]
    doubt = context.doubt(context.fits(localities, house))
    if not doubt and rivals:
        doubt = "the map has this street in several places: add the town or the postcode"
    elif not doubt and share <= 0.5:
        doubt = "the map has this number in several places"
    spare = bool(context.unknown or context.trailing)
    spots = _one_a_piece([house, *far, *rivals], street, gazetteer)
    return Reading([*spots, *far[:MOST_CANDIDATES]], doubt, True, spare)


def _middle(houses: list[Spot]) -> tuple[Spot, float]:
    """The house in the midst of the others, and the share of them that belong with it."""
    points = np.array([house[:2] for house in houses[:200]])
    apart = np.array([metres(points, point) for point in points])
    middle = int(np.minimum(apart, 2 * _ONE_HOUSE).sum(axis=1).argmin())
    return houses[middle], float((apart[middle] <= _ONE_HOUSE).mean())


def _agreement(fits: Sequence[int]) -> tuple[int, int]:
    return -fits.count(WRONG), sum(fit >= NEAR for fit in fits)


def _rank(fits: Sequence[int]) -> tuple[int, ...]:
    return *_agreement(fits), sum(fits)


def _apart(number: int, wanted: int) -> int:
    """The other side of the street counts as a few houses further."""
    return abs(number - wanted) + 4 * ((number - wanted) % 2)


def _one_a_piece(spots: list[Spot], street: Street, gazetteer: Gazetteer) -> list[Spot]:
    first: dict[object, Spot] = {}
    for spot in spots:
        first.setdefault(street.pieces[gazetteer.localities.cell(spot)], spot)
    return list(first.values())[:MOST_CANDIDATES]


def _one_a_number(spots: list[Spot]) -> list[Spot]:
    first: dict[int, Spot] = {}
    for spot in spots:
        first.setdefault(spot.number, spot)
    return list(first.values())
