"""`swarmroute solve` and `swarmroute check`."""

from __future__ import annotations

import argparse
import time

from .._files.read import read, read_plan
from .._model.problem import Problem
from .arguments import read_keywords
from .outputs import Status, announce, deliver, refuse_overwriting
from .search import search

# However long the reading took, the search keeps this share of the time limit.
_LEAST_SEARCH_SHARE = 0.25


def solve(arguments: argparse.Namespace) -> Status:
    started = time.monotonic()
    problem = _read_problem(arguments)
    initial = None
    if arguments.initial is not None:
        initial = read_plan(problem, arguments.initial, encoding=arguments.encoding)
    announce(problem, arguments)
    limit = arguments.time_limit
    if limit is not None:
        limit = max(limit - (time.monotonic() - started), _LEAST_SEARCH_SHARE * limit)
    return deliver(search(problem, arguments, time_limit=limit, initial=initial), arguments)


def check(arguments: argparse.Namespace) -> Status:
    problem = _read_problem(arguments)
    plan = read_plan(problem, arguments.plan, encoding=arguments.encoding)
    announce(problem, arguments)
    return deliver(plan, arguments)


def _read_problem(arguments: argparse.Namespace) -> Problem:
    inputs = [arguments.file, arguments.matrix, arguments.duration_matrix, arguments.fleet]
    refuse_overwriting(arguments.out, inputs)
    return read(arguments.file, **read_keywords(arguments))
