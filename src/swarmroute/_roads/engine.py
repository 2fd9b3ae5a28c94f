"""What a server and an extract have in common: OSRM's services, and checks of the answers."""

from __future__ import annotations

import abc
import contextlib
import re
from collections import Counter
from collections.abc import Iterator, Sequence
from typing import Any, NamedTuple

import numpy as np

from .._model.checks import Floats
from .._model.errors import InputError

# OSRM's rounding can leave a tiny leg a little below zero.
_ROUNDING = 10.0


class TooBig(Exception):
    """The request has more points than the server takes."""


class NoRoad(InputError):
    """OSRM finds no road within its reach of `point`."""

    point: tuple[float, float]


class Block(NamedTuple):
    """Part of a table. A gap is the metres from a point to the road it was put on."""

    metres: Floats
    seconds: Floats
    source_gaps: Floats
    target_gaps: Floats


class Engine(abc.ABC):
    """Points are rows of (latitude, longitude), though OSRM wants them the other way round."""

    text: str  # the source as it may be shown and stored: without a password or a key
    block: int  # the most sources, and the most targets, in one table request
    stretch: int  # the most points in one route request

    @property
    @abc.abstractmethod
    def identity(self) -> str:
        """The same for two engines only if they have the same roads."""

    @abc.abstractmethod
    def _table(self, points: Floats, sources: list[int], targets: list[int]) -> Any: ...

    @abc.abstractmethod
    def _route(self, points: Floats) -> Any: ...

    @abc.abstractmethod
    def _nearest(self, points: Floats, count: int) -> Any: ...

    def table(self, points: Floats, sources: Sequence[int], targets: Sequence[int]) -> Block:
        """From some of the points to some others, with inf for no road. Only those are sent."""
        used, where = np.unique([*sources, *targets], return_inverse=True)
        sent = points[used if len(used) > 1 else used.repeat(2)]  # OSRM refuses a single point
        rows, columns = len(sources), len(targets)
        answer = self._table(sent, where[:rows].tolist(), where[rows:].tolist())
        with self._understanding():
            metres, seconds = (
                _figures([list(row) for row in answer[key]], rows, columns)
                for key in ("distances", "durations")
            )
            gaps = [
                _figures([point["distance"] for point in answer[key]], count)
                for key, count in (("sources", rows), ("destinations", columns))
            ]
        closed = np.isinf(metres) | np.isinf(seconds)
        metres[closed] = seconds[closed] = np.inf
        return Block(metres, seconds, *gaps)

    def legs(self, points: Floats) -> list[Floats]:
        """The line driven from each point to the next."""
        answer = self._route(points)
        with self._understanding():
            lines = [_line(leg) for leg in answer["routes"][0]["legs"]]
            if len(lines) != len(points) - 1:
                raise ValueError(f"{len(lines)} legs for {len(points)} points")
        return lines

    def mode(self, points: Floats) -> str:
        """OSRM's word for how most of a route is travelled, such as "driving". It may be empty."""
        answer, metres = self._route(points), Counter[str]()
        with self._understanding():
            for step in answer["routes"][0]["legs"][0]["steps"]:
                metres[str(step.get("mode", ""))] += int(step.get("distance", 0))
        return max(metres, key=metres.__getitem__, default="")

    def nearest(self, point: Floats, count: int) -> Floats:
        """Points on the nearest pieces of road, as rows of (latitude, longitude, metres away)."""
        answer = self._nearest(point[None], count)
        with self._understanding():
            found = [[*list(one["location"])[::-1], one["distance"]] for one in answer["waypoints"]]
            roads = np.array(found, float).reshape(len(found), 3)
            if not (np.abs(roads) <= (90, 180, np.inf)).all():
                raise ValueError("a road that is not on the globe")
        return np.round(roads, 6)

    def error(self, cause: str) -> InputError:
        return InputError(f"the roads at {self.text}: {cause}", field="roads")

    def refusal(self, cause: str, points: Floats) -> InputError:
        """OSRM's own error. It names a point by its place in the request, which means nothing."""
        found = re.search(r"matching segment for coordinate (\d{1,9})", cause)
        if not found or int(found[1]) >= len(points):
            return self.error(cause)
        lat, lon = points[int(found[1])].tolist()
        error = NoRoad(f"the roads at {self.text}: no road is near {lat}, {lon}", field="roads")
        error.point = lat, lon
        return error

    @contextlib.contextmanager
    def _understanding(self) -> Iterator[None]:
        try:
            yield
        except (LookupError, TypeError, AttributeError, ValueError, OverflowError) as error:
            fault = f"it has no {error}" if isinstance(error, KeyError) else str(error)
            raise self.error(f"the answer makes no sense ({fault:.120})") from None


def _figures(cells: list[Any], *shape: int) -> Floats:
    values = np.array(cells, float)  # null becomes NaN
    if values.shape != shape:
        raise ValueError(f"a table of shape {values.shape}, where {shape} was asked for")
    if (values < -_ROUNDING).any():
        raise ValueError(f"a distance or time of {np.nanmin(values):g}")
    return np.where(np.isnan(values), np.inf, np.maximum(values, 0.0))


def _line(leg: Any) -> Floats:
    corners = [list(point) for step in leg["steps"] for point in step["geometry"]["coordinates"]]
    line = np.array(corners, float)
    if line.shape[1:] != (2,) or not (np.abs(line) <= (180, 90)).all():
        raise ValueError("a line that is not on the globe")
    moved = np.r_[True, np.diff(line, axis=0).any(axis=1)]
    return np.array(line[moved, ::-1])
