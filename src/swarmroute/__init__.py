"""Vehicle routing with simultaneous pickup and delivery and soft time windows."""

from . import _old_pickles
from ._files.example import example
from ._files.inspection import inspect
from ._files.read import read, read_plan
from ._files.table.layout.value import Layout
from ._files.write import write
from ._model.breaks import Break
from ._model.changes import Changes
from ._model.errors import InputError
from ._model.fleet import VehicleType
from ._model.plan import Costs, Plan, Reload, Rest, Route, Violation, Visit
from ._model.problem import Problem
from ._model.profiles import Profile
from ._model.result import Interrupted, Progress, Result
from ._model.shipments import Shipment
from ._pricing.evaluate import evaluate
from ._search.batch import solve_many
from ._search.met import RouteMet
from ._search.parameters import Parameters
from ._search.solve import solve
from ._search.solver import Solver

_old_pickles.install()

__version__ = "0.1.0"

__all__ = [
    "Break",
    "Changes",
    "Costs",
    "InputError",
    "Interrupted",
    "Layout",
    "Parameters",
    "Plan",
    "Problem",
    "Profile",
    "Progress",
    "Reload",
    "Rest",
    "Result",
    "Route",
    "RouteMet",
    "Shipment",
    "Solver",
    "VehicleType",
    "Violation",
    "Visit",
    "evaluate",
    "example",
    "inspect",
    "read",
    "read_plan",
    "solve",
    "solve_many",
    "write",
]
