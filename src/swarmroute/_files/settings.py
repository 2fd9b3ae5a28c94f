"""Settings that a planner types once: a TOML file whose keys are the flags."""

from __future__ import annotations

import datetime
import json
import math
import numbers
import os
import re
import tomllib
from collections.abc import Mapping
from difflib import get_close_matches
from pathlib import Path
from typing import Any

import numpy as np

from .._model.errors import InputError
from .flags import FLAGS, parse_capacity, parse_number, split_profile
from .text.decoding import FilePath, as_path, read_text, without_fence

SEARCH_FLAGS = (
    *("time_limit", "max_iterations", "seed", "threads", "algorithm", "balance", "move_cost"),
)
_FILES = ("fleet", "matrix", "duration_matrix", "roads")
_PLAIN_NUMBERS = (
    *("vehicle_cost", "distance_cost", "early_cost", "late_cost", "max_earliness", "max_lateness"),
    *("vehicles", "speed", "time_limit", "move_cost"),
)
_TEXTS = ("encoding", "fleet")


def read_settings(path: FilePath) -> dict[str, Any]:
    """The flags in a file, by keyword. Files that it names are found from its own folder."""
    text = without_fence(read_text(path)).translate(str.maketrans("“”\xa0", '"" '))
    try:
        document = tomllib.loads(text)
    except tomllib.TOMLDecodeError as error:
        raise InputError(
            f"{path} is not valid TOML: {error}. Write each setting once, as capacity = 100 or "
            "depot = \"52.10,5.07\"; a path with backslashes goes in 'single quotes'"
        ) from None
    settings, known = {}, (*FLAGS, *SEARCH_FLAGS)
    for written, value in document.items():
        name = written.lstrip("-").replace("-", "_")
        name = "columns" if name == "column" else name
        if name not in known:
            close = get_close_matches(name, known, 1)
            hint = f"did you mean {close[0]}?" if close else f"it takes {', '.join(known)}"
            raise InputError(f"{path}: there is no setting {written!r}: {hint}", field=name)
        try:
            settings[name] = _setting(name, value, as_path(path).parent)
        except ValueError as error:
            raise InputError(f"{path}: {written} {error}", field=name) from None
    return settings


def _setting(name: str, value: Any, folder: Path) -> Any:
    if name == "columns" and isinstance(value, dict):
        for stray in value.keys() & {*FLAGS, *SEARCH_FLAGS}:
            if not isinstance(value[stray], str | list | dict) or stray.startswith("depot"):
                raise ValueError(f"has the setting {stray}: move that line above [columns]")
    if name in _TEXTS and not isinstance(value, str):
        raise ValueError(f"must be text in quotation marks, not {value!r}")
    if name in _FILES:
        return _files(value, folder)
    if name == "capacity" and isinstance(value, str):
        return parse_capacity(value)
    if name in _PLAIN_NUMBERS and isinstance(value, str):
        return parse_number(value)
    return value


def _files(value: Any, folder: Path) -> Any:
    if isinstance(value, list) and all(isinstance(one, str) for one in value):
        value = dict(map(split_profile, value))
    if isinstance(value, dict):
        return {profile: _files(one, folder) for profile, one in value.items()}
    if not isinstance(value, str):
        raise ValueError(f"must be text in quotation marks, not {value!r}")
    return value if "://" in value else str(folder / os.path.expanduser(value))


def given_flags(keywords: Mapping[str, Any]) -> tuple[dict[str, Any], list[str]]:
    """The keywords of `read` that are not None, over those of any settings file, and notes."""
    for flag in keywords.keys() - {*FLAGS, "settings"}:
        close = get_close_matches(flag, FLAGS, 1)
        hint = f"did you mean {close[0]}?" if close else f"it takes {', '.join(FLAGS)}"
        raise InputError(f"read has no keyword {flag}: {hint}", field=flag)
    flags = {flag: value for flag, value in keywords.items() if value is not None}
    file = flags.pop("settings", None)
    return (flags, []) if file is None else with_settings(flags, file)


def with_settings(flags: Mapping[str, Any], path: FilePath) -> tuple[dict[str, Any], list[str]]:
    """The file's reading flags under the given ones, and notes on what overrides what."""
    merged = {name: value for name, value in read_settings(path).items() if name in FLAGS}
    notes = [f"Settings are read from {as_path(path).name}."]
    for name, value in flags.items():
        before, merged[name] = merged.get(name), value
        if name == "columns" and isinstance(before, dict) and isinstance(value, Mapping):
            merged[name] = merged_columns(before, value)
        elif before is not None and typed(before) != typed(value):
            notes.append(f"--{name.replace('_', '-')} overrides that of {as_path(path).name}.")
    return merged, notes


def merged_columns(stored: Mapping[str, Any], given: Mapping[str, Any]) -> dict[str, Any]:
    """A flag takes the field, and the header, from what the file says of them."""

    def each(headers: Any) -> list[Any]:
        return list(headers) if isinstance(headers, list | tuple) else [headers]

    taken = [header for headers in given.values() for header in each(headers)]
    merged: dict[str, Any] = {}
    for field, headers in stored.items():
        if isinstance(headers, dict):
            merged[field] = {name: one for name, one in headers.items() if one not in taken}
        elif field == "text" or field not in given:
            merged[field] = [header for header in each(headers) if header not in taken]
    for field, headers in given.items():
        merged[field] = (
            headers if isinstance(headers, Mapping) else each(merged.get(field, [])) + each(headers)
        )
    return merged


def typed(value: Any) -> Any:
    """A flag's value as JSON or TOML can hold it, or None if it is data that nobody types."""
    if isinstance(value, np.ndarray) and value.size <= 16 and value.ndim <= 1:
        value = value.tolist()
    if isinstance(value, str | os.PathLike | datetime.time):
        return str(value)
    if isinstance(value, numbers.Real):
        real = float(value)
        return str(real) if not math.isfinite(real) else int(real) if real.is_integer() else real
    if isinstance(value, Mapping):
        entries = {str(name): typed(one) for name, one in value.items()}
        return None if None in entries.values() else entries
    if isinstance(value, list | tuple) and len(value) <= 100:
        items = [typed(one) for one in value]
        return None if None in items else items
    return None


def recorded(flags: Mapping[str, Any], roads: Mapping[str, str]) -> dict[str, Any]:
    """The flags as `Problem.settings`. A file goes by its name alone, wherever it is kept.

    `roads` are the problem's own, which unlike the flag hold no password.
    """

    def file_name(value: Any) -> Any:
        if isinstance(value, Mapping):
            names = {profile: file_name(one) for profile, one in value.items()}
            return names[""] if list(names) == [""] else names
        if isinstance(value, str) and "://" in value:
            return value
        return Path(value).name if isinstance(value, str | os.PathLike) else "given in Python"

    return {
        name: file_name(roads if name == "roads" else value) if name in _FILES else typed(value)
        for name, value in flags.items()
        if name != "encoding"
    }


def toml_line(name: str, value: Any) -> str:
    return f"{_key(name)} = {_value(value)}"


def _key(name: str) -> str:
    return name if re.fullmatch("[A-Za-z0-9_]+", name) else _value(name)


def _value(value: Any) -> str:
    if isinstance(value, dict):
        return f"{{{', '.join(toml_line(*pair) for pair in value.items())}}}"
    if isinstance(value, list):
        return f"[{', '.join(map(_value, value))}]"
    return json.dumps(value, ensure_ascii=False)
