"""Travel matrices for the vehicles that do not use the problem's own."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass
from types import MappingProxyType
from typing import Any

from .checks import Floats, same
from .errors import InputError, placed
from .limits import check_size
from .nodes import Nodes

MAX_PROFILES = 32


@dataclass(frozen=True, eq=False)
class Profile:
    """Two matrices that stand in for a `Problem`'s `distance` and `duration`. One may be None."""

    distance: Floats | None = None
    duration: Floats | None = None

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, Profile):
            return NotImplemented
        return same(self.distance, other.distance) and same(self.duration, other.duration)


def checked_profiles(given: Any, nodes: Nodes) -> Mapping[str, Profile]:
    if given is None:
        given = {}
    if not isinstance(given, Mapping) or not all(isinstance(name, str) and name for name in given):
        raise InputError("profiles must map names to Profile(distance, duration)", field="profiles")
    if len(given) > MAX_PROFILES:
        raise InputError(f"{len(given)} profiles: the limit is {MAX_PROFILES}", field="profiles")
    profiles = {}
    for name, one in given.items():
        with placed(f"profile {name!r}"):
            check_size(nodes.size, matrix=True)
            matrices = vars(_as_profile(one))
            if all(matrix is None for matrix in matrices.values()):
                raise InputError("it needs a distance or a duration matrix", field="profiles")
            profiles[name] = Profile(**{key: nodes.checked(key, matrices[key]) for key in matrices})
    return MappingProxyType(profiles)


def _as_profile(given: Any) -> Profile:
    if isinstance(given, Profile):
        return given
    if isinstance(given, Mapping) and given.keys() <= {"distance", "duration"}:
        return Profile(**given)
    if isinstance(given, tuple | list) and len(given) == 2:
        return Profile(*given)
    raise InputError("it must be Profile(distance, duration), or a dict of those", field="profiles")
