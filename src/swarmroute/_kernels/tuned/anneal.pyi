from typing import Protocol

from ..._pricing.arrays import Ints
from ..pool.store import RouteStore
from ..routes.workspace import Workspace

class _Ruin(Protocol):
    @property
    def removed(self) -> float: ...
    @property
    def longest(self) -> int: ...
    @property
    def splices(self) -> float: ...

def anneal(
    work: Workspace,
    steps: int,
    hot: float,
    cold: float,
    ruin: _Ruin,
    absences: Ints | None = ...,
    until_served: bool = ...,
    store: RouteStore | None = ...,
) -> tuple[Ints, float, int, int]: ...
