"""The commands' flags."""

from __future__ import annotations

import argparse
import re
from collections.abc import Callable, Sequence
from typing import Any, NoReturn, TypeVar

from .. import __version__
from .._files.flags import CHOICES, parse_capacity, parse_number, split_profile
from .._files.settings import read_settings
from .._model.errors import InputError
from .._model.problem import DEFAULT_ROAD_SPEED, DEPARTURES, ROUNDINGS

Flags = dict[str, dict[str, Any]]
T = TypeVar("T")

_STATUSES = (
    "Exit status: 0 a feasible plan; 1 customers unserved or a limit broken; 2 bad input; "
    "130 interrupted; 143 terminated. With 1, 130 and 143 the plan is still written."
)


def _parsed(parse: Callable[[str], T]) -> Callable[[str], T]:
    def convert(text: str) -> T:
        try:
            return parse(text)
        except ValueError as error:
            raise argparse.ArgumentTypeError(str(error)) from None

    return convert


_number = _parsed(parse_number)


def _from_zero(text: str) -> float:
    if (value := _number(text)) < 0:
        raise argparse.ArgumentTypeError(f"must be at least 0, not {text!r}")
    return value


def _whole(low: int) -> Callable[[str], int]:
    def parse(text: str) -> int:
        if not text.strip().isdecimal() or int(text) < low:
            raise argparse.ArgumentTypeError(f"must be a whole number from {low}, not {text!r}")
        return int(text)

    return parse


def _column(text: str) -> tuple[str, str]:
    field, _, header = text.partition("=")
    if not (field.strip() and header.strip()):
        raise argparse.ArgumentTypeError(f"must be FIELD=HEADER, as in delivery=Peso, not {text!r}")
    return field.strip(), header


def _flag(metavar: str, text: str, parse: Callable[[str], Any] = str) -> dict[str, Any]:
    return {"metavar": metavar, "help": text, "type": parse}


def _repeated(metavar: str, text: str, parse: Callable[[str], Any] = str) -> dict[str, Any]:
    return {**_flag(metavar, f"{text}; may repeat", parse), "action": "append"}


# Each key of these two tables is a keyword of `read`, where --column is `columns`.
_MODEL: Flags = {
    "capacity": _flag(
        "LOAD", "what a vehicle holds: 200, or kg=900,crates=60", _parsed(parse_capacity)
    ),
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
    "settings": _flag("FILE", "a TOML file of any of these flags, and of the search's"),
    "column": _repeated(
        "FIELD=HEADER", "what a column is: delivery=Peso, or text=Shelf to carry it along", _column
    ),
    "depot": _repeated("LAT,LON", "a depot that the table lacks, or the id of the row that is one"),
    "depot_hours": _flag("FROM-TO", "when the depot is open, such as 07:00-17:00"),
    "time_unit": {"choices": CHOICES["time_unit"], "help": "of times that are plain numbers"},
    "roads": _repeated(
        "[PROFILE=]SOURCE",
        "road distances and times from an OSRM server's URL or an .osm.pbf extract",
    ),
    "matrix": _repeated("[PROFILE=]FILE", "road distances between a table's places", split_profile),
    "duration_matrix": _repeated("[PROFILE=]FILE", "travel times between them", split_profile),
    "matrix_unit": {"choices": CHOICES["matrix_unit"], "help": "of --matrix"},
    "duration_unit": {"choices": CHOICES["duration_unit"], "help": "of --duration-matrix"},
    "fleet": _flag("FILE", "a table of vehicles, or of vehicle types"),
    "encoding": _flag("NAME", "of the text files, such as cp1252 or gbk (default: detected)"),
    "decimal": {
        "choices": CHOICES["decimal"],
        "metavar": "MARK",
        "help": "a table's decimal mark, '.' or ',' (default: detected)",
    },
    "sheet": _flag("NAME", "the workbook's sheet that holds the orders"),
}
_SEARCH: Flags = {
    "time_limit": _flag("SECONDS", "reading included (default: to suit the size)", _from_zero),
    "max_iterations": _flag("N", "with --seed, and no time limit, fixes the plan", _whole(0)),
    "seed": _flag("N", "of the random choices (default 0)", _whole(0)),
    "threads": _flag("N", "default: every core available", _whole(1)),
    "algorithm": {
        "choices": ("tuned", "paper", "pso"),
        "help": "the strongest (default), the published hybrid, or its plain swarm",
    },
    "initial": _flag("PLAN", "start from this plan: .sol, .json or drivers' sheets"),
    "move_cost": _flag(
        "COST",
        "what it must save to take a customer off its --initial route; inf locks",
        _from_zero,
    ),
    "balance": {"choices": ("duration", "stops"), "help": "even out the routes, at a small price"},
}
_SEARCH_DEFAULTS = {"seed": 0, "algorithm": "tuned", "move_cost": 0.0}
_OUTPUT: Flags = {
    "out": {
        **_flag(
            "PATH",
            "write the plan; may repeat. By suffix: .sol, .json, .vroom.json, drivers' sheets "
            "(.csv, .tsv, .xlsx), a report (.html) or a map (.png, .svg, .geojson)",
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
            "file",
            metavar="FILE",
            help="a table (.csv, .tsv, .xlsx), JSON or a benchmark file; - is standard input",
        )
    check.add_argument("plan", metavar="PLAN", help=".sol, .json, drivers' sheets or -")
    return root


def parse(argv: Sequence[str]) -> argparse.Namespace:
    """The arguments, with the search flags that are not given taken from any settings file."""
    words: list[str] = []
    for word in argv:  # a southern latitude is no flag
        if words[-1:] == ["--depot"] and re.match(r"-[0-9.]", word):
            words[-1] += f"={word}"
        else:
            words.append(word)
    arguments = parser().parse_args(words)
    path = getattr(arguments, "settings", None)
    arguments.stored = stored = {} if path is None else read_settings(path)
    for flag in _SEARCH.keys() & vars(arguments).keys():
        if getattr(arguments, flag) is None:
            value = _SEARCH_DEFAULTS.get(flag)
            if flag in stored:
                try:
                    value = _SEARCH[flag].get("type", str)(str(stored[flag]))
                except argparse.ArgumentTypeError as error:
                    raise InputError(f"{path}: {flag} {error}") from None
            setattr(arguments, flag, value)
    return arguments


def read_keywords(arguments: argparse.Namespace) -> dict[str, Any]:
    """The flags that `read` takes, by keyword."""
    keywords = {flag: getattr(arguments, flag) for flag in _MODEL | _READING}
    columns: dict[str, list[str]] = {}
    for field, header in keywords.pop("column") or ():
        columns.setdefault(field, []).append(header)
    keywords["columns"] = {
        f: one[0] if len(one) == 1 else one for f, one in columns.items()
    } or None
    for flag in ("matrix", "duration_matrix"):
        files = dict(keywords[flag] or ())
        keywords[flag] = files[""] if list(files) == [""] else files or None
    if keywords["depot"] and len(keywords["depot"]) == 1:
        keywords["depot"] = keywords["depot"][0]
    return keywords
