"""`route_cost`: the caller's own cost of a route, and what happens when it fails."""

from __future__ import annotations

import math
import threading
from collections.abc import Callable
from typing import Any, ParamSpec, TypeVar

from .._kernels.rules.custom import RouteCost
from .._model.errors import InputError
from .._model.limits import MAX_MAGNITUDE

P = ParamSpec("P")
T = TypeVar("T")

PythonCost = Callable[[tuple[int, ...], int], float]
CostFunction = PythonCost | object  # or a C function, whose forms have no type in common

_WANTED = "a cost of 0 or more, or inf"


class CustomCost:
    """The caller's function as the kernels take it. Threads may share it.

    From a failure until the next `call` ends, the kernels forbid every route. So every call that
    overlaps that time raises the `failure`, and its result is dropped.
    """

    def __init__(self, given: CostFunction) -> None:
        from .c_functions import c_function  # it imports ctypes

        if (compiled := c_function(given)) is not None:
            self.hook = RouteCost(given, *compiled)
        elif callable(given):
            self.hook = RouteCost(_checked(given))
        else:
            wanted = "a function of (stops, vehicle_type), or a C function"
            raise InputError(f"route_cost must be {wanted}, not {given!r}", field="route_cost")
        self.given = given
        self.failure: BaseException | None = None
        self._failures, self._lock = 0, threading.Lock()

    def call(self, kernel: Callable[P, T], *args: P.args, **kwargs: P.kwargs) -> T:
        before = self._failures
        result = kernel(*args, **kwargs)
        with self._lock:
            if self.hook.failed:
                cause = self.hook.reset()
                self.failure = cause if isinstance(cause, BaseException) else _bad_value(cause)
                self._failures += 1
            if self.failure is not None and self._failures != before:
                raise self.failure
        return result


def custom_cost(given: CostFunction | None) -> CustomCost | None:
    return None if given is None else CustomCost(given)


def _checked(function: Callable[..., Any]) -> PythonCost:
    def cost(stops: tuple[int, ...], vehicle_type: int) -> float:
        value = function(stops, vehicle_type)
        try:
            if value >= 0:
                return math.inf if value > MAX_MAGNITUDE else float(value)
        except (TypeError, ValueError, ArithmeticError):
            pass
        raise _bad_value(value, f" for the stops {stops} on vehicle type {vehicle_type}")

    return cost


def _bad_value(value: object, place: str = "") -> InputError:
    return InputError(f"route_cost gave {value!r}{place}, and not {_WANTED}", field="route_cost")
