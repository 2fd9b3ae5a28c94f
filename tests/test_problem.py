"""`Problem` and `VehicleType`: what they take, what they refuse, and that they never change."""

import contextlib
import dataclasses
import math
import pickle

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from strategies import FEATURES, examples, random_problem

import swarmroute as sr
from swarmroute._model.fields import PROBLEM_FIELDS
from swarmroute._model.limits import MAX_NODES

INF = math.inf


def small(**fields):
    return sr.Problem(**{"coords": [(0, 0), (3, 4), (6, 8)], "fleet": sr.VehicleType(9), **fields})


def test_geometry_and_a_capacity_are_enough():
    problem = small()
    assert (problem.size, problem.depots, problem.customers) == (3, (0,), (1, 2))
    assert problem.fleet[0].count is None
    assert problem.due.tolist() == problem.late_cost.tolist() == [INF] * 3
    assert sr.evaluate(problem, [[1, 2]]).cost == 20


def test_a_scalar_applies_to_the_customers_and_not_to_the_depot():
    assert small(service=2).service.tolist() == small(delivery=2).delivery.tolist() == [0, 2, 2]


def test_lists_arrays_and_pandas_columns_are_alike():
    pandas = pytest.importorskip("pandas")
    table = pandas.DataFrame({"x": [0, 3, 6], "y": [0, 4, 8], "load": [0, 1, 2]}, index=[9, 4, 7])
    expected = small(delivery=[0, 1, 2])
    assert small(delivery=np.arange(3, dtype=np.int8)) == expected
    assert small(coords=table[["x", "y"]], delivery=table["load"].astype("Int64")) == expected


@pytest.mark.parametrize("rounding", ["none", "nearest"])
def test_the_memory_layout_of_an_array_does_not_matter(rounding):
    distance = np.arange(9.0).reshape(3, 3).T
    fleet = sr.VehicleType((9, 9))
    problem = small(distance=distance, delivery=distance[:, :2], fleet=fleet, rounding=rounding)
    assert sr.evaluate(problem, [[1, 2]]).cost == 3 + 7 + 2


def test_durations_alone_serve_as_distances():
    problem = sr.Problem(duration=[[0, 2], [3, 0]], fleet=sr.VehicleType(1))
    (route,) = sr.evaluate(problem, [[1]]).routes
    assert route.distance == route.duration == 5


def test_a_problem_never_changes():
    delivery = np.array([0.0, 1, 2])
    problem = small(delivery=delivery)
    delivery[1] = 7
    assert problem.delivery.tolist() == [0, 1, 2]
    with pytest.raises(ValueError, match="WRITEABLE"):
        problem.delivery.flags.writeable = True
    with pytest.raises(AttributeError, match="replace"):
        problem.speed = 2
    assert problem.replace(speed=2).speed == 2 != problem.speed


def test_copies_are_equal_and_changed_ones_are_not():
    problem = random_problem(0, 6, FEATURES)
    copy = pickle.loads(pickle.dumps(problem))
    assert copy == problem == problem.replace()
    assert hash(copy) == hash(problem)
    assert problem != problem.replace(service=problem.service + 1)


@pytest.mark.parametrize(
    ("fields", "message"),
    [
        ({"coords": None}, "needs coords"),
        ({"coords": []}, "at least one node"),
        ({"coords": np.zeros((MAX_NODES + 1, 2))}, f"limit with coordinates is {MAX_NODES:,}"),
        ({"distance": np.broadcast_to(0.0, (5001, 5001))}, "limit with a matrix is 5,000"),
        ({"duration": -np.eye(3)}, "duration of node 0: -1 is negative"),
        ({"pickup": [0, 1]}, "pickup has shape"),
        ({"pickup": [0, INF, 1]}, "pickup of node 1"),
        ({"pickup": [0, "x", 1], "ids": "abc"}, "ids must be a list"),
        ({"service": [0, 1, -1], "ids": ["a", "b", "c"]}, r"node 2 \(id 'c'\)"),
        ({"fleet": None}, "fleet must be"),
        ({"fleet": [sr.VehicleType(1), sr.VehicleType((1, 2))]}, "load unit"),
        ({"fleet": sr.VehicleType(1, start_depot=3)}, "start_depot"),
        ({"fleet": sr.VehicleType(1, end_depot=1), "depots": [0]}, "not in depots"),
        ({"depots": []}, "depots"),
        ({"departure": "late"}, "departure"),
        ({"speed": 0}, "speed"),
    ],
)
def test_bad_problems_are_refused(fields, message):
    with pytest.raises(sr.InputError, match=message):
        small(**fields)


VEHICLE_FIELDS = list(sr.VehicleType.__dataclass_fields__)
ODD = st.sampled_from(
    [
        *(None, True, -1, 0, 1, 2.5, 1e-300, 1e100, 1e300, 10**400, INF, -INF, math.nan, 1j),
        *("", "3", b"x", [], {}, [[]], [1, 2], [0, 1, 2], [0, None, 2], [[1, 2]] * 3, object()),
        *(np.arange(3), np.ones((3, 3)), np.full((3, 3), 1e100), np.full((3, 3), INF)),
    ]
)


@examples(400)
@given(
    st.dictionaries(st.sampled_from(list(PROBLEM_FIELDS)), ODD, max_size=2),
    st.dictionaries(st.sampled_from(VEHICLE_FIELDS), ODD, max_size=1),
)
@pytest.mark.filterwarnings("error")
def test_odd_input_is_refused_or_solved(fields, vehicle):
    with contextlib.suppress(sr.InputError):
        problem = small(**{"fleet": sr.VehicleType(**{"capacity": 9, **vehicle}), **fields})
        plan = sr.solve(problem, max_iterations=2).plan
        assert math.isfinite(plan.cost)
        assert not plan.violations


TWO = [None, [(14, 17), (8, 12)], (3, 5)]


def test_several_windows_are_sorted_and_ready_and_due_are_their_hull():
    problem = small(windows=TWO, due=[50, INF, 4])
    assert problem.windows == (((0, 50),), ((8, 12), (14, 17)), ((3, 4),))
    assert (problem.ready.tolist(), problem.due.tolist()) == ([0, 8, 3], [50, 17, 4])
    assert problem.day_rules == ("several windows",)


def test_rules_that_say_nothing_leave_a_plain_problem():
    idle = small(windows=[None, [(-2, 4)], []], skills=["x", None, ""], vehicles=[()] * 3, setup=0)
    assert (idle, idle.day_rules) == (small(ready=[0, -2, 0], due=[INF, 4, INF]), ())


@pytest.mark.parametrize(
    ("changes", "windows"),
    [
        ({"speed": 2}, ((8, 12), (14, 17))),
        ({"due": 20}, ((8, 12), (14, 20))),
        ({"ready": 1, "due": 15}, ((1, 12), (14, 15))),
        ({"ready": None}, ((0, 12), (14, 17))),
        ({"due": 13}, ((8, 12),)),
        ({"windows": None}, ((8, 17),)),
        ({"windows": iter([None, [(1, 2), (30, 40)], None])}, ((1, 2), (30, 40))),
    ],
)
def test_replacing_times(changes, windows):
    problem = small(windows=TWO).replace(**changes)
    hull = (problem.ready[1], problem.due[1])
    assert (problem.windows[1] if problem.windows else (hull,)) == windows
    assert hull == (windows[0][0], windows[-1][1])


def van(**fields):
    return sr.VehicleType(9, name="van", **fields)


def test_a_day_is_normalised_and_pickles():
    fleet = van(skills="cold; tail lift", breaks=[(1, 2, 3)], reload_depots=0, profile="slow")
    problem = small(
        fleet=fleet,
        skills=[math.nan, {"b", "a"}, 7],
        vehicles=[None, "van", None],
        profiles={"slow": (None, np.ones((3, 3)))},
    )
    assert (fleet.skills, fleet.breaks) == (("cold", "tail lift"), (sr.Break(1, 2, 3),))
    assert (problem.skills, problem.vehicles) == (((), ("a", "b"), ("7",)), ((), ("van",), ()))
    assert problem.day_rules == ("skills", "named vehicles", "profiles", "breaks", "reloading")
    assert pickle.loads(pickle.dumps(problem)) == problem
    assert problem != problem.replace(profiles={"slow": {"distance": np.ones((3, 3))}})


def test_a_short_shift_may_share_the_lunch_break():
    lunch = sr.Break(1, 12, 13)
    problem = small(fleet=[van(shift_end=11, breaks=[lunch]), van(breaks=[lunch])], due=30)
    assert sr.evaluate(problem, [[1]], [0]).violations == ()


@pytest.mark.parametrize(
    ("make", "message"),
    [
        (lambda: small(windows=[None, [(1, 5), (4, 6)], None]), "node 1: .* 4 to 6 overlap"),
        (lambda: small(windows=[None, None, [(5, 1)]]), "node 2: ready 5 is after due 1"),
        (lambda: small(windows=[None, None, [(1, 2, 3)]]), "node 2: .* must be a pair"),
        (lambda: small(windows=[[(1, 2), (3, 4)], None, None]), "node 0: a depot has one window"),
        (lambda: small(windows=[None, [(t, t) for t in range(257)], None]), "limit is 256"),
        (lambda: small(windows=TWO, due=2), "node 1: none lies between"),
        (lambda: small(skills={0: "a", 1: "b", 2: "c"}), "one entry a node"),
        (lambda: small(fleet=van(), vehicles=["", "", "vn"]), "node 2: .* 'vn' .* has 'van'"),
        (lambda: small(release=[0, INF, 0]), "release of node 1"),
        (lambda: small(setup=[0, 0, -1]), "setup of node 2"),
        (lambda: small(fleet=van(profile="bike")), r"fleet\[0\] \('van'\): the profile 'bike'"),
        (lambda: small(profiles={"bike": {"duration": np.eye(2)}}), "'bike': duration has shape"),
        (lambda: small(profiles={"bike": sr.Profile()}), "'bike': it needs a distance"),
        (lambda: small(fleet=van(reload_depots=[2])), "reloads at node 2, which is not in depots"),
        (lambda: small(fleet=van(breaks=[(1, 12, 13)]), due=11), "break 1 is outside the shift"),
        (lambda: small(fleet=van(breaks=[(1, 2, 3)], shift_start=4)), "closes before it starts"),
        (lambda: van(breaks=[(1, 5, 9), (1, 2, 9)]), "break 2 opens before"),
        (lambda: van(breaks=[(3, 5, 9), (1, 6, 7)]), "break 2 closes before the end of break 1"),
        (lambda: van(breaks=[(0, 1, 2)] * 65), "limit is 64"),
        (lambda: van(breaks=[(1, 2)]), "must be Break"),
        (lambda: sr.Break(1, 5, 4), "a break's due must be at least 5"),
        (lambda: van(speed_factor=0), "speed_factor must be at least"),
        (lambda: van(max_trips=0), "max_trips must be at least 1"),
        (lambda: van(end_depot=np.array([0, 1])), "end_depot must be a whole number"),
        (lambda: small(fleet=np.array([9, 9])), "fleet must be"),
        (lambda: small(clock=np.arange(3)), "clock must be True or False"),
    ],
)
def test_bad_days_are_refused(make, message):
    with pytest.raises(sr.InputError, match=message):
        make()


def test_pandas_times_and_fleets():
    pandas = pytest.importorskip("pandas")
    naive = pandas.Series(pandas.date_range("2030-01-31 08:00", periods=3, freq="h"))
    aware = naive.dt.tz_localize("UTC")
    for times in (naive, aware, pandas.Index(aware), list(aware), aware[0], naive - naive):
        with pytest.raises(sr.InputError, match="times"):
            small(due=times)
    with pytest.raises(sr.InputError, match="shift_start must be a number"):
        van(shift_start=aware[0])
    with pytest.raises(sr.InputError, match="fleet must be"):
        small(fleet=pandas.Series([9, 9]))
    assert small(fleet=pandas.Series([van(), van()])) == small(fleet=[van(), van()])


def test_routes_without_a_number_get_one_that_is_free():
    plan = sr.evaluate(small(), [[1], [2]])
    second = dataclasses.replace(plan.routes[1], number=1)
    assert plan.numbers == (1, 2)
    assert dataclasses.replace(plan, routes=(plan.routes[0], second)).numbers == (2, 1)
