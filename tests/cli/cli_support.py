"""What the command-line tests share."""

import contextlib
import io
import sys
from dataclasses import dataclass
from pathlib import Path

from swarmroute._cli import main

COMMAND = [sys.executable, "-m", "swarmroute"]
QUICK = ["--max-iterations", "10", "--threads", "1"]

# One van of 6 must visit "mill" first, and then reaches "inn" 3 late, over a distance of 12.
ORDERS = """\
id,x,y,delivery,pickup,due
depot,0,0,,,100
inn,0,3,1,5,6
mill,4,3,5,1,100
"""
SOFT = ["--capacity", "6", "--vehicle-cost", "50", "--late-cost", "0.5"]


@dataclass
class Outcome:
    status: int
    out: str
    err: str

    @property
    def words(self):
        """Standard output, with single spaces between its words."""
        return " ".join(self.out.split())


def run(*arguments):
    out, err = io.StringIO(), io.StringIO()
    with contextlib.redirect_stdout(out), contextlib.redirect_stderr(err):
        status = main([str(argument) for argument in arguments])
    return Outcome(status, out.getvalue(), err.getvalue())


def saved(name, text):
    Path(name).write_text(text, encoding="utf-8")
    return name
