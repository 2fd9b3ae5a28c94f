"""How VROOM's ids live in a `Problem`'s ids and names."""

from __future__ import annotations

from .entries import Pause, Task, Vehicle


def name_of(one: Vehicle | Pause) -> str:
    return f"{one.id}: {one.description}" if one.description else str(one.id)


def split_name(name: str) -> tuple[int, str] | None:
    """The id and the description in a vehicle's or a break's name, if it has an id."""
    number, _, description = name.partition(": ")
    return (int(number), description) if _is_id(number) else None


def node_id(one: Task | tuple[str, int]) -> str | int:
    """Jobs, pickups and deliveries each have their own ids in VROOM."""
    kind, number = (one.kind, one.id) if isinstance(one, Task) else one
    return number if kind == "job" else f"{kind} {number}"


def split_id(given: str | int) -> tuple[str, int] | None:
    if isinstance(given, int):
        return "job", given
    kind, _, number = given.partition(" ")
    return (kind, int(number)) if kind in ("pickup", "delivery") and _is_id(number) else None


def _is_id(text: str) -> bool:
    return text.isascii() and text.isdigit() and len(text) <= 20
