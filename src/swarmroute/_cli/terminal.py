"""Printing that survives users' text, narrow encodings and closed pipes."""

from __future__ import annotations

import contextlib
import errno
import json
import os
import re
import sys
from typing import TextIO

from .._files.text.decoding import FilePath, as_file
from .._model.errors import InputError

# What could move the cursor, start an escape sequence, break a line or reverse its direction.
_CONTROLS = re.compile("[\x00-\x1f\x7f-\x9f\u2028-\u202e\u2066-\u2069]")


def printable(text: str) -> str:
    """`text` on one line, with control characters spelt out."""
    return _CONTROLS.sub(lambda found: found[0].encode("unicode_escape").decode(), text)


def standard_input() -> FilePath:
    """All of standard input, as a file in memory."""
    if sys.stdin is None:
        raise InputError("standard input is closed")
    return as_file(getattr(sys.stdin, "buffer", sys.stdin), "standard input")


def say(*lines: str) -> None:
    """Print to standard output. A reader that has left, as `head` does, is no error."""
    try:
        _write(sys.stdout, lines)
    except OSError as error:
        # Windows reports a closed pipe as an invalid argument.
        if not (isinstance(error, BrokenPipeError) or error.errno == errno.EINVAL):
            raise InputError(f"cannot write to standard output: {error.strerror}") from None


def say_json(document: str) -> None:
    """Print JSON in ASCII, which means the same in every encoding."""
    escaped = re.sub("[^\x00-\x7e]+", lambda found: json.dumps(found[0])[1:-1], document)
    say(*escaped.splitlines())


def remark(*lines: str) -> None:
    """Print to standard error."""
    with contextlib.suppress(OSError):
        _write(sys.stderr, lines)


def complain(message: str) -> None:
    """Print an error to standard error."""
    remark(*f"swarmroute: {message}".split("\n"))


def _write(stream: TextIO | None, lines: tuple[str, ...]) -> None:
    if stream is None:  # closed before Python started
        return
    text = "".join(printable(line) + "\n" for line in lines)
    encoding = stream.encoding or "utf-8"
    try:
        stream.write(text.encode(encoding, "backslashreplace").decode(encoding))
        stream.flush()
    except OSError:
        # Python flushes again on exit, and would report the same failure with a traceback.
        with contextlib.suppress(OSError, ValueError), open(os.devnull, "wb") as nowhere:
            os.dup2(nowhere.fileno(), stream.fileno())
        raise
