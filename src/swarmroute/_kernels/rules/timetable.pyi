from ..._model.checks import Floats
from ..._pricing.arrays import Ints, Records
from ..model import Instance

FAULTS: dict[str, int]

def timetable(
    instance: Instance, vehicle_type: int, stops: Ints
) -> tuple[float, list[str], Records, Floats, dict[str, float]]: ...
