"""Positions and routes, and the neighbour lists."""

import numpy as np
import pytest
from hypothesis import given
from oracle import Oracle, price_position
from strategies import Case, any_routes, cases, close, examples, town

from swarmroute._kernels.paper.encoding import Codec
from swarmroute._pricing.arrays import ModelData


def instance_of(problem):
    data = ModelData(problem)
    data.instance.aim_at(data.customers)
    return data.instance


def codec_of(problem, types):
    return Codec(instance_of(problem), np.array(types, np.intc), 1000.0)


def decoded(codec, position):
    return [stops.tolist() for stops in codec.decode(position)]


@examples(60)
@given(cases(1, 60))
def test_decoding_an_encoding_is_exact(case):
    problem, oracle, rng = case.build()
    routes, types = any_routes(oracle, rng, rng.randint(1, 8))
    codec = codec_of(problem, types)
    position = codec.encode([np.array(stops, np.intc) for stops in routes])
    assert position.tolist() == close(oracle.encode(routes))
    assert decoded(codec, position) == routes


@pytest.mark.parametrize("vehicles", [1, 3, 400])
@pytest.mark.parametrize("digits", [0, 1, 15])
def test_decoding_clamps_and_breaks_ties_by_node(vehicles, digits):
    problem = town(300)
    position = np.random.default_rng(0).uniform(-1, vehicles + 3, 300).round(digits)
    expected = Oracle(problem).decode(position.tolist(), vehicles)
    assert decoded(codec_of(problem, [0] * vehicles), position) == expected


@examples(100)
@given(cases(1, 7))
def test_a_position_costs_what_its_routes_cost(case):
    problem, oracle, rng = case.build()
    plans = [any_routes(oracle, rng, 4)[0] for _ in range(6)]
    types = [rng.randrange(len(problem.fleet)) for _ in range(4)]
    positions = np.array([oracle.encode(routes) for routes in plans])
    prices = zip(positions, *codec_of(problem, types).price(positions), strict=True)
    for position, fitness, feasible in prices:
        cost, valid = price_position(problem, position, types)
        assert feasible == valid
        assert fitness == close(cost) if valid else np.isfinite(fitness)


@pytest.mark.parametrize("customers", [1, 2, 30, 150])
@pytest.mark.parametrize(
    "features", [(), ("geographic",), ("rounding", "depots"), ("matrix",), ("closed_roads",)]
)
def test_neighbour_lists_equal_brute_force(customers, features):
    problem, oracle, _ = Case(customers, customers, features).build()
    found = instance_of(problem).near_arcs(63, 0)[0]
    for node, row in zip(problem.customers, found.tolist(), strict=True):
        lengths = sorted(oracle.arc(node, other)[0] for other in problem.customers if other != node)
        assert row == close([*lengths, *[np.inf] * 63][:63])
