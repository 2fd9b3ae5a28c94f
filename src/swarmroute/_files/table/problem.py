"""A planner's table as a `Problem`: cells, evidence, layout, conversion."""

from __future__ import annotations

from pathlib import Path
from typing import Any

from ..._model.errors import InputError
from ..._model.problem import Problem
from .cells.grid import is_frame, text_grid
from .convert.problem import convert
from .evidence.headers import PLACES
from .layout.decide import lay_out
from .layout.value import Layout

_MOST_QUESTIONS = 40


def looks_like_table(text: str) -> bool:
    """Whether one of the first rows names at least two of a table's columns."""
    try:
        grid = text_grid("", text[: 2**16], PLACES.score)
        return any(PLACES.score(row.cells) >= 2 for row in grid.head())
    except InputError:
        return False


def read_table(source: Any, **keywords: Any) -> Problem:
    """Read a file or a DataFrame. Those keywords of `read` that are not None override it."""
    layout = lay_out(source, {name: value for name, value in keywords.items() if value is not None})
    if layout.questions:
        first = layout.questions[0]
        raise InputError(questions_text(layout), field=first.setting, cause=first.message)
    return convert(layout, "" if is_frame(source) else Path(source).stem)


def questions_text(layout: Layout) -> str:
    """All that is open, and a settings file to start from."""
    lines = [question.message for question in layout.questions if question.message]
    lines, settings = lines[:_MOST_QUESTIONS], {question.setting for question in layout.questions}
    if settings & {"columns", "depot"}:
        lines.append(
            "\nTo type this only once, save these lines as settings.toml, take the # off those "
            f"that apply, and give --settings settings.toml:\n\n{layout.settings().rstrip()}"
        )
    return "\n".join(lines)
