"""Each kernel does fixed work in a compiled loop. A move is timed by being in the table."""

import time

import numpy as np
import oracle
import pytest
from micro_cases import ROUTES, STOPS, WINDOWS, make_case

from swarmroute._kernels.hooks import loops
from swarmroute._kernels.moves.table import TABLE
from swarmroute._kernels.paper.apm import Perturbation
from swarmroute._kernels.paper.encoding import Codec
from swarmroute.kernels import Kernels

SWARM = 30

# Processor time and short rounds, so that other programs on the machine disturb it less.
pytestmark = pytest.mark.benchmark(timer=time.process_time)

each_case = pytest.mark.parametrize(
    ("windows", "stops"), [(windows, stops) for windows in WINDOWS for stops in STOPS]
)
# `paper` has no rules of a working day.
each_plain_case = pytest.mark.parametrize(
    ("windows", "stops"), [(windows, stops) for windows in ("hard", "soft") for stops in STOPS]
)


def swarm(stops):
    return np.random.default_rng(1).uniform(1, ROUTES + 0.99, (SWARM, ROUTES * stops))


@each_case
@pytest.mark.parametrize("move", TABLE)
def test_move(measure, move, windows, stops):
    work, count = make_case(windows, stops).workspace(), 500
    _, valid = measure(move, count, loops.price_moves, work, TABLE[move][0], count)
    measure.note(feasible=valid / count)
    assert valid > count / 2


@each_plain_case
@pytest.mark.parametrize("move", TABLE)
def test_draw(measure, move, windows, stops):
    """A move as `paper` runs it: choose the routes, draw the places, and price the plan."""
    case, count = make_case(windows, stops), 500
    codec = Codec(case.data.instance, np.zeros(ROUTES, np.intc), 1e9)
    plan = Perturbation(case.workspace(), codec, False)
    plan.load(codec.encode(case.routes))
    assert (
        measure(f"{move}, drawn", count, loops.draw_moves, plan, TABLE[move][0], count) > count / 4
    )


@each_plain_case
def test_decoding(measure, windows, stops):
    codec = Codec(make_case(windows, stops).data.instance, np.zeros(ROUTES, np.intc), 1.0)
    count = 2 * SWARM
    assert measure("decoding", count, loops.decode_positions, codec, swarm(stops), count) >= count


@each_case
def test_load_profile(measure, windows, stops):
    work, count = make_case(windows, stops).workspace(), 500
    assert measure("load profile", count, loops.profile_loads, work, count) == count


@each_case
def test_exact_judge(measure, windows, stops):
    work, count = make_case(windows, stops).workspace(), 500
    assert 0 < measure("exact judge", count, loops.judge_routes, work, count) < np.inf


@each_case
def test_string_reinsertion(measure, windows, stops):
    work, count = make_case(windows, stops).workspace(), 20
    assert measure("string reinsertion", count, loops.reinsert_strings, work, count) >= count


@each_plain_case
def test_swarm_price(measure, windows, stops):
    kernels = Kernels(make_case(windows, stops).data.problem, vehicles=ROUTES)
    assert np.isfinite(measure("swarm price", SWARM, kernels.price, swarm(stops))).all()


@each_plain_case
def test_oracle_price(measure, windows, stops):
    problem, positions = make_case(windows, stops).data.problem, swarm(stops)[:3].tolist()

    def price():
        return [oracle.price_position(problem, position, [0] * ROUTES) for position in positions]

    assert all(cost > 0 for cost, _ in measure("oracle price", len(positions), price))
