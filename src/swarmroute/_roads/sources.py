"""From what the user gave as `roads` to an engine for each profile."""

from __future__ import annotations

import os
import re
from collections.abc import Iterator, Mapping
from typing import Any

from .._model.errors import InputError
from .engine import Engine
from .extract import MODES, Extract, file_format
from .server import Server

_NAMED = re.compile(r"([^=/\\:]+)=(.*)", re.DOTALL)
# Whole words only: a motorbike and a recycling truck drive as cars do.
_MODE_WORDS = {
    "bicycle": r"(?<!motor )\b((e|cargo)?bikes?|bicycles?|cycling|fahrrad|lastenrad|(bak)?fiets"
    r"|v[eé]lo|bici(cleta|cletta)?)\b|自行车",
    "foot": r"^foot\b|\b(on foot|by foot|walk(ing|er)?(?! in| floor)|hik(e|er|ing)"
    r"|pedestrian|wheelchair|(zu )?fu(ss|ß)|à pied|a pie|te voet)\b|步行",
}


def engines(roads: Any) -> dict[str, Engine]:
    """By profile, with "" for the default. Nothing is opened or asked yet."""
    found: dict[str, Engine] = {}
    for name, source in entries(roads):
        if name in found:
            whose = f"profile {name!r}" if name else "all vehicles"
            raise _refusal(f"two sources for {whose}: give each profile's as PROFILE=SOURCE")
        found[name] = _engine(name, source)
    if not found:
        raise _refusal("no source is given")
    return found


def serving(given: dict[str, Engine], profile: str) -> Engine | None:
    """A profile's own source, or else the default one, with its way of travelling."""
    engine = given.get(profile, given.get(""))
    if isinstance(engine, Extract) and engine.is_for_any and mode_of(profile) != "car":
        return Extract(engine.path, mode_of(profile))
    return engine


def entries(roads: Any) -> Iterator[tuple[str, str]]:
    """Each profile with its source, as text."""
    if isinstance(roads, Mapping):
        for name, source in roads.items():
            yield str(name or ""), _text(source)
        return
    for entry in roads if isinstance(roads, list | tuple) else [roads]:
        text = _text(entry)
        named = None if os.path.exists(text) else _NAMED.fullmatch(text)
        yield (named[1].strip(), named[2].strip()) if named else ("", text)


def _text(source: Any) -> str:
    if not isinstance(source, str | os.PathLike):
        raise _refusal(f"a source is a URL or a path, not {type(source).__name__}")
    return os.fsdecode(source).strip()


def _engine(name: str, source: str) -> Engine:
    mode: str | None
    path, _, mode = source.rpartition("#")
    if not file_format(path):
        path, mode = source, mode_of(name) if name else None
    is_extract = bool(file_format(path))
    if "://" in source:
        if is_extract:
            raise _refusal("download the extract first, and give the path of the file")
        return Server(source)
    if not is_extract:
        raise _refusal(
            f"{source!r} is neither a URL, which starts with http:// or https://, "
            "nor an .osm.pbf extract"
        )
    if mode is not None and mode not in MODES:
        raise _refusal(f"after the # comes one of {', '.join(MODES)}, not {mode!r}")
    return Extract(path, mode)


def mode_of(profile: str) -> str:
    """The way of travelling that a profile's name speaks of."""
    name = re.sub(r"[_-]", " ", profile.lower())
    return next((mode for mode, words in _MODE_WORDS.items() if re.search(words, name)), "car")


def _refusal(cause: str) -> InputError:
    return InputError(f"roads: {cause}", field="roads")
