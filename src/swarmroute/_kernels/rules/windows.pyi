from ..._model.checks import Floats
from ..._pricing.arrays import Ints
from ..model import Instance

def schedule(instance: Instance, vehicle_type: int, stops: Ints) -> tuple[float, Floats]: ...
