"""Travel matrices for the vehicles that do not use the problem's own."""

from __future__ import annotations

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from types import MappingProxyType
from typing import Any

from .checks import Floats, same
from .declare import Field, declarations, declared
from .errors import InputError, placed
from .limits import MAX_PROFILES, check_size


@dataclass(frozen=True, eq=False)
class Profile:
    """Two matrices that stand in for a `Problem`'s `distance` and `duration`. One may be None.

    With `cost`, a vehicle pays that matrix's entry for each arc, on top of its other rates.
    """

    distance: Floats | None = declared("matrix", endless=True)
    duration: Floats | None = declared("matrix", endless=True)
    cost: Floats | None = declared("matrix", rule="cost matrices", version=3)

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, Profile):
            return NotImplemented
        return all(same(getattr(self, name), getattr(other, name)) for name in PROFILE_FIELDS)

    def __setstate__(self, state: dict[str, Any]) -> None:
        """An older pickle lacks the fields that were added since."""
        vars(self).update(dict.fromkeys(PROFILE_FIELDS) | state)


PROFILE_FIELDS = declarations(Profile)


def checked_profiles(
    given: Any, size: int, checked: Callable[[str, Field, Any], Any]
) -> Mapping[str, Profile]:
    """`checked` checks one matrix against the problem's `size` nodes."""
    if given is None:
        given = {}
    if not isinstance(given, Mapping) or not all(isinstance(name, str) and name for name in given):
        raise InputError("profiles must map names to Profile(distance, duration)", field="profiles")
    if len(given) > MAX_PROFILES:
        raise InputError(f"{len(given)} profiles: the limit is {MAX_PROFILES}", field="profiles")
    profiles = {}
    for name, one in given.items():
        with placed(f"profile {name!r}"):
            check_size(size, matrix=True)
            matrices = vars(_as_profile(one))
            if matrices["distance"] is None and matrices["duration"] is None:
                raise InputError("it needs a distance or a duration matrix", field="profiles")
            profiles[name] = Profile(
                *(checked(key, field, matrices[key]) for key, field in PROFILE_FIELDS.items())
            )
    return MappingProxyType(profiles)


def _as_profile(given: Any) -> Profile:
    if isinstance(given, Profile):
        return given
    if isinstance(given, Mapping) and given.keys() <= PROFILE_FIELDS.keys():
        return Profile(**given)
    if isinstance(given, tuple | list) and len(given) in (2, 3):
        return Profile(*given)
    raise InputError("it must be Profile(distance, duration), or a dict of those", field="profiles")
