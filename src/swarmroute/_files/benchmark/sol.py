"""VRPLIB solution files. With several vehicle types, route k is driven by vehicle k."""

from __future__ import annotations

import bisect
import itertools
import re

from ..._model.errors import InputError, placed
from ..._model.plan import Plan
from ..._model.problem import Problem
from ..routes import Routes

_ROUTE = re.compile(r"route\s*#?\s*(\d{1,18})\s*:(.*)", re.IGNORECASE)
# Solvers add lines such as "Cost 27591" and "Time: 3.2". A misspelt route must not pass for one.
_REMARK = re.compile(r"#|(?!route\b|route\d)[^\W\d][^#:]*(?<![\d\s])\s*(:|[\s=]\S+$|$)", re.I)
_TELLTALE = re.compile(r"^[ \t]*route[ \t#]*\d+[ \t]*:[ \t]*\d[\d \t]*$", re.I | re.M)
_STOP = re.compile(r"[0-9]{1,18}")
_MOST_LINES = 100_000


def looks_like_sol(text: str) -> bool:
    return _TELLTALE.search(text, 0, 5000) is not None


def sol_text(plan: Plan) -> str:
    several = len(plan.problem.fleet) > 1
    stops = (
        _by_vehicle(plan)
        if several
        else dict(zip(plan.numbers, (route.path for route in plan.routes), strict=True))
    )
    lines = [" ".join([f"Route #{key}:", *map(str, stops[key])]) for key in sorted(stops)]
    return "\n".join([*lines, f"Cost {plan.cost:.12g}\n"])


def read_sol(problem: Problem, text: str) -> Routes:
    routes, firsts = Routes(problem), _first_numbers(problem)
    seen: dict[int, int] = {}
    for line, row in enumerate(map(str.strip, text.split("\n")), 1):
        with placed(f"line {line}"):
            if not (match := _ROUTE.fullmatch(row)):
                if row and not _REMARK.match(row[:200]):
                    raise InputError(f"expected 'Route #1: 4 7 2' or 'Cost 9', not {row[:60]!r}")
                continue
            number = int(match[1])
            if seen.setdefault(number, line) != line and len(problem.fleet) > 1:
                raise InputError(f"vehicle {number} has two routes (see line {seen[number]})")
            if stops := [_stop(problem, word) for word in match[2].replace(",", " ").split()]:
                vehicle_type = _type_of(number, firsts)
                routes.add(
                    f"line {line}", _between(problem, vehicle_type, stops), vehicle_type, number
                )
    if not seen and not re.search(r"^[ \t]*cost\b", text, re.I | re.M):
        raise InputError("this is not a plan: no line looks like 'Route #1: 4 7 2'")
    return routes


def _first_numbers(problem: Problem) -> list[int]:
    """The number of each type's first vehicle, and then the number after the last vehicle."""
    unlimited = len(problem.customers)
    counts = (unlimited if vehicle.count is None else vehicle.count for vehicle in problem.fleet)
    return list(itertools.accumulate(counts, initial=1))


def _by_vehicle(plan: Plan) -> dict[int, tuple[int, ...]]:
    firsts = _first_numbers(plan.problem)
    stops: dict[int, tuple[int, ...]] = {}
    waiting = []
    for route in plan.routes:  # A route keeps its number if that is one of its type's vehicles.
        first, after = firsts[route.vehicle_type : route.vehicle_type + 2]
        if route.number is not None and first <= route.number < after and route.number not in stops:
            stops[route.number] = route.path
        else:
            waiting.append(route)
    free = [iter(range(*pair)) for pair in itertools.pairwise(firsts)]
    for route in waiting:
        number = next((one for one in free[route.vehicle_type] if one not in stops), None)
        if number is None:
            raise InputError(
                f"the plan uses more vehicles of type {route.vehicle_type} than there are, "
                "which a .sol file cannot say: write .json instead"
            )
        stops[number] = route.path
    counted = all(vehicle.count is not None for vehicle in plan.problem.fleet)
    end = firsts[-1] if counted else max(stops, default=0)
    return dict.fromkeys(range(1, end if end <= _MOST_LINES else 0), ()) | stops


def _type_of(number: int, firsts: list[int]) -> int:
    if len(firsts) == 2:
        return 0
    if not 1 <= number < firsts[-1]:
        raise InputError(f"route {number} has no vehicle: the fleet's are 1 to {firsts[-1] - 1}")
    return bisect.bisect_right(firsts, number) - 1


def _stop(problem: Problem, word: str) -> int:
    if not _STOP.fullmatch(word) or int(word) >= problem.size:
        raise InputError(
            f"stop {word[:40]!r} is not a node: a .sol file numbers them "
            f"from 0 to {problem.size - 1}, in the order of the problem's file"
        )
    return int(word)


def _between(problem: Problem, vehicle_type: int, stops: list[int]) -> list[int]:
    """The stops without the vehicle's own depots, which some solvers write at both ends."""
    vehicle = problem.fleet[vehicle_type]
    framed = len(stops) > 1 and (stops[0], stops[-1]) == (vehicle.start_depot, vehicle.end_depot)
    return stops[1:-1] if framed else stops
