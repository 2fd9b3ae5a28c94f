"""Call a function in a process of its own, and give up on it if it takes too long."""

from __future__ import annotations

import contextlib
import multiprocessing
import os
import signal
from collections.abc import Callable
from multiprocessing.connection import Connection
from typing import Any, TypeVar

Answer = TypeVar("Answer")


def time_out(seconds: float) -> float:
    """How long to wait for a solver with this limit: it has to start, and to build its model."""
    return 2 * seconds + 60


def call_within(seconds: float, function: Callable[..., Answer], *arguments: Any) -> Answer:
    """A compiled solver that hangs hears no signal, so its process is killed, with its children."""
    context = multiprocessing.get_context("spawn")
    ours, theirs = context.Pipe(duplex=False)
    process = context.Process(target=_answer, args=(theirs, function, arguments))
    process.start()
    theirs.close()
    try:
        if not ours.poll(seconds):
            raise TimeoutError(f"no answer in {seconds:g} s")
        answer, error = ours.recv()
    except EOFError:
        raise RuntimeError("the solver's process died") from None
    finally:
        process.kill()
        if hasattr(os, "killpg") and process.pid:
            with contextlib.suppress(ProcessLookupError, PermissionError):
                os.killpg(process.pid, signal.SIGKILL)
        process.join()
        ours.close()
    if error is not None:
        raise error
    return answer


def _answer(pipe: Connection, function: Callable[..., Any], arguments: tuple[Any, ...]) -> None:
    if hasattr(os, "setsid"):
        os.setsid()  # VROOM and Java are processes of their own, which this puts in our group
    try:
        pipe.send((function(*arguments), None))
    except Exception as error:
        pipe.send((None, error))
