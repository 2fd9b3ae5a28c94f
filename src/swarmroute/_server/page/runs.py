"""The search that each day has running. Its result is saved whether or not a page is open."""

from __future__ import annotations

import threading
from collections.abc import Callable
from concurrent.futures import CancelledError, Future
from dataclasses import dataclass
from typing import Any

from ..._model.errors import InputError
from ..control import internal
from ..refusals import Refusal
from ..workers import Job, Workers
from .reading import Blocked
from .store import Missing, Stale
from .wording import sentence

BUSY = "This day is being planned. Wait for the plan, or press Stop."


@dataclass
class Run:
    job: Job
    running: bool = True
    error: str | None = None


class Runs:
    def __init__(self, workers: Workers) -> None:
        self._workers, self._lock = workers, threading.Lock()
        self._runs: dict[str, Run] = {}

    def last(self, day: str) -> Run | None:
        return self._runs.get(day)

    def is_running(self, day: str) -> bool:
        return (run := self.last(day)) is not None and run.running

    def start(
        self, day: str, keep: Callable[[Any], None], task: Callable[..., Any], *arguments: Any
    ) -> None:
        """Run `task` in a worker, and hand what it returns to `keep`."""
        with self._lock:
            if self.is_running(day):
                raise Refusal(409, BUSY)
            run = self._runs[day] = Run(self._workers.submit(task, *arguments))
        run.job.future.add_done_callback(lambda future: self._finish(day, run, future, keep))

    def cancel(self, day: str) -> None:
        if run := self._runs.pop(day, None):
            run.job.cancel()

    def _finish(self, day: str, run: Run, future: Future[Any], keep: Callable[[Any], None]) -> None:
        try:
            keep(future.result())
        except (CancelledError, Missing):
            pass
        except Stale:
            run.error = "The day was changed elsewhere while it was being planned. Plan it again."
        except (InputError, Refusal, Blocked) as error:
            run.error = sentence(str(error))
        except Exception as error:
            run.error = f"Planning failed, and the day is as it was: {internal(error)}."
        finally:
            run.running = False
            if run.error is None:  # the job holds the plan, and with it a copy of the problem
                with self._lock:
                    if self._runs.get(day) is run:
                        del self._runs[day]
