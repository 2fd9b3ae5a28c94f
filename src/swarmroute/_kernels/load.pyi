from .._checks import Floats
from .._compile import Ints
from .model import Instance

def load_profile(instance: Instance, stops: Ints) -> Floats: ...
