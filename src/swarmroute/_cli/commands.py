"""`swarmroute solve` and `swarmroute check`."""

from __future__ import annotations

import argparse
import contextlib
import gc
import time
from collections.abc import Iterator

from .._files.read import read, read_plan
from .._files.text.decoding import FilePath
from .._model.errors import InputError
from .._model.problem import Problem
from . import under_way
from .arguments import read_keywords
from .outputs import Status, announce, deliver, refuse_overwriting
from .progress import road_progress
from .search import search
from .terminal import remark, say, standard_input
from .what_if import comparison

# However long the reading took, the search keeps this share of the time limit.
_LEAST_SEARCH_SHARE = 0.25


def solve(arguments: argparse.Namespace) -> Status:
    started = time.monotonic()
    if arguments.move_cost and arguments.initial is None and "move_cost" not in arguments.stored:
        raise InputError("--move-cost prices changes to a plan: give that plan with --initial")
    under_way.require_plan(arguments)
    problem = _read_problem(arguments)
    initial, day = None, {}
    if arguments.initial is not None:
        initial = read_plan(problem, _source(arguments.initial), encoding=arguments.encoding)
        day = under_way.keywords(arguments, initial)
    announce(problem, arguments)
    limit = arguments.time_limit
    if limit is not None:
        limit = max(limit - (time.monotonic() - started), _LEAST_SEARCH_SHARE * limit)
    result = search(problem, arguments, time_limit=limit, initial=initial, **day)
    status = deliver(result, arguments)
    if arguments.what_if and status != Status.INTERRUPTED:
        (remark if arguments.json else say)(*comparison(result.plan, arguments))
    return status


def check(arguments: argparse.Namespace) -> Status:
    problem = _read_problem(arguments)
    plan = read_plan(problem, _source(arguments.plan), encoding=arguments.encoding)
    announce(problem, arguments)
    return deliver(plan, arguments)


def _read_problem(arguments: argparse.Namespace) -> Problem:
    if arguments.file == "-" == (vars(arguments).get("plan") or vars(arguments).get("initial")):
        raise InputError("standard input can hold the problem or the plan, but not both")
    keywords = read_keywords(arguments)
    inputs = [arguments.file, arguments.settings]
    for given in (keywords, arguments.stored):
        for files in map(given.get, ("matrix", "duration_matrix", "fleet", "address_book")):
            inputs += files.values() if isinstance(files, dict) else [files]
    refuse_overwriting(arguments.out, inputs)
    slow = any(
        one.get(flag) for one in (keywords, arguments.stored) for flag in ("roads", "addresses")
    )
    with road_progress(slow), _no_collecting():
        return read(_source(arguments.file), **keywords)


def _source(name: str) -> FilePath:
    return standard_input() if name == "-" else name


@contextlib.contextmanager
def _no_collecting() -> Iterator[None]:
    """A large table's cells hold no garbage, and looking for some takes 40% of the reading."""
    was_on = gc.isenabled()
    gc.disable()
    try:
        yield
    finally:
        if was_on:
            gc.enable()
