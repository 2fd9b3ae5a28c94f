"""The rows of drivers' sheets with all their figures, by column: what a text file holds."""

from __future__ import annotations

import datetime
import json
import math
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from ..._model.clock import show_time
from ..._model.plan import Plan
from ..._model.problem import Problem
from ..._report import words
from ..._report.schedule import END, START, Step, order, steps
from ..._report.shipments import other_end
from ..json.journeys import memos
from ..routes import stored_settings
from ..table.cells import Cell, key
from .edited import SKIPPED, UNSERVED
from .entries import field_of
from .vehicles import vehicle_labels

# These come last, since only reading back needs them.
READER_COLUMNS = ("planned_route", "settings", "planned_journey")

_TIMES = ("arrival", "wait", "start", "departure", "ready", "due", "lateness")
_LOADS = ("unload", "load", "on_board")


class Line(NamedTuple):
    """A row. `step` is None for a customer on no route."""

    node: int | None
    step: Step | None
    cells: dict[str, Cell]


def own_columns(problem: Problem) -> list[str]:
    loads = (name for field in _LOADS for name in load_columns(problem, field))
    setup = ["setup"] if problem.setup.any() else []
    ends = ["ships_to", "ships_from"] if problem.shipments else []
    return ["route", "vehicle", "stop", "id", *_TIMES, *setup, *loads, *ends]


def load_columns(problem: Problem, field: str) -> list[str]:
    return [f"{field}_{unit}" if unit else field for unit in problem.load_names]


def user_columns(problem: Problem, own: Sequence[str]) -> dict[str, str]:
    """A title for each of the user's columns, which is none of our `own`."""
    taken, titles = set(map(key, own)), dict[str, str]()
    for header in problem.extra:
        title, clash = header, key(header) in taken or field_of(header) not in (None, "time")
        while clash or title in titles.values():
            title, clash = f"your {title}", False
        titles[header] = title
    return titles


def groups(plan: Plan) -> Iterator[list[Line]]:
    """The lines of each route, and then those of the unserved and of the skipped, if any."""
    problem, labels = plan.problem, vehicle_labels(plan.problem)
    settings = json.dumps(stored_settings(problem), sort_keys=True)
    broken: dict[tuple[int, int | None], list[str]] = {}
    for one in plan.violations:
        on_route = one.route is not None and one.node in plan.routes[one.route].stops
        broken.setdefault((one.route or 0, one.node if on_route else None), []).append(one.message)
    routes = zip(plan.numbers, plan.routes, memos(plan), strict=True)
    for index, (name, route, memo) in enumerate(routes):
        lines = []
        for step in steps(problem, route):
            cells = {"vehicle": labels[route.vehicle_type], **_figures(problem, step)}
            if step.kind == START:
                cells["remark"] = "; ".join(broken.get((index, None), ()))
                cells.update(settings=settings, planned_journey=memo)
            elif step.visit:
                cells["remark"] = "; ".join(broken.get((index, step.node), ()))
            lines.append(_line(problem, name, step.node, step, cells))
        yield lines
    for word, reasons in ((UNSERVED, plan.unserved), (SKIPPED, plan.skipped)):
        if reasons:
            yield [
                _line(problem, word, node, None, {**_order(problem, node), "remark": reason})
                for node, reason in reasons.items()
            ]


def _line(
    problem: Problem, route: Cell, node: int | None, step: Step | None, cells: dict[str, Cell]
) -> Line:
    own = "" if node is None else id_cell(problem.ids[node])
    if other := None if node is None else other_end(problem, node, {}):
        cells["ships_to" if other.is_delivery else "ships_from"] = id_cell(problem.ids[other.node])
    return Line(node, step, {"route": route, "id": own, **cells, "planned_route": route})


def id_cell(one: str | int) -> Cell:
    """A small whole id is a number. A number cell would keep only 15 digits of a long one."""
    return one if isinstance(one, int) and 0 <= one < 10**9 else str(one)


def _figures(problem: Problem, step: Step) -> dict[str, Cell]:
    cells: dict[str, Cell] = {"stop": step.number or step.kind}
    if step.kind != START:
        cells["arrival"] = time_cell(problem, step.arrival)
    if step.kind != END:
        cells["departure"] = time_cell(problem, step.departure)
        cells |= _loads(problem, "on_board", step.loads)
    if step.window:
        cells |= {"start": time_cell(problem, step.start), **_window(problem, *step.window)}
    if step.visit:
        for name in ("wait", "lateness", "setup"):
            cells[name] = length_cell(problem, getattr(step.visit, name))
    return cells | _loads(problem, "unload", step.unload) | _loads(problem, "load", step.collect)


def _order(problem: Problem, node: int) -> dict[str, Cell]:
    unload, collect = order(problem, node)
    window = _window(problem, float(problem.ready[node]), float(problem.due[node]))
    return window | _loads(problem, "unload", unload) | _loads(problem, "load", collect)


def _window(problem: Problem, ready: float, due: float) -> dict[str, Cell]:
    opens = math.isfinite(ready) and (ready or math.isfinite(due))
    return {
        "ready": time_cell(problem, ready) if opens else "",
        "due": time_cell(problem, due) if math.isfinite(due) else "",
    }


def _loads(problem: Problem, field: str, amounts: Sequence[float]) -> dict[str, Cell]:
    return dict(zip(load_columns(problem, field), map(number_cell, amounts), strict=False))


def number_cell(value: float, decimals: int = 3) -> float:
    """Rounded, but a small number keeps three digits. The dust that sums leave becomes 0."""
    value = round(value, 9)
    return (round(value, decimals) if abs(value) >= 1 else float(f"{value:.3g}")) + 0.0


def length_cell(problem: Problem, value: float) -> float:
    """Tenths of a minute are enough, but a little late is not shown as 0."""
    if words.in_minutes(problem) and value > 1e-9:
        return max(round(value, 1), 0.1)
    return number_cell(value, 2)


def time_cell(problem: Problem, time: float, *, dated: bool = True) -> Cell:
    if not problem.clock:
        return number_cell(time, 2)
    text = show_time(problem, time) if dated else words.moment(problem, time)
    return datetime.time.fromisoformat(text) if len(text) == 5 and text[2] == ":" else text
