"""The swarm of `paper` and `pso`: its start, its step, its vehicles and its stop rule."""

import copy

import numpy as np
import pytest
from oracle import Oracle
from strategies import assert_sound, close, stops_of, town

import swarmroute as sr
from swarmroute._search.velocity import inertia, next_velocity


def loop_of(problem, algorithm="paper", **parameters):
    return sr.Solver(problem, algorithm=algorithm, parameters=sr.Parameters(**parameters))._loop


def test_the_defaults_are_the_published_ones():
    p = sr.Parameters()
    assert (p.c1, p.c2, p.delta, p.epsilon, p.epoch) == (1.49618, 1.49618, 0.1, 3, 50)
    assert p.scores == (30, 10, 6)


def test_the_integer_part_names_the_vehicle_and_the_fraction_orders_its_stops():
    codec = loop_of(town(5), vehicles=3).swarm.codec
    routes = codec.decode(np.array([3.5, 1.7, 3.1, 1.2, 3.9]))
    assert [stops.tolist() for stops in routes] == [[4, 2], [], [3, 1, 5]]
    assert codec.encode(routes).tolist() == close([3.495, 1.66, 3.2475, 1.33, 3.7425])


def test_positions_and_velocities_are_clamped():
    loop = loop_of(town(20), "pso", vehicles=4, c1=50, c2=50)
    loop.iterate(0)
    assert (loop.swarm.x.min(), loop.swarm.x.max()) == close((1, 4.99))
    assert (loop.swarm.v.min(), loop.swarm.v.max()) == close((-3.99, 3.99))


def nearest_neighbour_plan(oracle, first):
    routes, left = [[first]], set(oracle.customers) - {first}
    while left:
        stops = routes[-1]
        fitting = [node for node in left if not oracle.route([*stops, node]).broken]
        if fitting:
            stops.append(min(fitting, key=lambda n: oracle.arc(stops[-1] if stops else 0, n)))
            left.remove(stops[-1])
        else:
            routes.append([])
    return routes


def test_half_the_swarm_starts_at_nearest_neighbour_plans_from_different_customers():
    problem = town(20)
    swarm, oracle = loop_of(problem, swarm_size=10).swarm, Oracle(problem)
    plans = [list(filter(None, oracle.decode(x, len(swarm.slots)))) for x in swarm.x.tolist()]
    greedy = [plan for plan in plans if plan == nearest_neighbour_plan(oracle, plan[0][0])]
    assert len({plan[0][0] for plan in greedy}) == len(greedy) == 5
    assert len(swarm.slots) == max(map(len, greedy)) + 1


def test_a_moved_particle_s_velocity_leads_from_its_random_start():
    swarm = loop_of(town(200), swarm_size=10).swarm
    before = (swarm.x - swarm.v)[:5]
    assert 1 <= before.min() < 1.5
    assert swarm.top - 0.5 < before.max() <= swarm.top
    assert abs(np.corrcoef(before.ravel(), swarm.x[:5].ravel())[0, 1]) < 0.2


def test_the_velocity_formula():
    v, to_pbest, to_gbest = np.random.default_rng(1).normal(size=(3, 4, 6))
    r1, r2 = np.random.default_rng(2).random((2, 4, 6))
    parameters, rng = sr.Parameters(c1=2, c2=3), np.random.default_rng(2)
    found = next_velocity(v, 0.5, to_pbest, to_gbest, 99, parameters, rng)
    assert found == close(0.5 * v + 2 * r1 * to_pbest + 3 * r2 * to_gbest)


def test_inertia_rises_from_the_best_particle_to_the_average_one():
    assert inertia(np.array([10.0, 20, 30, 60]), sr.Parameters()) == close([0.4, 0.65, 0.9, 0.9])
    assert inertia(np.array([7.0, 7.0]), sr.Parameters()) == close([0.4, 0.4])


def test_a_step_uses_each_particle_s_inertia_and_both_guides():
    loop = loop_of(town(12), "pso")
    for _ in range(3):
        loop.iterate(0)
    swarm = loop.swarm
    x, v, pbest, record = (a.copy() for a in (swarm.x, swarm.v, swarm.pbest, swarm.pbest_fitness))
    r1, r2 = copy.deepcopy(loop.context.rng).random((2, *x.shape))
    pull = 1.49618 * (r1 * (pbest - x) + r2 * (loop.gbest.position - x))
    v = inertia(swarm.fitness, sr.Parameters())[:, None] * v + pull
    v = v.clip(1 - swarm.top, swarm.top - 1)
    loop.iterate(0)
    assert swarm.x == close((x + v).clip(1, swarm.top))
    assert swarm.pbest_fitness == close(np.minimum(record, swarm.fitness))
    assert swarm.pbest == close(np.where((swarm.fitness < record)[:, None], swarm.x, pbest))


def test_broken_limits_are_penalised_in_proportion_to_the_parameter():
    problem, one_route = town(20), np.linspace([1.0], [1.9], 20).T.copy()
    cost, penalties = sr.evaluate(problem, [problem.customers]).cost, []
    for parameters in ({}, {"penalty": 30}):
        (fitness,), (valid,) = loop_of(problem, **parameters).swarm.codec.price(one_route)
        assert not valid
        penalties.append(fitness - cost)
    assert penalties[0] > 100
    assert penalties[1] == close(3 * penalties[0])


def test_gbest_may_get_worse_but_the_best_plan_never_does():
    history = sr.solve(town(20), algorithm="paper", max_iterations=200).history
    assert (np.diff([one.gbest_cost for one in history]) > 1e-6).any()
    assert (np.diff([one.best_cost for one in history]) <= 0).all()


def test_pso_has_no_apm_and_is_the_worse_for_it():
    pso, paper = (sr.solve(town(25), algorithm=a, max_iterations=100) for a in ("pso", "paper"))
    assert not any(one.perturbation for one in pso.history)
    assert any(one.perturbation for one in paper.history)
    assert paper.plan.cost < pso.plan.cost


def test_with_no_limit_given_a_run_needs_both_its_iterations_and_its_stall():
    def run(limit):
        parameters = sr.Parameters(noimp_limit=limit)
        return sr.Solver(town(6), algorithm="pso", parameters=parameters)

    assert run(1).run().iterations == 50 * 6
    patient = run(500)
    assert patient.run().stopped_by == "converged"
    assert patient._loop.noimp == 500


def test_a_caller_s_limit_is_never_overrun():
    parameters = sr.Parameters(noimp_limit=10**6)
    result = sr.solve(town(6), algorithm="paper", max_iterations=17, parameters=parameters)
    assert (result.iterations, result.stopped_by) == (17, "max_iterations")


@pytest.mark.parametrize("algorithm", ["paper", "pso"])
def test_each_vehicle_has_its_type(algorithm):
    fleet = [sr.VehicleType(10, 1, start_depot=0), sr.VehicleType(3, 1, start_depot=1)]
    coords = [(0, 0), (9, 0), (1, 0), (8, 0)]
    problem = sr.Problem(coords=coords, delivery=[0, 0, 3, 10], fleet=fleet)
    result = sr.solve(problem, algorithm=algorithm, max_iterations=20)
    assert_sound(problem, result)
    types = [route.vehicle_type for route in result.plan.routes]
    assert sorted(zip(types, stops_of(result.plan), strict=True)) == [(0, [3]), (1, [2])]


@pytest.mark.parametrize("algorithm", ["paper", "pso"])
def test_optional_customers_are_refused_by_name(algorithm):
    with pytest.raises(sr.InputError, match=rf"{algorithm} .*optional.*skip_cost"):
        sr.solve(town(4, skip_cost=9), algorithm=algorithm)
