"""Where the other end of a shipment is."""

from __future__ import annotations

from typing import NamedTuple

from .._model.problem import Problem
from . import words


class OtherEnd(NamedTuple):
    """`stop` is its number, if it is on the same route."""

    node: int
    is_delivery: bool
    stop: int | None

    def told(self, problem: Problem) -> str:
        """Such as "for Fox Deli, Mill Lane 3 (stop 4)"."""
        where = words.place(problem, self.node), words.address(problem, self.node)
        stop = f" (stop {self.stop})" if self.stop else ""
        return f"{'for' if self.is_delivery else 'from'} {', '.join(filter(None, where))}{stop}"


def other_end(problem: Problem, node: int, stops: dict[int, int]) -> OtherEnd | None:
    """`stops` are the numbers of the nodes on this one's route."""
    shipment = words.labels(problem).shipments.get(node)
    if shipment is None:
        return None
    other = shipment.delivery if node == shipment.pickup else shipment.pickup
    return OtherEnd(other, node == shipment.pickup, stops.get(other))
