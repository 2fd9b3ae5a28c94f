"""The error for a table that needs the user's word, with a settings file to start from."""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from typing import Any

from ..._model.errors import InputError
from ..settings import toml_line, typed
from .names import GIVEN, TEXT, Meaning
from .table import Table

_MOST_QUESTIONS = 12
_TEXT = Meaning(TEXT, GIVEN)


def raise_questions(tables: Sequence[Table], options: Mapping[str, Any], *, depot: bool) -> None:
    """Ask all that the orders, and then the fleet, leave open. `depot` says that there is one."""
    questions = [question for table in tables for question in table.questions]
    if not questions:
        return
    lines = [
        toml_line(name, value)
        for name, given in options.items()
        if name not in ("columns", "roads") and (value := typed(given)) is not None
    ]
    if not depot and "depot" not in options:
        lines += ['# depot = "LAT,LON"', '# depot_hours = "07:00-17:00"']
    if "capacity" not in options and len(tables) == 1:
        lines.append("# capacity = 100")
    for table, title in zip(tables, ("columns", "columns.fleet"), strict=False):
        lines += ["", f"[{title}]", *_columns(table)]
    message = [
        *questions[:_MOST_QUESTIONS],
        "",
        "To type this only once, save these lines as settings.toml, take the # off those that "
        "apply, and give --settings settings.toml:",
        "",
        *lines,
    ]
    raise InputError("\n".join(message), field="columns", cause=questions[0])


def _columns(table: Table) -> Iterator[str]:
    """What was recognised, and then what was not."""
    known: dict[str, str] = {}
    for column in table.columns:
        if column.meaning:
            whole = sum(other.header == column.header for other in table.columns) > 1
            name = "position" if whole and column.meaning.field in ("lat", "lon") else None
            known.setdefault(name or column.meaning.name, column.header)
    told = table.vocabulary.given
    for name, header in known.items():
        # Only a choice is written out as one: a choice vouches for a column, and a guess must not.
        given = any(meaning.name == name for meaning in told.values())
        yield toml_line(name, header) if given else f"# {toml_line(name, header)}  # as recognised"
    for column in [one for one in table.unused() if one.tells_apart][:1]:
        if "id" in table.vocabulary.fields and "id" not in known:
            yield f"# {toml_line('id', column.header)}"
    for column in table.unused():
        if fields := table.guesses.get(column.header):
            values = column.shown.rpartition("' (")[2].removesuffix(")")
            yield f"# {toml_line(fields[0], column.header)}  # {values}"
    texts = [one.header for one in table.unused() if one.carried and not one.spare]
    chosen = [header for header in texts if table.vocabulary.readings(header)[:1] == [_TEXT]]
    if chosen:
        yield toml_line("text", chosen)
    if doubtful := list(table.guesses):
        yield f"# {toml_line('text', [*chosen, *doubtful])}  # only carried along"
    elif others := [one.header for one in table.unused() if one.header not in chosen]:
        yield f"# Not used: {', '.join(map(repr, others))}"
