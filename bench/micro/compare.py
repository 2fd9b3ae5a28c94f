"""Flag the kernels that got slower between two runs of `pytest bench/micro --benchmark-json`.

Exit status: 0 no regression, 1 a regression, 2 files that cannot be compared.
"""

import argparse
import json
import sys
from pathlib import Path
from statistics import geometric_mean

Timings = dict[str, dict[str, float]]

# Plain Python, timed only as a yardstick.
NOT_A_KERNEL = "oracle price"


def read_timings(path: str) -> Timings:
    """Nanoseconds an evaluation, by kernel and then by case."""
    timings: Timings = {}
    try:
        for benchmark in json.loads(Path(path).read_bytes())["benchmarks"]:
            facts = benchmark["extra_info"]
            case = f"{facts['windows']} {facts['stops']}"
            timings.setdefault(facts["kernel"], {})[case] = float(facts["nanoseconds"])
    except (OSError, ValueError, KeyError, TypeError) as error:
        raise argparse.ArgumentTypeError(f"{path} is no run of bench/micro: {error!r}") from None
    timings.pop(NOT_A_KERNEL, None)
    return timings


def compare(base: Timings, head: Timings, threshold: float) -> list[str]:
    """Print each kernel's mean ratio and worst case. Returns the kernels that got slower.

    One case is noisier than the mean of all, so alone it has to pass the threshold's square.
    """
    slower = []
    print(f"{'kernel':<20}{'mean':>5}  {'worst case':<12}{'base ns':>10}{'head ns':>10}  ratio")
    for kernel in base | head:
        before, after = base.get(kernel, {}), head.get(kernel, {})
        ratios = {case: after[case] / before[case] for case in before if case in after}
        if not ratios:
            print(f"{kernel:<20}only in {'base' if before else 'head'}")
            continue
        case = max(ratios, key=ratios.__getitem__)
        mean = geometric_mean(ratios.values())
        line = f"{kernel:<20}{mean:>5.2f}  {case:<12}{before[case]:>10,.0f}{after[case]:>10,.0f}"
        if mean > threshold or ratios[case] > threshold**2:
            slower.append(kernel)
        print(f"{line}{ratios[case]:>7.2f}{'  SLOWER' if kernel in slower else ''}")
    return slower


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("base", type=read_timings)
    parser.add_argument("head", type=read_timings)
    parser.add_argument(
        "--threshold", type=float, default=1.25, help="the mean head/base to flag (default 1.25)"
    )
    args = parser.parse_args()
    if not any(cases.keys() & args.head.get(kernel, {}) for kernel, cases in args.base.items()):
        parser.error("the two runs have no benchmark in common")
    slower = compare(args.base, args.head, args.threshold)
    print(f"Slower: {', '.join(slower)}" if slower else "No regression.")
    return 1 if slower else 0


if __name__ == "__main__":
    sys.exit(main())
