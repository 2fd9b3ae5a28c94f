"""The live progress line."""

from __future__ import annotations

import contextlib
import sys
from collections.abc import Callable, Iterator
from typing import TYPE_CHECKING

from .._model.result import Progress
from .summary import counted, rounded

if TYPE_CHECKING:
    from rich.progress import Progress as Display

_REDRAW_SECONDS = 0.1


@contextlib.contextmanager
def live_progress(label: str) -> Iterator[Callable[[Progress], None] | None]:
    """A callback that draws on standard error, or None when that is no terminal."""
    if sys.stderr is None or not sys.stderr.isatty():
        yield None
        return

    display = _display(label)
    task = display.add_task("", total=1.0)
    due = 0.0

    def draw(state: Progress) -> None:
        nonlocal due
        if state.elapsed >= due:
            due = state.elapsed + _REDRAW_SECONDS
            display.update(task, completed=state.fraction, description=_line(state), refresh=True)

    with display:
        yield draw


@contextlib.contextmanager
def road_progress(asking: bool) -> Iterator[None]:
    """Show on a terminal how far the requests for roads have come, if there are any."""
    if not asking or sys.stderr is None or not sys.stderr.isatty():
        yield
        return

    from .._roads.progress import reporting

    display = _display("Roads")
    task = display.add_task("", total=1)

    def draw(what: str, done: int, total: int) -> None:
        display.update(task, completed=done, total=total, description=what, refresh=True)

    with display, reporting(draw):
        yield


def _display(label: str) -> Display:
    from rich import progress as rich
    from rich.console import Console
    from rich.table import Column

    return rich.Progress(
        rich.TextColumn(label),
        rich.BarColumn(bar_width=16),
        rich.TextColumn("{task.description}", table_column=Column(no_wrap=True, overflow="crop")),
        console=Console(stderr=True),
        auto_refresh=False,  # a drawing thread would compete with the search for the GIL
        transient=True,
        redirect_stdout=False,
        redirect_stderr=False,
    )


def _line(state: Progress) -> str:
    parts = [
        f"{state.elapsed:.1f} s",
        f"cost {rounded(state.best_cost)}",
        counted(state.vehicles, "vehicle"),
    ]
    if state.unserved:
        parts.append(f"{state.unserved} unserved")
    return "  ".join(parts)
