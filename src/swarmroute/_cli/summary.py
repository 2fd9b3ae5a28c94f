"""The summary on standard output, as lines of plain text. The verdict comes last."""

from __future__ import annotations

import dataclasses
import math
import textwrap
from collections.abc import Sequence

from rich.cells import cell_len

from .._model.clock import show_time
from .._model.plan import Plan, Route
from .._model.problem import Problem
from .._model.result import Result
from .._pricing.words import type_name
from .._report.words import figure, in_minutes, label, period, windows
from .terminal import printable

_WIDTH = 80
_NAME_WIDTH = 30
_MOST_ROUTES = 25
_MOST_STOPS = 300  # with more than this in the plan, the order of the stops is left to the files
_MOST_REMARKS = 10
_MOST_FAULTS = 50
_STOPPED_BY = {
    "time_limit": "until the time limit",
    "max_iterations": "until the iteration limit",
    "converged": "until it stopped improving",
    "interrupt": "until interrupted",
}


def counted(count: int, noun: str) -> str:
    return f"{count} {noun}{'' if count == 1 else 's'}"


def rounded(value: float, decimals: int = 2) -> str:
    """A figure as a person would say it: 671.4, and not 671.402."""
    return "inf" if value == math.inf else figure(value, decimals).replace(",", "")


def _distance(problem: Problem, value: float) -> str:
    return rounded(value, 1 if problem.geographic else 2)


def _time(problem: Problem, time: float) -> str:
    if problem.clock:
        return show_time(problem, time)
    return rounded(time, 0 if in_minutes(problem) and abs(time) >= 1 else 2)


def _named(problem: Problem, node: int) -> str:
    """A customer's name, cut to fit, with the id that finds its row; or the id alone."""
    name, own = label(problem, node), str(problem.ids[node])
    if name == own:
        return own
    return f"{name if len(name) <= _NAME_WIDTH else name[: _NAME_WIDTH - 3] + '...'} ({own})"


def table(rows: Sequence[Sequence[str]], *, left: int = 0) -> list[str]:
    """Indented columns: the first `left` of them flush left, and the others flush right."""
    cells = [[printable(cell) for cell in row] for row in rows]
    widths = [max(map(cell_len, column)) for column in zip(*cells, strict=True)]

    def padded(column: int, cell: str) -> str:
        space = " " * (widths[column] - cell_len(cell))
        return cell + space if column < left else space + cell

    return ["  " + "  ".join(padded(*cell) for cell in enumerate(row)).rstrip() for row in cells]


def of_problem(problem: Problem) -> list[str]:
    """The problem's size, and the reader's notes on its file."""
    sizes = [counted(len(problem.customers), "customer"), counted(len(problem.depots), "depot")]
    if len(problem.fleet) > 1:
        sizes.append(counted(len(problem.fleet), "vehicle type"))
    notes = (line for note in problem.notes for line in _wrapped(note))
    return [f"{problem.name or 'Problem'}: {', '.join(sizes)}", *notes, ""]


def of_plan(plan: Plan) -> list[str]:
    """Routes, what needs a planner's attention, the cost by part and the verdict."""
    sections = {
        "Routes": _routes(plan),
        "Stops": _stops(plan),
        "Under way": [line for text in under_way(plan) for line in _wrapped(text)],
        "Changes": [f"  {line}" for line in changes(plan)],
        "Late": _late(plan),
        "Optional customers left out": _reasons(plan, plan.skipped, _MOST_REMARKS),
        "Unserved": _reasons(plan, plan.unserved, _MOST_FAULTS),
        "Broken limits": _violations(plan),
        "Notes": [line for note in plan.notes for line in _wrapped(note)],
        "Cost": _costs(plan),
    }
    lines = [line for title, body in sections.items() if body for line in (title, *body, "")]
    return [*lines, _verdict(plan)]


def under_way(plan: Plan) -> list[str]:
    """What a plan that follows another takes to have happened."""
    if plan.now is None:
        text = "Without --now, no vehicle is taken to have left: any goods may still be loaded."
        return [] if plan.changes is None else [text]
    delays = (
        f"Route {number} is out for the rest of the day."
        if delay == math.inf
        else f"Route {number} runs {period(plan.problem, delay)} late."
        for number, delay in sorted(plan.delays.items())
    )
    return [f"Replanned at {_time(plan.problem, plan.now)}.", *delays]


def changes(plan: Plan) -> list[str]:
    """What differs from the plan that the search started from."""
    return [] if plan.changes is None else plan.changes.lines(plan.problem, most=_MOST_REMARKS)


def of_search(result: Result) -> list[str]:
    """How the search ran, and why it stopped."""
    run = f"{counted(result.iterations, 'iteration')} in {result.elapsed:.1f} s"
    until = _STOPPED_BY.get(result.stopped_by, f"stopped by {result.stopped_by}")
    return [f"Search: {result.algorithm}, seed {result.seed}, {run}, {until}"]


def _routes(plan: Plan) -> list[str]:
    if not plan.routes:
        return []
    shown = zip(plan.numbers, plan.routes[:_MOST_ROUTES], strict=False)
    rows = [{"route": str(number), **_figures(plan.problem, route)} for number, route in shown]
    lines = table([list(rows[0]), *(list(row.values()) for row in rows)])
    return lines + _more(len(plan.routes) - _MOST_ROUTES)


def _figures(problem: Problem, route: Route) -> dict[str, str]:
    vehicle = problem.fleet[route.vehicle_type]
    figures = {}
    if len(problem.fleet) > 1 or vehicle.name:
        figures["vehicle"] = type_name(problem, route.vehicle_type)
    if len(problem.depots) > 1:
        figures["depot"] = label(problem, route.start_depot)
    figures["stops"] = str(len(route.stops))
    figures["km" if problem.geographic else "distance"] = _distance(problem, route.distance)
    figures["leaves"] = _time(problem, route.departure)
    figures["ends"] = _time(problem, route.end)
    if any(one.reload_depots for one in problem.fleet):
        figures["trips"] = str(len(route.reloads) + 1)
    if any(one.regular_duration < math.inf for one in problem.fleet):
        over = route.end - route.departure - vehicle.regular_duration
        figures["overtime"] = period(problem, over) if over > 1e-9 else "-"
    steps = [visit.loads for visit in route.visits] + [reload.loads for reload in route.reloads]
    loads = zip(route.start_loads, *steps, strict=True)
    for name, load, room in zip(problem.load_names, loads, vehicle.capacities, strict=True):
        figures[f"peak {name or 'load'}"] = f"{rounded(max(load))}/{rounded(room)}"
    figures["cost"] = rounded(route.cost)
    return figures


def _stops(plan: Plan) -> list[str]:
    if sum(len(route.stops) for route in plan.routes) > _MOST_STOPS:
        return ["  too many to list: --out plan.csv writes the drivers' sheets"]
    lines = []
    for number, route in zip(plan.numbers, plan.routes[:_MOST_ROUTES], strict=False):
        lines.append(f"  {number:>5} ")
        steps = _steps(plan, route)
        for index, step in enumerate(steps):
            stop = f" {printable(step)}" + ("," if index + 1 < len(steps) else "")
            if index and cell_len(lines[-1] + stop) > _WIDTH:
                lines.append(" " * 8)
            lines[-1] += stop
    return lines + _more(len(plan.routes) - _MOST_ROUTES)


def _steps(plan: Plan, route: Route) -> list[str]:
    """The customers in their order, with the reloads and breaks between them."""
    problem = plan.problem
    steps = [
        ((at, math.inf, 0), _named(problem, visit.node)) for at, visit in enumerate(route.visits)
    ]
    if 0 < route.committed < len(steps):
        place, name = steps[route.committed]
        steps[route.committed] = place, f"[now] {name}"
    for before, reload in enumerate(route.reloads):
        where = f" at {label(problem, reload.depot)}" if len(problem.depots) > 1 else ""
        steps.append(
            ((reload.after, before, 1), f"[reload{where} {_time(problem, reload.arrival)}]")
        )
    for rest in route.breaks:
        hours = f"{_time(problem, rest.start)}-{_time(problem, rest.end)}"
        steps.append(((rest.after, rest.reloads, 0), f"[break {hours}]"))
    return [text for _, text in sorted(steps, key=lambda step: step[0])]


def _late(plan: Plan) -> list[str]:
    problem = plan.problem
    late = [
        (number, visit)
        for number, route in zip(plan.numbers, plan.routes, strict=True)
        for visit in route.visits
        if visit.lateness > 0
    ]
    late.sort(key=lambda entry: -entry[1].lateness)
    rows = [
        [
            _named(problem, visit.node),
            str(number),
            _time(problem, windows(problem, visit.node)[visit.window][1]),
            _time(problem, visit.arrival),
            period(problem, visit.lateness),
        ]
        for number, visit in late[:_MOST_REMARKS]
    ]
    lines = table([["customer", "route", "due", "arrives", "late by"], *rows], left=1)
    return lines + _more(len(late) - _MOST_REMARKS) if late else []


def _reasons(plan: Plan, reasons: dict[int, str], most: int) -> list[str]:
    """Customers that share a reason are named together."""
    names: dict[str, list[str]] = {}
    for node, why in list(reasons.items())[:most]:
        names.setdefault(why, []).append(_named(plan.problem, node))
    lines = [line for why, ids in names.items() for line in _wrapped(f"{', '.join(ids)}: {why}")]
    return lines + _more(len(reasons) - most)


def _violations(plan: Plan) -> list[str]:
    lines = [f"  {violation}" for violation in plan.violations[:_MOST_FAULTS]]
    return lines + _more(len(plan.violations) - _MOST_FAULTS)


def _costs(plan: Plan) -> list[str]:
    parts = [(part, cost) for part, cost in dataclasses.asdict(plan.costs).items() if cost]
    rows = [[part, rounded(cost)] for part, cost in [*parts, ("total", plan.cost)]]
    return table(rows, left=1)


def _verdict(plan: Plan) -> str:
    faults = []
    if plan.unserved:
        faults.append(f"{counted(len(plan.unserved), 'customer')} unserved")
    if plan.violations:
        faults.append(f"{counted(len(plan.violations), 'limit')} broken")
    verdict = "Feasible plan" if plan.feasible else f"NOT FEASIBLE ({', '.join(faults)})"
    distance = _distance(plan.problem, plan.distance) + (" km" if plan.problem.geographic else "")
    vehicles = counted(len(plan.routes), "vehicle")
    cost = rounded(plan.cost)
    if plan.costs.skipped:
        cost += f" ({rounded(plan.cost - plan.costs.skipped)} for the routes)"
    return f"{verdict}: cost {cost}, {vehicles}, distance {distance}"


def _more(count: int) -> list[str]:
    return [f"  ... and {count} more (--out and --json give them all)"] if count > 0 else []


def _wrapped(text: str) -> list[str]:
    return textwrap.wrap(
        printable(text),
        _WIDTH,
        initial_indent="  ",
        subsequent_indent="    ",
        break_long_words=False,
        break_on_hyphens=False,
    )
