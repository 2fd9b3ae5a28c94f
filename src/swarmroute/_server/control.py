"""A task as its worker sees it. Nothing here imports the web framework."""

from __future__ import annotations

import traceback
from collections.abc import Callable
from pathlib import Path
from typing import Any, Protocol

from .._model.errors import InputError
from .refusals import Refusal


class Control(Protocol):
    """A task's line to the server."""

    @property
    def stopped(self) -> bool:
        """Whether the task should return what it has. Cheap to ask."""

    def report(self, progress: Any) -> None:
        """Make `progress` the job's latest. It is pickled."""


Task = Callable[..., Any]


def outcome(task: Task, control: Control, arguments: tuple[Any, ...]) -> Any:
    """What the task returns, or else an exception that is safe to pickle and to show."""
    try:
        return task(control, *arguments)
    except (InputError, Refusal) as error:
        return error
    except Exception as error:
        return internal(error)


def internal(error: Exception) -> Refusal:
    """A fault of ours, by its kind and place. Its message might quote a customer's data."""
    frame = traceback.extract_tb(error.__traceback__)[-1]
    place = f"{Path(frame.filename).name}:{frame.lineno}"
    return Refusal(500, f"internal error: {type(error).__name__} at {place}")
