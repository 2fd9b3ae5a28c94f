from ..._model.checks import Floats
from ..._pricing.arrays import Ints
from ..model import Instance

def load_profile(instance: Instance, stops: Ints) -> Floats: ...
