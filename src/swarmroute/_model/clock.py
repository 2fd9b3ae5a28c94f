"""Times as people read them."""

from __future__ import annotations

import datetime
import math

from .problem import Problem

_DAY = 24 * 60


def show_time(problem: Problem, time: float) -> str:
    """A point in time: a number, or for a clock problem 09:05, 01:30+1 or 2030-01-31 09:05."""
    if not problem.clock or not math.isfinite(time) or abs(time) > 3650 * _DAY:
        return show_number(time)
    days, minutes = divmod(round(time), _DAY)
    clock = f"{minutes // 60:02d}:{minutes % 60:02d}"
    if problem.date is not None:
        day = datetime.date.fromisoformat(problem.date).toordinal() + days
        if 1 <= day <= datetime.date.max.toordinal():
            return f"{datetime.date.fromordinal(day)} {clock}"
    return f"{clock}{days:+d}" if days else clock


def show_number(value: float) -> str:
    """Twelve significant digits at most, and three decimals where the number is above 1."""
    return f"{round(value, 3):.12g}" if abs(value) >= 1 else f"{value:.6g}"
