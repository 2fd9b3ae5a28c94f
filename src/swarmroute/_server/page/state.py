"""All that is stored of a day. Nothing in it can name a path or a URL."""

from __future__ import annotations

from typing import Annotated, Any, Self

from pydantic import BaseModel, ConfigDict, Field

Amount = Annotated[float, Field(ge=0, le=1e12)]
Coordinate = Annotated[float, Field(ge=-1e12, le=1e12)]
Position = tuple[Coordinate, Coordinate]
Text = Annotated[str, Field(max_length=300)]


class Value(BaseModel):
    model_config = ConfigDict(frozen=True, extra="forbid", allow_inf_nan=False)

    def but(self, **changes: Any) -> Self:
        return self.model_copy(update=changes)


class File(Value):
    name: Text
    digest: Text


class Fleet(Value):
    """The form. A field that is left empty is the file's, or else the library's default."""

    depot: Position | None = None
    depot_label: Text = ""
    opens: Text = ""
    closes: Text = ""
    vehicles: Annotated[int, Field(ge=1, le=100_000)] | None = None
    capacity: dict[Text, Amount] = {}
    vehicle_cost: Amount | None = None
    distance_cost: Amount | None = None
    late_cost: Amount | None = None
    speed: Annotated[float, Field(gt=0, le=1e6)] | None = None
    reload_time: Amount | None = None
    straight_lines: bool = False


class Order(Value):
    """An order that came after the file. Times are minutes after midnight on a clock."""

    name: Annotated[str, Field(min_length=1, max_length=300)]
    address: Text = ""
    position: Position
    delivery: list[Amount]
    pickup: list[Amount]
    ready: Coordinate | None = None
    due: Coordinate | None = None
    service: Amount = 0


class Alternative(Value):
    """A plan for another fleet, with the state's `fleet` and `counts` that give that fleet."""

    name: str
    note: str
    plan: str | None = None
    fleet: Fleet = Fleet()
    counts: dict[int, int] = {}


class State(Value):
    """`plan` and `proposal` are the digests of JSON plans. `counts` overrides vehicle counts.

    `answers` are the keywords of `read` that the reader's own questions have led to, and
    `locked` holds the numbers of the routes that planning must leave alone.
    """

    orders: File
    example: bool = False
    fleet_table: File | None = None
    answers: dict[str, Any] = {}
    fleet: Fleet = Fleet()
    counts: dict[int, int] = {}
    added: tuple[Order, ...] = ()
    cancelled: tuple[str, ...] = ()
    plan: str | None = None
    locked: tuple[int, ...] = ()
    proposal: str | None = None
    alternatives: tuple[Alternative, ...] = ()

    @property
    def files_key(self) -> str:
        """Two states with the same key have the same layout."""
        return self.model_dump_json(include={"orders", "fleet_table", "answers"})

    @property
    def table_key(self) -> str:
        """Two states with the same key give `read` the same keywords."""
        return self.files_key + self.fleet.model_dump_json(exclude={"reload_time", "depot_label"})

    @property
    def problem_key(self) -> str:
        """Two states with the same key have the same problem."""
        return self.model_dump_json(exclude={"plan", "locked", "proposal", "alternatives"})

    def adopting(self, other: Alternative) -> State:
        return self.but(fleet=other.fleet, counts=other.counts, plan=other.plan)
