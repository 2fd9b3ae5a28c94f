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
)
NEED_TYPES = ("skills", "named_vehicles", "profiles")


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
    if has("profiles"):
        fields["profiles"] = {name: _profile(rng, has, problem.size) for name in ("bike", "lorry")}
    if has("setup"):
        fields["setup"] = each(lambda: rng.choice([0, 2, 7, 15]), 0)
        if problem.coords is not None:
            addresses = rng.sample(problem.coords.tolist(), min(2, problem.size))
            fields["coords"] = [rng.choice([own, *addresses]) for own in problem.coords.tolist()]
    fleet = [
        dataclasses.replace(vehicle, name=name, **_vehicle(rng, has, oracle, vehicle))
        for name, vehicle in zip(names, problem.fleet, strict=True)
    ]
    return problem.replace(**fields, fleet=fleet)


def _windows(rng, opens):
    steps = [rng.choice(lengths) for lengths in [(1, 4, 10, 25), (0, 3, 10, 20)] * 3]
    times = list(itertools.accumulate(steps, initial=opens - 1))[1:]
    return list(zip(times[::2], times[1::2], strict=True))[: rng.choice([2, 2, 3])]


def _profile(rng, has, size):
    lengths = [0, 1, 2, 4, 7, 11, 20, *[INF] * has("closed_roads")]
    distance, duration = ([rng.choices(lengths, k=size) for _ in range(size)] for _ in range(2))
    return sr.Profile(*rng.choice([(distance, duration), (distance, None), (None, duration)]))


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
    if has("profiles"):
        fields["profile"] = rng.choice([None, "bike", "lorry"])
    if has("overtime"):
        fields["regular_duration"] = rng.choice([0, 15, 30, 60])
        fields["overtime_cost"] = rng.choice([0.5, 1, 4])
    if has("breaks"):
        fields["breaks"] = _breaks(rng, *oracle.hours(vehicle))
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
