"""The workers, and the bounded queue before them."""

from __future__ import annotations

import contextlib
import threading
from collections import deque
from typing import Any

from . import cluster
from .control import Task, internal
from .job import Job
from .process import Process
from .refusals import Refusal
from .settings import Settings

__all__ = ["Job", "Workers"]


class Workers:
    """Each worker has a thread here, which hands it one job after another."""

    def __init__(self, settings: Settings) -> None:
        self._settings = settings
        self._changed = threading.Condition()
        self._waiting: deque[Job] = deque()
        self._running: set[Job] = set()
        self._threads: list[threading.Thread] = []
        self._client: Any = None
        self._draining = self._closed = False

    def start(self) -> None:
        if self._threads:
            return
        if self._settings.dask is not None:
            self._client = cluster.connect(self._settings.dask)
        for _ in range(self._settings.workers):
            worker = Process() if self._client is None else cluster.Remote(self._client)
            self._threads.append(threading.Thread(target=self._feed, args=[worker], daemon=True))
            self._threads[-1].start()

    @property
    def healthy(self) -> bool:
        connected = self._client is None or self._client.status == "running"
        return connected and any(thread.is_alive() for thread in self._threads)

    def submit(self, task: Task, *arguments: Any) -> Job:
        """Queue `task(control, *arguments)`, or refuse with 503. Any thread may call this."""
        with self._changed:
            if self._draining:
                raise Refusal(503, "the server is shutting down")
            self._waiting = deque(job for job in self._waiting if not job.done)
            room = self._settings.workers + self._settings.queue
            if len(self._waiting) + len(self._running) >= room:
                raise Refusal(503, "every worker is busy and the queue is full: try again")
            self._waiting.append(job := Job(task, arguments))
            self._changed.notify()
        return job

    def drain(self) -> None:
        """Take no more jobs, and have each one return its best so far."""
        with self._changed:
            self._draining = True
            for job in (*self._waiting, *self._running):
                job.stop()

    def close(self) -> None:
        """Returns once every job has its outcome, and the workers have ended."""
        self.drain()
        with self._changed:
            self._closed = True
            self._changed.notify_all()
        for thread in self._threads:
            thread.join()
        if self._client is not None:
            self._client.close()

    def _feed(self, worker: Process | cluster.Remote) -> None:
        with contextlib.closing(worker):
            while job := self._next():
                job.stop(after=self._settings.max_time)
                try:
                    late = Refusal(503, "the solve was stopped before its turn came")
                    value = late if job.overdue else worker.run(job)
                except Exception as error:
                    value = internal(error)
                with self._changed:
                    self._running.remove(job)
                job.arguments = ()
                if isinstance(value, Exception):
                    job.future.set_exception(value)
                else:
                    job.future.set_result(value)

    def _next(self) -> Job | None:
        with self._changed:
            while self._changed.wait_for(lambda: self._waiting or self._closed) and self._waiting:
                job = self._waiting.popleft()
                if job.future.set_running_or_notify_cancel():
                    self._running.add(job)
                    return job
        return None
