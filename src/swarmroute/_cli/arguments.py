"""The commands' flags."""

from __future__ import annotations

import argparse
import math
from collections.abc import Callable
from typing import Any, NoReturn

from .. import __version__
from .._model.errors import InputError
from .._model.problem import DEFAULT_ROAD_SPEED, DEPARTURES, ROUNDINGS

Flags = dict[str, dict[str, Any]]

_STATUSES = (
    "Exit status: 0 a feasible plan; 1 customers unserved or a limit broken; 2 bad input; "
    "130 interrupted. With 1 and 130 the plan is still written."
)


def _number(text: str) -> float:
    try:
        if not math.isnan(value := float(text)):
            return value
    except ValueError:
        pass
    raise argparse.ArgumentTypeError(f"must be a number such as 2.5, not {text!r}")


def _seconds(text: str) -> float:
    if (value := _number(text)) < 0:
        raise argparse.ArgumentTypeError(f"must be at least 0, not {text!r}")
    return value


def _whole(low: int) -> Callable[[str], int]:
    def parse(text: str) -> int:
        if not text.strip().isdecimal() or int(text) < low:
            raise argparse.ArgumentTypeError(f"must be a whole number from {low}, not {text!r}")
        return int(text)

    return parse


def _capacity(text: str) -> float | list[float] | dict[str, float]:
    """200, or 900,60 in the order of the load units, or kg=900,crates=60."""
    parts = [part.rpartition("=") for part in text.split(",")]
    sizes = [_number(size) for _, _, size in parts]
    if "=" not in text:
        return sizes[0] if len(sizes) == 1 else sizes
    names = [name.strip() for name, _, _ in parts]
    if not all(names) or len(set(names)) < len(names):
        raise argparse.ArgumentTypeError(
            f"must name each load unit once, as in kg=900,crates=60, not {text!r}"
        )
    return dict(zip(names, sizes, strict=True))


def _flag(metavar: str, text: str, parse: Callable[[str], Any] = str) -> dict[str, Any]:
    return {"metavar": metavar, "help": text, "type": parse}


# Each key of these two tables is a keyword of `read`.
_MODEL: Flags = {
    "capacity": _flag("LOAD", "what a vehicle holds: 200, or kg=900,crates=60", _capacity),
    "vehicles": _flag("N", "how many vehicles there are", _whole(0)),
    "vehicle_cost": _flag("COST", "for each vehicle used", _number),
    "distance_cost": _flag("COST", "for each unit of distance", _number),
    "early_cost": _flag("COST", "for each unit of time that a vehicle is early", _number),
    "late_cost": _flag("COST", "for each unit of time late; inf makes windows hard", _number),
    "max_earliness": _flag("TIME", "how early service may start; 0 waits, inf never", _number),
    "max_lateness": _flag("TIME", "a hard limit on each customer's lateness", _number),
    "departure": {
        "choices": DEPARTURES,
        "help": "leave when the depot opens, or at each route's cheapest time",
    },
    "speed": _flag(
        "SPEED",
        f"distance per unit of time; km/h with lat and lon (default {DEFAULT_ROAD_SPEED:g})",
        _number,
    ),
    "rounding": {
        "choices": ROUNDINGS,
        "help": "of distances from coordinates; dimacs cuts them to one decimal",
    },
}
_READING: Flags = {
    "matrix": _flag("FILE", "road distances between a table's places"),
    "duration_matrix": _flag("FILE", "travel times between a table's places"),
    "fleet": _flag("FILE", "a table of vehicle types"),
    "encoding": _flag("NAME", "of the text files, such as cp1252 or gbk (default: detected)"),
    "decimal": {
        "choices": (".", ","),
        "metavar": "MARK",
        "help": "a table's decimal mark, '.' or ',' (default: detected)",
    },
    "sheet": _flag("NAME", "the workbook's sheet that holds the orders"),
}
_SEARCH: Flags = {
    "time_limit": _flag("SECONDS", "reading included (default: to suit the size)", _seconds),
    "max_iterations": _flag("N", "with --seed, and no time limit, fixes the plan", _whole(0)),
    "seed": {**_flag("N", "of the random choices (default 0)", _whole(0)), "default": 0},
    "threads": _flag("N", "default: every core available", _whole(1)),
    "algorithm": {
        "choices": ("tuned", "paper", "pso"),
        "default": "tuned",
        "help": "the strongest (default), the published hybrid, or its plain swarm",
    },
    "initial": _flag("PLAN", "start from this plan: .sol, .json or drivers' sheets"),
}
_OUTPUT: Flags = {
    "out": {
        **_flag(
            "PATH",
            "write the plan; may repeat. By suffix: .sol, .json, drivers' sheets (.csv, .tsv, "
            ".xlsx), a report (.html) or a map (.png, .svg, .geojson)",
        ),
        "action": "append",
        "default": [],
    },
    "json": {"action": "store_true", "help": "print the plan as JSON in place of the summary"},
}


class _Parser(argparse.ArgumentParser):
    def __init__(self, **settings: Any) -> None:
        # A script's abbreviation would break as soon as a similar flag is added.
        super().__init__(allow_abbrev=False, epilog=_STATUSES, **settings)

    def error(self, message: str) -> NoReturn:
        raise InputError(f"{message}\nSee '{self.prog} --help'.")


def parser() -> argparse.ArgumentParser:
    """The parser of all three commands. It raises InputError on a bad flag."""
    root = _Parser(
        prog="swarmroute",
        description="Plan vehicle routes with deliveries, pickups and soft time windows.",
    )
    root.add_argument("--version", action="version", version=f"swarmroute {__version__}")
    commands = root.add_subparsers(dest="command", required=True, metavar="{demo,solve,check}")

    def command(name: str, operands: str, text: str, groups: Flags) -> argparse.ArgumentParser:
        usage = f"%(prog)s {operands}[flags]"
        added = commands.add_parser(name, help=text, description=text, usage=usage)
        for title, flags in {"output": _OUTPUT, **groups}.items():
            group = added.add_argument_group(title)
            for flag, settings in flags.items():
                group.add_argument("--" + flag.replace("_", "-"), **settings)
        return added

    search = {"search": _SEARCH}
    problem = {"model (these override the file)": _MODEL, "reading": _READING}
    demo = command("demo", "", "solve the bundled example", search)
    solve = command("solve", "FILE ", "plan the routes for a problem", problem | search)
    check = command("check", "FILE PLAN ", "price a plan, and list what it breaks", problem)
    demo.add_argument(
        "--table", metavar="PATH", help="only write the example, as .csv, .tsv or .xlsx"
    )
    for each in (solve, check):
        each.add_argument(
            "file", metavar="FILE", help="a table (.csv, .tsv, .xlsx), JSON or a benchmark file"
        )
    check.add_argument("plan", metavar="PLAN", help=".sol, .json or drivers' sheets")
    return root


def read_keywords(arguments: argparse.Namespace) -> dict[str, Any]:
    """The flags that `read` takes, by keyword."""
    return {flag: getattr(arguments, flag) for flag in _MODEL | _READING}
