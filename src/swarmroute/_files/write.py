"""Writing plans and problems, in the format that the suffix names."""

from __future__ import annotations

import contextlib
import io
import os
import shutil
from collections.abc import Iterator
from pathlib import Path
from typing import IO, Any

from .._model.errors import InputError, placed
from .._model.extras import require
from .._model.plan import Plan
from .._model.problem import Problem
from .._model.result import Result
from .benchmark.sol import sol_text
from .json.plan import plan_json
from .json.problem import problem_json
from .text.decoding import FilePath, as_path

_TABLES = (".csv", ".tsv", ".xlsx")
_PICTURES = (".png", ".svg")
_VROOM = ".vroom.json"
PROBLEM_SUFFIXES = (".json", *_TABLES)
PLAN_SUFFIXES = (".sol", ".json", _VROOM, *_TABLES, ".html", *_PICTURES, ".geojson")


def write(
    item: Problem | Plan | Result, path: FilePath | IO[bytes] | IO[str], format: str | None = None
) -> None:
    """Write a file in the format that its suffix names. An old file is replaced whole, or kept.

    A plan or a result: .sol, .json, .vroom.json, .csv, .tsv, .xlsx, .html, .png, .svg or .geojson.
    A problem: .json, .csv, .tsv or .xlsx.

    `path` may be an open file, which is left open. `format`, such as "csv", replaces the suffix.
    """
    if not isinstance(item, Problem | Plan | Result):
        raise InputError(f"write takes a Problem, Plan or Result and then a path, not {item!r:.80}")
    named = None if format is None else f"output.{str(format).removeprefix('.')}"
    if not isinstance(path, str | os.PathLike):
        return _write_open(item, path, named)
    with _output(path) as target:
        data = _bytes(item, named or path)
        with _scratch_beside(target) as scratch:
            with scratch.open("wb") as stream:
                if target.exists():
                    with contextlib.suppress(OSError):  # Some shares and sticks have no modes.
                        shutil.copymode(target, scratch)
                stream.write(data)
                stream.flush()
                os.fsync(stream.fileno())
            scratch.replace(target)


def _write_open(item: Problem | Plan | Result, stream: IO[Any], named: str | None) -> None:
    if not hasattr(stream, "write"):
        as_path(stream)
    name = named or getattr(stream, "name", None)
    if not isinstance(name, str) or not Path(name).suffix:
        raise InputError('writing to an open file needs a format, such as format="json"')
    data = _bytes(item, name)
    textual = isinstance(stream, io.TextIOBase) or hasattr(stream, "encoding")
    if textual and name.lower().endswith((".xlsx", ".png")):
        raise InputError(f'{Path(name).suffix} is not text: open the file with "wb"')
    try:
        # A text file chooses its own encoding and line ends.
        stream.write(data.decode("utf-8-sig").replace("\r\n", "\n") if textual else data)
    except (OSError, ValueError) as error:
        raise InputError(f"cannot write to the open file: {error}") from None


def _bytes(item: Problem | Plan | Result, name: FilePath) -> bytes:
    if isinstance(item, Problem):
        return _problem_bytes(item, _suffix(name, "a problem", PROBLEM_SUFFIXES))
    plan = item.plan if isinstance(item, Result) else item
    return _plan_bytes(item, plan, _plan_suffix(name, plan.problem))


def check_output(path: FilePath, problem: Problem) -> None:
    """Refuse, before a search, a path to which a plan for `problem` could not be written."""
    with _output(path) as target, _scratch_beside(target):
        _plan_suffix(path, problem)


@contextlib.contextmanager
def _output(path: FilePath) -> Iterator[Path]:
    """The file to replace, past any links. Every failure inside becomes an InputError."""
    given = as_path(path)
    with placed(f"cannot write {given}"):
        try:
            target = Path(os.path.realpath(given))
            try:
                target.stat()
            except FileNotFoundError:
                if not target.parent.is_dir():
                    raise InputError(f"there is no folder {given.parent}") from None
            else:
                if not target.is_file():
                    raise InputError("it is a folder" if target.is_dir() else "it is not a file")
                target.open("ab").close()  # Fails if it is read-only, or open in Excel.
            yield target
        except OSError as error:
            raise InputError(error.strerror or str(error)) from None


@contextlib.contextmanager
def _scratch_beside(target: Path) -> Iterator[Path]:
    """A new empty file. `tempfile` would make it private to its owner, and so the output too."""
    scratch = target.with_name(f".swarmroute-{os.urandom(8).hex()}.tmp")
    scratch.touch(exist_ok=False)
    try:
        yield scratch
    finally:
        scratch.unlink(missing_ok=True)


def _suffix(path: FilePath, what: str, known: tuple[str, ...]) -> str:
    name = as_path(path).name.lower()
    suffix = _VROOM if name.endswith(_VROOM) else Path(name).suffix
    if suffix not in known:
        raise InputError(f"the suffix picks the format, and for {what} is one of {' '.join(known)}")
    if suffix == ".xlsx":
        require("openpyxl", "excel")
    return suffix


def _plan_suffix(path: FilePath, problem: Problem) -> str:
    suffix = _suffix(path, "a plan", PLAN_SUFFIXES)
    if suffix in _PICTURES:
        if problem.coords is None:
            raise InputError("a map needs coordinates, and this problem has none (.html does not)")
        require("matplotlib", "plot")
    if suffix == _VROOM:
        from .vroom.recovered import check_vroom

        check_vroom(problem)
    if suffix == ".geojson" and (problem.coords is None or not problem.geographic):
        raise InputError("GeoJSON needs latitude and longitude, and this problem has none")
    return suffix


def _problem_bytes(problem: Problem, suffix: str) -> bytes:
    if suffix == ".json":
        return problem_json(problem).encode()

    from .table.export import table_bytes

    return table_bytes(problem, suffix)


def _plan_bytes(item: Plan | Result, plan: Plan, suffix: str) -> bytes:
    if suffix in _TABLES:
        from .sheets.sheets import sheet_bytes

        return sheet_bytes(plan, suffix)
    if suffix in _PICTURES:
        from .._report.picture import picture_bytes

        return picture_bytes(plan, suffix)
    if suffix == ".html":
        from .._report.page import html_page

        text = html_page(item)
    elif suffix == ".geojson":
        from .._report.geojson import geojson

        text = geojson(plan)
    elif suffix == _VROOM:
        from .vroom.solution import vroom_json

        text = vroom_json(item)
    else:
        text = plan_json(item) if suffix == ".json" else sol_text(plan)
    return text.encode(errors="backslashreplace")
