from ..._model.checks import Floats
from ..model import Instance

def shortest(instance: Instance, vehicle_type: int, outbound: bool, timed: bool) -> Floats: ...
