"""Ctrl-C and SIGTERM, which both end a search with its best plan."""

from __future__ import annotations

import contextlib
import signal
import threading
from collections.abc import Callable, Iterator
from typing import Any

Handler = Callable[[int, Any], object]


@contextlib.contextmanager
def terminating_as_ctrl_c() -> Iterator[threading.Event]:
    """Make SIGTERM raise KeyboardInterrupt. The event says whether it came."""
    came = threading.Event()

    def interrupt(*_: object) -> None:
        came.set()
        if not _holding:
            raise KeyboardInterrupt
        _holding[-1].set()

    with _handling(signal.SIGTERM, signal.SIG_DFL, interrupt):
        yield came


_holding: list[threading.Event] = []


@contextlib.contextmanager
def holding_interrupts() -> Iterator[threading.Event]:
    """Note one Ctrl-C, or SIGTERM, and carry on, so that a double press does not cost the plan."""
    pressed = threading.Event()

    def note(*_: object) -> None:
        pressed.set()
        signal.signal(signal.SIGINT, signal.default_int_handler)

    _holding.append(pressed)
    try:
        with _handling(signal.SIGINT, signal.default_int_handler, note):
            yield pressed
    finally:
        _holding.remove(pressed)


@contextlib.contextmanager
def _handling(number: int, usual: Any, handler: Handler) -> Iterator[None]:
    """A program that calls `main` with a handler of its own keeps it."""
    ours = signal.getsignal(number) is usual
    if not ours or threading.current_thread() is not threading.main_thread():
        yield
        return
    signal.signal(number, handler)
    try:
        yield
    finally:
        signal.signal(number, usual)
