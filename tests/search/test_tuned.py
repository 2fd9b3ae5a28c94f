"""The parts that `tuned` adds to the loop: its shape, the pull, groups and route removal."""

import numpy as np
import pytest
from search_support import context_of
from strategies import assert_sound, town

import swarmroute as sr
from swarmroute._kernels.tuned.groups import split
from swarmroute._kernels.tuned.pull import adopt, difference
from swarmroute._kernels.tuned.repair import repair
from swarmroute._search.solution import Solution
from swarmroute._search.tuned import sizing
from swarmroute._search.tuned.removal import RouteRemoval
from swarmroute._search.tuned.sizing import size_search


def stops(solution):
    return sorted(route.tolist() for _, route in solution.routes())


def shaped(problem, **limits):
    context = context_of(problem, **limits)
    return size_search(context, context.adopt(context.checked([])))


@pytest.fixture
def speed(monkeypatch):
    """Stands in for the machine: call it with the steps a second."""
    return lambda steps: monkeypatch.setattr(sizing, "measure_speed", lambda *_: steps)


@pytest.mark.parametrize(
    ("customers", "steps", "pool", "pulls", "groups"),
    [
        (100, 1e6, True, True, 1),
        (100, 1e3, False, False, 1),
        (200, 2e6, True, False, 1),
        (2000, 1e7, False, False, 8),
    ],
)
def test_a_timed_run_is_shaped_by_the_speed_that_it_measures(
    speed, customers, steps, pool, pulls, groups
):
    speed(steps / 1000)
    shape = shaped(town(customers, fleet=sr.VehicleType(30)), seconds=1000)
    assert shape.work == pytest.approx(steps, rel=0.05)
    assert (shape.pool, shape.particles > 0) == (pool, pool)
    assert (shape.plenty, shape.groups) == (pulls, groups)


def test_threads_shape_a_run_only_if_the_clock_ends_it(speed):
    speed(1)

    def shapes(**limits):
        return [shaped(town(200), threads=n, **limits) for n in (1, 2)]

    assert [shape.groups for shape in shapes(seconds=1000)] == [1, 2]
    one, two = shapes(iterations=50)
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
    start = context.adopt(context.checked([[1], [2], [3, 7], [4, 8], [5, 6]]))
    removal = RouteRemoval(context, size_search(context, start))
    assert removal.worthwhile(start, 0.0)
    found = removal.attempt(start, 1.0)
    assert (found.vehicles, found.missing) == (4, 0)
    assert not removal.worthwhile(found, 0.0)
