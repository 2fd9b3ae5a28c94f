"""Problems whose best plan no run of single insertions leads to. Each is built around that plan."""

import dataclasses
import math

import numpy as np
import pytest
from search_support import context_of
from strategies import assert_sound, close, town

import swarmroute as sr
from swarmroute._search.tuned.relaxed import relaxed

each_seed = pytest.mark.parametrize("seed", range(3))


def solved(problem, seed, **options):
    result = sr.solve(problem, seed=seed, **options)
    assert_sound(problem, result)
    return result.plan


@each_seed
def test_optional_customers_that_pay_for_a_van_only_all_together(seed):
    problem = sr.Problem(
        coords=[(0, 0), *[(30, 40)] * 25],
        delivery=[0, *[1] * 25],
        skip_cost=[math.inf, *[30] * 25],
        fleet=sr.VehicleType(25, fixed_cost=630),
    )
    assert solved(problem, seed).cost == close(730)


@each_seed
def test_scattered_optional_customers_that_pay_only_as_full_vans(seed):
    points = np.random.default_rng(seed).uniform(0, 60, (61, 2))
    fleet = sr.VehicleType(30, fixed_cost=900)
    required = sr.Problem(coords=points, delivery=[0, *[1] * 60], fleet=fleet)
    everyone = solved(required, seed, max_iterations=10).cost
    assert everyone < 60 * 50
    optional = required.replace(skip_cost=[math.inf, *[50] * 60])
    assert solved(optional, seed, max_iterations=60).cost <= 1.01 * everyone


@each_seed
@pytest.mark.parametrize("two_way", [False, True])
def test_a_ring_road_on_which_nobody_can_be_served_alone(seed, two_way):
    ring = np.array([0, *np.random.default_rng(seed).permutation(17) + 1])
    distance = np.full((18, 18), math.inf)
    distance[ring, ring], distance[ring, np.roll(ring, -1)] = 0, 7
    if two_way:
        distance = np.minimum(distance, distance.T)
    plan = solved(sr.Problem(distance=distance, fleet=sr.VehicleType(1)), seed)
    assert (plan.unserved, plan.cost) == ({}, 7 * 18)


@pytest.mark.parametrize("max_distance", [math.inf, 60])
def test_the_easier_start_can_drive_a_missing_road_within_the_range_of_a_van(max_distance):
    ring = np.where(np.roll(np.eye(6), 1, axis=1), 10, math.inf)
    np.fill_diagonal(ring, 0)
    van = sr.VehicleType(1, max_distance=max_distance)
    context = context_of(sr.Problem(distance=ring, fleet=van))
    nobody = np.empty(0, np.intc)
    assert context.repaired(nobody, 0).missing == 5
    assert context.repaired(nobody, 0, relaxed(context)).missing == 0


@each_seed
def test_orders_that_fill_the_fleet_exactly(seed):
    rng = np.random.default_rng(seed)
    cuts = np.sort(rng.choice(np.arange(1, 800), (7, 2), replace=False))
    loads = np.diff(cuts, prepend=0, append=800).ravel()
    problem = sr.Problem(
        coords=rng.uniform(0, 80, (22, 2)),
        delivery=[0, *rng.permutation(loads)],
        fleet=sr.VehicleType(800, count=7),
    )
    assert solved(problem, seed).unserved == {}


@each_seed
def test_many_orders_at_one_address_stay_together(seed):
    points, orders = np.random.default_rng(seed).uniform(0, 900, (7, 2)), [1, 17, 12, 9, 14, 6, 16]
    fleet = sr.VehicleType(38, fixed_cost=80)
    whole = sr.Problem(coords=points, delivery=[0, *orders[1:]], fleet=fleet)
    split = sr.Problem(coords=points.repeat(orders, axis=0), delivery=[0, *[1] * 74], fleet=fleet)
    assert solved(split, seed, max_iterations=40).cost <= solved(whole, seed).cost + 1e-6


@each_seed
@pytest.mark.parametrize("order", [1, -1])
def test_lorries_that_pay_only_in_place_of_several_vans(seed, order):
    points = np.random.default_rng(seed).uniform(100, 110, (24, 2))
    van, lorry = sr.VehicleType(2, fixed_cost=50), sr.VehicleType(12, fixed_cost=1500)
    problem = sr.Problem(
        coords=[(0, 0), *points], delivery=[0, *[1] * 24], fleet=[van, lorry][::order]
    )
    assert [len(route.stops) for route in solved(problem, seed).routes] == [12, 12]


@pytest.mark.parametrize("order", [1, -1])
def test_a_dear_type_that_is_never_used_does_not_spoil_the_plan(order):
    plain = town(100)
    (van,) = plain.fleet
    mixed = plain.replace(fleet=[van, dataclasses.replace(van, distance_cost=40)][::order])
    with_it, without = (
        # One such run varies by 1%, so a mean needs this many seeds to be sure within that.
        sum(solved(problem, seed, max_iterations=15).cost for seed in range(16))
        for problem in (mixed, plain)
    )
    assert with_it < 1.01 * without
