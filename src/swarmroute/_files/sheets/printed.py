"""The workbook's routes, laid out for paper: a page for each driver."""

from __future__ import annotations

import itertools
from collections.abc import Iterator, Sequence

from ..._model.plan import Plan, Route
from ..._report import briefing, words
from ..._report.schedule import END, is_over, order
from ..._report.shipments import other_end
from ..table.writing import Sheet
from .edited import SKIPPED, UNSERVED
from .entries import ROUTES
from .lines import READER_COLUMNS, Line, groups, load_columns, time_cell, user_columns
from .paper import BOX, DOT, Page, Paper, Row, amount_cell, amount_width, shared_out
from .vehicles import vehicle_labels

_NARROW = {"stop": 7, "time": 8, "window": 12.5, "done": 6}
_SHARES = {"name": 3.0, "address": 3.2, "instructions": 4.4, "id": 1.4}  # of the rest
_MOST_DETAILS = 3  # of the user's other columns, printed with the instructions
_BLANK = "____________"
_UNPRINTED = ("route", "vehicle")
_ABSENT = {UNSERVED: "Unserved: on no route", SKIPPED: "Skipped: optional, and left out"}


def route_sheets(plan: Plan) -> Iterator[Sheet]:
    layout = _Layout(plan)
    pages = itertools.starmap(layout.pages, itertools.zip_longest(plan.routes, groups(plan)))
    return layout.paper.sheets(ROUTES, pages, "instructions")


def day_line(plan: Plan, route: Route, vehicles: Sequence[str]) -> list[str]:
    """The date, the vehicle and the driver, with a blank for each that is not known."""
    problem = plan.problem
    named = len(problem.fleet) > 1 or problem.fleet[0].name
    return [
        f"Date: {words.labels(problem).date or _BLANK}",
        f"Vehicle: {vehicles[route.vehicle_type] if named else _BLANK}",
        f"Driver: {words.driver(problem, route) or _BLANK}",
    ]


class _Layout:
    """The columns that one plan needs. Those around the printed ones serve the planner."""

    def __init__(self, plan: Plan) -> None:
        self.plan, self.problem = plan, plan.problem
        problem = plan.problem
        self.labels = labels = words.labels(problem)
        self.vehicles = vehicle_labels(problem)
        who = ["name" if labels.names else "id", *(["address"] if labels.addresses else [])]
        printed = ["stop", "time", "window", *who, "unload", "load", "instructions"]
        printed += ["id", "done"] if labels.names else ["done"]
        narrow = _NARROW if problem.clock else {**_NARROW, "time": 11, "window": 15}
        narrow = narrow | dict.fromkeys(("unload", "load"), amount_width(problem))
        shares = _SHARES if labels.names else {**_SHARES, "id": _SHARES["name"]}
        figures = ["arrival", "wait", "departure", "lateness", *load_columns(problem, "on_board")]
        own = [*_UNPRINTED, *printed, *figures]
        titles = user_columns(problem, [*own, "start"])  # which would be read as the time
        self.others = {titles[header]: problem.extra[header] for header in labels.others}
        header = [*own, *self.others, *READER_COLUMNS]
        self.paper = Paper(problem, header, shared_out(narrow, shares, printed))

    def pages(self, route: Route | None, lines: Sequence[Line]) -> list[Page]:
        """A route's pages, or those of the customers on none."""
        name = lines[0].cells["route"]
        title = _ABSENT.get(str(name), f"Route {name}")
        return list(
            self.paper.pages(
                title, self._facts(route, int(str(name))) if route else [], map(self._row, lines)
            )
        )

    def _facts(self, route: Route, number: int) -> list[str]:
        problem = self.problem
        work = [*briefing.facts(problem, route), briefing.loading(problem, route)]
        return [
            DOT.join(day_line(self.plan, route, self.vehicles)),
            DOT.join(
                [*work, *briefing.extras(problem, route), *briefing.status(self.plan, number)]
            ),
        ]

    def _row(self, line: Line) -> Row:
        problem, labels, (node, step, figures) = self.problem, self.labels, line
        alerts = [briefing.alert(problem, step) if step else "", str(figures.get("remark", ""))]
        cells, notes = dict(figures), list(alerts)
        over = step is not None and is_over(self.plan, step.departure)
        if node is not None:
            cells |= {name: texts[node] for name, texts in self.others.items()}
            cells["name"] = "\n".join(filter(None, (labels.name(node), labels.phone(node))))
            cells["address"] = labels.address(node)
            if other := step.other_end if step else other_end(problem, node, {}):
                notes.insert(0, other.told(problem))
            if step is None or step.kind != END:
                phone = "" if labels.names else labels.phone(node)
                notes = [
                    labels.instruction(node),
                    *notes,
                    phone,
                    labels.details(node, _MOST_DETAILS),
                ]
        if step:
            notes += briefing.remarks(problem, step, from_arrival=False)
            window = words.window_of(problem, *step.window) if step.window else ""
            cells |= {"time": time_cell(problem, step.start, dated=False), "window": window}
            cells["done"] = "over" if over else BOX if step.visit else ""
            amounts = step.unload, step.collect
        elif node is not None:
            cells["window"], amounts = words.window(problem, node), order(problem, node)
        cells["unload"], cells["load"] = (amount_cell(problem, values) for values in amounts)
        cells["instructions"] = " · ".join(filter(None, notes))
        look = "shaded" if step and (over or not step.visit) else "plain"
        return self.paper.row("alert" if any(alerts) and cells["route"] != SKIPPED else look, cells)
