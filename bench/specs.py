"""Solver specs, such as `swarmroute:10x2` or `swarmroute:1,pull=False`."""

from __future__ import annotations

import ast
import re
from dataclasses import dataclass, replace
from typing import Any

from .peers import PEERS

ALGORITHMS = {"swarmroute": "tuned", "paper": "paper", "pso": "pso", "other": "tuned"}
_FORM = re.compile(r"(\w+):(\d*\.?\d+)(?:x([1-9]\d*))?((?:,\w+=[^,]+)*)")


@dataclass(frozen=True)
class Spec:
    """A solver with its limits. `settings` are fields of `sr.Parameters`, as `name=value`."""

    name: str
    seconds: float
    threads: int = 1
    settings: tuple[str, ...] = ()

    @classmethod
    def parse(cls, text: str) -> Spec:
        match = _FORM.fullmatch(text)
        if not match or not float(match[2]):
            raise ValueError(f"{text!r} is not NAME:SECONDS[xTHREADS][,FIELD=VALUE...]")
        spec = cls(match[1], float(match[2]), int(match[3] or 1), tuple(match[4].split(",")[1:]))
        if spec.name not in (*ALGORITHMS, *PEERS):
            raise ValueError(f"{spec.name!r} is none of {', '.join((*ALGORITHMS, *PEERS))}")
        if spec.is_peer and (spec.threads > 1 or spec.settings):
            raise ValueError(f"{spec.name} takes a time limit and nothing else")
        return spec

    def __str__(self) -> str:
        threads = f"x{self.threads}" if self.threads > 1 else ""
        return ",".join([f"{self.name}:{self.seconds:g}{threads}", *self.settings])

    @property
    def is_peer(self) -> bool:
        return self.name in PEERS

    def having(self, *settings: str) -> Spec:
        """The same solver with more settings. A peer has none, and stays as it is."""
        if self.is_peer:
            return self
        return self.parse(str(replace(self, settings=(*self.settings, *settings))))

    def fields(self) -> dict[str, Any]:
        pairs = (setting.split("=", 1) for setting in self.settings)
        return {name: _value(text) for name, text in pairs}


def _value(text: str) -> Any:
    try:
        return ast.literal_eval(text.capitalize())
    except (ValueError, SyntaxError):
        return text
