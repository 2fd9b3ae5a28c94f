"""The parts that `tuned` adds to the loop: its shape, the pull, groups and route removal."""

import numpy as np
import pytest
from strategies import assert_sound, town

import swarmroute as sr
from swarmroute._kernels.tuned.groups import split
from swarmroute._kernels.tuned.pull import adopt, difference
from swarmroute._kernels.tuned.repair import repair
from swarmroute._search.budget import Budget
from swarmroute._search.context import Context
from swarmroute._search.solution import Solution
from swarmroute._search.tuned.removal import RouteRemoval
from swarmroute._search.tuned.sizing import size_search


def context_of(problem, seconds=None, iterations=None, threads=1):
    return Context(problem, sr.Parameters(), Budget(seconds, iterations), 0, threads)


def stops(solution):
    return sorted(route.tolist() for _, route in solution.routes())


@pytest.mark.parametrize(
    ("customers", "seconds", "flock", "groups"),
    [(100, 10, True, 1), (100, 1, False, 1), (200, 60, False, 1), (1000, 10, False, 4)],
)
def test_particles_need_plenty_of_work_for_each_customer(customers, seconds, flock, groups):
    sizing = size_search(context_of(town(customers), seconds))
    assert (sizing.particles > 0, sizing.groups) == (flock, groups)


def test_threads_shape_a_run_only_if_the_clock_ends_it():
    def shape(**limits):
        return [size_search(context_of(town(200), threads=n, **limits)) for n in (1, 2)]

    assert [sizing.groups for sizing in shape(seconds=1)] == [1, 2]
    one, two = shape(iterations=50)
    assert one == two


def test_a_flock_gives_the_same_plan_on_any_number_of_threads():
    problem, options = town(40), {"max_iterations": 20, "parameters": sr.Parameters(swarm_size=5)}
    one, three = (sr.solve(problem, threads=threads, **options) for threads in (1, 3))
    assert_sound(problem, one)
    assert one.plan == three.plan


def test_plans_are_compared_by_routes_whatever_their_order():
    context = context_of(town(6))
    plan = context.adopt(context.checked([[1, 2], [3, 4], [5, 6]])).tour
    same = context.adopt(context.checked([[5, 6], [1, 2], [3, 4]])).tour
    other = context.adopt(context.checked([[1, 2], [3, 6], [5, 4]])).tour
    assert difference(plan, same, 7) == (0, 0)
    assert difference(plan, other, 7) == (2, 2)


def test_the_pull_adopts_routes_that_overlap_and_leaves_the_rest():
    context = context_of(town(8))
    plan = context.adopt(context.checked([[1, 2], [3, 4], [5, 6], [7, 8]]))
    guide = context.adopt(context.checked([[1, 4], [3, 2], [5, 8], [7, 6]]))
    outcomes = set()
    for seed in range(20):
        work = context.workspace(plan.tour, seed)
        adopt(work, guide.tour, 2)
        repair(work, False)
        outcomes.add(str(stops(Solution(*work.current()))))
    assert outcomes == {"[[1, 4], [3, 2], [5, 6], [7, 8]]", "[[1, 2], [3, 4], [5, 8], [7, 6]]"}


def test_groups_share_out_every_customer_and_every_vehicle():
    context = context_of(town(120, fleet=sr.VehicleType(40, count=31)))
    plan = context.adopt(context.checked([]))
    members, _, counts = zip(*split(context.data.instance, plan.tour, 3, 0), strict=True)
    assert len(members) == 3
    assert sorted(np.concatenate(members)) == list(range(1, 121))
    assert np.sum(counts) == 31


def test_route_removal_finds_the_tight_packing():
    # Only a 7 with a 3, or a 6 with a 4, fills a vehicle.
    loads = [0, 7, 7, 6, 6, 4, 4, 3, 3]
    fleet = sr.VehicleType(10, fixed_cost=1000)
    context = context_of(town(8, delivery=loads, pickup=0, fleet=fleet), iterations=50)
    removal = RouteRemoval(context, size_search(context))
    start = context.adopt(context.checked([[1], [2], [3, 7], [4, 8], [5, 6]]))
    assert removal.worthwhile(start, 0.0)
    found = removal.attempt(start, 1.0)
    assert (found.vehicles, found.missing) == (4, 0)
    assert not removal.worthwhile(found, 0.0)
