"""Wrote the files beside it, with release 0.1.0 (commit 54ad398). Never run it with a later one."""

import json
import math
import pickle
import runpy
from pathlib import Path

import swarmroute as sr
import swarmroute.kernels

HERE = Path(__file__).parent

problem = sr.Problem(
    name="problem",
    ids=["depot", "Café Noord", "b", "c", "d", "e", "f", "g", "too heavy"],
    coords=[(52 + 0.013 * (i * 5 % 9), 5 + 0.017 * (i * 7 % 9)) for i in range(9)],
    geographic=True,
    clock=True,
    speed=30,
    load_names=["kg", "crates"],
    delivery=[(0, 0), *((40 + 9 * i, 1 + i % 3) for i in range(7)), (900, 1)],
    pickup=[(0, 0), *((70 - 8 * i, i % 4) for i in range(7)), (0, 0)],
    ready=[420, *(430 + 15 * (i * 3 % 8) for i in range(8))],
    due=[1080, *(450 + 15 * (i * 3 % 8) for i in range(8))],
    service=10,
    early_cost=0.25,
    late_cost=2,
    skip_cost=[*[math.inf] * 7, 1, math.inf],
    extra={"street": ["", *(f"Kade {i}" for i in range(8))]},
    fleet=[
        sr.VehicleType((200, 8), 2, 30, name="van"),
        sr.VehicleType(
            (90, 4), 1, 5, distance_cost=0.5, shift_end=720, end_depot=None, name="bike"
        ),
    ],
)
result = sr.solve(problem, max_iterations=30, seed=1)
for name in ("problem.json", "problem.xlsx"):
    sr.write(problem, HERE / name)
for name in ("plan.json", "plan.sol", "sheets.csv", "sheets.xlsx"):
    sr.write(result, HERE / name)

stored = {
    "result": result,
    "kernels": swarmroute.kernels.Kernels(problem),
    "parameters": sr.Parameters(swarm_size=7, hot=3.0),
    "errors": [sr.InputError("bad", field="due", node=2), sr.Interrupted(result)],
}
required = problem.replace(skip_cost=None)
for name, given, options in (
    ("tuned", problem, {}),
    ("chain", problem, {"parameters": sr.Parameters(swarm_size=1), "time_limit": 0.5}),
    ("removal", sr.example().replace(late_cost=math.inf), {}),
    ("paper", required, {"algorithm": "paper", "parameters": sr.Parameters(swarm_size=6)}),
    ("pso", required, {"algorithm": "pso", "parameters": sr.Parameters(swarm_size=6)}),
):
    solver = sr.Solver(given, max_iterations=40, seed=2, **options)
    solver.step(9)
    stored[f"solver-{name}"] = solver
for name, item in stored.items():
    (HERE / f"{name}.pickle").write_bytes(pickle.dumps(item))

facts = {
    "names": runpy.run_path(str(HERE.parent / "signatures.py"))["signatures"](),
    "cost": result.plan.cost,
    "routes": [[route.vehicle_type, route.stops] for route in result.plan.routes],
    "solvers": {name: one.best.cost for name, one in stored.items() if name.startswith("solver")},
}
(HERE / "facts.json").write_text(json.dumps(facts) + "\n")
