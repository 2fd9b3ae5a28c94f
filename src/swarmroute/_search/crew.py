"""The threads of one run."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from typing import TYPE_CHECKING, TypeVar

from .._kernels.watch import Watch

if TYPE_CHECKING:
    from concurrent.futures import ThreadPoolExecutor

T = TypeVar("T")


class Crew:
    """Runs independent tasks, on the caller's thread and `threads - 1` more.

    Every task brings its own seed, so which thread takes it changes nothing.
    """

    def __init__(self, threads: int, seconds: float) -> None:
        self.threads = threads
        self.watch = Watch(seconds)
        self._pool: ThreadPoolExecutor | None = None

    def run(self, tasks: Sequence[Callable[[], T]]) -> list[T]:
        helpers = min(self.threads, len(tasks)) - 1
        if helpers <= 0:
            return [task() for task in tasks]
        if self._pool is None:
            from concurrent.futures import ThreadPoolExecutor

            self._pool = ThreadPoolExecutor(self.threads - 1, "swarmroute")
        waiting = list(enumerate(tasks))[::-1]
        results: dict[int, T] = {}

        def work() -> None:
            while True:
                try:
                    index, task = waiting.pop()
                except IndexError:
                    return
                results[index] = task()

        futures = [self._pool.submit(work) for _ in range(helpers)]
        work()
        for future in futures:
            future.result()
        return [results[index] for index in range(len(tasks))]

    def dismiss(self) -> None:
        """Call back any kernel that still runs, as after an exception, and end the threads."""
        self.watch.ring()
        if self._pool is not None:
            self._pool.shutdown()
