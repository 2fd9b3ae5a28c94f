"""The commands' flags."""

from __future__ import annotations

import argparse
import re
from collections.abc import Sequence
from typing import Any, NoReturn

from .. import __version__
from .._files.flags import CHOICES, parse_capacity, split_profile
from .._files.settings import read_settings
from .._model.errors import InputError
from .._model.problem import DEFAULT_ROAD_SPEED, DEPARTURES, ROUNDINGS
from . import serve, under_way
from .flags import Flags, flag, from_zero, number, parsed, repeated, switch, whole

_STATUSES = (
    "Exit status: 0 a feasible plan; 1 customers unserved or a limit broken; 2 bad input; "
    "130 interrupted; 143 terminated. With 1, 130 and 143 the plan is still written."
)


def _column(text: str) -> tuple[str, str]:
    field, _, header = text.partition("=")
    if not (field.strip() and header.strip()):
        raise argparse.ArgumentTypeError(f"must be FIELD=HEADER, as in delivery=Peso, not {text!r}")
    return field.strip(), header


# Each key of these two tables is a keyword of `read`, where --column is `columns`.
_MODEL: Flags = {
    "capacity": flag(
        "LOAD", "what a vehicle holds: 200, or kg=900,crates=60", parsed(parse_capacity)
    ),
    "vehicles": flag("N", "how many vehicles there are", whole(0)),
    "vehicle_cost": flag("COST", "for each vehicle used", number),
    "distance_cost": flag("COST", "for each unit of distance", number),
    "early_cost": flag("COST", "for each unit of time that a vehicle is early", number),
    "late_cost": flag("COST", "for each unit of time late; inf makes windows hard", number),
    "max_earliness": flag("TIME", "how early service may start; 0 waits, inf never", number),
    "max_lateness": flag("TIME", "a hard limit on each customer's lateness", number),
    "departure": {
        "choices": DEPARTURES,
        "help": "leave when the depot opens, or at each route's cheapest time",
    },
    "speed": flag(
        "SPEED",
        f"distance per unit of time; km/h with lat and lon (default {DEFAULT_ROAD_SPEED:g})",
        number,
    ),
    "rounding": {
        "choices": ROUNDINGS,
        "help": "of distances from coordinates; dimacs cuts them to one decimal",
    },
}
_READING: Flags = {
    "settings": flag("FILE", "a TOML file of any of these flags, and of the search's"),
    "column": repeated(
        "FIELD=HEADER", "what a column is: delivery=Peso, or text=Shelf to carry it along", _column
    ),
    "depot": repeated("[NAME=]LAT,LON", "a depot that the table lacks, its address, or a row's id"),
    "depot_hours": flag("FROM-TO", "when the depot is open, such as 07:00-17:00"),
    "time_unit": {"choices": CHOICES["time_unit"], "help": "of times that are plain numbers"},
    "date": flag("DAY", "plan only the rows of this day, such as 2030-01-31"),
    "windows": {
        "choices": CHOICES["windows"],
        "help": "one visit in any of a row's, or one in each",
    },
    "split": {**switch("divide an order that no vehicle can hold"), "default": None},
    "addresses": flag("SOURCE", "an .osm.pbf extract, or a Nominatim or Photon server's URL"),
    "address_book": flag("FILE", "a CSV file that keeps the addresses' positions, and corrections"),
    "roads": repeated(
        "[PROFILE=]SOURCE",
        "road distances and times from an OSRM server's URL or an .osm.pbf extract",
    ),
    "road_gap": flag("METRES", "how far from a road a place may lie (default 1000)", from_zero),
    "matrix": repeated("[PROFILE=]FILE", "road distances between a table's places", split_profile),
    "duration_matrix": repeated("[PROFILE=]FILE", "travel times between them", split_profile),
    "matrix_unit": {"choices": CHOICES["matrix_unit"], "help": "of --matrix"},
    "duration_unit": {"choices": CHOICES["duration_unit"], "help": "of --duration-matrix"},
    "fleet": flag("FILE", "a table of vehicles, or of vehicle types"),
    "encoding": flag("NAME", "of the text files, such as cp1252 or gbk (default: detected)"),
    "decimal": {
        "choices": CHOICES["decimal"],
        "metavar": "MARK",
        "help": "a table's decimal mark, '.' or ',' (default: detected)",
    },
    "sheet": flag("NAME", "the workbook's sheet that holds the orders"),
}
_SEARCH: Flags = {
    "time_limit": flag("SECONDS", "reading included (default: to suit the size)", from_zero),
    "max_iterations": flag("N", "with --seed, and no time limit, fixes the plan", whole(0)),
    "seed": flag("N", "of the random choices (default 0)", whole(0)),
    "threads": flag("N", "default: every core available", whole(1)),
    "algorithm": {
        "choices": ("tuned", "paper", "pso"),
        "help": "the strongest (default), the published hybrid, or its plain swarm",
    },
    "initial": flag("PLAN", "start from this plan: .sol, .json or drivers' sheets"),
    "move_cost": flag(
        "COST",
        "what it must save to take a customer off its --initial route; inf locks",
        from_zero,
    ),
    "balance": {"choices": ("duration", "stops"), "help": "even out the routes, at a small price"},
}
_SEARCH_DEFAULTS = {"seed": 0, "algorithm": "tuned", "move_cost": 0.0}
_OUTPUT: Flags = {
    "out": {
        **flag(
            "PATH",
            "write the plan; may repeat. By suffix: .sol, .json, .vroom.json, drivers' sheets "
            "(.csv, .tsv, .xlsx), a report (.html) or a map (.png, .svg, .geojson)",
        ),
        "action": "append",
        "default": [],
    },
    "json": switch("print the plan as JSON in place of the summary"),
}


class _Parser(argparse.ArgumentParser):
    def __init__(self, **settings: Any) -> None:
        # A script's abbreviation would break as soon as a similar flag is added.
        super().__init__(allow_abbrev=False, **settings)

    def error(self, message: str) -> NoReturn:
        raise InputError(f"{message}\nSee '{self.prog} --help'.")


def parser() -> argparse.ArgumentParser:
    """The parser of every command. It raises InputError on a bad flag."""
    root = _Parser(
        prog="swarmroute",
        description="Plan vehicle routes with deliveries, pickups and soft time windows.",
        epilog=_STATUSES,
    )
    root.add_argument("--version", action="version", version=f"swarmroute {__version__}")
    commands = root.add_subparsers(dest="command", required=True)

    def command(name: str, operands: str, text: str, groups: Flags) -> argparse.ArgumentParser:
        usage = f"%(prog)s {operands}[flags]"
        epilog = _STATUSES if "output" in groups else None
        added = commands.add_parser(name, help=text, description=text, usage=usage, epilog=epilog)
        for title, flags in groups.items():
            group = added.add_argument_group(title)
            for key, settings in flags.items():
                group.add_argument("--" + key.replace("_", "-"), **settings)
        return added

    output, search = {"output": _OUTPUT}, {"search": _SEARCH}
    reading = {"model (these override the file)": _MODEL, "reading": _READING}
    problem = output | reading
    replanning = {"a day that is under way": under_way.FLAGS}
    demo = command("demo", "", "solve the bundled example", output | search)
    solve = command(
        "solve", "FILE ", "plan the routes for a problem", problem | search | replanning
    )
    check = command("check", "FILE PLAN ", "price a plan, and list what it breaks", problem)
    forms = {"json": switch("print it as JSON"), "toml": switch("print it as a settings file")}
    inspect = command("inspect", "FILE ", "show how a table is read", {"form": forms} | reading)
    inspect.add_argument("file", metavar="FILE", help="a .csv, .tsv or .xlsx file, or -")
    command("serve", "", "serve the planning page, and answer as VROOM's server", serve.GROUPS)
    demo.add_argument(
        "--table", metavar="PATH", help="only write the example, as .csv, .tsv or .xlsx"
    )
    solve.add_argument(
        "--what-if",
        **switch("also try one vehicle fewer, one more, and second trips, each with these limits"),
    )
    for each in (solve, check):
        each.add_argument(
            "file",
            metavar="FILE",
            help="a table (.csv, .tsv, .xlsx), JSON or a benchmark file; - is standard input",
        )
    check.add_argument("plan", metavar="PLAN", help=".sol, .json, drivers' sheets or -")
    commands.metavar = "{" + ",".join(commands.choices) + "}"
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
    for name in _SEARCH.keys() & vars(arguments).keys():
        if getattr(arguments, name) is None:
            value = _SEARCH_DEFAULTS.get(name)
            if name in stored:
                try:
                    value = _SEARCH[name].get("type", str)(str(stored[name]))
                except argparse.ArgumentTypeError as error:
                    raise InputError(f"{path}: {name} {error}") from None
            setattr(arguments, name, value)
    return arguments


def read_keywords(arguments: argparse.Namespace) -> dict[str, Any]:
    """The flags that `read` takes, by keyword."""
    keywords = {name: getattr(arguments, name) for name in _MODEL | _READING}
    columns: dict[str, list[str]] = {}
    for field, header in keywords.pop("column") or ():
        columns.setdefault(field, []).append(header)
    keywords["columns"] = {
        f: one[0] if len(one) == 1 else one for f, one in columns.items()
    } or None
    for name in ("matrix", "duration_matrix"):
        files = dict(keywords[name] or ())
        keywords[name] = files[""] if list(files) == [""] else files or None
    if keywords["depot"] and len(keywords["depot"]) == 1:
        keywords["depot"] = keywords["depot"][0]
    return keywords
