"""Plans to report on."""

import math

import numpy as np

import swarmroute as sr

VAN = sr.VehicleType(10, fixed_cost=100)
HOSTILE = [
    "<script>window.hacked = 1</script>",
    '"><img src=x onerror="window.hacked = 1">',
    "</title></svg></table><b id=hacked>",
    r"$\notacommand{$ & &amp; <!--",
    "' onmouseover='window.hacked = 1",
    "_王记 Café 007",
]


def worked():
    """Costs 115.5: customer 2 is 1 late, customer 1 is 3 early, and the loads are 10, 4, 10."""
    problem = sr.Problem(
        coords=[(0, 0), (3, 4), (3, 0)],
        ids=["yard", "north", "east"],
        delivery=[0, 2, 8],
        pickup=[0, 8, 2],
        ready=[0, 15, 0],
        due=[100, 20, 2],
        service=5,
        early_cost=0.5,
        late_cost=2,
        fleet=VAN,
    )
    return sr.evaluate(problem, [[2, 1]])


def hostile():
    """Markup in every text of the user's, and a customer in every list."""
    problem = sr.Problem(
        name=HOSTILE[2] + HOSTILE[3],
        ids=HOSTILE,
        coords=[(52 + at / 50, 5 + at % 3 / 40) for at in range(6)],
        geographic=True,
        delivery=[0, 8, 8, 1, 1, 1],
        due=[500, 1, 500, 500, 500, 500],
        late_cost=1,
        skip_cost=[math.inf] * 5 + [3],
        load_names=[HOSTILE[3]],
        extra={HOSTILE[1]: HOSTILE, "route": HOSTILE},
        fleet=sr.VehicleType(10, name=HOSTILE[3] + HOSTILE[0]),
    )
    return sr.evaluate(problem, [[1, 2], [3]])


def sweep(problem, customers, size):
    """Routes of `size` stops, by their angle from the first depot, each in order of due time."""
    offsets = problem.coords - problem.coords[0]
    around = sorted(customers, key=lambda node: math.atan2(*offsets[node]))
    slices = [around[at : at + size] for at in range(0, len(around), size)]
    return [sorted(stops, key=problem.due.__getitem__) for stops in slices]


def scattered(customers, size):
    random = np.random.default_rng(1)
    ready = np.append(0, random.uniform(0, 500, customers).round())
    problem = sr.Problem(
        coords=np.vstack([(0, 0), random.uniform(-50, 50, (customers, 2))]),
        delivery=random.integers(0, 9, customers + 1),
        pickup=random.integers(0, 9, customers + 1),
        ready=ready,
        due=np.append(5000, ready[1:] + 60),
        service=10,
        late_cost=1,
        fleet=sr.VehicleType(9 * size, fixed_cost=50),
    )
    return sr.evaluate(problem, sweep(problem, problem.customers, size))


def fleets():
    """Two depots, two load units, an open route, an overload, and customers left out."""
    problem = sr.Problem(
        name="Two depots",
        ids=["West", "East", *(f"shop {at}" for at in range(2, 11))],
        coords=[(0, 0), (30, 4), *((3 * at, 7 * at % 11 - 4) for at in range(2, 11))],
        delivery=[(100, 4)] * 9 + [(5000, 1), (10, 1)],
        pickup=[(40, 6)] * 11,
        ready=[1380] * 2 + [1380 + 9 * at for at in range(9)],
        due=[1800] * 2 + [1400 + 6 * at + 20 * (at > 5) for at in range(9)],
        service=15,
        late_cost=2,
        skip_cost=[math.inf] * 10 + [7],
        load_names=["kg", "crates"],
        clock=True,
        date="2030-01-31",
        fleet=[
            sr.VehicleType((900, 40), 2, 80, name="truck", duration_cost=0.2),
            sr.VehicleType((250, 12), 1, 20, name="bike", start_depot=1, end_depot=None),
            sr.VehicleType((400, 20), 3, 40, name="van", start_depot=1, end_depot=0),
        ],
    )
    return sr.evaluate(problem, [[2, 3], [8, 7, 6], [4, 5]], [0, 1, 2])


def addressed(customers=6, size=3):
    """A wide table of a planner's: names, addresses, instructions and two load units."""
    places = range(customers + 1)
    problem = sr.Problem(
        ids=["yard", *(f"SO-{at}" for at in places[1:])],
        coords=[(52 + at / 1000, 5) for at in places],
        geographic=True,
        delivery=[(12.5, 2)] * len(places),
        pickup=[(0, 1)] * len(places),
        load_names=["kg", "crates"],
        ready=[420] + [480] * customers,
        due=1020,
        service=5,
        clock=True,
        date="2030-01-31",
        extra={
            "Kunde": ["Hof", *(f"Laden {at}" for at in places[1:])],
            "Straße": [f"Am Markt {at + 1}" for at in places],
            "Ort": ["Kleve"] * len(places),
            "Telefon": ["", *(f"555 01{at:02d}" for at in places[1:])],
            "Lieferhinweis": [
                "",
                "Hinten klingeln, dann über die Rampe. " * 4,
                *[""] * (customers - 1),
            ],
        },
        fleet=sr.VehicleType((900, 200), name="van"),
        notes=["No speed given: 40 km/h is assumed."],
    )
    return sr.evaluate(problem, [places[at : at + size] for at in places[1::size]])


def working_day():
    """Leaves 08:00; a from 08:10 to 08:25; a break to 08:55; reloads 09:05 to 09:20; b at 10:00,
    in its second window; back at 10:30, which is half an hour of overtime."""
    van = sr.VehicleType(
        6,
        breaks=[sr.Break(30, 505, 505)],
        reload_depots=[0],
        reload_time=15,
        regular_duration=120,
        overtime_cost=2,
    )
    problem = sr.Problem(
        ids=["yard", "a", "b"],
        coords=[(0, 0), (10, 0), (0, 20)],
        delivery=[0, 5, 4],
        pickup=[0, 2, 0],
        windows=[[(480, 1020)], [(480, 600)], [(480, 490), (600, 660)]],
        service=10,
        setup=[0, 5, 0],
        clock=True,
        fleet=van,
    )
    return sr.evaluate(problem, [[1, 0, 2]])


def simple(routes=((1, 2),), **fields):
    fields = {"coords": [(0, 0), (1, 1), (2, 0)], "delivery": 1, "fleet": VAN, **fields}
    return sr.evaluate(sr.Problem(**fields), [list(route) for route in routes])


def searched(plan, costs=(190.0, 150.0, 150.0, 115.5)):
    """A result with a known history: its leader is 7 worse after each of two perturbations."""
    names = {2: "swap", 3: "reverse"}
    history = tuple(
        sr.Progress(at, at / 10, at / 4, cost, cost + 7 * (at in names), 1, 0, names.get(at))
        for at, cost in enumerate(costs, 1)
    )
    return sr.Result(plan, "paper", 3, len(costs), 0.4, "max_iterations", history)


NO_ROAD = [[0, math.inf, 1], [1, 0, 1], [1, 1, 0]]
ODD = {
    "no routes": lambda: simple(routes=()),
    "no customers": lambda: simple(routes=(), coords=[(4, 4)]),
    "no windows": simple,
    "missing road": lambda: simple(distance=NO_ROAD, due=50, late_cost=1),
    "missing road, clock": lambda: simple(distance=NO_ROAD, due=50, clock=True, date="2030-01-31"),
    "huge due": lambda: simple(due=1e18, ready=[0, 5, 9]),
    "huge ready": lambda: simple(ready=[0, 1e90, 9], clock=True),
    "unix seconds": lambda: simple(ready=1.9e9, due=1.9e9 + 3600, service=600),
    "negative times": lambda: simple(ready=-50, due=[9, -49, 9], late_cost=1, clock=True),
    "one spot": lambda: simple(coords=[(52, 5)] * 3, geographic=True, delivery=0),
    "tiny": lambda: simple(coords=[(0, 0), (1e-9, 0), (0, 1e-9)], delivery=1e-9),
    "pole": lambda: simple(coords=[(90, 0), (90, 100), (90, -100)], geographic=True),
    "endless capacity": lambda: simple(fleet=sr.VehicleType(math.inf)),
    "no capacity": lambda: simple(fleet=sr.VehicleType(0), delivery=0),
    "unprintable ids": lambda: simple(ids=["a\0b", "c\ud800", "d\ne"], name="f\x0b\udc80"),
    "fleets": fleets,
    "hostile": hostile,
}
