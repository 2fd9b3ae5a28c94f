import contextlib
import re

import pytest
from format_samples import (
    BENCHMARK_FILES,
    KEYWORD_FILES,
    SAMPLES,
    SHIPMENT_FILES,
    full_problem,
    sample,
    saved,
)
from hypothesis import given, settings
from hypothesis import strategies as st

from swarmroute import InputError
from swarmroute._files.read import read, read_plan

pytestmark = pytest.mark.filterwarnings("error::RuntimeWarning", "error::UserWarning")

WORDS = [
    *("", "\n", " ", ",", ":", "#", "0", "1", "-1", "2.5", "1e308", "1e999", "inf", "-inf", "nan"),
    *("9" * 30, "9" * 400, "x", "٣", "²", "\x0c", "\u2028", "EOF", "DEPOT_SECTION", "DIMENSION"),
    *("null", "true", "[]", "{}", "[[]]", '""', '"inf"', '"\\ud800"', '[1, "a"]', '{"a": 1}'),
]
TOKEN = re.compile(r'("[^"\n]*"|\[[^][]*\]|[\w.-]+|\n)')


@st.composite
def damaged(draw, name):
    """A sample with some words replaced, a line dropped or doubled, or some bytes overwritten."""
    parts = TOKEN.split(sample(name))
    for _ in range(draw(st.integers(0, 2))):
        parts[2 * draw(st.integers(0, len(parts) // 2 - 1)) + 1] = draw(st.sampled_from(WORDS))
    lines = "".join(parts).encode().splitlines(keepends=True)
    row = draw(st.integers(0, len(lines) - 1))
    lines[row] *= draw(st.sampled_from([1, 1, 1, 1, 0, 2]))
    data = b"".join(lines)
    noise = draw(st.binary(max_size=4)) if draw(st.integers(0, 3)) == 3 else b""
    place = draw(st.integers(0, len(data)))
    return data[:place] + noise + data[place + len(noise) :]


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    return tmp_path_factory.mktemp("damaged")


@pytest.mark.parametrize(
    "name",
    [*BENCHMARK_FILES, "problem_v1.json", "problem_v2.json", "problem_v3.json", "vroom.json"],
)
@settings(derandomize=True, deadline=None, max_examples=60)
@given(data=st.data())
def test_a_damaged_problem_raises_only_input_error(folder, name, data):
    with contextlib.suppress(InputError):
        problem = read(saved(folder, data.draw(damaged(name))))
        # Only Solomon's format and VROOM's have no count to contradict.
        assert name in ("solomon.txt", "vroom.json") or problem.size == read(SAMPLES / name).size


@pytest.mark.parametrize("name", ["fleet.sol", "plan_v1.json"])
@settings(derandomize=True, deadline=None, max_examples=60)
@given(data=st.data())
def test_a_damaged_plan_raises_only_input_error(folder, name, data):
    problem = read(SAMPLES / "fleet.vrp") if name == "fleet.sol" else full_problem()
    with contextlib.suppress(InputError):
        plan = read_plan(problem, saved(folder, data.draw(damaged(name))))
        stops = [stop for route in plan.routes for stop in route.stops]
        assert sorted([*stops, *plan.unserved, *plan.skipped]) == list(problem.customers)


@pytest.mark.parametrize(
    "name", ["wang_chen.txt", *KEYWORD_FILES, *SHIPMENT_FILES, "problem_v1.json"]
)
def test_a_file_cut_anywhere_is_refused_at_a_line_or_has_lost_nothing(folder, name):
    text, whole = sample(name), read(SAMPLES / name)
    for end in range(1, len(text)):
        try:
            assert read(saved(folder, text[:end])) == whole, end
        except InputError as error:
            assert re.search(r"line \d+", str(error)), end


def test_solomon_cut_within_a_row_is_refused_and_between_rows_is_remarked_on(folder):
    text = sample("solomon.txt")
    start = text.index("\n    3   ") + 1
    for end in range(start + 5, len(text) - 1):
        with pytest.raises(InputError, match="line 13: "):
            read(saved(folder, text[:end]))
    assert "2 customers" in read(saved(folder, text[:start])).notes[0]
