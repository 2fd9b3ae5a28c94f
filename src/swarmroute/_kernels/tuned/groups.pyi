from ..._pricing.arrays import Ints
from ..model import Instance

def split(
    instance: Instance, tour: Ints, groups: int, seed: int
) -> list[tuple[Ints, Ints, Ints]]: ...
