from .._compile import Ints
from .workspace import Workspace

def nearest_neighbour(work: Workspace, types: Ints, first: int) -> None: ...
