"""The limits of a run, and how much of them is used."""

from __future__ import annotations

import math
import time
from collections.abc import Iterator
from contextlib import contextmanager


class Budget:
    """The clock runs only inside `running`, so a stepwise solver is not charged for its pauses."""

    def __init__(self, time_limit: float | None, max_iterations: int | None) -> None:
        self.time_limit = math.inf if time_limit is None else time_limit
        self.max_iterations = max_iterations
        self.iteration = 0
        # The paper's own limit sets the pace, but ends a run only together with its `noimp` limit.
        self.binding = True
        # Kept back from the time limit, to turn the result into a plan.
        self.reserve = 0.0
        self._by_clock = max_iterations is None
        self._seconds = self.time_limit
        self._spent = 0.0
        self._since: float | None = None

    def default_to(self, iterations: int, seconds: float = math.inf) -> bool:
        """Take an algorithm's own limits if the caller set none. Returns whether.

        The `seconds` are a safety net: they shape the run only if it is plainly too slow for them.
        """
        unlimited = self.max_iterations is None and self.time_limit == math.inf
        if unlimited:
            self.max_iterations, self._by_clock, self._seconds = iterations, False, seconds
        return unlimited

    @contextmanager
    def running(self) -> Iterator[None]:
        self._since = time.perf_counter()
        try:
            yield
        finally:
            self._spent, self._since = self.elapsed, None

    def charge(self, seconds: float) -> None:
        """Count work that was done apart, unless the clock has seen it."""
        if self._since is None:
            self._spent += seconds

    def resume(self, iteration: int, elapsed: float) -> None:
        self.iteration, self._spent = iteration, elapsed

    @property
    def elapsed(self) -> float:
        spent, since = self._spent, self._since
        return spent + (0.0 if since is None else time.perf_counter() - since)

    @property
    def seconds_left(self) -> float:
        return self._seconds - self.reserve - self.elapsed

    @property
    def counted_out(self) -> bool:
        return self.max_iterations is not None and self.iteration >= self.max_iterations

    @property
    def spent(self) -> str | None:
        """The limit that has been reached, if any."""
        if self.binding and self.counted_out:
            return "max_iterations"
        return "time_limit" if self.seconds_left <= 0 else None

    def progress(self) -> float:
        """The share of the iteration limit, which makes a run repeatable; or else of the time.

        With both limits, the clock takes over once it is plain that it will end the run.
        """
        by_time = self.elapsed / self._seconds if self._seconds else 1.0
        by_count = self.iteration / self.max_iterations if self.max_iterations else 0.0
        self._by_clock = self._by_clock or by_time > 0.3 + by_count
        return min(1.0, max(by_time, by_count) if self._by_clock else by_count)
