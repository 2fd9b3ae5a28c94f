"""Settings that a planner types once: a TOML file whose keys are the flags."""

from __future__ import annotations

import datetime
import json
import math
import numbers
import os
import re
import tomllib
from collections.abc import Collection, Iterator, Mapping
from difflib import get_close_matches
from pathlib import Path
from typing import TYPE_CHECKING, Any

import numpy as np

from .._model.errors import InputError
from .flags import FLAGS, parse_capacity, parse_number, split_profile
from .text.decoding import FilePath, as_file, as_path, is_in_memory, read_text, without_fence

if TYPE_CHECKING:
    from .table.layout.value import Layout

SEARCH_FLAGS = (
    *("time_limit", "max_iterations", "seed", "threads", "algorithm", "balance", "move_cost"),
)
_FILES = ("fleet", "matrix", "duration_matrix", "roads", "addresses", "address_book")
_HELD = ("fleet", "matrix", "duration_matrix", "settings")  # these may be in memory
_DEEPEST = 6
_PLAIN_NUMBERS = (
    *("vehicle_cost", "distance_cost", "early_cost", "late_cost", "max_earliness", "max_lateness"),
    *("vehicles", "speed", "road_gap", "time_limit", "move_cost"),
)
_SECRETS = re.compile(r"(?<=://)[^/]*@|\?.*")
_TEXTS = ("encoding", "fleet")


def read_settings(path: FilePath) -> dict[str, Any]:
    """The flags in a file, by keyword. Files that it names are found from its own folder."""
    text = without_fence(read_text(path)).translate(str.maketrans("“”\xa0", '"" '))
    try:
        document = tomllib.loads(text)
        _check_depth(document, _DEEPEST)
    except RecursionError:
        raise InputError(f"{path} has lists or tables nested too deeply to be settings") from None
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


def _check_depth(value: Any, levels: int) -> None:
    if isinstance(value, dict | list):
        if not levels:
            raise RecursionError
        for entry in value.values() if isinstance(value, dict) else value:
            _check_depth(entry, levels - 1)


def _setting(name: str, value: Any, folder: Path) -> Any:
    if name == "columns" and isinstance(value, dict):
        for stray in value.keys() & {*FLAGS, *SEARCH_FLAGS}:
            if not isinstance(value[stray], str | list | dict) or stray.startswith(
                ("depot", "address")
            ):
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
    flags |= {flag: _held(flags[flag]) for flag in _HELD if flag in flags}
    file = flags.pop("settings", None)
    return (flags, []) if file is None else with_settings(flags, file)


def _held(value: Any) -> Any:
    """A flag's file, or its file for each profile, with whatever is in memory as a `Content`."""
    if isinstance(value, dict):
        return {profile: _held(one) for profile, one in value.items()}
    return as_file(value) if is_in_memory(value) else value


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


def column_pairs(columns: Any, prefix: str = "") -> Iterator[tuple[str, str]]:
    """The `columns` keyword as fields and headers."""
    if not isinstance(columns, Mapping):
        raise InputError(
            f'columns must map fields to headers, like {{"delivery": "Peso"}}, not {columns!r:.80}',
            field="columns",
        )
    for field, headers in columns.items():
        if isinstance(headers, Mapping) and field in ("orders", "fleet") and not prefix:
            yield from column_pairs(headers, f"{field}.")
            continue
        for header in headers if isinstance(headers, list | tuple) else [headers]:
            if not isinstance(header, str | int) or not str(header).strip():
                raise InputError(f"columns: {field} needs a header, not {header!r:.80}")
            yield f"{prefix}{field}", str(header)


def merged_columns(before: Any, after: Any, shared: Collection[str] = ("text",)) -> dict[str, Any]:
    """A later choice takes its header, and its field unless that is `shared` by columns."""

    def clash(old: tuple[str, str], new: tuple[str, str]) -> bool:
        (side, _, field), (other, _, name) = old[0].rpartition("."), new[0].rpartition(".")
        same = old[1] == new[1] or (field == name and name.partition("_")[0] not in shared)
        return same and (side == other or not (side and other))

    later, merged = list(column_pairs(after)), dict[str, list[str]]()
    kept = (old for old in column_pairs(before) if not any(clash(old, new) for new in later))
    for field, header in (*kept, *later):
        merged.setdefault(field, []).append(header)
    return {field: headers if headers[1:] else headers[0] for field, headers in merged.items()}


def typed(value: Any) -> Any:
    """A flag's value as JSON or TOML can hold it, or None if it is data that nobody types."""
    if isinstance(value, np.ndarray) and value.size <= 16 and value.ndim <= 1:
        value = value.tolist()
    if isinstance(value, str | os.PathLike | datetime.time | datetime.date):
        return str(value)
    if isinstance(value, bool):
        return value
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
            return _SECRETS.sub("", value)
        return Path(value).name if isinstance(value, str | os.PathLike) else "given in Python"

    return {
        name: file_name(roads if name == "roads" else value) if name in _FILES else typed(value)
        for name, value in flags.items()
        if name != "encoding"
    }


def settings_text(layout: Layout) -> str:
    """Only a choice is written as one: it vouches for a column, and a guess must not."""
    given = {name: typed(value) for name, value in layout.keywords.items()}
    columns, asked = merged_columns({}, given.pop("columns", {})), layout.questions
    secret = [
        name for name, value in given.items() if "://" in str(value) and _SECRETS.search(str(value))
    ]
    lines = [
        toml_line(name, one)
        for name, one in given.items()
        if one is not None and name not in secret
    ]
    if "depot" not in given:
        lines += ['# depot = "LAT,LON"', '# depot_hours = "07:00-17:00"']
    if not layout.fleet and not given.keys() & {"capacity", "fleet"}:
        lines.append("# capacity = 100")
    lines += ["", "[columns]", *(toml_line(*pair) for pair in columns.items())]
    chosen = {header for _, header in column_pairs(columns)}
    for table in filter(None, (layout.orders, layout.fleet)):
        prefix = "fleet." if table is layout.fleet else ""
        for column in (one for one in table.columns if one.header not in chosen):
            ours = (one for one in asked if (one.table, one.header) == (table.name, column.header))
            answers = [answer for one in ours if one.setting == "columns" for answer in one.answers]
            pairs = [
                pair
                for one in answers
                if one.suggested
                for pair in column_pairs(one.keywords["columns"])
            ]
            if answers:
                choices = ", ".join(answer.label for answer in answers)
                lines += [
                    f"# {toml_line(*pair)}  # {choices}"
                    for pair in pairs or [("FIELD", column.header)]
                ]
            elif column.field:
                name = "_".join(filter(None, (prefix + column.field, column.unit)))
                lines.append(f"# {toml_line(name, column.header)}  # as recognised")
    return "\n".join(lines) + "\n"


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
