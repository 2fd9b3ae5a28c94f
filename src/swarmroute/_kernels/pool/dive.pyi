from ..routes.workspace import Workspace
from .weighing import Core

def dive(work: Workspace, core: Core, routes: int) -> None: ...
