"""Vehicle routing with simultaneous pickup and delivery and soft time windows."""

from ._errors import InputError
from ._evaluate import evaluate
from ._fleet import VehicleType
from ._plan import Costs, Plan, Route, Violation, Visit
from ._problem import Problem
from ._result import Interrupted, Progress, Result

__version__ = "0.1.0"

__all__ = [
    "Costs",
    "InputError",
    "Interrupted",
    "Plan",
    "Problem",
    "Progress",
    "Result",
    "Route",
    "VehicleType",
    "Violation",
    "Visit",
    "evaluate",
]
