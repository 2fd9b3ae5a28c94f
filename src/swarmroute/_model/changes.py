"""What replanning changed, customer by customer."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Any

from .clock import show_time
from .problem import Problem

NOTABLE_SHIFT = 15  # minutes, or the problem's own units of time


@dataclass(frozen=True, slots=True)
class Slot:
    """A customer's place in a plan: its route's number, and when it is served, if that is known."""

    id: str | int
    route: int
    time: float | None = None


@dataclass(frozen=True, slots=True)
class Change:
    """One customer, before and after. A slot is None where it is on no route.

    `reason` says why it was moved or dropped, where that is known.
    """

    id: str | int
    before: Slot | None
    after: Slot | None
    reason: str = ""

    def __setstate__(self, state: list[Any]) -> None:
        """An older pickle lacks the reason."""
        for name, value in zip(self.__match_args__, (*state, ""), strict=False):
            object.__setattr__(self, name, value)

    def words(self, problem: Problem) -> str:
        """What happened, without the id: "from route 2 at 09:10 to route 5 at 09:40"."""
        return self._places(problem) + (f" ({self.reason})" if self.reason else "")

    def _places(self, problem: Problem) -> str:
        def place(slot: Slot) -> str:
            when = "" if slot.time is None else f" at {show_time(problem, slot.time)}"
            return f"route {slot.route}{when}"

        before, after = self.before, self.after
        if before is None or after is None:
            return f"was on {place(before)}" if before else f"on {place(after)}" if after else ""
        if before.route == after.route and before.time is not None:
            return f"on {place(after)}, was {show_time(problem, before.time)}"
        return f"from {place(before)} to {place(after)}"


@dataclass(frozen=True, slots=True)
class Changes:
    """How a plan differs from the one that its search started from.

    `dropped` holds cancelled orders, and customers that are now left out. `shifted` holds those
    served over 15 minutes earlier or later, the largest shift first; they may have `moved` too.
    """

    added: tuple[Change, ...] = ()
    dropped: tuple[Change, ...] = ()
    moved: tuple[Change, ...] = ()
    shifted: tuple[Change, ...] = ()

    def groups(self, problem: Problem) -> dict[str, tuple[Change, ...]]:
        """Each kind of change that occurred, under its name in words."""
        unit = " min" if problem.clock or problem.geographic else ""
        kinds = {
            "added": self.added,
            "dropped": self.dropped,
            "moved to another route": self.moved,
            f"shifted by over {NOTABLE_SHIFT}{unit}": self.shifted,
        }
        return {name: changes for name, changes in kinds.items() if changes}

    def headline(self, problem: Problem) -> str:
        """The counts in one line: "1 added, 2 moved to another route"."""
        counts = (f"{len(changes):,} {name}" for name, changes in self.groups(problem).items())
        return ", ".join(counts) or "no customer added, dropped, moved or notably shifted"

    def lines(self, problem: Problem, most: int = 10) -> list[str]:
        """Plain text: a line for each kind, and under it the first `most` of its customers."""
        lines = []
        for name, changes in self.groups(problem).items():
            lines.append(f"{len(changes):,} {name}")
            lines += (f"  {change.id}: {change.words(problem)}" for change in changes[:most])
            if len(changes) > most:
                lines.append(f"  ... and {len(changes) - most:,} more")
        return lines or [self.headline(problem)]
