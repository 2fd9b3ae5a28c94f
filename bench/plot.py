"""Mean gap against seconds, with a panel for each suite."""

from __future__ import annotations

import itertools
import math
from collections.abc import Sequence
from dataclasses import replace
from typing import Any

from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.ticker import FuncFormatter, NullLocator

from .cases import suites
from .peers import PEERS
from .results import Run, costs, grouped, mean_gap
from .specs import Spec

_PEER_COLOURS = ("#d55e00", "#8c6d31", "#6a3d9a", "#b8a000", "#777777")
_OUR_COLOURS = ("#0072b2", "#009e73", "#cc79a7", "#56b4e9", "#e69f00", "#000000", "#882255")
_SECONDS = (0.1, 0.3, 1, 3, 10, 30, 60, 300, 1000)


def cost_against_time(runs: Sequence[Run]) -> Figure:
    """Our annealing is paced by the time limit, so each of our points is a run of its own."""
    panels = grouped(runs, lambda run: run.suite)
    columns = 2 if len(panels) == 4 else min(len(panels), 3)
    rows = math.ceil(len(panels) / columns)
    figure = Figure(figsize=(max(3.9 * columns, 6), 3.0 * rows + 0.7), layout="constrained")
    styles = _styles(runs)
    handles = {}
    for place, (suite, group) in enumerate(panels.items()):
        axes = figure.add_subplot(rows, columns, place + 1)
        for label, series in grouped(group, _label).items():
            if points := curve(series):
                (handles[label],) = axes.plot(*zip(*points, strict=True), **styles[label])
        _dress(axes, suite, group)
        if place % columns == 0:
            axes.set_ylabel("mean gap to the best known")
    labels = [label for label in styles if label in handles]
    lines = [handles[label] for label in labels]
    figure.legend(lines, labels, loc="outside upper center", ncols=4, frameon=False)
    return figure


def curve(runs: Sequence[Run]) -> list[tuple[float, float]]:
    """Ours: a point for each limit. A peer: its longest runs, from when all have a plan."""
    by_limit = grouped(runs, lambda run: Spec.parse(run.solver).seconds)
    if Spec.parse(runs[0].solver).is_peer:
        traced = [
            replace(run, seconds=seconds, cost=cost)
            for run in by_limit[max(by_limit)]
            for seconds, cost in run.trace
        ]
        complete = len(costs(by_limit[max(by_limit)]))
        by_time = grouped(traced, lambda run: run.seconds)
        by_limit = {at: group for at, group in by_time.items() if len(group) == complete}
    return [(at, gap) for at in sorted(by_limit) if (gap := mean_gap(by_limit[at])) is not None]


def _label(run: Run) -> str:
    spec = Spec.parse(run.solver)
    if spec.is_peer:
        return PEERS[spec.name].label
    threads = [f"{spec.threads} threads"] if spec.threads > 1 else []
    return ", ".join([spec.name, *threads, *spec.settings])


def _styles(runs: Sequence[Run]) -> dict[str, dict[str, Any]]:
    styles: dict[str, dict[str, Any]] = {}
    ours = grouped((run for run in runs if not Spec.parse(run.solver).is_peer), _label)
    for label, colour in zip(ours, itertools.cycle(_OUR_COLOURS)):
        styles[label] = {"color": colour, "marker": "o", "linewidth": 2, "zorder": 3}
    for peer, colour in zip(PEERS.values(), itertools.cycle(_PEER_COLOURS)):
        styles[peer.label] = {"color": colour, "marker": "s", "markersize": 4, "markevery": [-1]}
    return styles


def _dress(axes: Axes, suite: str, runs: Sequence[Run]) -> None:
    axes.set_title(f"{suite}\n", loc="left", fontweight="bold", fontsize=11)
    axes.text(0, 1.03, suites()[suite].about, transform=axes.transAxes, fontsize=9, color="0.3")
    failed = grouped((run for run in runs if run.cost is None), _label)
    notes = [f"{label}: no valid plan in {len(group)} run(s)" for label, group in failed.items()]
    if any(_label(run) == "PyVRP" and "late_cost" in dict(run.case.flags) for run in runs):
        notes.append("PyVRP keeps windows hard")
    axes.text(0.02, 0.03, "\n".join(notes), transform=axes.transAxes, fontsize=8, color="0.3")

    limits = [Spec.parse(run.solver).seconds for run in runs]
    axes.set_xscale("log")
    axes.set_xticks(_SECONDS, [f"{seconds:g}" for seconds in _SECONDS])
    axes.xaxis.set_minor_locator(NullLocator())
    axes.set_xlim(min(0.1, *limits) / 1.25, 1.25 * max(limits))
    axes.set_xlabel("seconds")

    # Logarithmic, but linear near 0, which a gap may reach or pass.
    low, high = axes.dataLim.intervaly if axes.lines else (0.0, 1.0)
    axes.set_yscale("symlog", linthresh=0.1, linscale=0.4)
    axes.set_yticks([-10, -3, -1, -0.3, -0.1, 0, 0.1, 0.3, 1, 3, 10, 30, 100, 300])
    axes.yaxis.set_major_formatter(FuncFormatter(lambda gap, _: f"{gap:g}%"))
    axes.yaxis.set_minor_locator(NullLocator())
    axes.set_ylim(low / 3.5 if low > 0.35 else min(1.5 * low, 0) - 0.03, max(1.5 * high, 0.35))
    axes.grid(color="0.9")
    axes.spines[["top", "right"]].set_visible(False)
