"""The generated problems, and the comparisons with peers on them."""

import math
from argparse import Namespace

import pytest
from oracle import Oracle

import swarmroute as sr
from bench import against_vroom, differential, limits, workdays
from bench.days import working_day
from bench.generate import RULES, soft_problem, with_all_rules, with_shipments
from bench.mixed import FEATURES, mixed_problem
from bench.peers import with_vroom
from bench.pricing import Tour, price, tours_of


@pytest.mark.parametrize("rule", RULES)
def test_a_timed_rule_is_in_use_and_lets_everyone_be_served(rule):
    problem = RULES[rule](soft_problem(20))
    assert len(problem.day_rules) == 1
    assert price(problem, tours_of(sr.solve(problem, max_iterations=1).plan)).faults == ()


def test_all_rules_together_are_each_in_use():
    plain = soft_problem(20)
    problem = with_all_rules(plain)
    assert set(problem.day_rules) == {
        one for rule in RULES.values() for one in rule(plain).day_rules
    }
    assert price(problem, tours_of(sr.solve(problem, max_iterations=1).plan)).faults == ()


def test_the_timed_shipments_pair_two_thirds_of_the_stops_and_can_each_be_served():
    plain = with_shipments(soft_problem(60))
    assert len(plain.shipments) == 20
    for problem in (plain, with_all_rules(plain)):
        oracle, last_type = Oracle(problem), len(problem.fleet) - 1
        for one in problem.shipments:
            assert not oracle.route((one.pickup, one.delivery), last_type).broken


@pytest.mark.parametrize("name", limits.HARD_CASES)
def test_a_hard_case_can_be_served(name):
    _, make = limits.HARD_CASES[name]
    end = limits.limited_run(lambda: make(6), 0.01)
    assert (end.fault, math.isfinite(end.cost)) == ("", True)


@pytest.mark.parametrize("prices", workdays.PRICES)
def test_a_route_s_stated_times_cost_what_the_oracle_s_best_do(prices):
    problem = workdays.workday(4, 2, prices)
    plan = sr.solve(problem, max_iterations=1).plan
    stated = price(problem, tours_of(plan))
    best = price(problem, [Tour(tour.stops) for tour in tours_of(plan)])
    assert stated.faults == ()
    assert [stated.cost, best.cost] == pytest.approx([plan.cost] * 2)


@pytest.mark.parametrize("feature", FEATURES)
def test_pyvrp_s_model_prices_a_plan_as_the_oracle_does(feature):
    pyvrp = pytest.importorskip("pyvrp")
    from bench.peers.scaled import Scaled
    from bench.peers.with_pyvrp import Model

    problem = mixed_problem(3, {feature, "windows"}, most=8)
    model = Model(Scaled(problem))
    found = pyvrp.solve(model.data(), pyvrp.stop.MaxIterations(60), collect_stats=False)
    verdict = price(problem, list(map(model.tour, found.best.routes())))
    assert verdict.faults == ()
    assert verdict.cost == pytest.approx(found.cost() / model.scaled.cost_scale, rel=1e-3)


def test_a_missing_plan_is_a_loss_unless_both_lack_one():
    costs = [(100, 100.05), (102, 100), (math.inf, 100), (100, math.inf), (math.inf, math.inf)]
    duels = [differential.Duel(seed, ["open"], 9, *pair) for seed, pair in enumerate(costs)]
    assert "| open | 5 | 2 | 1 | 2 | 0.98% |" in differential.summary(duels)


def test_priority_ranks_before_jobs_and_jobs_before_cost():
    figures = [(5, 2, 900), (4, 0, 800), (4, 1, 100), (4, 1, 101)]
    keys = ("priority", "unassigned", "cost")
    ranks = [against_vroom.rank(dict(zip(keys, one, strict=True))) for one in figures]
    assert ranks == sorted(set(ranks))


def test_vroom_s_judge_finds_a_fault():
    pytest.importorskip("vroom")
    day = working_day(1, 12)
    solution = {"routes": [{"vehicle": 1, "steps": [{"type": "job", "id": 1}]}]}
    day["vehicles"] = [{**vehicle, "capacity": [1, 1]} for vehicle in day["vehicles"]]
    assert {"cause": "load"} in with_vroom.judge(day, solution)["violations"]


def test_vroom_is_not_run_on_a_day_without_its_matrices():
    with pytest.raises(ValueError, match="needs both matrices"):
        with_vroom.solve({"vehicles": [{}]})


def test_vroom_s_judge_accepts_our_plan_and_its_cost():
    pytest.importorskip("vroom")
    options = Namespace(seconds=0.05, time_out=60)
    assert against_vroom.duel(working_day(45, 20), options).is_sound
