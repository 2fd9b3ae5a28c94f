"""`Problem` and `VehicleType`: what they take, what they refuse, and that they never change."""

import contextlib
import math
import pickle

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from strategies import FEATURES, examples, random_problem

import swarmroute as sr
from swarmroute._model.fields import PROBLEM_FIELDS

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
        ({"coords": np.zeros((20_001, 2))}, "limit with coordinates is 20,000"),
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
