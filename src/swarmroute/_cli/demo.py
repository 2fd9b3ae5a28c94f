"""`swarmroute demo`."""

from __future__ import annotations

import argparse
import math
import os
import shlex
from pathlib import Path

from .._files.example import SETTINGS, example
from .._files.read import read_plan
from .._files.write import write
from .._model.errors import InputError
from .._model.plan import Plan
from .outputs import Status, announce, deliver
from .search import search
from .summary import counted, rounded, table
from .terminal import say

_SECONDS = 3.0
_TABLE_SUFFIXES = (".csv", ".tsv", ".xlsx")


def run(arguments: argparse.Namespace) -> Status:
    """Solve the example with soft windows, then with hard ones. The first plan is the output."""
    if arguments.table is not None:
        return _write_table(arguments)
    problem = example()
    initial = None if arguments.initial is None else read_plan(problem, arguments.initial)
    announce(problem, arguments)
    limit = arguments.time_limit
    if limit is None and arguments.max_iterations is None:
        limit = _SECONDS
    each = None if limit is None else limit / 2
    soft = search(problem, arguments, time_limit=each, initial=initial, label="Soft windows")
    if arguments.json or soft.stopped_by == "interrupt":
        return deliver(soft, arguments)
    try:
        strict = problem.replace(late_cost=math.inf)
        hard = search(strict, arguments, time_limit=each, label="Hard windows")
    except KeyboardInterrupt:  # before this search had a plan; the first one's is still due
        hard = None
    if hard is None or hard.stopped_by == "interrupt":
        deliver(soft, arguments)
        return Status.INTERRUPTED
    return deliver(soft, arguments, "", *_comparison(soft.plan, hard.plan))


def _comparison(soft: Plan, hard: Plan) -> list[str]:
    def row(label: str, plan: Plan) -> list[str]:
        late = [v.lateness for route in plan.routes for v in route.visits if v.lateness > 0]
        figures = (len(plan.routes), round(plan.distance, 1), len(late), round(sum(late)))
        return [label, *map(rounded, (*figures, plan.cost))]

    header = ["windows", "vehicles", "km", "late stops", "minutes late", "cost"]
    saved = len(hard.routes) - len(soft.routes)
    if soft.feasible and hard.feasible and saved > 0 and soft.cost < hard.cost:
        share = 1 - soft.cost / hard.cost
        verdict = f"Soft windows save {counted(saved, 'vehicle')} and {share:.0%} of the cost."
    else:
        verdict = "This search found no saving with fewer vehicles: give it more time."
    rows = table([header, row("hard", hard), row("soft (above)", soft)], left=1)
    return ["The same orders, solved both ways", *rows, verdict]


def _write_table(arguments: argparse.Namespace) -> Status:
    path = Path(arguments.table)
    if arguments.out or arguments.json:
        raise InputError("--table solves nothing, so it takes neither --out nor --json")
    if path.suffix.lower() not in _TABLE_SUFFIXES:
        raise InputError(f"--table {path}: the name must end in {', '.join(_TABLE_SUFFIXES)}")
    if os.path.isfile(path) and os.path.getsize(path):
        raise InputError(f"--table {path} exists, and may hold your orders: choose another name")
    write(example(), path)
    flags = " ".join(f"--{key.replace('_', '-')} {value:g}" for key, value in SETTINGS.items())
    quoted = f'"{path}"' if os.name == "nt" else shlex.quote(str(path))
    sheets = "drivers.csv" if path.stem.lower() == "sheets" else "sheets.csv"
    say(
        f"Wrote {path}. Put your own orders in it, then run:",
        "",
        f"  swarmroute solve {quoted} {flags} --out {sheets} --out report.html",
    )
    return Status.OK
