"""What the maps draw under and between the stops, and finding a place on them."""

from __future__ import annotations

import contextlib
from typing import Annotated

import numpy as np
from fastapi import APIRouter, Body, Query

from ...._addresses.locate import default_source, locate
from ...._addresses.streets import streets
from ...._files.table.cells import CellError
from ...._files.table.evidence.numerals import read_point
from ...._report.words import printable
from ...._roads import lines
from ...._roads.credit import CREDIT
from .. import views
from ..office import Office, TheOffice, ToRead
from ..state import Position
from ..wording import Mistake

router = APIRouter(tags=["maps"])
Degrees = Annotated[float, Query(allow_inf_nan=False)]
_MOST_STREETS = 6000


def _extract(office: Office) -> str | None:
    sources = office.desk.sources
    local = sources.addresses and "://" not in sources.addresses
    return sources.addresses if local else default_source(sources.roads or None)


@router.get("/ground")
def ground(office: TheOffice) -> views.Ground:
    settings, sources = office.settings, office.desk.sources
    uses_osm = sources.roads or sources.addresses or (settings.tiles and not settings.tiles_credit)
    credits = CREDIT if uses_osm else None, settings.tiles_credit
    return views.Ground(
        tiles=settings.tiles,
        credit=" · ".join(dict.fromkeys(filter(None, credits))),
        streets=not settings.tiles and _extract(office) is not None,
        roads=bool(sources.roads),
        addresses=sources.addresses is not None,
        max_bytes=settings.max_body,
    )


@router.get("/streets")
def street_lines(
    office: TheOffice,
    south: Degrees = -90,
    west: Degrees = -180,
    north: Degrees = 90,
    east: Degrees = 180,
) -> list[views.Street]:
    """The extract's streets within these bounds. Of too many, the small ones are left out."""
    extract = _extract(office)
    found = streets(extract, (south, west, north, east), _MOST_STREETS) if extract else []
    return [
        views.Street(name=printable(one.name), major=one.major, line=np.round(one.line, 6).tolist())
        for one in found
    ]


@router.post("/lookup")
def look_up(
    text: Annotated[str, Body(embed=True, max_length=300)], office: TheOffice
) -> views.Address:
    """The position of an address, or of two numbers."""
    text = printable(text).strip()
    with contextlib.suppress(CellError):
        return views.Address(address=text, position=read_point(text))
    if (source := office.desk.sources.addresses) is None:
        raise Mistake(
            "position",
            "This server has no map to look addresses up in. "
            "Type a latitude and a longitude, such as 52.10, 5.07, or click the map.",
        )
    (match,) = locate([text], source).matches
    if not match.candidates:
        raise Mistake("position", "That address was not found. Check it, or click the map.")
    return views.Address(
        address=text,
        position=match.position,
        candidates=[
            views.Candidate(label=printable(one.label), position=(one.lat, one.lon))
            for one in match.candidates
        ],
    )


@router.get("/days/{day}/lines")
def road_lines(opened: ToRead) -> dict[int, list[list[Position]]]:
    """The roads of each leg, by the route's number: the proposal's while there is one."""
    if (plan := opened.plan(opened.state.proposal)) is None:
        return {}
    driven = zip(plan.numbers, lines.driven(plan), strict=True)
    return {number: [np.round(leg, 6).tolist() for leg in legs] for number, legs in driven if legs}
