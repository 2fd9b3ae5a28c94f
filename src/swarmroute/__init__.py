"""Vehicle routing with simultaneous pickup and delivery and soft time windows."""

from ._batch import solve_many
from ._errors import InputError
from ._evaluate import evaluate
from ._example import example
from ._fleet import VehicleType
from ._io.read import read, read_plan
from ._io.write import write
from ._parameters import Parameters
from ._plan import Costs, Plan, Route, Violation, Visit
from ._problem import Problem
from ._result import Interrupted, Progress, Result
from ._solve import solve
from ._solver import Solver

__version__ = "0.1.0"

__all__ = [
    "Costs",
    "InputError",
    "Interrupted",
    "Parameters",
    "Plan",
    "Problem",
    "Progress",
    "Result",
    "Route",
    "Solver",
    "VehicleType",
    "Violation",
    "Visit",
    "evaluate",
    "example",
    "read",
    "read_plan",
    "solve",
    "solve_many",
    "write",
]
