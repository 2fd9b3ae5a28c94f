"""Reading problems and plans, whatever their format."""

from __future__ import annotations

import os
import re
from typing import Any

from .._model.checks import switch
from .._model.errors import InputError, placed
from .._model.plan import Plan
from .._model.problem import Problem
from .benchmark.keywords import looks_like_keywords
from .benchmark.pairs import looks_like_li_lim, looks_like_sartori, read_li_lim, read_sartori
from .benchmark.sol import looks_like_sol, read_sol
from .benchmark.solomon import looks_like_solomon, read_solomon
from .benchmark.vrplib import read_vrplib
from .flags import apply_flags
from .json.document import looks_like_json
from .json.plan import read_plan_json
from .json.problem import read_problem_json
from .settings import given_flags, recorded
from .split import split_orders
from .text.decoding import (
    Content,
    FilePath,
    Source,
    as_file,
    as_path,
    read_decoded,
    read_text,
)
from .vroom.problem import looks_like_vroom, read_vroom
from .vroom.solution import looks_like_vroom_plan, read_vroom_plan

_WORKBOOKS = (".xlsx", ".xlsm")
_TEXT_TABLES = (".csv", ".tsv")
_LOOKALIKES = str.maketrans("\xa0\u202f\u3000：，−", "   :,-", "\u200b\ufeff")
_SHEET_HEADER = re.compile(r"\s*[^\n,;\t]*[,;\t]")
_JSON_INSIDE = re.compile(r'^\{\s*"', re.MULTILINE)
_COMMENT_LINE = re.compile(r"^[ \t]*#.*", re.MULTILINE)


def read(source: Any, **model_flags: Any) -> Problem:
    """Read a benchmark file, a JSON problem, a planner's table or a pandas DataFrame.

    `source` is a path, an open file, bytes, or a dict of what a JSON file would hold.
    The format is told from the content. Keywords override the file, and None means not given:
    `capacity`, `vehicles`, `vehicle_cost`, `distance_cost`, `early_cost`, `late_cost`,
    `max_earliness`, `max_lateness`, `departure`, `speed`, `rounding`, `roads`, `road_gap`, `split`
    and `encoding`; for a table also `columns`, `depot`, `depot_hours`, `time_unit`, `date`,
    `windows`, `addresses`, `address_book`, `fleet`, `matrix`, `duration_matrix`, `matrix_unit`,
    `duration_unit`, `decimal` and `sheet`. `settings` is a TOML file of these.
    """
    flags, notes = given_flags(model_flags)
    problem = _read(source, flags)
    if switch("split", flags.get("split", False)):
        problem = split_orders(problem)
    settings = recorded(flags, problem.roads)
    if notes or problem.settings != settings:  # a copy of large matrices is not free
        return problem.replace(settings=settings, notes=(*problem.notes, *notes))
    return problem


def _read(source: Any, flags: dict[str, Any]) -> Problem:
    if hasattr(source, "columns") and not isinstance(source, os.PathLike):
        return _read_table(source, flags)
    source = as_file(source)
    path = as_path(source)
    if _is_workbook(source):
        return _read_table(source, flags)
    decoded = read_decoded(source, flags.get("encoding"))
    with placed(str(path)):
        problem = _parse(decoded.text, path.suffix.lower(), flags)
    if problem is None:
        return _read_table(source, flags)
    if decoded.guessed:
        problem = problem.replace(notes=(*problem.notes, *decoded.notes))
    if "roads" in flags and not (looks_like_json(decoded.text) and looks_like_vroom(decoded.text)):
        from .._roads.fields import with_roads

        problem = with_roads(problem, flags["roads"], flags.get("road_gap"))
    return apply_flags(problem, flags)


def read_plan(problem: Problem, path: Source, *, encoding: str | None = None) -> Plan:
    """Read the routes of a .sol file, a JSON plan or drivers' sheets, and price them afresh.

    `path` may also be an open file, bytes, or a dict such as `Plan.to_dict` gives.
    """
    if not isinstance(problem, Problem):
        raise InputError(f"read_plan takes a Problem and then a path, not {problem!r:.80}")
    path = as_file(path)
    suffix = as_path(path).suffix.lower()
    if not _is_workbook(path):
        text = read_text(path, encoding)
        with placed(str(path)):
            if looks_like_json(text) and looks_like_vroom_plan(text):
                return read_vroom_plan(problem, text).priced()
            if looks_like_json(text) or (suffix == ".json" and not looks_like_sol(text)):
                return read_plan_json(problem, text).priced()
            nameless = isinstance(path, Content) and not suffix and _SHEET_HEADER.match(text)
            if looks_like_sol(text) or not (nameless or suffix in _TEXT_TABLES):
                return read_sol(problem, _plain(text)).priced()

    from .sheets.sheets import read_sheet

    return read_sheet(problem, path, encoding)


def _is_workbook(file: FilePath) -> bool:
    zipped = isinstance(file, Content) and file.data.startswith(b"PK\x03\x04")
    return zipped or as_path(file).suffix.lower() in _WORKBOOKS


def _parse(text: str, suffix: str, flags: dict[str, Any]) -> Problem | None:
    """The problem in `text`, or None if it is a planner's table."""
    if not text.strip():
        raise InputError("the file is empty")
    if looks_like_json(text):
        if looks_like_vroom(text):
            return read_vroom(text, flags.get("roads"), flags.get("road_gap"))
        return read_problem_json(text)
    plain = _plain(text)
    if looks_like_solomon(plain):
        return read_solomon(plain)
    if looks_like_li_lim(plain):
        return read_li_lim(plain)
    if looks_like_sartori(plain):
        return read_sartori(plain)
    if looks_like_keywords(plain):
        return read_vrplib(plain, rounded="rounding" not in flags)
    if looks_like_sol(plain):
        raise InputError("this is a plan, where a problem is expected")
    if suffix == ".json" or _JSON_INSIDE.search(text, 0, 1000):  # the parser says what is wrong
        return read_problem_json(text)

    from .table.problem import looks_like_table

    if suffix in _TEXT_TABLES or "columns" in flags or looks_like_table(text):
        return None
    lines = text.rstrip().count("\n") + 1
    raise InputError(
        f"the format is not known, or the file is cut short (it ends at line {lines}): "
        "expected a table with columns such as x, y and delivery, "
        "a Solomon, Li and Lim, VRPLIB, LKH-3 or JD file, or a JSON problem"
    )


def _plain(text: str) -> str:
    """Benchmark text without comments or a word processor's spaces. Lines keep their numbers."""
    text = text if text.isascii() else text.translate(_LOOKALIKES)
    return _COMMENT_LINE.sub("", text) if "#" in text else text


def _read_table(source: Any, flags: dict[str, Any]) -> Problem:
    from .table.problem import read_table

    return read_table(source, **flags)
