"""The command line: `swarmroute demo`, `solve` and `check`."""

from __future__ import annotations

import sys
from collections.abc import Sequence

from .._model.errors import InputError
from . import commands, demo, inspection, serve
from .arguments import parse
from .outputs import Status
from .signals import terminating_as_ctrl_c
from .terminal import complain, say

_COMMANDS = {
    "demo": demo.run,
    "solve": commands.solve,
    "check": commands.check,
    "inspect": inspection.run,
    "serve": serve.run,
}


def main(argv: Sequence[str] | None = None) -> int:
    """Run one command, and return the exit status."""
    with terminating_as_ctrl_c() as terminated:
        try:
            status = _run(argv)
        except InputError as error:
            complain(str(error))
            status = Status.BAD_INPUT
        except KeyboardInterrupt:
            complain("interrupted")
            status = Status.INTERRUPTED
    return int(Status.TERMINATED if terminated.is_set() else status)


def _run(argv: Sequence[str] | None) -> Status:
    try:
        arguments = parse(sys.argv[1:] if argv is None else argv)
    except SystemExit:  # --help and --version
        say()  # flushes their text while a closed pipe can still be handled
        return Status.OK
    return _COMMANDS[arguments.command](arguments)
