"""One task, as the server sees it."""

from __future__ import annotations

import asyncio
import math
import time
from concurrent.futures import Future
from typing import Any

from .control import Task

# How long a task may go on after it is told to end, before its worker is given up.
STOP_SECONDS = 8.0
_CANCEL_SECONDS = 1.0


class Job:
    """`progress` is the task's latest report. `future` gets its result, or its exception."""

    def __init__(self, task: Task, arguments: tuple[Any, ...]) -> None:
        self.task, self.arguments = task, arguments
        self.future: Future[Any] = Future()
        self.progress: Any = None
        self._stop_at = self._give_up_at = math.inf

    @property
    def done(self) -> bool:
        return self.future.done()

    @property
    def stopping(self) -> bool:
        return time.monotonic() >= self._stop_at

    @property
    def overdue(self) -> bool:
        return time.monotonic() >= self._give_up_at

    def stop(self, after: float = 0.0) -> None:
        """Have the task return its best so far, now or `after` so many seconds."""
        self._stop_at = min(self._stop_at, time.monotonic() + after)
        self._give_up_at = min(self._give_up_at, self._stop_at + STOP_SECONDS)

    def cancel(self) -> None:
        """The result is no longer wanted."""
        if not self.future.cancel():
            self.stop()
            self._give_up_at = min(self._give_up_at, time.monotonic() + _CANCEL_SECONDS)

    async def result(self) -> Any:
        return await asyncio.wrap_future(self.future)
