"""Drivers' sheets: one row a stop, to hand out, edit and read back."""

from __future__ import annotations

import datetime
import math
from collections.abc import Iterator, Sequence

import numpy as np

from ..._model.clock import show_number, show_time
from ..._model.plan import Plan, Route, Visit
from ..._model.problem import Problem
from ..table.cells import Cell
from ..table.names import SHEET, key
from ..table.writing import Sheet, file_bytes
from .edited import END, SKIPPED, START, UNSERVED, read_sheet, vehicle_labels

__all__ = ["read_sheet", "sheet_bytes"]

_Line = dict[str, Cell]
_TIMES = ("arrival", "wait", "start", "departure", "ready", "due", "lateness")
_LOADS = ("unload", "load", "on_board")


def sheet_bytes(plan: Plan, suffix: str) -> bytes:
    """A plan as .csv, .tsv or .xlsx. A workbook has a summary as its second sheet."""
    return file_bytes([_stops(plan), _summary(plan)], suffix)


def _stops(plan: Plan) -> Sheet:
    problem = plan.problem
    own = ["route", "vehicle", "stop", "id", *_TIMES]
    own += [name for field in _LOADS for name in _load_columns(problem, field)]
    taken = {key(name) for name in (*own, "remark")}
    extra = {}
    for name, cells in problem.extra.items():
        clash = key(name) in taken or SHEET.meaning(name) is not None
        while clash or name in extra:
            name, clash = f"your {name}", False
        extra[name] = cells
    header = [*own, *extra, "remark", "planned_route"]
    lines = []
    for node, line in _lines(plan):
        if node is not None:
            line["id"] = (
                problem.ids[node] if _is_small(problem.ids[node]) else str(problem.ids[node])
            )
            line.update((name, cells[node]) for name, cells in extra.items())
        lines.append({**line, "planned_route": line["route"]})
    return Sheet(
        "Routes",
        header,
        [[line.get(name, "") for name in header] for line in lines],
        shaded={row for row, line in enumerate(lines) if line.get("stop") in (START, END)},
        new_page=[row + 1 for row, line in enumerate(lines[:-1]) if line.get("stop") == END],
        alerts={
            (row, header.index(name))
            for row, line in enumerate(lines)
            for name in ("lateness", "remark")
            if line.get(name) and line["route"] != SKIPPED
        },
        unprinted_columns=1,
    )


def _is_small(one: str | int) -> bool:
    """Whether an id can be a number cell, which keeps 15 digits."""
    return isinstance(one, int) and 0 <= one < 10**9


def _lines(plan: Plan) -> Iterator[tuple[int | None, _Line]]:
    """Each row's node, and its cells by column."""
    problem, labels = plan.problem, vehicle_labels(plan.problem)
    broken: dict[tuple[int | None, int | None], list[str]] = {}
    for violation in plan.violations:
        on_route = (
            violation.route is not None and violation.node in plan.routes[violation.route].stops
        )
        place = (violation.route or 0, violation.node if on_route else None)
        broken.setdefault(place, []).append(violation.message)
    for index, route in enumerate(plan.routes):
        for node, line in _route_lines(problem, route):
            remarks = broken.pop((index, None if line["stop"] == START else node), [])
            line.update(route=index + 1, vehicle=labels[route.vehicle_type])
            yield node, {**line, "remark": "; ".join(remarks)}
    for word, reasons in ((UNSERVED, plan.unserved), (SKIPPED, plan.skipped)):
        for node, reason in reasons.items():
            yield node, {"route": word, **_order(problem, node), "remark": reason}


def _route_lines(problem: Problem, route: Route) -> Iterator[tuple[int | None, _Line]]:
    yield (
        route.start_depot,
        {
            "stop": START,
            "departure": _time(problem, route.departure),
            **_loads(problem, "load", route.start_loads),
            **_loads(problem, "on_board", route.start_loads),
        },
    )
    for number, visit in enumerate(route.visits, start=1):
        yield visit.node, {"stop": number, **_order(problem, visit.node), **_visit(problem, visit)}
    end: _Line = {"stop": END, "arrival": _time(problem, route.end)}
    if route.end_depot is not None:
        end.update(_loads(problem, "unload", route.visits[-1].loads))
    yield route.end_depot, end


def _order(problem: Problem, node: int) -> _Line:
    ready, due = float(problem.ready[node]), float(problem.due[node])
    return {
        "ready": _time(problem, ready) if ready or math.isfinite(due) else "",
        "due": _time(problem, due) if math.isfinite(due) else "",
        **_loads(problem, "unload", np.ravel(problem.delivery[node]).tolist()),
        **_loads(problem, "load", np.ravel(problem.pickup[node]).tolist()),
    }


def _visit(problem: Problem, visit: Visit) -> _Line:
    return {
        "arrival": _time(problem, visit.arrival),
        "wait": _length(problem, visit.wait),
        "start": _time(problem, visit.start),
        "departure": _time(problem, visit.departure),
        "lateness": _length(problem, visit.lateness),
        **_loads(problem, "on_board", visit.loads),
    }


def _load_columns(problem: Problem, field: str) -> list[str]:
    return [f"{field}_{unit}" if unit else field for unit in problem.load_names]


def _loads(problem: Problem, field: str, amounts: Sequence[float]) -> _Line:
    # Rounding first turns the dust that sums of fractions leave into 0.
    cells = (_number(round(amount, 9)) for amount in amounts)
    return dict(zip(_load_columns(problem, field), cells, strict=True))


def _number(value: float) -> float:
    return float(show_number(value)) + 0.0


def _length(problem: Problem, value: float) -> float:
    """Tenths of a minute are enough beside clock times, but a little late is not shown as 0."""
    return max(round(value, 1), 0.1) if problem.clock and value > 1e-9 else _number(round(value, 9))


def _time(problem: Problem, time: float) -> Cell:
    if not problem.clock:
        return _number(time)
    text = show_time(problem, time)
    return datetime.time.fromisoformat(text) if len(text) == 5 and text[2] == ":" else text


def _summary(plan: Plan) -> Sheet:
    problem, labels = plan.problem, vehicle_labels(plan.problem)
    header = ["route", "vehicle", "stops", "departure", "end", "distance", "late_stops", "cost"]
    rows: list[list[Cell]] = [
        [
            number,
            labels[route.vehicle_type],
            len(route.stops),
            _time(problem, route.departure),
            _time(problem, route.end),
            _number(route.distance),
            sum(visit.lateness > 1e-9 for visit in route.visits),
            _number(route.cost),
        ]
        for number, route in enumerate(plan.routes, start=1)
    ]
    served = sum(len(route.stops) for route in plan.routes)
    if plan.skipped:
        rows.append([SKIPPED, "", len(plan.skipped), "", "", "", "", _number(plan.costs.skipped)])
    rows.append(["total", "", served, "", "", _number(plan.distance), "", _number(plan.cost)])
    total = len(rows) - 1
    if plan.unserved:
        rows.append([UNSERVED, "", len(plan.unserved), "", "", "", "", ""])
    return Sheet("Summary", header, rows, shaded={total}, alerts={(total + 1, 0), (total + 1, 2)})
