"""A worker process on this machine, from both ends of its pipe."""

from __future__ import annotations

import gc
import multiprocessing
import os
import signal
import threading
from multiprocessing.connection import Connection
from typing import Any

from .control import outcome
from .job import Job
from .refusals import Refusal

_POLL_SECONDS = 0.02
# A fork would copy the server's threads' locks and its open sockets.
_SPAWN = multiprocessing.get_context("spawn")


class Process:
    """Runs one job at a time. A process that dies, or will not stop, is replaced."""

    def __init__(self) -> None:
        self._stop = _SPAWN.RawValue("b")
        self._start()

    def _start(self) -> None:
        self._pipe, theirs = _SPAWN.Pipe()
        self._process = _SPAWN.Process(target=_work, args=(theirs, self._stop), daemon=True)
        self._process.start()
        theirs.close()

    def run(self, job: Job) -> Any:
        if not self._process.is_alive():
            self._replace()
        self._stop.value = job.stopping
        try:
            self._pipe.send((job.task, job.arguments))
            while not job.overdue:
                if self._pipe.poll(_POLL_SECONDS):
                    final, value = self._pipe.recv()
                    if final:
                        return value
                    job.progress = value
                if job.stopping:
                    self._stop.value = True
            cause = "the solve did not end in time, and was given up"
        except (EOFError, OSError):
            cause = "the worker process died"
        self._replace()
        return Refusal(500, cause)

    def _replace(self) -> None:
        self.close()
        self._start()

    def close(self) -> None:
        self._process.kill()
        self._process.join()
        self._pipe.close()


class _Line:
    def __init__(self, pipe: Connection, stop: Any) -> None:
        self._pipe, self._stop = pipe, stop

    @property
    def stopped(self) -> bool:
        return bool(self._stop.value)

    def report(self, progress: Any) -> None:
        self._pipe.send((False, progress))


def _work(pipe: Connection, stop: Any) -> None:
    from . import tasks  # noqa: F401  (so that the first request does not wait for it)

    gc.freeze()
    # A terminal or a service manager signals the whole group, and the plans are still wanted.
    for number in (signal.SIGINT, signal.SIGTERM):
        signal.signal(number, lambda *_: setattr(stop, "value", True))
    threading.Thread(target=_leave_with_server, daemon=True).start()
    try:
        while True:
            task, arguments = pipe.recv()
            pipe.send((True, outcome(task, _Line(pipe, stop), arguments)))
            del arguments
    except (EOFError, OSError):
        return


def _leave_with_server() -> None:
    server = multiprocessing.parent_process()
    assert server is not None
    server.join()
    os._exit(1)
