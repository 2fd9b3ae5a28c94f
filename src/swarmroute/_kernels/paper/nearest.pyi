from ..._pricing.arrays import Ints
from ..routes.workspace import Workspace

def nearest_neighbour(work: Workspace, types: Ints, first: int) -> None: ...
