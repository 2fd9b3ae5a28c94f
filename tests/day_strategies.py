"""The rules of the working day, added at random to a problem that has none."""

import dataclasses
import itertools
import math
import random

from oracle import Oracle

import swarmroute as sr

INF = math.inf
SKILLS = ("cold", "lift", "crane")
DAY = (
    "skills",
    "named_vehicles",
    "several_windows",
    "breaks",
    "reloads",
    "release",
    "profiles",
    "speed_factor",
    "setup",
    "overtime",
    "travel_cost",
    "service_cost",
    "max_travel",
    "shipments",
    "priorities",
    "cost_matrix",
    "times_by_type",
    "break_windows",
    "break_loads",
)
NEED_TYPES = ("skills", "named_vehicles", "profiles", "cost_matrix", "times_by_type")


def with_day_rules(problem, seed, has):
    rng, oracle = random.Random(f"day {seed}"), Oracle(problem)
    opens = min(oracle.ready[depot] for depot in problem.depots)
    names = [f"type {index}" for index in range(len(problem.fleet))]

    def each(draw, at_depot):
        return [at_depot if node in oracle.depots else draw() for node in range(problem.size)]

    fields = {}
    if has("skills"):
        fields["skills"] = each(lambda: rng.sample(SKILLS, rng.choice([0, 0, 1, 1, 2])), ())
    if has("named_vehicles"):
        fields["vehicles"] = each(lambda: rng.sample(names, rng.choice([0, 1, 1, 2])), ())
    if has("several_windows"):
        fields["windows"] = [
            given if node in oracle.depots or rng.random() < 0.5 else _windows(rng, opens)
            for node, given in enumerate(oracle.windows)
        ]
    if has("release"):
        fields["release"] = each(lambda: opens + rng.choice([-INF, -5, 0, 8, 20, 45]), -INF)
    if has("profiles") or has("cost_matrix"):
        fields["profiles"] = {name: _profile(rng, has, problem.size) for name in ("bike", "lorry")}
    if has("setup"):
        fields["setup"] = each(lambda: rng.choice([0, 2, 7, 15]), 0)
        if problem.coords is not None:
            addresses = rng.sample(problem.coords.tolist(), min(2, problem.size))
            fields["coords"] = [rng.choice([own, *addresses]) for own in problem.coords.tolist()]
    if has("priorities"):
        fields["priority"] = each(lambda: rng.choice([0, 0, 1, 2, 2.5, 10]), 0)
    if has("times_by_type"):
        for field in ("service_by_type", "setup_by_type"):
            chosen = rng.sample(names, rng.randint(field == "service_by_type", len(names)))
            fields[field] = {one: each(lambda: rng.choice([None, 0, 3, 12]), 0) for one in chosen}
    fleet = [
        dataclasses.replace(vehicle, name=name, **_vehicle(rng, has, oracle, vehicle))
        for name, vehicle in zip(names, problem.fleet, strict=True)
    ]
    problem = problem.replace(**fields, fleet=fleet)
    return _with_shipments(problem, rng) if has("shipments") else problem


def _with_shipments(problem, rng):
    """Some customers in pairs, or all. Most ends have no goods from or for the depot."""
    nodes = rng.sample(problem.customers, len(problem.customers))
    pairs = list(zip(nodes[::2], nodes[1::2], strict=False))
    pairs = pairs[: rng.choice([len(pairs), (len(pairs) + 1) // 2])]
    shipments, delivery, pickup = [], problem.delivery.copy(), problem.pickup.copy()
    for pair in pairs:
        if problem.due[pair[1]] < problem.ready[pair[0]] or rng.random() < 0.7:
            pair = sorted(pair, key=problem.ready.__getitem__)
        shipments.append(sr.Shipment(*pair, rng.choices([0, 2, 3, 5, 7], k=pickup[0].size)))
        if rng.random() < 0.7:
            delivery[list(pair)] = pickup[list(pair)] = 0
    return problem.replace(shipments=shipments, delivery=delivery, pickup=pickup)


def _windows(rng, opens):
    steps = [rng.choice(lengths) for lengths in [(1, 4, 10, 25), (0, 3, 10, 20)] * 3]
    times = list(itertools.accumulate(steps, initial=opens - 1))[1:]
    return list(zip(times[::2], times[1::2], strict=True))[: rng.choice([2, 2, 3])]


def _profile(rng, has, size):
    lengths = [0, 1, 2, 4, 7, 11, 20, *[INF] * has("closed_roads")]
    distance, duration = ([rng.choices(lengths, k=size) for _ in range(size)] for _ in range(2))
    matrices = rng.choice([(distance, duration), (distance, None), (None, duration)])
    if has("cost_matrix") and rng.random() < 0.8:
        return sr.Profile(*matrices, [rng.choices([0, 0, 1, 6, 25], k=size) for _ in range(size)])
    return sr.Profile(*matrices)


def _vehicle(rng, has, oracle, vehicle):
    options = {
        "speed_factor": [0.5, 0.8, 1, 2],
        "travel_cost": [0, 0.5, 3],
        "service_cost": [0, 0.5, 3],
        "max_travel": [15, 25, 40, INF],
    }
    fields = {field: rng.choice(values) for field, values in options.items() if has(field)}
    if has("skills"):
        fields["skills"] = rng.sample(SKILLS, rng.randint(0, 3))
    if has("priorities") and rng.random() < 0.7:  # They matter only where not everyone fits.
        fields["count"], fields["max_stops"] = 1, rng.choice([1, 2, 2, 3, vehicle.max_stops])
    if has("profiles") or has("cost_matrix"):
        fields["profile"] = rng.choice([None, "bike", "lorry"])
    if has("overtime"):
        fields["regular_duration"] = rng.choice([0, 15, 30, 60])
        fields["overtime_cost"] = rng.choice([0.5, 1, 4])
    if has("breaks") or has("break_windows") or has("break_loads"):
        breaks = _breaks(rng, *oracle.hours(vehicle))
        fields["breaks"] = [_varied(rng, has, rest, len(vehicle.capacities)) for rest in breaks]
    if has("reloads"):
        depots = oracle.problem.depots
        fields["reload_depots"] = rng.sample(depots, rng.randint(1, min(2, len(depots))))
        fields["reload_time"] = rng.choice([0, 0, 3, 10])
        fields["max_trips"] = rng.choice([None, None, 1, 2, 3])
        # A reload pays when vehicles are small, and dear or few.
        fields["capacity"] = [min(size, rng.choice([6, 8, 12])) for size in vehicle.capacities]
        fields["fixed_cost"] = vehicle.fixed_cost or 40
    return fields


def _breaks(rng, opens, closes):
    breaks, ready = [], opens
    for _ in range(rng.choice([1, 1, 1, 2, 2, 3])):
        ready += rng.choice([0, 4, 10, 20, 35])
        duration, due = rng.choice([1, 5, 12]), ready + rng.choice([0, 5, 15, 40])
        if ready + duration <= closes:
            breaks.append(sr.Break(duration, ready, due, always=rng.random() < 0.3))
        ready += duration
    return breaks


def _varied(rng, has, rest, units):
    fields = {}
    if has("break_windows") and rng.random() < 0.8:
        first = (rest.ready, min(rest.due, rest.ready + rng.choice([0, 3, 10])))
        fields |= {"windows": [first, *_windows(rng, first[1] + 2)[: rng.choice([1, 1, 2])]]}
        fields |= {"ready": None, "due": None}
    if has("break_loads") and rng.random() < 0.8:
        fields["max_load"] = rng.choices([0, 3, 5, 8, 12, INF], k=units)
    return dataclasses.replace(rest, **fields)
