"""The suites and cases of `cases.toml`."""

from __future__ import annotations

import fnmatch
import functools
import tomllib
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from decimal import Decimal
from pathlib import Path
from typing import Any

import swarmroute as sr

from .capacitated import capacitated
from .workdays import workday

GENERATORS: dict[str, Callable[..., sr.Problem]] = {"workday": workday, "capacitated": capacitated}


@dataclass(frozen=True)
class Case:
    """One file under one set of flags. `last_digit` is the precision of `best` as it is listed.

    With a `generator`, `file` is only a name and `flags` are its arguments. Such a case lists no
    best-known cost: `best` is `inf`, and `results.load` puts the folder's lowest in its place.
    """

    suite: str
    file: str
    flags: tuple[tuple[str, float | str], ...]
    best: float
    last_digit: float
    vehicles: int | None
    source: str
    vehicles_first: bool
    generator: str | None = None

    @property
    def name(self) -> str:
        return Path(self.file).stem

    def gap(self, cost: float) -> float:
        """How far a cost is above the best known, in percent."""
        return 100 * (cost / self.best - 1)

    def distance(self, cost: float, vehicles: int) -> float:
        """Where vehicles rank first, a cost is the distance and a large price for each vehicle."""
        return cost - vehicles * float(dict(self.flags)["vehicle_cost"])

    def is_beaten_by(self, cost: float) -> bool:
        """Whether a cost is below the best known by more than the rounding of that figure."""
        return not self.generator and cost < self.best - self.last_digit


@dataclass(frozen=True)
class Suite:
    name: str
    about: str
    target: str
    cases: dict[str, Case]


@functools.cache
def suites() -> dict[str, Suite]:
    text = Path(__file__).with_name("cases.toml").read_text(encoding="utf-8")
    found = {}
    for name, table in tomllib.loads(text, parse_float=Decimal).items():
        cases = [_case(name, file, table | entry) for file, entry in table["cases"].items()]
        by_name = {case.name: case for case in cases}
        found[name] = Suite(name, table["about"], table.get("target", ""), by_name)
    return found


def select(names: Iterable[str], patterns: Sequence[str] = ()) -> list[Case]:
    """The cases of these suites; with patterns, those whose `name` or `suite/name` matches one."""
    cases = [case for name in names for case in suites()[name].cases.values()]
    for pattern in patterns:
        if not any(_matches(case, pattern) for case in cases):
            raise ValueError(f"no case in the chosen suites matches {pattern!r}")
    return [case for case in cases if any(_matches(case, one) for one in patterns or ["*"])]


def _matches(case: Case, pattern: str) -> bool:
    name = f"{case.suite}/{case.name}" if "/" in pattern else case.name
    return fnmatch.fnmatchcase(name, pattern)


def _case(suite: str, file: str, entry: dict[str, Any]) -> Case:
    generator = entry.get("generator") or None
    best = Decimal("inf" if generator else entry["best"])
    flags = (entry.get("flags", {}) | entry.get("arguments", {})).items()
    return Case(
        suite=suite,
        file=file,
        flags=tuple((name, float(v) if isinstance(v, Decimal) else v) for name, v in flags),
        best=float(best),
        last_digit=0.0 if generator else 10.0 ** int(best.as_tuple().exponent),
        vehicles=entry.get("vehicles"),
        source="the lowest cost of these runs" if generator else entry["source"],
        generator=generator,
        vehicles_first=entry.get("vehicles_first", False),
    )
