from .._checks import Floats
from .._compile import Ints
from .model import Instance

def schedule(instance: Instance, vehicle_type: int, stops: Ints) -> tuple[float, Floats]: ...
