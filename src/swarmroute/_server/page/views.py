"""What the page is told about a day. Figures come in words, since the browser prices nothing."""

from __future__ import annotations

from typing import Literal

from pydantic import BaseModel

from .state import Fleet, Position

Tone = Literal["", "good", "bad"]
Screen = Literal["orders", "places", "fleet", "plan"]


class Figure(BaseModel):
    title: str
    value: str
    tone: Tone = ""


class Place(BaseModel):
    """One that is `pinned` has its position from its address."""

    id: str
    name: str
    address: str
    remarks: str
    window: str
    loads: str
    position: Position | None
    depot: bool
    pinned: bool


class Step(BaseModel):
    """A stop, a break or a reload. `index` counts the stops and reloads before it."""

    kind: str
    node: int | None
    number: int
    index: int
    time: str
    start: float | None
    end: float | None
    alert: str
    past: bool


class Gauge(BaseModel):
    text: str
    share: float


class Route(BaseModel):
    """`path` has the nodes in driving order, depots included."""

    number: int
    colour: str
    vehicle: str
    out: bool
    delay: str
    facts: str
    departure: float | None
    end: float | None
    loads: list[Gauge]
    late: int
    broken: list[str]
    steps: list[Step]
    path: list[int]


class Waiting(BaseModel):
    node: int
    reason: str


class Tick(BaseModel):
    time: float
    label: str


class Plan(BaseModel):
    """`key` changes whenever the plan does. `broken` has the limits that are no one route's."""

    key: str
    verdict: str
    feasible: bool
    totals: list[Figure]
    routes: list[Route]
    waiting: list[Waiting]
    broken: list[str]
    ticks: list[Tick]
    now: Tick | None


class Difference(BaseModel):
    figures: list[Figure]
    broken: list[str]


class Change(BaseModel):
    name: str
    what: str
    how: str


class Proposal(BaseModel):
    plan: Plan
    headline: str
    difference: Difference
    changes: list[Change]


class Alternative(BaseModel):
    name: str
    note: str
    difference: Difference | None


class Obstacle(BaseModel):
    """Why the day cannot be planned yet, and the screen on which to mend that."""

    screen: Screen
    text: str
    field: str | None = None


class Day(BaseModel):
    """`undo` and `redo` name the change that each would take back or make again.

    `cancelled` has names by id, and `difference` is that of the move which was just made.
    """

    id: str
    name: str
    revision: int
    undo: str | None
    redo: str | None
    running: bool
    fleet: Fleet
    obstacle: Obstacle | None = None
    geographic: bool = True
    on_roads: bool = False
    units: list[str] = []
    usual_service: float = 0.0
    notes: list[str] = []
    places_key: str = ""
    places: list[Place] = []
    plan: Plan | None = None
    locked: list[int] = []
    proposal: Proposal | None = None
    alternatives: list[Alternative] = []
    cancelled: dict[str, str] = {}
    formats: list[str] = []
    difference: Difference | None = None


class Listed(BaseModel):
    id: str
    name: str
    summary: str
    changed: str


class Progress(BaseModel):
    """`error` is why the last search gave nothing. `paths` are those of its best plan so far."""

    running: bool
    revision: int
    fraction: float = 0.0
    text: str = ""
    paths: list[list[int]] = []
    colours: list[str] = []
    error: str | None = None


class Choice(BaseModel):
    label: str
    suggested: bool


class Question(BaseModel):
    """`column` indexes the reading's columns. `typed` says that the answer has to be typed."""

    index: int
    screen: Screen
    text: str
    column: int | None
    choices: list[Choice]
    typed: bool


class Column(BaseModel):
    """`field` and `unit` are values of the reading's menus."""

    table: Literal["orders", "fleet"]
    header: str
    field: str
    unit: str
    samples: list[str]
    reason: str


class MenuEntry(BaseModel):
    field: str
    label: str
    usual: bool
    units: dict[str, str]


class Candidate(BaseModel):
    label: str
    position: Position


class Address(BaseModel):
    """One that has no `position` is doubtful, or missing if it has no candidates either."""

    address: str
    rows: list[str] = []
    reason: str = ""
    position: Position | None = None
    candidates: list[Candidate] = []


class Reading(BaseModel):
    """How the day's files are understood."""

    file: str
    fleet_file: str | None
    rows: int = 0
    columns: list[Column] = []
    menus: dict[str, list[MenuEntry]] = {}
    questions: list[Question] = []
    answered: bool = False
    units: list[str] = []
    geographic: bool = True
    has_depot: bool = False
    has_fleet: bool = False
    addresses: list[Address] = []
    positions: list[Position] = []


class Street(BaseModel):
    name: str
    major: bool
    line: list[Position]


class Ground(BaseModel):
    """What the server has for maps and addresses."""

    tiles: str | None
    credit: str
    streets: bool
    roads: bool
    addresses: bool
    max_bytes: int
