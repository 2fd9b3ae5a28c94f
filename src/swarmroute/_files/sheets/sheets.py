"""Drivers' sheets: one row a stop, to hand out, edit and read back."""

from __future__ import annotations

import json
from collections.abc import Iterator
from dataclasses import replace

from ..._model.changes import Slot
from ..._model.plan import Plan
from ..._report import words
from ..._report.schedule import overtime
from ..._roads.credit import NOTICE, uses_map
from ..routes import stored_settings
from ..table.cells import Cell
from ..table.writing import Sheet, file_bytes
from .edited import SKIPPED, UNSERVED, read_sheet
from .entries import ROUTES
from .lines import (
    READER_COLUMNS,
    groups,
    id_cell,
    length_cell,
    number_cell,
    own_columns,
    time_cell,
    user_columns,
)
from .loading import loading_sheets
from .paper import LONGEST_TEXT, fitted
from .printed import route_sheets
from .vehicles import vehicle_labels

__all__ = ["read_sheet", "sheet_bytes"]


def sheet_bytes(plan: Plan, suffix: str) -> bytes:
    """A plan as .csv or .tsv for programs, or as .xlsx for paper, with the planner's sheets."""
    if suffix.lower() != ".xlsx":
        return file_bytes([_figures(plan)], suffix)
    others = [_summary(plan), *_notes(plan), *_changes(plan)]
    others = [replace(one, rows=[[*map(fitted, row)] for row in one.rows]) for one in others]
    return file_bytes([*route_sheets(plan), *loading_sheets(plan), *others], suffix)


def _figures(plan: Plan) -> Sheet:
    problem = plan.problem
    own, last = own_columns(problem), ["remark", *READER_COLUMNS]
    titles = user_columns(problem, [*own, *last])
    rows = [
        [
            *(cells.get(name, "") for name in own),
            *("" if node is None else texts[node] for texts in problem.extra.values()),
            *(cells.get(name, "") for name in last),
        ]
        for lines in groups(plan)
        for node, _, cells in lines
    ]
    if rows and uses_map(problem):
        rows[0][-len(last)] = "; ".join(filter(None, [str(rows[0][-len(last)]), NOTICE]))
    return Sheet(ROUTES, [*own, *titles.values(), *last], rows)


def _summary(plan: Plan) -> Sheet:
    problem, labels = plan.problem, vehicle_labels(plan.problem)
    decimals = 1 if problem.geographic else 2
    lines: list[dict[str, Cell]] = [
        {
            "route": number,
            "vehicle": labels[route.vehicle_type],
            "stops": len(route.stops),
            "departure": time_cell(problem, route.departure, dated=False),
            "end": time_cell(problem, route.end, dated=False),
            "distance": number_cell(route.distance, decimals),
            "late_stops": sum(map(words.is_late, route.visits)),
            "cost": number_cell(route.cost, 2),
            "reloads": len(route.reloads),
            "overtime": length_cell(problem, overtime(problem, route)),
        }
        for number, route in zip(plan.numbers, plan.routes, strict=True)
    ]
    header = ["route", "vehicle", "stops", "departure", "end", "distance", "late_stops", "cost"]
    header += [name for name in ("reloads", "overtime") if any(line[name] for line in lines)]
    if plan.skipped:
        cost = number_cell(plan.costs.skipped, 2)
        lines.append({"route": SKIPPED, "stops": len(plan.skipped), "cost": cost})
    total = len(lines)
    lines.append(
        {
            "route": "total",
            "stops": sum(len(route.stops) for route in plan.routes),
            "distance": number_cell(plan.distance, decimals),
            "cost": number_cell(plan.cost, 2),
        }
    )
    if plan.unserved:
        lines.append({"route": UNSERVED, "stops": len(plan.unserved)})
    rows = [[line.get(name, "") for name in header] for line in lines]
    return Sheet("Summary", header, rows, {total: "shaded"}, {(total + 1, 0), (total + 1, 2)})


def _notes(plan: Plan) -> Iterator[Sheet]:
    rows = [["broken limit", broken.message] for broken in plan.violations]
    rows += [["note", note] for note in (*words.notes(plan), *_cut_notes(plan))]
    rows += [
        ["setting", f"{name} = {json.dumps(value, ensure_ascii=False)}"]
        for name, value in stored_settings(plan.problem).items()
    ]
    if rows:
        looks = dict.fromkeys(range(len(plan.violations)), "alert")
        yield Sheet("Notes", ["kind", "text"], rows, looks, widths={1: 110})


def _cut_notes(plan: Plan) -> Iterator[str]:
    problem = plan.problem
    for header, cells in problem.extra.items():
        for node in (node for node, text in enumerate(cells) if len(text) > LONGEST_TEXT):
            yield (
                f"{header!r:.80} of id {problem.ids[node]} is too long for a cell, and is cut. "
                "The sheets as .csv have all of it."
            )


def _changes(plan: Plan) -> Iterator[Sheet]:
    def cells(slot: Slot | None) -> list[Cell]:
        if slot is None:
            return ["", ""]
        return [slot.route, "" if slot.time is None else time_cell(problem, slot.time, dated=False)]

    problem = plan.problem
    names = {one: words.label(problem, node) for node, one in enumerate(problem.ids)}
    rows = [
        [id_cell(one.id), names.get(one.id, ""), what, *cells(one.before), *cells(one.after)]
        for one, what in words.changed(plan).items()
    ]
    if rows:
        header = ["id", "name", "change", "was_on_route", "was_at", "now_on_route", "now_at"]
        if not words.labels(problem).names:
            header, rows = [header[0], *header[2:]], [[row[0], *row[2:]] for row in rows]
        yield Sheet("Changes", header, rows)
