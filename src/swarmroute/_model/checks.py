"""Checks that turn callers' values into numbers and arrays that the kernels can trust."""

from __future__ import annotations

import math
import numbers
from collections.abc import Sequence
from typing import Any

import numpy as np
from numpy.typing import NDArray

from .errors import InputError
from .limits import MAX_MAGNITUDE

Floats = NDArray[np.float64]


def number(
    field: str, value: Any, *, low: float = 0.0, high: float = math.inf, finite: bool = True
) -> float:
    """`value` as a float from `low` to `high`."""
    try:
        if isinstance(value, str | bytes | bool):
            raise TypeError
        result = float(value)
    except (TypeError, ValueError, OverflowError):
        raise InputError(f"{field} must be a number, not {value!r}", field=field) from None
    if math.isnan(result):
        fault = "must be a number"
    elif result < low:
        fault = f"must be at least {low:g}"
    elif result > high:
        fault = f"must be at most {high:g}"
    elif finite and abs(result) > MAX_MAGNITUDE:
        fault = f"must be finite (at most {MAX_MAGNITUDE:g})"
    else:
        return result
    raise InputError(f"{field} {fault}, not {result:g}", field=field)


def whole(field: str, value: Any, *, low: int = 0, high: int | None = None) -> int:
    """`value` as an int from `low` to `high`. A float with nothing after the point will do."""
    integral = isinstance(value, numbers.Integral) and not isinstance(value, bool)
    if not (integral or (isinstance(value, float | np.floating) and float(value).is_integer())):
        raise InputError(f"{field} must be a whole number, not {value!r}", field=field)
    result = int(value)
    if result < low:
        raise InputError(f"{field} must be at least {low}, not {result}", field=field)
    if high is not None and result > high:
        raise InputError(f"{field} must be at most {high}, not {result}", field=field)
    return result


def choice(field: str, value: Any, options: Sequence[str]) -> str:
    """`value`, which must be one of `options`."""
    if not isinstance(value, str) or value not in options:
        raise InputError(f"{field} must be one of {', '.join(options)}, not {value!r}", field=field)
    return value


def listed(field: str, values: Any) -> list[Any]:
    """The items of any collection but text."""
    try:
        if isinstance(values, str | bytes):
            raise TypeError
        return list(values)
    except TypeError:
        raise InputError(f"{field} must be a list, not {values!r}", field=field) from None


def floats(field: str, values: Any) -> Floats:
    """`values` as a float64 array, which may share the caller's memory."""
    try:
        if np.iscomplexobj(values) or np.asarray(values).dtype.kind in "mM":
            raise TypeError("times and complex numbers are not plain numbers")
        if np.ma.isMaskedArray(values):
            values = np.ma.filled(values.astype(np.float64), np.nan)
        return np.asarray(values, dtype=np.float64)
    except (TypeError, ValueError, OverflowError) as error:
        raise InputError(
            f"{field} must be numbers in rows of equal length{_first_misfit(values)}: {error}",
            field=field,
        ) from None


def _first_misfit(values: Any) -> str:
    try:
        rows = list(values)
    except TypeError:
        return ""
    for index, row in enumerate(rows):
        try:
            if np.asarray(row, dtype=np.float64).shape != np.shape(rows[0]):
                raise ValueError
        except (TypeError, ValueError, OverflowError):
            return f" (see row {index})"
    return ""


def frozen(array: NDArray[Any]) -> NDArray[Any]:
    """A copy backed by bytes, so that nobody can make it writable again."""
    return np.frombuffer(array.tobytes(), dtype=array.dtype).reshape(array.shape)
