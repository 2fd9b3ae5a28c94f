"""Opens what release 0.1.0 pickled. Its pickles name modules and classes that have since moved."""

from __future__ import annotations

import importlib
import math
import sys
from types import ModuleType
from typing import Any

_MOVED = {
    **{f"_{name}": f"_model.{name}" for name in ("errors", "fleet", "plan", "problem", "result")},
    **{f"_{name}": f"_search.{name}" for name in ("parameters", "solve", "solver")},
}
# A `Solver` was pickled with its inner objects. Of these, only the data is wanted.
_GONE = ("annealing", "flight", "flock", "published", "removal", "sizing")


class Husk:
    """Stands for any class that is gone. A named tuple's fields end up in `items`."""

    items: tuple[Any, ...]

    def __new__(cls, *items: Any) -> Husk:
        husk = super().__new__(cls)
        husk.items = items
        return husk


def install() -> None:
    for old, new in _MOVED.items():
        sys.modules[f"swarmroute.{old}"] = importlib.import_module(f"swarmroute.{new}")
    names = ("Flight", "Flock", "Particle", "Point", "PublishedSwarm", "Attempt", "RouteRemoval")
    gone = ModuleType("swarmroute._search.gone")
    vars(gone).update(dict.fromkeys((*names, "Ruin", "Shake", "Sizing"), Husk))
    sys.modules.update({f"swarmroute._search.{name}": gone for name in _GONE})
    vars(importlib.import_module("swarmroute._search.tuned"))["TunedSwarm"] = Husk


def solver_state(old: dict[str, Any]) -> dict[str, Any]:
    """The first versioned state of a `Solver`, from its attributes in that release."""
    context, budget, loop = old["_context"], vars(old["_budget"]), old["_loop"]
    best = old["_first"] if loop is None else getattr(loop.swarm, "kept", loop.best)
    return {
        "version": 2,
        "problem": context.problem,
        "options": {
            "time_limit": None if budget["time_limit"] == math.inf else budget["time_limit"],
            "max_iterations": budget["max_iterations"] if budget["binding"] else None,
            "seed": old["_seed"],
            "algorithm": old["_algorithm"],
            "threads": context.threads,
            "parameters": context.parameters,
        },
        "best": best.tour.tolist(),
        "history": [*old["_history"], old["_latest"]],
        "elapsed": budget["_spent"],
        "replay": None,
    }
