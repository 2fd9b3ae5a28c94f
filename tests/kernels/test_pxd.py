"""A Cython consumer of `swarmroute.pricing`, compiled against the installed package."""

import importlib.util
import math
import os
import subprocess
import sys
import sysconfig
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import numpy as np
import pytest

import swarmroute as sr
from swarmroute.kernels import Kernels

CONSUMER = """
from swarmroute.pricing cimport Pricer, get_pricer, price_route

cdef extern from "Python.h":
    int PyGILState_Check() noexcept nogil

def price(capsule, int vehicle_type, stops):
    cdef const Pricer* pricer = get_pricer(capsule)
    cdef int[64] route
    cdef int size = len(stops), held
    cdef double cost
    for index in range(size):
        route[index] = stops[index]
    with nogil:
        cost = price_route(pricer, vehicle_type, route, size)
        held = PyGILState_Check()
    assert not held
    return cost
"""

SETUP = """
import sys
from Cython.Build import cythonize
from setuptools import setup

modules = cythonize("consumer.pyx", include_path=[sys.argv.pop()], language_level=3)
setup(name="consumer", ext_modules=modules)
"""


def pxd_root():
    """The folder above an installed package, which must hold the .pxd; ext/ in a checkout."""
    root = Path(sr.__file__).resolve().parents[1]
    checkout = Path(__file__).resolve().parents[2]
    return checkout / "ext" if root == checkout / "src" else root


@pytest.fixture(scope="module")
def consumer(tmp_path_factory):
    folder = tmp_path_factory.mktemp("consumer")
    (folder / "consumer.pyx").write_text(CONSUMER)
    (folder / "setup.py").write_text(SETUP)
    build = subprocess.run(
        [sys.executable, "setup.py", "build_ext", "--inplace", str(pxd_root())],
        cwd=folder,
        env={**os.environ, "CFLAGS": f"{os.environ.get('CFLAGS', '')} -O0"},
        capture_output=True,
        text=True,
    )
    assert build.returncode == 0, build.stdout + build.stderr
    library = folder / f"consumer{sysconfig.get_config_var('EXT_SUFFIX')}"
    spec = importlib.util.spec_from_file_location("consumer", library)
    module = importlib.util.module_from_spec(spec)
    spec.loader.exec_module(module)
    return module


@pytest.fixture
def capsule():
    """Its `Kernels` is gone before the test starts: the capsule alone keeps the problem alive."""
    problem = sr.Problem(
        coords=[(0, 0), (0, 6), (8, 6)],
        delivery=[0, 1, 7],
        pickup=[0, 7, 1],
        due=[100, 100, 9],
        late_cost=3,
        fleet=[sr.VehicleType(8, fixed_cost=50), sr.VehicleType(20, fixed_cost=70)],
    )
    return Kernels(problem).capsule


@pytest.mark.parametrize(
    ("vehicle_type", "stops", "cost"),
    [(0, [2, 1], 50 + 24 + 3), (1, [1, 2], 70 + 24 + 15), (0, [1, 2], math.inf), (0, [], 0)],
)
def test_prices_a_route(consumer, capsule, vehicle_type, stops, cost):
    assert consumer.price(capsule, vehicle_type, stops) == cost


@pytest.mark.parametrize(
    ("vehicle_type", "stops"), [(2, [1]), (-1, [1]), (0, [3]), (0, [-1]), (0, [1, 0])]
)
def test_unknown_types_and_stops_give_nan(consumer, capsule, vehicle_type, stops):
    assert math.isnan(consumer.price(capsule, vehicle_type, stops))


def test_refuses_what_is_not_its_capsule(consumer):
    with pytest.raises(ValueError, match="PyCapsule"):
        consumer.price(object(), 0, [1])


def test_threads_share_one_pricer(consumer):
    kernels = Kernels(sr.example())
    routes = kernels.descend([]).routes * 50
    with ThreadPoolExecutor(4) as pool:
        costs = list(pool.map(lambda r: consumer.price(kernels.capsule, 0, r.stops), routes))
    np.testing.assert_allclose(costs, [route.cost for route in routes])
