from typing import Any

import numpy as np
from numpy.typing import NDArray

from ..._model.checks import Floats
from ..._pricing.arrays import Ints
from ..model import Instance

SOLO_TYPES: int

def assess_types(instance: Instance, stops: Ints) -> Floats: ...
def solo_costs(instance: Instance, customers: Ints) -> Floats: ...
def price_routes(
    instance: Instance, routes: list[Any], types: Ints
) -> tuple[Floats, NDArray[np.bool_], int]: ...
def pricer_capsule(instance: Instance) -> object: ...
