"""The words of an address other than its street and number: towns, postcodes and the rest."""

from __future__ import annotations

from collections.abc import Collection, Sequence
from typing import NamedTuple

from .localities import NEAR, WRONG, Localities, Mention, Spot, postcode_keys
from .words import Word, countries, keys, kind, texts

_LONGEST_NAME = 6  # words


class Context(NamedTuple):
    mentions: list[Mention]
    strange: list[str]  # words that may change which street or country is meant
    trailing: list[str]  # unknown words after the town, which may name its state
    unknown: list[str]  # all other words that the map does not know

    def fits(self, localities: Localities, spot: Spot) -> list[int]:
        return [localities.fit(mention, spot) for mention in self.mentions]

    def doubt(self, fits: Sequence[int]) -> str:
        """Why a house with these fits may not be the one that is meant.

        An unknown word may be another town's name, unless a town or a postcode has been found.
        """
        judged = list(zip(self.mentions, fits, strict=True))
        for mention, fit in judged:
            if fit == WRONG:
                what = "another postcode than" if mention.is_postcode else "it elsewhere than in"
                return f"the map has {what} {mention.text!r}"
        found = [mention for mention, fit in judged if fit >= NEAR]
        unknown = list(self.strange)
        if not any(mention.is_postcode for mention in found):
            unknown += self.trailing
        if not found:
            unknown += [*self.unknown, *(mention.text for mention in self.mentions)]
        return f"the map does not know {' '.join(unknown)!r} there" if unknown else ""


def context_of(
    words: Sequence[Word], street: range, number: Collection[int], localities: Localities
) -> Context:
    context = Context([], [], [], [])
    free = [at not in street and at not in number for at in range(len(words))]
    for at, word in enumerate(words[: street.start]):
        if word.text in kind("firm") and at and words[at - 1].part == word.part:
            for earlier in range(at + 1):
                free[earlier] &= words[earlier].part != word.part
    at, after_town, part = 0, False, words[street.start].part
    while at < len(words):
        if not free[at]:
            at += 1
            continue
        word, stop = words[at], at + 1
        while stop < len(words) and free[stop] and words[stop].part == word.part:
            stop += 1
        run = texts(words[at : min(stop, at + _LONGEST_NAME)])
        is_flat = at > 0 and words[at - 1].text in kind("flat", "floor") | {"#"}
        is_flat = is_flat and words[at - 1].part == word.part and len(word.text) < 5
        count, mention = (0, None) if is_flat else _known(run, word.part == part, localities)
        if mention:
            context.mentions.append(mention)
            after_town |= not mention.is_postcode and at > street.start
        elif not count and not is_flat:
            beside = word.part == part and at in (street.start - 1, street.stop)
            if region := _region(run, localities) if after_town else 0:
                count = region
            elif word.is_number and sum(map(str.isdecimal, word.text)) > 3:
                context.mentions.append(Mention(word.text, frozenset(), True))
            elif word.is_number or word.text in kind("flat", "floor", "number") | {"#"}:
                pass
            elif beside or (len(word.text) > 2 and word.text in countries()):
                context.strange.append(word.text)
            elif len(word.text) > 1 and word.text not in kind("ordinal", "side"):
                (context.trailing if after_town else context.unknown).append(word.text)
        at += count or 1
    return context


def _known(run: list[str], by_street: bool, localities: Localities) -> tuple[int, Mention | None]:
    """How many of the first words are a postcode, a town or this country, and which."""
    for count in range(len(run), 0, -1):
        text = " ".join(run[:count])
        if len(text) > 3 or not by_street:  # or else it is a flat
            for key in postcode_keys(run[:count]):
                if key in localities.postcodes:
                    return count, Mention(text, frozenset(localities.postcodes[key]), True)
        spellings = keys(run[:count], endings=False)
        if ids := frozenset(one for key in spellings for one in localities.names.get(key, ())):
            return count, Mention(text, ids, False)
        codes = {countries()[key] for key in spellings if key in countries()}
        if codes & localities.countries or (codes and not localities.countries and len(text) > 2):
            return count, None
    return 0, None


def _region(run: list[str], localities: Localities) -> int:
    """How many of the first words name a state or a province of the map."""
    counts = range(len(run), 0, -1)
    return next((n for n in counts if keys(run[:n], endings=False) & localities.regions), 0)
