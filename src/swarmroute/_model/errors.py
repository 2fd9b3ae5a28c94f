"""The one error that bad input raises."""

from __future__ import annotations

import contextlib
from collections.abc import Iterator


class InputError(ValueError):
    """Bad input. The message names the field, customer or line, and the cause.

    Where one entry of a `Problem` field is at fault, `field` and `node` say which, and `cause` is
    the message without its place, so that a file reader can name its own row and column instead.
    `vehicle` and `shipment` do for an index in the fleet or the shipments what `node` does.
    """

    vehicle: int | None = None
    shipment: int | None = None

    def __init__(
        self,
        message: str,
        *,
        field: str | None = None,
        node: int | None = None,
        cause: str | None = None,
        vehicle: int | None = None,
        shipment: int | None = None,
    ) -> None:
        super().__init__(message)
        self.field = field
        self.node = node
        self.vehicle = vehicle
        self.shipment = shipment
        self.cause = message if cause is None else cause


@contextlib.contextmanager
def placed(place: str) -> Iterator[None]:
    """Put `place` before the message of any InputError raised inside."""
    try:
        yield
    except InputError as error:
        raise InputError(
            f"{place}: {error}",
            field=error.field,
            node=error.node,
            cause=error.cause,
            vehicle=error.vehicle,
            shipment=error.shipment,
        ) from None
