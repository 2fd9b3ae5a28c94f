"""Names, figures and colours, the same in every report."""

from __future__ import annotations

import math
import re
import weakref
from collections.abc import Sequence

from .._model.changes import Change
from .._model.clock import show_time
from .._model.plan import Plan, Route, Visit
from .._model.problem import Problem
from .._pricing.words import type_name
from .labels import Labels

ALERT = "#d1242f"
INK = "#1b2430"
# Times beyond this are users' stand-ins for "never", such as 1e18.
_NEVER = 1e15
_UNPRINTABLE = re.compile("[\x00-\x1f\x7f-\x9f\ud800-\udfff\ufffe\uffff]")
_LABELS: dict[int, Labels] = {}


def printable(text: object) -> str:
    """The text with a space for each character that XML or UTF-8 cannot hold."""
    return _UNPRINTABLE.sub(" ", str(text))


def figure(value: float, decimals: int = 2, *, pad: bool = False) -> str:
    """A rounded number with thousands separators. A small one never rounds to 0."""
    if not math.isfinite(value):
        return "∞" if value > 0 else "–"
    if abs(value) >= 1e13 or 0 < abs(value) < 10.0**-decimals:
        return f"{value:.3g}"
    text = f"{value + 0.0:,.{decimals}f}"
    return text if pad or not decimals else text.rstrip("0").rstrip(".")


def money(value: float) -> str:
    return figure(value, pad=True)


def count(number: int, noun: str) -> str:
    return f"{number:,} {noun}{'' if number == 1 else 's'}"


def length(problem: Problem, value: float) -> str:
    """A distance. The unit of a user's own matrix is not known."""
    in_km = problem.geographic and (problem.distance is None or bool(problem.roads))
    return figure(value, 1, pad=True) + (" km" if in_km else "")


def in_minutes(problem: Problem) -> bool:
    return problem.clock or problem.geographic


def period(problem: Problem, value: float) -> str:
    """A length of time."""
    if not in_minutes(problem) or not value < _NEVER:
        return figure(value)
    if 0 < value < 1:
        return "<1 min"
    hours, minutes = divmod(round(value), 60)
    return f"{hours} h {minutes:02d} min" if hours else f"{minutes} min"


def moment(problem: Problem, time: float) -> str:
    """A point in time. Dates are too long for a chart, so the next day is marked +1."""
    if not problem.clock or not abs(time) < _NEVER:
        return figure(time).replace(",", "")
    days, minutes = divmod(round(time), 24 * 60)
    clock = show_time(problem, minutes).removeprefix(f"{problem.date} ")
    return f"{clock}{days:+d}" if days else clock


def has_window(problem: Problem, node: int) -> bool:
    return bool(problem.ready[node] != 0 or problem.due[node] < _NEVER)


def windows(problem: Problem, node: int) -> tuple[tuple[float, float], ...]:
    if problem.windows is not None:
        return problem.windows[node]
    return ((float(problem.ready[node]), float(problem.due[node])),)


def window(problem: Problem, node: int) -> str:
    return ", ".join(window_of(problem, *one) for one in windows(problem, node))


def window_of(problem: Problem, ready: float, due: float) -> str:
    if due >= _NEVER:
        return "any time" if ready in (0, -math.inf) else f"from {moment(problem, ready)}"
    if ready == -math.inf or (problem.clock and ready == 0):
        return f"by {moment(problem, due)}"
    return f"{moment(problem, ready)}–{moment(problem, due)}"


def hours(problem: Problem, route: Route) -> str:
    return f"{moment(problem, route.departure)}–{moment(problem, route.end)}"


def amounts(problem: Problem, values: Sequence[float]) -> list[str]:
    """Loads that are not zero, such as "25.6 kg" and "2 crates". Nameless units give "4 / 0"."""
    texts = [figure(round(value, 9), 3) for value in values]
    if all(map(str.isdigit, problem.load_names)):
        return [" / ".join(texts)] if set(texts) - {"0"} else []
    pairs = zip(texts, problem.load_names, strict=False)
    return [f"{text} {unit}".strip() for text, unit in pairs if text != "0"]


def is_late(visit: Visit) -> bool:
    return visit.lateness > 0


def labels(problem: Problem) -> Labels:
    """The problem's labels, worked out once while it lives."""
    if id(problem) not in _LABELS:
        _LABELS[id(problem)] = Labels(weakref.proxy(problem))
        weakref.finalize(problem, _LABELS.pop, id(problem))
    return _LABELS[id(problem)]


def label(problem: Problem, node: int) -> str:
    """The place's name, or else its id."""
    return labels(problem).name(node)


def address(problem: Problem, node: int) -> str:
    return labels(problem).address(node)


def place(problem: Problem, node: int) -> str:
    """A label for use in a sentence, where a bare number would not read as a place."""
    name = label(problem, node)
    if not name.isdigit():
        return name
    return f"{'depot' if node in problem.depots else 'customer'} {name}"


def number(plan: Plan, index: int) -> int:
    """One of `plan.numbers`; quick once the routes carry their own."""
    return plan.routes[index].number or plan.numbers[index]


def notes(plan: Plan) -> list[str]:
    """The notes on the problem and on the plan, each once."""
    return list(dict.fromkeys((*plan.problem.notes, *plan.notes)))


def changed(plan: Plan) -> dict[Change, str]:
    """Each customer that replanning touched, once, with what happened to it."""
    found: dict[Change, str] = {}
    for name, changes in plan.changes.groups(plan.problem).items() if plan.changes else ():
        for change in changes:
            found[change] = f"{found[change]}, {name}" if change in found else name
    return {one: f"{what} ({one.reason})" if one.reason else what for one, what in found.items()}


def vehicle(problem: Problem, index: int) -> str:
    """A vehicle type's name; empty where there is only one type, without a name."""
    return type_name(problem, index) if len(problem.fleet) > 1 else problem.fleet[0].name


def driver(problem: Problem, route: Route) -> str:
    return problem.fleet[route.vehicle_type].driver


def load_title(problem: Problem, unit: int, title: str = "Load") -> str:
    name = problem.load_names[unit]
    return f"{title} ({name})" if name else title


def vehicle_and_depots(problem: Problem, route: Route) -> str:
    """What sets the route apart in a mixed fleet."""
    parts = [vehicle(problem, route.vehicle_type)]
    if len(problem.depots) > 1:
        parts.append(f"from {place(problem, route.start_depot)}")
    if route.end_depot is None:
        parts.append("no return")
    elif route.end_depot != route.start_depot:
        parts.append(f"to {place(problem, route.end_depot)}")
    return ", ".join(filter(None, parts))
