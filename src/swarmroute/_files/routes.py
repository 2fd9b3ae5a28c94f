"""Routes as a plan file lists them, checked while their place in the file is still known."""

from __future__ import annotations

from .._model.errors import InputError
from .._model.plan import Plan
from .._model.problem import Problem
from .._pricing.evaluate import evaluate


class Routes:
    def __init__(self, problem: Problem) -> None:
        self.problem = problem
        self.stops: list[list[int]] = []
        self.types: list[int | None] = []
        self._places: dict[int, str] = {}

    def add(self, place: str, stops: list[int], vehicle_type: int | None) -> None:
        for node in stops:
            if node in self.problem.depots:
                raise InputError(f"{self._label(node)} is a depot: a route lists only customers")
            if node in self._places:
                raise InputError(f"{self._label(node)} is visited twice (see {self._places[node]})")
            self._places[node] = place
        self.stops.append(stops)
        self.types.append(vehicle_type)

    def priced(self) -> Plan:
        types = [one for one in self.types if one is not None]
        if types and len(types) < len(self.types):
            raise InputError("give a vehicle type for every route, or for none")
        return evaluate(self.problem, self.stops, types or None)

    def _label(self, node: int) -> str:
        one = self.problem.ids[node]
        return f"node {node}" if one == node else f"node {node} (id {one!r})"
