from ..._model.checks import Floats
from ..._pricing.arrays import Ints
from ..model import Instance

def shortest(instance: Instance, types: Ints, outbound: bool, timed: bool) -> Floats: ...
