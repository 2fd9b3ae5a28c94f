"""`Parameters`: the settings of the three algorithms."""

from __future__ import annotations

import math
import numbers
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, fields

import numpy as np

from .._model.checks import choice, listed, number, whole
from .._model.errors import InputError
from .._model.plan import Plan, Route

Neighbourhood = Callable[[Plan, np.random.Generator], Plan | Iterable[Route | Iterable[int]] | None]

_MOST = 10_000
_COUNTS = ("swarm_size", "noimp_max", "noimp_min", "noimp_limit", "vehicles")


@dataclass(frozen=True, kw_only=True)
class Parameters:
    """One set of defaults serves every problem. None lets the algorithm choose by the problem.

    docs/algorithm.md explains each setting, and says which ones the paper leaves open.
    """

    # The loop.
    swarm_size: int | None = None
    c1: float = 1.49618
    c2: float = 1.49618
    w_min: float = 0.4
    w_max: float = 0.9
    noimp_max: int | None = None
    noimp_min: int | None = None
    delta: float = 0.1
    scores: tuple[float, float, float] = (30.0, 10.0, 6.0)
    epoch: int = 50
    rho: float = 0.3
    adaptive: bool = True
    neighbourhoods: Sequence[Neighbourhood] = ()

    # `paper` and `pso`.
    vehicles: int | None = None
    penalty: float = 10.0
    noimp_limit: int | None = None
    epsilon: int = 3
    partner: str = "near"
    descend_from: str = "shaken"

    # `tuned`.
    hot: float = 4.0
    cold: float = 0.25
    pool: bool = True
    pull: bool = True
    descent: bool = False
    strings: bool = True
    splices: bool = True
    route_removal: bool = True

    def __post_init__(self) -> None:
        def keep(field: str, value: object) -> None:
            object.__setattr__(self, field, value)

        for field in _COUNTS:
            if getattr(self, field) is not None:
                low = 0 if field.startswith("noimp") else 1
                high = _MOST if field == "swarm_size" else None
                keep(field, whole(field, getattr(self, field), low=low, high=high))
        for field in ("epoch", "epsilon"):
            keep(field, whole(field, getattr(self, field), low=1, high=10**9))
        for field in ("c1", "c2", "w_min", "delta", "penalty", "cold"):
            keep(field, number(field, getattr(self, field), high=1e9))
        keep("w_max", number("w_max", self.w_max, low=self.w_min, high=1e9))
        keep("hot", number("hot", self.hot, low=self.cold, high=1e9))
        keep("rho", number("rho", self.rho, high=1.0))
        keep("scores", tuple(number("scores", score) for score in listed("scores", self.scores)))
        if len(self.scores) != 3:
            raise InputError(f"scores must be three numbers, not {self.scores}", field="scores")
        if (self.noimp_min or 0) > (math.inf if self.noimp_max is None else self.noimp_max):
            raise InputError("noimp_min must not be above noimp_max", field="noimp_min")
        for field in (one.name for one in fields(self) if one.type == "bool"):
            value = getattr(self, field)
            if not (isinstance(value, numbers.Integral | np.bool_) and value in (0, 1)):
                raise InputError(f"{field} must be True or False, not {value!r}", field=field)
            keep(field, bool(value))
        choice("partner", self.partner, ("near", "far"))
        choice("descend_from", self.descend_from, ("shaken", "better"))
        keep("neighbourhoods", tuple(listed("neighbourhoods", self.neighbourhoods)))
        if not all(map(callable, self.neighbourhoods)):
            raise InputError("neighbourhoods must be functions of a plan and a random generator")
