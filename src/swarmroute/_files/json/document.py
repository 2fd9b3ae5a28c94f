"""What the JSON plan and problem files share: strict syntax, a version, and a readable layout."""

from __future__ import annotations

import json
from typing import Any, NoReturn

from ..._model.errors import InputError

FORMAT_VERSION = 3  # the newest. A file is written in the oldest version that can hold it.
_SHIPMENT = {"pickup", "delivery", "load"}


def looks_like_json(text: str) -> bool:
    return text.lstrip().startswith("{")


def header(kind: str, version: int = 1) -> dict[str, Any]:
    return {"format": f"swarmroute-{kind}", "format_version": version}


def dump(document: dict[str, Any]) -> str:
    """Indented ASCII, with one line for each stop, shipment and each row of numbers."""
    return _layout(document, "") + "\n"


def parse(text: str, kind: str) -> dict[str, Any]:
    try:
        document = json.loads(text, object_pairs_hook=_members, parse_constant=_refuse_constant)
    except InputError:
        raise
    except json.JSONDecodeError as error:
        raise InputError(
            f"line {error.lineno}, column {error.colno}: not valid JSON ({error.msg})"
        ) from None
    except (RecursionError, ValueError):
        raise InputError("the JSON is nested too deeply, or has a number too long") from None
    if not isinstance(document, dict):
        raise InputError(f"a JSON {kind} must be an object, in braces")
    return document


def load(text: str, kind: str) -> dict[str, Any]:
    """The members of a plan or problem file, less its header."""
    document = parse(text, kind)
    expected = header(kind)["format"]
    if (found := document.pop("format", expected)) != expected:
        raise InputError(f"expected a {kind}, but the file's format is {found!r:.60}")
    version = integral(document.pop("format_version", None))
    if type(version) is not int or version < 1:
        raise InputError(f'not a swarmroute {kind}: it needs "format_version": 1, 2 or 3')
    if version > FORMAT_VERSION:
        raise InputError(
            f"format_version {version} comes from a newer swarmroute; "
            f"this one reads up to {FORMAT_VERSION}, so upgrade it"
        )
    return document


def expect(place: str, value: Any, kind: type, words: str) -> Any:
    """`value`, which must be of the JSON type `kind`."""
    if type(value) is not kind:
        raise InputError(f"{place} must be {words}, not {json.dumps(value)[:60]}")
    return value


def integral(value: Any) -> Any:
    """30 for 30.0, which is how some programs write every number. Anything else is kept."""
    return int(value) if isinstance(value, float) and value.is_integer() else value


def as_id(place: str, value: Any) -> str | int:
    one: str | int = integral(value)
    return one if type(one) is int else expect(place, one, str, "text or a whole number")


def _members(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    members: dict[str, Any] = {}
    for key, value in pairs:
        if key in members:
            raise InputError(f"the key {key!r:.60} is repeated")
        members[key] = value
    return members


def _refuse_constant(word: str) -> NoReturn:
    raise InputError(f'{word} is not valid JSON: infinity is "inf", in quotes')


def _takes_one_line(members: dict[str, Any]) -> bool:
    numbered = isinstance(members.get("node"), int) or members.keys() == _SHIPMENT
    return numbered or isinstance(members.get("type"), str)


def _layout(value: Any, indent: str) -> str:
    inner = indent + "  "
    if isinstance(value, dict) and value and not _takes_one_line(value):
        items = (f"{inner}{json.dumps(key)}: {_layout(one, inner)}" for key, one in value.items())
        return "{\n" + ",\n".join(items) + f"\n{indent}}}"
    if isinstance(value, list) and value and isinstance(value[0], dict | list):
        return "[\n" + ",\n".join(inner + _layout(one, inner) for one in value) + f"\n{indent}]"
    return json.dumps(value, allow_nan=False)
