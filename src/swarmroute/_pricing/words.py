"""Vehicles and loads as messages name them."""

from __future__ import annotations

from .._model.problem import Problem


def type_name(problem: Problem, index: int) -> str:
    return problem.fleet[index].name or f"type {index + 1}"


def amount(problem: Problem, value: float, unit: int) -> str:
    """A load with its unit, and with enough digits to differ from a capacity that it exceeds."""
    name = problem.load_names[unit]
    return f"{value:.12g} {f'(unit {name})' if name.isdigit() else name}".rstrip()


def refusals(problem: Problem, node: int, index: int) -> dict[str, str]:
    """Why a type may not serve a customer: what that asks for, by the kind of violation."""
    vehicle, found = problem.fleet[index], {}
    needed = problem.skills[node] if problem.skills else ()
    if lacking := [repr(skill) for skill in needed if skill not in vehicle.skills]:
        found["skills"] = f"needs {' and '.join(lacking)}"
    named = problem.vehicles[node] if problem.vehicles else ()
    if named and vehicle.name not in named:
        found["vehicle"] = f"is only for {' or '.join(map(repr, named))}"
    return found
