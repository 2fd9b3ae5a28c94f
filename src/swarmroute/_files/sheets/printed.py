"""The workbook's routes, laid out for paper: a page for each driver."""

from __future__ import annotations

import itertools
from collections.abc import Iterator, Sequence

from ..._model.plan import Plan, Route
from ..._model.problem import Problem
from ..._report import briefing, words
from ..._report.schedule import END, RELOAD, START, order
from ..table.cells import Cell
from ..table.fitting import text_width, wrapped
from ..table.writing import Sheet, row_height
from .edited import SKIPPED, UNSERVED, vehicle_labels
from .entries import part_title
from .lines import READER_COLUMNS, Line, groups, load_columns, number_cell, time_cell, user_columns

# Sizes suit both A4 and US Letter, in landscape. At this width, in digits, nothing is scaled down.
_PAGE_WIDTH = 130
_PAGE_HEIGHT = 518  # points
_LEAD_WIDTH = 105  # the same width, in the larger digits of a heading
_NARROW = {"stop": 7, "time": 8, "window": 12.5}
_SHARES = {"name": 3.0, "address": 3.2, "instructions": 4.4, "id": 1.4}  # of the rest
_MOST_PAGES = 1000  # Excel allows a worksheet 1,026 page breaks
_MOST_DETAILS = 3  # of the user's other columns, printed with the instructions
_DOT = "  ·  "
_UNPRINTED = ("route", "vehicle")
_ABSENT = {UNSERVED: "Unserved: on no route", SKIPPED: "Skipped: optional, and left out"}

_Row = tuple[str, list[Cell]]  # with its look


def route_sheets(plan: Plan) -> Iterator[Sheet]:
    """One worksheet, or several if there are more pages than one can hold."""
    layout = _Layout(plan.problem)
    parts: list[list[list[_Row]]] = [[]]
    for route, lines in itertools.zip_longest(plan.routes, groups(plan)):
        pages = list(layout.pages(route, lines))
        if parts[-1] and len(parts[-1]) + len(pages) > _MOST_PAGES:
            parts.append([])
        parts[-1] += pages
    for part, pages in enumerate(parts, 1):
        yield layout.sheet(part_title(part), pages)


class _Layout:
    """The columns that one problem needs. Those around the printed ones serve the planner."""

    def __init__(self, problem: Problem) -> None:
        self.problem, self.labels = problem, words.labels(problem)
        self.vehicles = vehicle_labels(problem)
        labels = self.labels
        who = ["name" if labels.names else "id", *(["address"] if labels.addresses else [])]
        printed = ["stop", "time", "window", *who, "unload", "collect", "instructions"]
        printed += ["id"] if labels.names else []
        loads = min(max(map(text_width, problem.load_names)) + 5.5, 16)
        narrow = _NARROW if problem.clock else {**_NARROW, "time": 11, "window": 15}
        narrow = narrow | dict.fromkeys(("unload", "collect"), max(loads, 10))
        shares = _SHARES if labels.names else {**_SHARES, "id": _SHARES["name"]}
        share = (_PAGE_WIDTH - sum(narrow.values())) / sum(shares.get(one, 0) for one in printed)
        self.widths = {name: narrow.get(name) or share * shares[name] for name in printed}
        figures = ["arrival", "wait", "departure", "lateness", *load_columns(problem, "on_board")]
        own = [*_UNPRINTED, *printed, *figures]
        titles = user_columns(problem, [*own, "start"])  # which would be read as the time
        self.others = {titles[header]: problem.extra[header] for header in labels.others}
        self.header = [*own, *self.others, *READER_COLUMNS]
        self.printed = range(len(_UNPRINTED), len(_UNPRINTED) + len(printed))

    def sheet(self, title: str, pages: Sequence[list[_Row]]) -> Sheet:
        rows = [row for page in pages for row in page]
        remarks = self.header.index("instructions")
        return Sheet(
            title,
            self.header,
            [cells for _, cells in rows],
            looks={at: look for at, (look, _) in enumerate(rows) if look not in ("plain", "alert")},
            alerts={(at, remarks) for at, (look, _) in enumerate(rows) if look == "alert"},
            new_page=list(itertools.accumulate(map(len, pages[:-1]))),
            widths={self.header.index(name): width for name, width in self.widths.items()},
            printed=self.printed,
        )

    def pages(self, route: Route | None, lines: Sequence[Line]) -> Iterator[list[_Row]]:
        """A route's pages, or those of the customers on none. Each starts with a heading."""
        name = lines[0].cells["route"]
        title = _ABSENT.get(str(name), f"Route {name}")
        facts = self._facts(route) if route else []
        page = self._heading(title, facts)
        room = _PAGE_HEIGHT - sum(map(self._height, page))
        for line in lines:
            row = self._row(line)
            height = self._height(row)
            if height > room and line is not lines[0]:
                yield page
                page = self._heading(f"{title} (continued)", facts[:1])
                room = _PAGE_HEIGHT - sum(map(self._height, page))
            page.append(row)
            room -= height
        yield page

    def _facts(self, route: Route) -> list[str]:
        problem = self.problem
        named = len(problem.fleet) > 1 or problem.fleet[0].name
        vehicle = self.vehicles[route.vehicle_type] if named else "____________"
        day = [f"Date: {problem.date or '____________'}", f"Vehicle: {vehicle}"]
        facts = _DOT.join([*day, *briefing.facts(problem, route)])
        return [
            facts,
            _DOT.join([briefing.loading(problem, route), *briefing.extras(problem, route)]),
        ]

    def _heading(self, title: str, facts: Sequence[str]) -> list[_Row]:
        # These lines run on over empty cells, since merged cells could not be sorted or moved.
        lines = (line for text in facts for line in wrapped(text, _LEAD_WIDTH))
        margin: list[Cell] = [""] * self.printed.start
        leads = [("lead", [*margin, line]) for line in lines]
        return [("route title", [*margin, title]), *leads, ("header", [*margin, *self.widths])]

    def _row(self, line: Line) -> _Row:
        problem, labels, (node, step, figures) = self.problem, self.labels, line
        alerts = [briefing.alert(problem, step) if step else "", str(figures.get("remark", ""))]
        cells, notes = dict(figures), list(alerts)
        if node is not None:
            cells |= {name: texts[node] for name, texts in self.others.items()}
            cells["name"] = "\n".join(filter(None, (labels.name(node), labels.phone(node))))
            cells["address"] = labels.address(node)
            if step is None or step.kind != END:
                phone = "" if labels.names else labels.phone(node)
                notes += labels.instruction(node), phone, labels.details(node, _MOST_DETAILS)
        if step:
            notes += briefing.remarks(problem, step, from_arrival=False)
            notes += ["load here"] * (step.kind in (START, RELOAD) and any(step.collect))
            window = words.window_of(problem, *step.window) if step.window else ""
            cells |= {"time": time_cell(problem, step.start, dated=False), "window": window}
            amounts = step.unload, step.collect
        elif node is not None:
            cells["window"], amounts = words.window(problem, node), order(problem, node)
        cells["unload"], cells["collect"] = map(self._amount, amounts)
        cells["instructions"] = " · ".join(filter(None, notes))
        look = "shaded" if step and not step.visit else "plain"
        if any(alerts) and cells["route"] != SKIPPED:
            look = "alert"
        return look, [cells.get(name, "") for name in self.header]

    def _amount(self, values: Sequence[float]) -> Cell:
        if self.problem.load_names == ("",) and values:
            return number_cell(values[0]) or ""
        return "\n".join(words.amounts(self.problem, values))

    def _height(self, row: _Row) -> float:
        look, cells = row
        return row_height(look, cells[self.printed.start :], self.widths.values())
