"""The bundled example."""

from __future__ import annotations

import csv
from importlib import resources

from ._fleet import VehicleType
from ._problem import Problem

# What the table itself does not say, as the keywords of `read`.
SETTINGS = {"capacity": 160.0, "vehicle_cost": 120.0, "speed": 25.0}


def example() -> Problem:
    """A drinks distributor's morning: 60 invented venues take full crates and return empties.

    Four vans can carry the load. Five hotels far apart all want theirs before breakfast, so hard
    windows (`example().replace(late_cost=math.inf)`) need a fifth van, and soft ones do not.
    """
    text = (resources.files(__package__) / "_data" / "example.csv").read_text(encoding="utf-8")
    rows = list(csv.DictReader(text.splitlines()))

    def numbers(column: str) -> list[float]:
        return [float(row[column] or 0) for row in rows]

    def minutes(column: str) -> list[int]:
        return [60 * int(row[column][:2]) + int(row[column][3:]) for row in rows]

    return Problem(
        name="Drinks and empties",
        ids=[row["id"] for row in rows],
        coords=list(zip(numbers("lat"), numbers("lon"), strict=True)),
        geographic=True,
        clock=True,
        speed=SETTINGS["speed"],
        delivery=numbers("delivery"),
        pickup=numbers("pickup"),
        ready=minutes("ready"),
        due=minutes("due"),
        service=numbers("service"),
        late_cost=numbers("late_cost"),
        extra={column: [row[column] for row in rows] for column in ("order", "instructions")},
        fleet=VehicleType(SETTINGS["capacity"], fixed_cost=SETTINGS["vehicle_cost"]),
    )
