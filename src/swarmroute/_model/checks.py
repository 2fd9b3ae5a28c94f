"""Checks that turn callers' values into numbers and arrays that the kernels can trust."""

from __future__ import annotations

import datetime
import math
import numbers
from collections.abc import Mapping, Sequence, Set
from typing import Any

import numpy as np
from numpy.typing import NDArray

from .errors import InputError
from .limits import MAX_MAGNITUDE

Floats = NDArray[np.float64]
_TIMES = (datetime.date, datetime.timedelta, np.datetime64, np.timedelta64)


def number(
    field: str, value: Any, *, low: float = 0.0, high: float = math.inf, finite: bool = True
) -> float:
    """`value` as a float from `low` to `high`."""
    try:
        if isinstance(value, (str, bytes, bool, *_TIMES)):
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


def switch(field: str, value: Any) -> bool:
    try:
        return bool(value)
    except (TypeError, ValueError):
        raise InputError(f"{field} must be True or False, not {value!r:.80}", field=field) from None


def blank(value: Any) -> bool:
    """Whether `value` is what a list or a data frame holds in an empty cell."""
    if isinstance(value, float):
        return math.isnan(value)
    return value is None or type(value).__name__ == "NAType"


def names(field: str, given: Any) -> tuple[str, ...]:
    """Names, each once: from a collection, a whole number, or text such as "cold; tail lift"."""
    if blank(given):
        return ()
    if isinstance(given, str):
        given = given.split(";")
    elif isinstance(given, numbers.Real):
        given = [given]
    found = [
        one.strip() if isinstance(one, str) else str(whole(f"a name in {field}", one))
        for one in listed(field, given)
    ]
    return tuple(dict.fromkeys(filter(None, sorted(found) if isinstance(given, Set) else found)))


def same(left: Any, right: Any) -> bool:
    if isinstance(left, np.ndarray) or isinstance(right, np.ndarray):
        return np.array_equal(left, right)
    if isinstance(left, Mapping) and isinstance(right, Mapping):
        return left.keys() == right.keys() and all(same(left[key], right[key]) for key in left)
    return bool(left == right)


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
        if np.iscomplexobj(values) or _holds_times(values):
            raise TypeError("times and complex numbers are not plain numbers")
        if np.ma.isMaskedArray(values):
            values = np.ma.filled(values.astype(np.float64), np.nan)
        return np.asarray(values, dtype=np.float64)
    except (TypeError, ValueError, OverflowError) as error:
        raise InputError(
            f"{field} must be numbers in rows of equal length{_first_misfit(values)}: {error}",
            field=field,
        ) from None


def amounts(field: str, values: Any, *, finite: bool = True) -> tuple[float, ...]:
    """One number or a list of them, as a number for each load unit."""
    if floats(field, values).ndim > 1 or np.size(values) == 0:
        raise InputError(f"{field} must be one number, or one for each load unit")
    return tuple(number(field, one, finite=finite) for one in np.ravel(values).tolist())


def _holds_times(values: Any) -> bool:
    """pandas gives times with a zone as objects, but as a count of ticks if asked for floats."""
    array = np.asarray(values)
    if array.dtype.kind == "O":
        return any(isinstance(one, _TIMES) for one in array.flat)
    return array.dtype.kind in "mM"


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
