"""Against VROOM on working days. We get a share of its time, and it judges our plan."""

from __future__ import annotations

import argparse
import json
import time
from collections.abc import Sequence
from pathlib import Path
from typing import NamedTuple

from swarmroute._vroom import Options, answer

from .days import with_shipments, working_day
from .peers import with_vroom
from .peers.with_vroom import Json
from .results import machine
from .runner import plain_errors
from .tables import against, percent, row, table


class Duel(NamedTuple):
    """`ours` and `theirs` are summaries by VROOM. `claimed` is the cost in our own solution."""

    ours: Json
    theirs: Json
    claimed: float
    seconds: float

    @property
    def is_sound(self) -> bool:
        return self.claimed == self.ours["cost"] and not self.ours["violations"]

    @property
    def ranks_as_high(self) -> bool:
        return not self.ours["violations"] and rank(self.ours) <= rank(self.theirs)


def rank(summary: Json) -> tuple[int, int, int]:
    return -summary["priority"], summary["unassigned"], summary["cost"]


def duel(day: Json, options: argparse.Namespace) -> Duel:
    """We run as `swarmroute-vroom -t 1 -l LIMIT` does. VROOM's time is that of its search alone."""
    theirs = with_vroom.solve(day, options.time_out)["summary"]
    seconds = theirs["computing_times"]["solving"] / 1000
    limit = options.seconds or max(options.share * seconds, 0.001)
    solution = answer(day, Options(time.monotonic(), limit=limit))
    ours = with_vroom.judge(day, solution, options.time_out)
    return Duel(ours, theirs, solution["summary"]["cost"], seconds)


def _cells(one: Duel) -> list[object]:
    pairs = [f"{one.ours[key]} / {one.theirs[key]}" for key in ("priority", "unassigned", "cost")]
    gap = percent(100 * (one.ours["cost"] / max(one.theirs["cost"], 1) - 1))
    verdict = "sound" if one.is_sound else f"**we claim {one.claimed}; {one.ours['violations']}**"
    return [f"{one.seconds:.2f}", *pairs, gap, "yes" if one.ranks_as_high else "**no**", verdict]


def main(arguments: Sequence[str] | None = None) -> None:
    parser = argparse.ArgumentParser(prog="python -m bench.against_vroom", description=__doc__)
    add = parser.add_argument
    add("--seeds", type=int, nargs="+", default=range(1, 21), help="a day each (default: 1 to 20)")
    add("--size", type=int, help="jobs in a day (default: from 100 to 200)")
    add("--shipments", action="store_true", help="pair a third of each day's jobs")
    add("--files", type=Path, nargs="+", help="VROOM inputs with matrices, in place of the seeds")
    add("--share", type=float, default=0.2, help="of VROOM's time (default: %(default)s)")
    add("--seconds", type=float, help="our limit, in place of a share")
    add(
        "--time-out",
        type=float,
        default=with_vroom.TIME_OUT,
        help="for VROOM (default: %(default)s)",
    )
    options = parser.parse_args(arguments)
    header = ["day", "tasks", "rules", "VROOM's seconds", "priority", "unassigned", "cost", "gap"]
    duels = []
    with plain_errors(parser):
        names = options.files or options.seeds
        print(f"# Against VROOM\n\n{machine(['pyvroom'])}\n\nPairs are ours / VROOM's.\n")
        print(table([*header, "we rank as high", "the judge"], []), flush=True)
        for name in names:
            day = (
                json.loads(name.read_bytes()) if options.files else working_day(name, options.size)
            )
            if options.shipments and not options.files:
                day = with_shipments(day, name)
            tasks = len(day.get("jobs", ())) + 2 * len(day.get("shipments", ()))
            try:
                duels.append(duel(day, options))
                cells = _cells(duels[-1])
            except (TimeoutError, RuntimeError) as error:
                cells = [f"**{error}**"]
            print(row([name, tasks, day.get("description", ""), *cells]), flush=True)
    high, sound = sum(one.ranks_as_high for one in duels), sum(one.is_sound for one in duels)
    print(f"\nWe rank as high on {high} of {len(names)}", end=". ")
    print(against("19 in 20", high >= 0.95 * len(names)))
    print(f"\nNo violation, and the same cost, on {sound} of {len(names)}", end=". ")
    print(against("All", sound == len(names)))


if __name__ == "__main__":
    main()
