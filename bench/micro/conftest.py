"""The `measure` fixture, and a table of nanoseconds in place of pytest-benchmark's own."""

import pytest
from micro_cases import STOPS, WINDOWS

SECONDS_A_CASE = "0.08"
TIMINGS = pytest.StashKey[dict]()


def pytest_configure(config):
    config.stash[TIMINGS] = {}
    if not any(str(a).startswith("--benchmark-max-time") for a in config.invocation_params.args):
        config.option.benchmark_max_time = SECONDS_A_CASE


def pytest_benchmark_group_stats():
    return []


class Measure:
    """Times a call that makes `count` evaluations. The fastest round counts: noise only adds."""

    def __init__(self, benchmark, timings, windows, stops):
        self.benchmark, self.timings = benchmark, timings
        self.note(windows=windows, stops=stops)

    def note(self, **facts):
        self.benchmark.extra_info.update(facts)

    def __call__(self, kernel, count, function, *args):
        result = self.benchmark(function, *args)
        if not self.benchmark.disabled:
            self.note(kernel=kernel, nanoseconds=1e9 * self.benchmark.stats["min"] / count)
            facts = self.benchmark.extra_info
            self.timings.setdefault(kernel, {})[facts["windows"], facts["stops"]] = facts
        return result


@pytest.fixture
def measure(benchmark, pytestconfig, windows, stops):
    return Measure(benchmark, pytestconfig.stash[TIMINGS], windows, stops)


def pytest_terminal_summary(terminalreporter, config):
    timings = config.stash[TIMINGS]
    if not timings:
        return
    terminalreporter.section("nanoseconds an evaluation, by windows and stops a route")
    short, long = STOPS
    heads = [h for w in WINDOWS for h in (f"{w} {short}", f"{w} {long}", f"{long}/{short}")]
    terminalreporter.line(_line("", [*heads, "feasible"]))
    for kernel, cases in timings.items():
        terminalreporter.line(_line(kernel, _cells(cases)))
    ours, plain = timings.get("swarm price", {}), timings.get("oracle price", {})
    gains = [plain[key]["nanoseconds"] / ours[key]["nanoseconds"] for key in ours if key in plain]
    if gains:
        span = f"{min(gains):.0f} to {max(gains):.0f}"
        terminalreporter.line(f"A swarm is priced {span} times as fast as by the oracle (aim: 50).")
    reinsertion = timings.get("string reinsertion", {})
    if {("hard", long), ("soft", long)} <= set(reinsertion):
        soft, hard = (reinsertion[windows, long]["nanoseconds"] for windows in ("soft", "hard"))
        ratio = f"{soft / hard:.1f} times as long with soft windows as with hard ones (aim: 3)"
        terminalreporter.line(f"Reinsertion on {long} stops takes {ratio}.")


def _cells(cases):
    """The times and their ratio for each kind of window, then the least feasible share."""
    cells = []
    for windows in WINDOWS:
        times = [cases.get((windows, stops), {}).get("nanoseconds") for stops in STOPS]
        cells += [f"{time:,.0f}" if time else "" for time in times]
        cells.append(f"{times[1] / times[0]:.1f}" if all(times) else "")
    shares = [facts["feasible"] for facts in cases.values() if "feasible" in facts]
    return [*cells, f"{min(shares):.0%}" if shares else ""]


def _line(name, cells):
    return (f"{name:<19}" + "".join(f"{cell:>11}" for cell in cells)).rstrip()
