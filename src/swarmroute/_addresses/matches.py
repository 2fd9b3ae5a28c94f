"""What looking an address up gives."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass
from typing import Literal

from .._model.errors import InputError

MOST_CANDIDATES = 5
_MOST_LISTED = 50


@dataclass(frozen=True)
class Candidate:
    label: str
    lat: float
    lon: float

    def __str__(self) -> str:
        return f"{self.label} ({self.lat:.6f}, {self.lon:.6f})"


@dataclass(frozen=True)
class Match:
    """`reason` says why it is not sure. The best candidate comes first."""

    address: str
    status: Literal["sure", "doubtful", "missing"]
    reason: str = ""
    candidates: tuple[Candidate, ...] = ()

    @property
    def position(self) -> tuple[float, float] | None:
        """Latitude and longitude, if the match is sure."""
        return (self.candidates[0].lat, self.candidates[0].lon) if self.status == "sure" else None


class AddressError(InputError):
    """Some addresses are not sure. `open` has each of them, with the name of its row."""

    open: tuple[tuple[str, Match], ...] = ()


@dataclass(frozen=True)
class Found:
    """A match for each address. `book` is the address book that has the open ones, if any."""

    matches: tuple[Match, ...]
    notes: tuple[str, ...] = ()
    book: str | None = None

    def positions(self, label: Callable[[int], str]) -> list[tuple[float, float]]:
        """Every position, or an error that lists the open addresses. `label` names a row."""
        rows = [(label(at), one) for at, one in enumerate(self.matches) if one.position is None]
        if not rows:
            return [match.position for match in self.matches if match.position]
        lines = [f"{len(rows):,} of {len(self.matches):,} addresses have no sure position:"]
        if len(rows) == 1:
            lines = ["an address has no sure position:"]
        for row, match in rows[:_MOST_LISTED]:
            lines.append(f"  {row}: {match.address[:120]!r} is {match.status}: {match.reason}")
            lines += [f"      {n}. {one}" for n, one in enumerate(match.candidates[:3], 1)]
        if len(rows) > _MOST_LISTED:
            lines.append(f"  and {len(rows) - _MOST_LISTED:,} more")
        lines.append(
            f"They are at the top of {self.book}. For each, type a candidate's number or the right "
            "address under 'choice', or fill in 'lat' and 'lon'. Then run this again."
            if self.book
            else "Correct them, or add --address-book addresses.csv to choose among the "
            "candidates there and keep the answers."
        )
        error = AddressError("\n".join([*lines, *self.notes]), field="addresses")
        error.open = tuple(rows)
        raise error


def one_line(*cells: object) -> str:
    """Cells as one address. The street comes first, and its number next."""
    whole = [int(cell) if isinstance(cell, float) and cell.is_integer() else cell for cell in cells]
    parts = [text for cell in whole if cell is not None and (text := str(cell).strip())]
    if len(parts) > 1 and parts[1][0].isdecimal() and not any(map(str.isdecimal, parts[0])):
        parts[:2] = [" ".join(parts[:2])]
    return ", ".join(parts)
