"""The workbook's loading list: a page for each trip that has not left."""

from __future__ import annotations

from collections.abc import Iterator

from ..._model.plan import Plan, Route
from ..._report import loading, words
from ..._report.schedule import is_over
from ..table.cells import Cell
from ..table.writing import Sheet
from .lines import id_cell
from .paper import BOX, DOT, Page, Paper, amount_cell, amount_width, shared_out
from .printed import day_line
from .vehicles import vehicle_labels

# No column is called "route" or "id", so that this sheet is never read back as the plan.
_SHARES = {"name": 3.0, "order": 1.6, "details": 4.0}


def loading_sheets(plan: Plan) -> Iterator[Sheet]:
    problem, labels = plan.problem, words.labels(plan.problem)
    names = ["for stop", *["name"] * bool(labels.names), "order", "load", "details", "loaded"]
    narrow = {"for stop": 9, "load": amount_width(problem) + 4, "loaded": 8}
    paper, vehicles = (
        Paper(problem, names, shared_out(narrow, _SHARES, names)),
        vehicle_labels(problem),
    )

    def cells(goods: loading.Goods) -> dict[str, Cell]:
        return {
            "for stop": goods.stop,
            "name": labels.name(goods.node),
            "order": id_cell(problem.ids[goods.node]),
            "load": amount_cell(problem, goods.amounts),
            "details": labels.details(goods.node, 3),
            "loaded": BOX,
        }

    def pages(route: Route, trip: loading.Trip) -> list[Page]:
        facts = DOT.join([*day_line(plan, route, vehicles), *trip.facts(problem)]), loading.HINT
        rows = (paper.row("plain", cells(goods)) for goods in trip.goods)
        return list(paper.pages(f"Loading: {trip.title}", facts, rows))

    trips = [
        pages(route, trip)
        for number, route in zip(plan.numbers, plan.routes, strict=True)
        for trip in loading.trips(problem, route, number)
        if trip.goods and not is_over(plan, trip.start.departure)
    ]
    if trips:
        yield from paper.sheets("Loading", trips)
