"""Random problems and routes. A problem is a seed, a size and a set of features.

Most figures are small whole numbers, so that ties and exactly met limits are common.
SWARMROUTE_SWEEP=20 runs twenty times as many examples, and 0.1 a tenth of the random ones.
"""

import math
import os
import random
from typing import NamedTuple

import pytest
from day_strategies import DAY, NEED_TYPES, with_day_rules
from hypothesis import Phase, settings
from hypothesis import strategies as st
from oracle import Oracle

import swarmroute as sr

INF = math.inf
_SHARE = float(os.environ.get("SWARMROUTE_SWEEP", "1"))
SWEEP = math.ceil(_SHARE)  # for the tests that loop over seeds
ROADS = ("matrix", "durations", "closed_roads", "geographic", "rounding")
TIMES = ("windows", "early_cost", "late_cost", "max_earliness", "max_lateness", "flexible")
FLEET = (
    "count",
    "types",
    "fixed_cost",
    "distance_cost",
    "duration_cost",
    "shift",
    "max_duration",
    "max_distance",
    "max_stops",
    "depots",
    "open",
    "units",
    "optional",
)
FEATURES = ROADS + TIMES + FLEET
SOFT = ("early_cost", "late_cost", "max_earliness", "max_lateness")


def examples(count):
    """A smaller seed is no simpler a problem, so a failure is not shrunk."""
    return settings(max_examples=math.ceil(count * _SHARE), phases=[Phase.generate])


def close(value):
    return pytest.approx(value, rel=1e-9, abs=1e-7)


class Case(NamedTuple):
    seed: int
    customers: int
    features: tuple

    def build(self):
        """The problem, its oracle, and a generator for the test's own choices."""
        problem = random_problem(self.seed, self.customers, self.features)
        return problem, Oracle(problem), random.Random(self.seed)


@st.composite
def cases(draw, fewest=1, most=9, without=()):
    """Few features, or many."""
    seed = draw(st.integers(0, 2**32))
    rng = random.Random(f"features {seed}")
    chances = {group: rng.choice([0.15, 0.5, 0.8]) for group in (ROADS, TIMES, FLEET)}
    chosen = [name for group in chances for name in group if rng.random() < chances[group]]
    features = tuple(name for name in chosen if name not in without)
    return Case(seed, rng.randint(fewest, most), features)


@st.composite
def day_cases(draw, fewest=1, most=6, without=()):
    """The same, with some rules of the working day: at least one."""
    case = draw(cases(fewest, most, without))
    rng, rules = random.Random(f"rules {case.seed}"), [one for one in DAY if one not in without]
    chosen = rng.sample(rules, min(rng.choice([1, 2, 3, 5, 8, len(rules)]), len(rules)))
    return case._replace(features=(*case.features, *chosen))


def random_problem(seed, customers, features=()):
    rng, has = random.Random(f"problem {seed}"), set(features).__contains__
    depots = rng.choice([2, 3]) if has("depots") else 1
    size = customers + depots
    homes = rng.sample(range(size), depots) if has("depots") else [0]
    units = rng.choice([2, 3]) if has("units") else 1
    loads = {
        field: [[rng.randint(0, 6) for _ in range(units)] for _ in range(size)]
        for field in ("delivery", "pickup")
    }
    several = any(map(has, ("types", "depots", *NEED_TYPES)))
    fleet = [_vehicle(rng, has, homes, units) for _ in range(rng.choice([2, 3]) if several else 1)]
    skip_cost = [rng.choice([INF, 0, 5, 20, 60]) for _ in range(size)] if has("optional") else None
    problem = sr.Problem(
        **_roads(rng, has, size),
        **_times(rng, has, size, homes),
        **loads,
        skip_cost=skip_cost,
        fleet=fleet,
        depots=homes,
    )
    return with_day_rules(problem, seed, has) if any(map(has, DAY)) else problem


def _roads(rng, has, size):
    def matrix():
        closed = 0.12 if has("closed_roads") else 0
        lengths = [0, 1, 1, 2, 3, 5, 8, 12, 17, 30]
        return [
            [INF if rng.random() < closed else rng.choice(lengths) for _ in range(size)]
            for _ in range(size)
        ]

    roads = {"duration": matrix()} if has("durations") else {"speed": rng.choice([1, 1, 2])}
    if has("matrix") or (has("closed_roads") and not has("durations")):
        return {**roads, "distance": matrix()}
    if has("rounding"):
        roads["rounding"] = rng.choice(["nearest", "dimacs"])
    if has("geographic"):
        coords = [(rng.uniform(52, 52.15), rng.uniform(4, 4.2)) for _ in range(size)]
        return {**roads, "coords": coords, "geographic": True, "speed": 50}
    side = max(15, round(2 * math.sqrt(size)))
    return {**roads, "coords": [(rng.randint(0, side), rng.randint(0, side)) for _ in range(size)]}


def _times(rng, has, size, homes):
    options = {
        "early_cost": [0, 0.25, 0.5, 1, 3],
        "late_cost": [INF, 0, 0.5, 2, 5],
        "max_earliness": [0, 0, 4, 15, INF],
        "max_lateness": [0, 5, 20, INF],
    }
    times = {"departure": "flexible" if has("flexible") else "fixed"}
    if not any(map(has, TIMES)):
        return times
    for field, values in options.items():
        if has(field) or (field == "late_cost" and has("max_lateness")):
            mixed = rng.random() < 0.7
            times[field] = rng.choices(values, k=size) if mixed else rng.choice(values)
    origin = rng.choice([0, 0, 480, -30])
    ready = [origin + rng.choice([0, rng.randint(0, 80), rng.randint(0, 80)]) for _ in range(size)]
    due = [time + rng.choice([0, 10, 25, 40, 60, 90, INF]) for time in ready]
    for node in homes:
        ready[node], due[node] = (
            origin + rng.choice([0, 0, 6]),
            origin
            + rng.choice(
                [20, 90, 150, 150, INF, INF] if has("depots") or has("open") else [90, 150, INF]
            ),
        )
    return {**times, "ready": ready, "due": due, "service": rng.choices([0, 1, 4], k=size)}


def _vehicle(rng, has, homes, units):
    options = {
        "count": [1, 1, 2, 3],
        "fixed_cost": [0, 10, 100],
        "distance_cost": [0, 0.5, 1, 3],
        "duration_cost": [0, 0.25, 2],
        "max_duration": [30, 50, 80, INF],
        "max_distance": [25, 40, 60, INF],
        "max_stops": [1, 2, 3, 5, None],
    }
    fields = {field: rng.choice(values) for field, values in options.items() if has(field)}
    if has("shift"):
        fields["shift_start"] = rng.choice([None, 0, 10, 25])
        fields["shift_end"] = rng.choice([None, 70, 120, 560])
    ends = ["start", *(homes if has("depots") else ()), *((None, None) if has("open") else ())]
    return sr.VehicleType(
        capacity=rng.choices([8, 12, 20, 40], k=units),
        start_depot=rng.choice(homes),
        end_depot=rng.choice(ends),
        **fields,
    )


def any_routes(oracle, rng, count):
    """Every customer on one of `count` routes, valid or not; and the routes' vehicle types."""
    routes = [[] for _ in range(count)]
    for node in rng.sample(oracle.customers, len(oracle.customers)):
        rng.choice(routes).append(node)
    for shipment in oracle.problem.shipments:
        if rng.random() < 0.8:
            _reunite(routes, shipment, rng)
    types = [rng.randrange(len(oracle.fleet)) for _ in routes]
    if any(vehicle.reload_depots for vehicle in oracle.fleet):
        for stops in routes:
            for at in reversed(range(1, len(stops))):
                stops[at:at] = [rng.choice(oracle.problem.depots)] * (rng.random() < 0.3)
    return routes, types


def _reunite(routes, shipment, rng):
    for stops in routes:
        stops[:] = [node for node in stops if node != shipment.delivery]
        if shipment.pickup in stops:
            after = stops.index(shipment.pickup) + 1
            stops.insert(rng.randint(after, len(stops)), shipment.delivery)


def valid_routes(oracle, rng, count):
    """`count` valid routes with whoever fits, and their vehicle types."""
    routes = [[] for _ in range(count)]
    types = [rng.randrange(len(oracle.fleet)) for _ in routes]
    for node in rng.sample(oracle.customers, len(oracle.customers)):
        first, *partner = oracle.ends(node)
        if node != first:
            continue
        places = [(k, at) for k, stops in enumerate(routes) for at in range(len(stops) + 1)]
        for k, at in rng.sample(places, len(places)):
            added, depots = [node], oracle.fleet[types[k]].reload_depots
            if depots and routes[k] and rng.random() < 0.5:
                after_customer = at and routes[k][at - 1] not in oracle.depots
                added.insert(not after_customer, rng.choice(depots))
            stops = [*routes[k][:at], *added, *routes[k][at:]]
            if partner:
                after = stops.index(node) + 1
                trip = oracle.trips(stops[after - 1 :])[0]
                stops.insert(after + rng.randrange(len(trip)), *partner)
            if not oracle.route(stops, types[k]).broken:
                routes[k] = stops
                break
    return routes, types


def assert_sound(problem, result):
    """The plan breaks no limit, and costs what the oracle and the search's progress say."""
    plan, last = result.plan, result.history[-1]
    unserved, cost, valid = Oracle(problem).judge(plan)
    assert valid
    assert plan.violations == ()
    assert len(plan.unserved) == unserved == last.unserved
    assert plan.cost == close(cost)
    assert last.best_cost == close(cost)
    assert last.vehicles == len(plan.routes)


def stops_of(plan):
    return [list(route.stops) for route in plan.routes]


def town(customers, seed=0, **changes):
    """An ordinary soft-window problem, in which every customer can be served."""
    rng, size = random.Random(seed), customers + 1
    ready = [0, *(rng.uniform(0, 300) for _ in range(customers))]
    fields = {
        "coords": [(50, 50), *((rng.uniform(0, 100), rng.uniform(0, 100)) for _ in ready[1:])],
        "delivery": rng.choices(range(10), k=size),
        "pickup": rng.choices(range(10), k=size),
        "ready": ready,
        "due": [INF, *(time + 80 for time in ready[1:])],
        "service": 5,
        "early_cost": 0.2,
        "late_cost": 1,
        "fleet": sr.VehicleType(capacity=40, fixed_cost=50),
    }
    return sr.Problem(**{**fields, **changes})
