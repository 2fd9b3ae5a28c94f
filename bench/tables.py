"""Markdown tables, and the cells that several of them share."""

from __future__ import annotations

import math
from collections.abc import Iterable, Sequence
from pathlib import Path

from .results import Run, costs, mean_gap


def table(header: Sequence[str], rows: Iterable[Sequence[object]]) -> str:
    lines = [header, ["---"] * len(header), *rows]
    return "\n".join(map(row, lines))


def row(cells: Sequence[object]) -> str:
    return "| " + " | ".join(map(str, cells)) + " |"


def percent(value: float) -> str:
    return f"{round(value, 2) + 0.0:.2f}%"  # adding 0.0 turns -0.00 into 0.00


def against(target: str, is_met: bool) -> str:
    return f"{target}: {'met' if is_met else '**missed**'}"


def gap_cell(runs: Sequence[Run]) -> str:
    """The mean gap of the valid plans, and how many runs gave none."""
    gap = mean_gap(runs)
    if gap is None:
        return "no valid plan" if runs else "not run"
    failed = len(runs) - len(costs(runs))
    return percent(gap) + (f" (no valid plan in {failed} of {len(runs)})" if failed else "")


def faults(runs: Iterable[Run]) -> list[str]:
    """A section on the runs with no valid plan, or that priced their own plan wrongly, if any."""
    lines = []
    for run in runs:
        if run.cost is None:
            lines.append(f"- {run}: {run.fault}")
        elif run.claimed is not None and not math.isclose(run.claimed, run.cost, rel_tol=1e-7):
            lines.append(f"- {run}: claims {run.claimed:.4f} for a plan that costs {run.cost:.4f}")
    return ["## Faults", "\n".join(lines)] if lines else []


def document(folder: Path, title: str, blocks: Iterable[str]) -> str:
    """The blocks under a title, and the machine that the folder's runs were made on."""
    path = folder / "machine.txt"
    machines = path.read_text(encoding="utf-8").splitlines() if path.exists() else []
    return "\n\n".join([f"# {title}", *machines, *blocks]) + "\n"


def publish(path: Path, title: str, blocks: Iterable[str]) -> None:
    text = document(path.parent, title, blocks)
    path.write_text(text, encoding="utf-8")
    print(text, end="")
