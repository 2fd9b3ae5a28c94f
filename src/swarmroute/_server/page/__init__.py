"""The planning page. A worker imports `tasks` from here, so FastAPI is imported only on use."""

from __future__ import annotations

from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from fastapi import FastAPI

    from ..settings import Settings
    from ..workers import Workers


def mount(app: FastAPI, settings: Settings, workers: Workers) -> None:
    """Add the page at `/`, and its routes under `/api/`."""
    from .mounting import add_page

    add_page(app, settings, workers)
