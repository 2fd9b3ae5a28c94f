import numpy as np

from .._model.checks import Floats
from .._pricing.arrays import Ints, ModelData

CHECKED: bool
SITE: np.dtype[np.void]
TERMS: np.dtype[np.void]
PAUSE: np.dtype[np.void]
VEHICLE: np.dtype[np.void]

class Instance:
    def aim_at(self, customers: Ints) -> None: ...
    def near_arcs(self, count: int, vehicle_type: int) -> Floats: ...

def compile_instance(data: ModelData) -> Instance: ...
def part_of(whole: Instance, members: Ints, counts: Ints, tables: bool) -> Instance: ...
def balanced(whole: Instance, tour: Ints, by_stops: bool, level: float, rate: float) -> Instance: ...
