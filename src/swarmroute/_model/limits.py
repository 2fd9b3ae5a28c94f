"""Size limits. Larger input is refused before anything is allocated for it."""

from __future__ import annotations

from .errors import InputError

MAX_NODES = 100_000
MAX_MATRIX_NODES = 5_000
MAX_VEHICLE_TYPES = 2_000
MAX_LOAD_UNITS = 64
MAX_WINDOWS = 256
MAX_BREAKS = 64
MAX_PROFILES = 32
# Sums and products of finite inputs must stay finite.
MAX_MAGNITUDE = 1e100


def check_size(nodes: int, *, matrix: bool = False) -> None:
    """Refuse a problem of more places than the solver takes."""
    limit, source = (MAX_MATRIX_NODES, "a matrix") if matrix else (MAX_NODES, "coordinates")
    if nodes > limit:
        raise InputError(f"{nodes:,} places are too many: the limit with {source} is {limit:,}")
