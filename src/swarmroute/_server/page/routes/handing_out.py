"""What leaves the page: sheets to print, files to download, and a whole day."""

from __future__ import annotations

import contextlib
import io
import mimetypes
import re
import zipfile
from pathlib import PurePosixPath
from urllib.parse import quote

from fastapi import APIRouter, Response
from fastapi.responses import HTMLResponse

from ...._files.write import PLAN_SUFFIXES, write
from ...._model.plan import Plan
from ...._model.problem import Problem
from ...refusals import Refusal
from .. import printing
from ..office import ToRead, planned
from ..reading import Blocked

router = APIRouter(prefix="/days/{day}", tags=["handing out"])
# The report's markup gives each route its colour, and each bar its length, in a style attribute.
_ON_PAPER = {
    "Content-Security-Policy": "default-src 'none'; script-src 'self'; style-src 'self'; "
    "style-src-attr 'unsafe-inline'; img-src 'self'; base-uri 'none'; frame-ancestors 'none'"
}


@router.get("/sheets", response_class=HTMLResponse)
def sheets(opened: ToRead) -> Response:
    """A page for each driver, to print."""
    return HTMLResponse(printing.sheets(planned(opened), opened.stored.name), headers=_ON_PAPER)


@router.get("/loading-list", response_class=HTMLResponse)
def loading_list(opened: ToRead) -> Response:
    """Each trip's goods in the order of loading, to print."""
    page = printing.loading_list(planned(opened), opened.stored.name)
    return HTMLResponse(page, headers=_ON_PAPER)


@router.get("/plan.{format}", response_class=Response)
def download(format: str, opened: ToRead) -> Response:
    """The plan in one of the day's `formats`, as `--out` writes it."""
    if f".{format}" not in PLAN_SUFFIXES:
        raise Refusal(404, f"A plan is written as one of {' '.join(PLAN_SUFFIXES)}.")
    return _attachment(_written(planned(opened), format), opened.stored.name, format)


@router.get("/export", response_class=Response)
def export(opened: ToRead) -> Response:
    """A zip file of the tables as they were dropped in, the form, the problem and the plan."""
    files, archive = opened.files(), io.BytesIO()
    with zipfile.ZipFile(archive, "w", zipfile.ZIP_DEFLATED) as members:
        for name, table in (("orders", files.orders), ("fleet", files.fleet)):
            if table is not None:
                members.writestr(name + PurePosixPath(table.name).suffix, table.data)
        members.writestr("day.json", opened.state.model_dump_json(indent=2))
        with contextlib.suppress(Blocked):
            members.writestr("problem.json", _written(opened.problem(), "json"))
            if plan := opened.plan():
                members.writestr("plan.json", _written(plan, "json"))
    return _attachment(archive.getvalue(), opened.stored.name, "zip")


def _written(item: Plan | Problem, format: str) -> bytes:
    file = io.BytesIO()
    write(item, file, format=format)
    return file.getvalue()


def _attachment(data: bytes, name: str, format: str) -> Response:
    stem = re.sub(r"[^\w-]+", " ", name).strip()[:100]
    file = f"{stem or 'plan'}.{format}"
    headers = {"Content-Disposition": f"attachment; filename*=UTF-8''{quote(file)}"}
    kind = mimetypes.guess_type(file)[0] or "application/octet-stream"
    return Response(data, headers=headers, media_type=kind)
