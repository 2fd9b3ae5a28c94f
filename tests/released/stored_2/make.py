"""Wrote the files beside it, with commit f58882f (format 2). Never run it with a later one."""

import json
import math
import pickle
import runpy
from pathlib import Path

import swarmroute as sr
import swarmroute.kernels

HERE = Path(__file__).parent
ORDERS = """\
id,kind,lat,lon,Kisten,pickup,windows,service,skills,note
Yard,depot,52.1,5.07,0,0,07:00-18:00,0,,
Café Noord,,52.13,5.11,6,2,08:00-09:00; 13:00-14:00,8,,Ring twice
b,,52.08,5.02,7,5,08:30-11:00,8,cold,
c,,52.15,5.01,5,6,10:00-12:00; 15:00-16:00,8,,
d,,52.05,5.12,8,1,12:00-15:00,8,,=1+1
e,,52.11,5.17,4,4,07:30-16:00,8,cold,
"""
FLEET = """\
name,capacity,count,fixed_cost,break,break_window,reload_time,max_trips,skills
van,12,1,60,30,11:30-13:00,10,3,cold
car,9,1,40,,,,,
"""
SETTINGS = """\
fleet = "fleet.csv"
late_cost = 0.5
speed = 30
time_limit = 2

[columns]
delivery = "Kisten"
"""

lengths = [[abs(i - j) * 1.5 + (i > j) for j in range(10)] for i in range(10)]
problem = sr.Problem(
    name="day",
    ids=["depot", "Café Noord", "b", "c", "d", "e", "f", "g", "h", "needs a crane"],
    coords=[(52 + 0.013 * (i * 3 % 10), 5 + 0.017 * (i * 7 % 10)) for i in range(10)],
    geographic=True,
    clock=True,
    date="2030-01-31",
    speed=30,
    departure="flexible",
    load_names=["kg", "crates"],
    delivery=[(0, 0), *((40 + 9 * i, 1 + i % 3) for i in range(9))],
    pickup=[(0, 0), *((70 - 8 * i, i % 4) for i in range(9))],
    windows=[
        [(420, 1080)],
        *([(450 + 20 * i, 500 + 20 * i), (780, 840 + 9 * i)][: 1 + i % 2] for i in range(9)),
    ],
    service=10,
    setup=[0, 0, 5, *[0] * 7],
    release=[-math.inf] * 6 + [520] + [-math.inf] * 3,
    early_cost=0.25,
    late_cost=2,
    skills=[None, ["cold"], *[None] * 7, ["crane"]],
    vehicles=[None, None, None, ["bike"], *[None] * 6],
    profiles={"bike": sr.Profile(lengths, [[4 * one for one in row] for row in lengths])},
    extra={"street": ["", *(f"Kade {i}" for i in range(9))]},
    fleet=[
        sr.VehicleType(
            (220, 8),
            1,
            30,
            name="van",
            skills=["cold"],
            breaks=[sr.Break(20, 540, 660, name="coffee")],
            reload_depots=[0],
            reload_time=10,
            max_trips=4,
            regular_duration=240,
            overtime_cost=0.1,
            travel_cost=0.05,
            service_cost=0.02,
            max_travel=400,
        ),
        sr.VehicleType((90, 4), 1, 5, end_depot=None, name="bike", profile="bike", speed_factor=2),
    ],
)
first = sr.solve(problem.replace(late_cost=0.1), max_iterations=5, seed=3).plan
result = sr.solve(problem, max_iterations=30, seed=1, initial=first, move_cost=1)
sr.write(problem, HERE / "problem.json")
for name in ("plan.json", "plan.sol", "sheets.csv", "sheets.xlsx"):
    sr.write(result, HERE / name)
for name, text in (("orders.csv", ORDERS), ("fleet.csv", FLEET), ("settings.toml", SETTINGS)):
    (HERE / name).write_text(text, "utf-8")
table = sr.read(HERE / "orders.csv", settings=HERE / "settings.toml")
sr.write(table, HERE / "table.xlsx")

stored = {
    "result": result,
    "table": table.replace(settings={}, notes=()),
    "kernels": swarmroute.kernels.Kernels(problem),
    "parameters": sr.Parameters(swarm_size=7, hot=3.0),
}
for name, options in (
    ("tuned", {}),
    ("timed", {"time_limit": 5}),
    ("anchored", {"initial": first, "move_cost": math.inf}),
    ("balanced", {"balance": "stops"}),
):
    solver = sr.Solver(problem, max_iterations=40, seed=2, **options)
    solver.step(4)
    solver.offer(result.plan)
    solver.step(5)
    stored[f"solver-{name}"] = solver
for name, item in stored.items():
    (HERE / f"{name}.pickle").write_bytes(pickle.dumps(item))

facts = {
    "names": runpy.run_path(str(HERE.parent / "signatures.py"))["signatures"](),
    "cost": result.plan.cost,
    "routes": [[route.vehicle_type, route.path] for route in result.plan.routes],
    "solvers": {name: one.best.cost for name, one in stored.items() if name.startswith("solver")},
}
(HERE / "facts.json").write_text(json.dumps(facts) + "\n")
