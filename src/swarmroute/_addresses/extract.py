"""The index of an OpenStreetMap extract: read once with osmium, and then from the cache."""

from __future__ import annotations

import contextlib
import os
from collections.abc import Iterable
from pathlib import Path
from typing import Any

from .._model.errors import InputError
from .._roads import cache
from .._roads.extract import file_format
from .._roads.progress import report
from .extra import library
from .index import DISTRICTS, TOWNS, Builder, Index, Point

_LAYOUT = "1"  # changes with what the index holds
_MAJOR = {"motorway", "trunk", "primary", "secondary", "tertiary"}
_MINOR = {"residential", "unclassified", "living_street", "pedestrian", "road"}
_NO_STREETS = {"platform", "proposed", "bus_stop", "corridor", "elevator"}
_OTHER_NAMES = ("name:", "alt_name", "official_name", "short_name")
_NO_NAMES = ("name:etymology", "name:prefix", "name:suffix", "name:pronunciation")

Tags = Any  # a dict, or osmium's own list, which is slow to copy


def index_of(source: str) -> Index:
    path = Path(os.path.expanduser(source)).absolute()
    try:
        file = cache.folder("addresses") / f"{cache.digest(cache.content(path), _LAYOUT)}.npz"
    except (OSError, ValueError) as error:
        cause = getattr(error, "strerror", error)
        raise _refusal(source, f"the file cannot be read: {cause}") from None
    if arrays := cache.load(file, *Index._fields):
        with contextlib.suppress(OSError):
            os.utime(file)  # an index that is in use does not expire
        return Index(*arrays)
    osmium = library("osmium")
    report("Indexing the addresses", 0, 1)
    try:
        index = _read(osmium, osmium.io.File(str(path), file_format(source)))
    except (RuntimeError, ValueError, IndexError, osmium.InvalidLocationError) as error:
        cause = f"it cannot be indexed. Is it a whole OpenStreetMap extract? ({error!s:.200})"
        raise _refusal(source, cause) from None
    if not len(index.houses) and not len(index.ways):
        raise _refusal(source, "it has neither addresses nor streets")
    report("Indexing the addresses", 1, 1)
    cache.store(file, index._asdict())
    return index


def _read(osmium: Any, file: Any) -> Index:
    builder, outlines = Builder(), dict[int, Tags]()
    entities = osmium.FileProcessor(file).with_locations()
    for kind, key in (("NODE", "place"), ("WAY", "highway"), ("RELATION", "admin_level")):
        wanted = osmium.filter.KeyFilter("addr:housenumber", key)
        entities.with_filter(wanted.enable_for(getattr(osmium.osm, kind)))
    for entity in entities:
        if entity.is_node():
            _node(builder, entity)
        elif entity.is_way():
            _way(builder, entity)
        elif entity.is_relation():
            tags = dict(entity.tags)
            outer = [one.ref for one in entity.members if one.type == "w" and one.role != "inner"]
            if "addr:housenumber" in tags and outer and outer[0] > 0:
                outlines[outer[0]] = tags
            elif tags.get("admin_level") in ("2", "3", "4"):
                code = tags.get("ISO3166-2", "").partition("-")[2]  # the IL of US-IL
                builder.regions([tags.get("name", ""), code, *_other_names(tags)])
    if outlines:  # buildings with courtyards, whose ways came before their tags
        located = osmium.NodeLocationsForWays(entities.node_location_storage)
        located.ignore_errors()
        ways = osmium.FileProcessor(file, osmium.osm.WAY)
        for way in ways.with_filter(osmium.filter.IdFilter(outlines)).with_filter(located):
            _house(builder, outlines[way.id], _points(way))
    return builder.index()


def _node(builder: Builder, node: Any) -> None:
    if not node.location.valid():
        return
    tags, point = node.tags, (node.lat, node.lon)
    _house(builder, tags, [point])
    if "name" in tags and (tags.get("place") in TOWNS or tags.get("place") in DISTRICTS):
        builder.place(point, tags["name"], tags["place"])
        builder.aliases(tags["name"], _other_names(tags))


def _way(builder: Builder, way: Any) -> None:
    tags = way.tags
    kind, name = tags.get("highway", "").removesuffix("_link"), tags.get("name", "")
    is_street = kind in _MAJOR or kind in _MINOR or (name and kind and kind not in _NO_STREETS)
    if (is_street or "addr:housenumber" in tags) and (line := _points(way)):
        _house(builder, tags, line)
        if is_street:
            builder.way(line, name, kind in _MAJOR)
            builder.aliases(name, _other_names(tags) if name else ())


def _house(builder: Builder, tags: Tags, outline: list[Point]) -> None:
    def tag(*keys: str) -> str:
        return next(filter(None, (tags.get(f"addr:{key}") for key in keys)), "")

    street = tag("street", "place").rpartition(",")[2]  # some start with the building's name
    if street and outline and (number := tag("housenumber"))[:1].isdecimal():
        lat, lon = ((min(side) + max(side)) / 2 for side in zip(*outline, strict=True))
        town, district = tag("city", "town", "village"), tag("suburb", "district", "hamlet")
        builder.house((lat, lon), street, number, tag("postcode"), town, district)
        builder.regions([tag("state", "province")])
        builder.country(tag("country"))


def _points(way: Any) -> list[Point]:
    """A way that crosses the extract's edge has nodes with no position."""
    places = (node.location for node in way.nodes)
    return [(place.lat, place.lon) for place in places if place.valid()]


def _other_names(tags: Tags) -> Iterable[str]:
    for key, names in dict(tags).items():
        if key.startswith(_OTHER_NAMES) and not key.startswith(_NO_NAMES):
            yield from names.split(";")


def _refusal(source: str, cause: str) -> InputError:
    return InputError(f"the addresses at {source}: {cause}", field="addresses")
