"""How a flag is declared, and the kinds of value that several commands take."""

from __future__ import annotations

import argparse
import math
from collections.abc import Callable
from typing import Any, TypeVar

from .._files.flags import parse_number

Flags = dict[str, dict[str, Any]]
T = TypeVar("T")


def flag(metavar: str, text: str, parse: Callable[[str], Any] = str) -> dict[str, Any]:
    return {"metavar": metavar, "help": text, "type": parse}


def repeated(metavar: str, text: str, parse: Callable[[str], Any] = str) -> dict[str, Any]:
    return {**flag(metavar, f"{text}; may repeat", parse), "action": "append"}


def switch(text: str) -> dict[str, Any]:
    return {"action": "store_true", "help": text}


def parsed(parse: Callable[[str], T]) -> Callable[[str], T]:
    def convert(text: str) -> T:
        try:
            return parse(text)
        except ValueError as error:
            raise argparse.ArgumentTypeError(str(error)) from None

    return convert


number = parsed(parse_number)


def from_zero(text: str) -> float:
    if (value := number(text)) < 0:
        raise argparse.ArgumentTypeError(f"must be at least 0, not {text!r}")
    return value


def whole(low: int, high: float = math.inf) -> Callable[[str], int]:
    span = f"from {low}" if high == math.inf else f"from {low} to {high}"

    def parse(text: str) -> int:
        if not (text.strip().isdecimal() and low <= int(text) <= high):
            raise argparse.ArgumentTypeError(f"must be a whole number {span}, not {text!r}")
        return int(text)

    return parse
