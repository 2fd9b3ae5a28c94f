"""Goods that go from one customer to another."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from .checks import amounts, whole
from .errors import InputError


@dataclass(frozen=True)
class Shipment:
    """One vehicle loads `load` at the node `pickup` and unloads it at `delivery`, on one trip.

    `load` is one number, or one for each load unit. A load of 0 only ties the two stops together.
    """

    pickup: int
    delivery: int
    load: float | Sequence[float] = 0.0

    def __post_init__(self) -> None:
        try:
            loads = amounts("load", self.load)
            vars(self).update(
                pickup=whole("pickup", self.pickup),
                delivery=whole("delivery", self.delivery),
                load=loads[0] if len(loads) == 1 else loads,
            )
        except InputError as error:
            message = f"a shipment's {error}"
            raise InputError(message, field="shipments", cause=str(error)) from None

    @property
    def loads(self) -> tuple[float, ...]:
        """The load in each load unit."""
        return tuple(np.ravel(self.load).tolist())
