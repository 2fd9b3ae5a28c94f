"""A bounded load on `swarmroute serve`, at 127.0.0.1: requests a second, latency and memory."""

from __future__ import annotations

import argparse
import contextlib
import http.client
import json
import statistics
import subprocess
import sys
import tempfile
import time
from collections import Counter
from collections.abc import Iterator, Sequence
from concurrent.futures import ThreadPoolExecutor
from typing import NamedTuple

import psutil

from .days import working_day
from .results import machine
from .tables import table


class Reply(NamedTuple):
    """In milliseconds. `solving` is the server's own figure for its search."""

    status: int
    latency: float
    solving: float


@contextlib.contextmanager
def server(workers: int) -> Iterator[tuple[int, psutil.Process]]:
    with tempfile.TemporaryDirectory() as folder:
        flags = ["--host", "127.0.0.1", "--port", "0", "--workers", str(workers), "--threads", "1"]
        command = [sys.executable, "-m", "swarmroute", "serve", "--data", folder, *flags]
        with subprocess.Popen(command, stdout=subprocess.PIPE, stderr=subprocess.DEVNULL) as run:
            try:
                if not (words := run.stdout.readline().split()):
                    sys.exit("the server did not start: try `swarmroute serve` by itself")
                yield int(words[2].rpartition(b":")[2]), psutil.Process(run.pid)
            finally:
                run.terminate()


def ask(port: int, body: bytes | None) -> Reply:
    """Post `body`, or without one ask for the server's health."""
    with contextlib.closing(http.client.HTTPConnection("127.0.0.1", port, timeout=120)) as line:
        started = time.perf_counter()
        line.request(*(("POST", "/", body) if body else ("GET", "/health")))
        response = line.getresponse()
        text = response.read()
        latency = 1000 * (time.perf_counter() - started)
    solved = body and response.status == 200
    solving = json.loads(text)["summary"]["computing_times"]["solving"] if solved else 0
    return Reply(response.status, latency, solving)


def megabytes(process: psutil.Process) -> float:
    return sum(one.memory_info().rss for one in (process, *process.children())) / 2**20


def spread(name: str, values: Sequence[float]) -> list[str]:
    ordered = sorted(values)
    figures = statistics.median(ordered), ordered[int(0.99 * (len(ordered) - 1))], ordered[-1]
    return [name, str(len(ordered)), *(f"{figure:.1f}" for figure in figures)]


def main(arguments: Sequence[str] | None = None) -> None:
    parser = argparse.ArgumentParser(prog="python -m bench.load", description=__doc__)
    add = parser.add_argument
    add("--requests", type=int, default=1000, help="default: %(default)s")
    add("--jobs", type=int, default=100, help="in a request (default: %(default)s)")
    add("--limit", type=float, default=0.05, help="seconds for a solve (default: %(default)s)")
    add("--workers", type=int, default=2, help="of the server (default: %(default)s)")
    add("--clients", type=int, default=4, help="requests at a time (default: %(default)s)")
    options = parser.parse_args(arguments)
    days = (
        working_day(seed, options.jobs) | {"options": {"l": options.limit}} for seed in range(10)
    )
    bodies = [json.dumps(day).encode() for day in days]

    with server(options.workers) as (port, process), ThreadPoolExecutor(options.clients) as pool:
        list(pool.map(lambda body: ask(port, body), bodies))  # so that every worker is warm
        alone = [ask(port, bodies[at % 10]) for at in range(max(options.requests // 20, 1))]
        memory, health, started = [megabytes(process)], [], time.perf_counter()
        futures = [pool.submit(ask, port, bodies[at % 10]) for at in range(options.requests)]
        while not health or not futures[-1].done():
            health.append(ask(port, None).latency)
            memory.append(megabytes(process))
            time.sleep(0.1)
        replies = [future.result() for future in futures]
        seconds = time.perf_counter() - started
        memory.append(megabytes(process))

    statuses = Counter(reply.status for reply in replies)
    rows = [
        spread("a request alone, beyond its search", [one.latency - one.solving for one in alone]),
        spread("a request under load", [one.latency for one in replies]),
        spread("/health under load", health),
    ]
    print(f"# Load on the server\n\n{machine(['fastapi', 'uvicorn'])}\n")
    print(", ".join(f"{key} {value}" for key, value in vars(options).items()), end="\n\n")
    print(table(["milliseconds for", "count", "median", "99%", "most"], rows))
    print(f"\n{statuses[200] / seconds:.1f} requests a second. Statuses: {dict(statuses)}.")
    print(
        f"\nMemory of the server and its workers: {memory[0]:.0f} MB before, "
        f"{max(memory):.0f} MB at most, and {memory[-1]:.0f} MB after."
    )


if __name__ == "__main__":
    main()
