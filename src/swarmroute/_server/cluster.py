"""Workers on a Dask cluster."""

from __future__ import annotations

import contextlib
import pickle
import time
import uuid
from typing import Any

from .._model.errors import InputError
from .._model.extras import require
from .control import outcome
from .job import Job
from .refusals import Refusal

_POLL_SECONDS = 0.1
_CONNECT_SECONDS = 10


def connect(address: str) -> Any:
    distributed = require("distributed", "dask")
    try:
        return distributed.Client(address, timeout=_CONNECT_SECONDS, set_as_default=False)
    except (OSError, ValueError) as error:
        raise InputError(f"--dask {address}: no scheduler answers there ({error})") from None


class Remote:
    """Runs one job at a time, on whichever of the cluster's workers is free."""

    def __init__(self, client: Any) -> None:
        self._client = client

    def run(self, job: Job) -> Any:
        distributed = require("distributed", "dask")
        name = f"swarmroute-{uuid.uuid4().hex}"
        stop, reports = distributed.Event(name, self._client), distributed.Queue(name, self._client)
        # As bytes, since Dask would look inside the arguments for tasks of its own.
        work = pickle.dumps((job.task, job.arguments))
        future, told = self._client.submit(_work, name, work, key=name), False
        try:
            while not job.overdue:
                if job.stopping and not told:
                    stop.set()
                    told = True
                with contextlib.suppress(TimeoutError):
                    return pickle.loads(future.result(timeout=_POLL_SECONDS))
                for report in reports.get(batch=True)[-1:]:
                    job.progress = pickle.loads(report)
            return Refusal(500, "the cluster did not end the solve in time")
        except distributed.KilledWorker:
            return Refusal(500, "the cluster's workers died of this solve")
        finally:
            if future.done():
                stop.clear()
            future.cancel()
            reports.close()

    def close(self) -> None:
        """The client is shared, and its owner closes it."""


class _Line:
    def __init__(self, name: str) -> None:
        distributed = require("distributed", "dask")
        client = distributed.get_client()
        self._stop, self._reports = distributed.Event(name, client), distributed.Queue(name, client)
        self._stopped, self._asked = False, 0.0

    @property
    def stopped(self) -> bool:
        if not self._stopped and time.monotonic() > self._asked + _POLL_SECONDS:
            self._stopped, self._asked = self._stop.is_set(), time.monotonic()
        return self._stopped

    def report(self, progress: Any) -> None:
        self._reports.put(pickle.dumps(progress))

    def close(self) -> None:
        self._reports.close()


def _work(name: str, work: bytes) -> bytes:
    task, arguments = pickle.loads(work)
    with contextlib.closing(_Line(name)) as line:
        return pickle.dumps(outcome(task, line, arguments))
