"""The bundled example."""

from __future__ import annotations

from importlib import resources
from typing import Any

from .._model.problem import Problem

# What the table itself does not say, as the keywords of `read`.
SETTINGS: dict[str, Any] = {"capacity": 160.0, "vehicle_cost": 120.0, "speed": 25.0}


def example() -> Problem:
    """A drinks distributor's morning: 60 invented venues take full crates and return empties.

    Four vans can carry the load. Five hotels far apart all want theirs before breakfast, so hard
    windows (`example().replace(late_cost=math.inf)`) need a fifth van, and soft ones do not.
    """
    from .table.problem import read_table  # with its vocabulary, too much for every import

    with resources.as_file(resources.files("swarmroute") / "_data" / "example.csv") as path:
        problem = read_table(path, encoding="utf-8", **SETTINGS)
    return problem.replace(name="Drinks and empties", notes=())
