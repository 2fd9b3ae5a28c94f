"""Run suites x solvers x seeds, then write the tables and the plot."""

from __future__ import annotations

from collections.abc import Sequence

from . import report, runner
from .cases import select, suites
from .peers import PEERS
from .specs import ALGORITHMS, Spec


def main(arguments: Sequence[str] | None = None) -> None:
    parser = runner.command_line("run", __doc__, seeds=(1, 2, 3))
    parser.add_argument("--suites", nargs="+", choices=list(suites()), default=list(suites()))
    parser.add_argument("--cases", nargs="+", default=[], help="such as rdp101, 'rc*' or jd/200_1")
    parser.add_argument(
        "--solvers",
        nargs="+",
        default=["swarmroute:10"],
        metavar="NAME:SECONDS[xTHREADS]",
        help=f"{', '.join([*ALGORITHMS, *PEERS])} (default: swarmroute:10)",
    )
    options = parser.parse_args(arguments)
    with runner.plain_errors(parser):
        specs = [Spec.parse(text).having(*options.set) for text in options.solvers]
        cases = select(options.suites, options.cases)
        runner.run_jobs(runner.interleave(cases, specs, options.seeds), options)
    report.main([str(options.out)])


if __name__ == "__main__":
    main()
