"""Handing the plan over: to files, to standard output, and as the exit status."""

from __future__ import annotations

import argparse
import contextlib
import enum
import os
from collections.abc import Sequence

from .._files.json.plan import plan_json
from .._files.write import check_output, write
from .._model.errors import InputError
from .._model.plan import Plan
from .._model.problem import Problem
from .._model.result import Result
from . import summary
from .progress import road_progress
from .signals import holding_interrupts
from .terminal import complain, remark, say, say_json


class Status(enum.IntEnum):
    """Exit statuses. Where several apply, the highest is given."""

    OK = 0
    INFEASIBLE = 1
    BAD_INPUT = 2
    INTERRUPTED = 130
    TERMINATED = 143


def refuse_overwriting(outputs: Sequence[str], inputs: Sequence[str | None]) -> None:
    """Refuse an output that is one of the inputs, under any name."""
    for path in outputs:
        for source in filter(None, inputs):
            with contextlib.suppress(OSError):  # either is missing: nothing to lose
                if os.path.samefile(path, source):
                    raise InputError(f"--out {path} would overwrite the input {source}")


def announce(problem: Problem, arguments: argparse.Namespace) -> None:
    """Refuse outputs that cannot be written, then say how the problem was understood."""
    for path in arguments.out:
        check_output(path, problem)
    if arguments.json:
        remark(*problem.notes)
    else:
        say(*summary.of_problem(problem))


def deliver(item: Plan | Result, arguments: argparse.Namespace, *closing: str) -> Status:
    """Write every output that can be written, then print the plan and the `closing` lines."""
    plan = item.plan if isinstance(item, Result) else item
    paths = list(dict.fromkeys(arguments.out))
    with holding_interrupts() as pressed, road_progress(bool(paths and plan.problem.roads)):
        written = [path for path in paths if _try_writing(item, path)]
    if arguments.json:
        remark(*plan.notes, *summary.under_way(plan), *summary.changes(plan))
        say_json(plan_json(item))
    else:
        search = summary.of_search(item) if isinstance(item, Result) else []
        say(*summary.of_plan(plan), *search, *closing, *(f"Wrote {path}" for path in written))
    if pressed.is_set() or (isinstance(item, Result) and item.stopped_by == "interrupt"):
        return Status.INTERRUPTED
    if written != paths:
        return Status.BAD_INPUT
    return Status.OK if plan.feasible else Status.INFEASIBLE


def _try_writing(item: Plan | Result, path: str) -> bool:
    try:
        write(item, path)
    except InputError as error:
        complain(str(error))
    except Exception as error:  # whatever went wrong, the other outputs still get the plan
        complain(f"cannot write {path}: {type(error).__name__}: {error}")
    else:
        return True
    return False
