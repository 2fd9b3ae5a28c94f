"""The search's place for a shipment, against every pair of places that the oracle prices."""

import itertools
from unittest import mock

from day_strategies import DAY
from hypothesis import given
from strategies import cases, close, day_cases, examples, valid_routes
from test_moves import workspace

from swarmroute._kernels.hooks import probes
from swarmroute._pricing import arrays

# With these the walk makes choices, and may price a place too high.
CHOICES = ["flexible", "several_windows", "reloads", *(rule for rule in DAY if "break" in rule)]
# The walk prices only the places that it estimates best. Its estimates leave out that a stop can
# shorten a route, and are rough for overtime and for a release that moves the departure.
SHORTCUTS = ["matrix", "durations", "closed_roads", "rounding", "profiles", "cost_matrix"]
SHORTCUTS += ["setup", "times_by_type", "overtime", "release"]


def check(case, cheapest=True):
    problem, oracle, rng = case._replace(features=(*case.features, "shipments")).build()
    (stops,), types = valid_routes(oracle, rng, 1)
    for shipment in problem.shipments:
        first, second = ends = oracle.ends(shipment.pickup)
        rest = [stop for stop in stops if stop not in ends]
        before, valid = oracle.price([rest], types)
        if not (rest and valid):
            continue
        prices = {}
        for i, j in itertools.combinations_with_replacement(range(len(rest) + 1), 2):
            drive = oracle.route([*rest[:i], first, *rest[i:j], second, *rest[j:]], *types)
            if not drive.broken:
                prices[i, j] = drive.cost - before
        found = probes.cheapest_insertion(workspace(problem, [rest], types), first)
        if found is not None:
            cost, place = found
            assert any(i == place and cost == close(prices[i, j]) for i, j in prices), case
        if cheapest and prices:
            assert found and found[0] == close(min(prices.values())), case


@examples(60)
@given(cases(4, 8) | day_cases(3, 5, without=["reloads"]))
def test_the_judge_finds_the_cheapest_places_at_their_exact_price(case):
    check(case)


def walked(without):
    return cases(4, 12, without=[*without, "max_stops"]) | day_cases(4, 9, without=without)


@examples(80)
@given(walked([*CHOICES, *SHORTCUTS]))
def test_so_does_the_walk_where_it_has_no_choice_and_there_is_no_shortcut(case):
    with mock.patch.object(arrays, "JUDGED", 0):
        check(case)


@examples(80)
@given(walked(CHOICES))
def test_with_shortcuts_the_walk_s_place_is_still_valid_and_its_price_exact(case):
    with mock.patch.object(arrays, "JUDGED", 0):
        check(case, cheapest=False)
