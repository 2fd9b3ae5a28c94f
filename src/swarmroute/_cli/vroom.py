"""`swarmroute-vroom`: VROOM's command line."""

from __future__ import annotations

import argparse
import dataclasses
import json
import sys
from collections.abc import Sequence
from pathlib import Path
from typing import Any, NoReturn
from urllib.parse import quote

from .. import __version__
from .._files.json.document import parse
from .._files.text.decoding import read_text
from .._model.errors import InputError, placed
from .._vroom import MOST_EXPLORE, Options, answer, code_of
from .flags import flag, from_zero, repeated, switch, whole
from .search import available_cores
from .signals import holding_interrupts, terminating_as_ctrl_c
from .terminal import remark, say, standard_input

_VROOM_VERSION = "1.15.0"
_PROFILE, _HOST, _PORT = "car", "0.0.0.0", "5000"
_FLAGS = {
    "-i --input": flag("FILE", "read this, and not INPUT or standard input"),
    "-o --output": flag("FILE", "write here, and not to standard output"),
    "-c --choose-eta": switch("plan mode: time the vehicles' steps, and list what they break"),
    "-g --geometry": switch("add each route's line and distances"),
    "-l --limit": flag("SECONDS", "stop after this long, loading included", from_zero),
    "-t --threads": flag("N", "default 4", whole(0)) | {"default": 4},
    "-x --explore": flag("LEVEL", "effort, 0 to 5 (default)", whole(0)) | {"default": MOST_EXPLORE},
    "-r --router": flag("NAME", "only osrm") | {"default": "osrm"},
    "-a --host": repeated("[PROFILE:]HOST[/PATH]", f"of OSRM (default {_PROFILE}:{_HOST})"),
    "-p --port": repeated("[PROFILE:]PORT", f"of OSRM (default {_PROFILE}:{_PORT}; 443 is TLS)"),
    "-f --apply-tsp-fix": switch(argparse.SUPPRESS),
    "-v --version": {
        "action": "version",
        "version": f"vroom {_VROOM_VERSION} (swarmroute {__version__})",
    },
}


class _Parser(argparse.ArgumentParser):
    def error(self, message: str) -> NoReturn:
        raise InputError(message)


def main(argv: Sequence[str] | None = None) -> int:
    """Returns VROOM's exit status: 0, or 1 internal, 2 input, 3 routing."""
    options, arguments = Options.now(), argparse.Namespace(output=None)
    with terminating_as_ctrl_c():
        try:
            _parser().parse_intermixed_args(sys.argv[1:] if argv is None else argv, arguments)
            _deliver(_run(arguments, options), arguments.output)
        except SystemExit:  # --help and --version
            say()
        except InputError as error:
            return _fail(code_of(error), str(error), arguments.output)
        except KeyboardInterrupt:
            return _fail(1, "interrupted before there was a plan", arguments.output)
        except Exception as error:  # callers parse the output, whatever happens
            return _fail(1, f"{type(error).__name__}: {error}", arguments.output)
    return 0


def _parser() -> argparse.ArgumentParser:
    parser = _Parser(
        prog="swarmroute-vroom",
        usage="%(prog)s [flags] [INPUT]",
        description="Solve VROOM's input and give VROOM's output, with VROOM's flags.",
        epilog="Exit status: 0 solved; 1 internal error; 2 bad input; 3 routing error.",
        allow_abbrev=False,
    )
    parser.add_argument("text", nargs="?", metavar="INPUT", help="the input itself, as JSON")
    for names, settings in _FLAGS.items():
        parser.add_argument(*names.split(), **settings)
    return parser


def _run(arguments: argparse.Namespace, options: Options) -> dict[str, Any]:
    if arguments.router != "osrm":
        raise InputError(f"the router {arguments.router!r:.60} is not supported: only osrm is")
    options = dataclasses.replace(
        options,
        plan_mode=arguments.choose_eta,
        geometry=arguments.geometry,
        limit=arguments.limit,
        threads=min(arguments.threads, available_cores()),
        explore=arguments.explore,
        roads=routers(arguments.host or [_HOST], arguments.port or [_PORT]),
    )
    if arguments.input or not arguments.text:
        text = read_text(arguments.input or standard_input())
    else:
        text = arguments.text
    with placed("the input"):
        document = parse(text, "problem")
    return answer(document, options)


def routers(hosts: Sequence[str], ports: Sequence[str]) -> dict[str, str]:
    """Each profile's URL. One that has only a host or a port gets the default for the other."""
    host_of, port_of = (
        dict(one.partition(":")[::2] if ":" in one else (_PROFILE, one) for one in given)
        for given in (hosts, ports)
    )
    urls = {}
    for name in host_of | port_of:
        host, slash, path = host_of.get(name, _HOST).partition("/")
        if not (name and (port := port_of.get(name, _PORT)).isdecimal()) or ":" in host:
            raise InputError(f"profile {name!r:.60}: give -a PROFILE:HOST and -p PROFILE:PORT")
        base = f"{'https' if port == '443' else 'http'}://{host}:{port}{slash}{path}".rstrip("/")
        urls[name] = f"{base}/route/v1/{quote(name, safe='')}"
    return urls


def _deliver(document: dict[str, Any], output: str | None) -> None:
    line = json.dumps(document, separators=(",", ":"))
    with holding_interrupts():
        if not output:
            return say(line)
        try:
            Path(output).write_text(line + "\n", encoding="ascii")
        except OSError as error:
            raise InputError(f"cannot write {output}: {error.strerror}") from None


def _fail(code: int, message: str, output: str | None) -> int:
    remark(f"[Error] {message}")
    for target in dict.fromkeys([output, None]):
        try:
            _deliver({"code": code, "error": message}, target)
            break
        except InputError:
            continue
    return code


if __name__ == "__main__":
    sys.exit(main())
