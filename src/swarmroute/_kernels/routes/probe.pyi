from ..._pricing.arrays import Ints
from .workspace import Workspace

def try_move(
    work: Workspace, move: int, i: int, j: int, size: int
) -> tuple[float, bool, list[Ints]] | None: ...
