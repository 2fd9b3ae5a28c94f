import io
import math

import numpy as np
import pandas as pd
import pytest
from table_samples import MATRIX, ORDERS, load, said, save, save_book

from swarmroute import InputError

DEPOT_LAST = "id,kind,delivery\n10,,1\n20,,2\n30,depot,\n"
IN_FILE_ORDER = [[0, 1, 2], [3, 0, 4], [5, 6, 0]]
BY_NODE = [[0, 5, 6], [2, 0, 1], [4, 3, 0]]
LAYOUTS = {
    "no ids": "0,1,2\n3,0,4\n5,6,0\n",
    "spaces": "0  1 2\n 3 0 4\n5 6 0\n",
    "blank diagonal": ",1,2\n3,,4\n5,6,\n",
    "ids on both sides": ",20,10,30\n30,6,5,0\n10,1,0,2\n20,0,3,4\n",
    "a title, and a word in the corner": "Roads\nkm;10;20;30\n10;-;1,0;2\n20;3;-;4\n30;5;6;-\n",
    "a number in the corner": "0,10,20,30\n10,0,1,2\n20,3,0,4\n30,5,6,0\n",
    "no corner": "10,20,30\n10,0,1,2\n20,3,0,4\n30,5,6,0\n",
    "ids on top": "30,10,20\n0,5,6\n2,0,1\n4,3,0\n",
    "ids down the side": "30,0,5,6\n10,2,0,1\n20,4,3,0\n",
    "more places": ",10,99,20,30\n10,0,9,1,2\n99,9,0,9,9\n20,3,9,0,4\n30,5,9,6,0\n",
    "a list": "from,to,km\n10,20,1\n10,30,2\n20,10,3\n20,30,4\n30,10,5\n30,20,6\n99,10,9\n",
}


def with_matrix(folder, text, orders=DEPOT_LAST, keyword="matrix"):
    return load(folder, orders, **{keyword: save(folder, text, "roads.csv")})


@pytest.mark.parametrize("text", LAYOUTS.values(), ids=LAYOUTS)
def test_layouts(tmp_path, text):
    assert with_matrix(tmp_path, text).distance.tolist() == BY_NODE


def test_arrays_data_frames_and_workbooks(tmp_path):
    labelled = pd.DataFrame(IN_FILE_ORDER, index=[10, 20, 30], columns=[10, 20, 30])
    rows = [
        [None, 30, 10, 20],
        *([one, *row] for one, row in zip((30, 10, 20), BY_NODE, strict=True)),
    ]
    for matrix in (
        IN_FILE_ORDER,
        np.array(IN_FILE_ORDER),
        pd.DataFrame(IN_FILE_ORDER),
        labelled.iloc[::-1, [1, 2, 0]],
        pd.read_csv(io.StringIO(LAYOUTS["ids on both sides"])),
        pd.read_csv(io.StringIO(LAYOUTS["a list"].replace("km", "time"))),
        save_book(tmp_path, {"Distances": [[1]], "Durations": rows}),
    ):
        assert load(tmp_path, DEPOT_LAST, duration_matrix=matrix).duration.tolist() == BY_NODE


def test_names_lost_zeros_and_missing_roads(tmp_path):
    problem = with_matrix(tmp_path, MATRIX.replace("007", "7"), ORDERS)
    assert problem.distance[1].tolist() == [11, 0, 10, math.inf]
    assert problem.coords is not None and said(problem, "matched by id")


def test_durations_as_clock_lengths(tmp_path):
    text = "0,0:01,0:02\n0:03,0,0:04\n0:05:00,6 min,0\n"
    assert with_matrix(tmp_path, text, keyword="duration_matrix").duration.tolist() == BY_NODE


def test_road_distances_and_clock_times_use_km_an_hour(tmp_path):
    problem = with_matrix(tmp_path, "0,20\n20,0\n", "id,due\ndepot,\na,09:00\n")
    assert (problem.geographic, problem.speed) == (True, 40)


def test_metres_and_seconds_must_be_stated(tmp_path):
    metres, seconds = np.full((4, 4), 3000), np.full((4, 4), 420)
    with pytest.raises(InputError, match="looks like metres: give --matrix-unit m"):
        load(tmp_path, ORDERS, matrix=metres)
    with pytest.raises(InputError, match="looks like seconds: give --duration-unit s"):
        load(tmp_path, ORDERS, matrix=metres, duration_matrix=seconds)
    units = {"matrix_unit": "m", "duration_unit": "s"}
    problem = load(tmp_path, ORDERS, matrix=metres, duration_matrix=seconds, **units)
    assert (problem.distance[0, 1], problem.duration[0, 1]) == (3, 7)
    assert load(tmp_path, ORDERS, matrix=metres, matrix_unit="km").distance[0, 1] == 3000


def test_metres_that_change_no_time_only_get_a_note(tmp_path):
    minutes = np.full((4, 4), 7)
    problem = load(tmp_path, ORDERS, matrix=np.full((4, 4), 3000), duration_matrix=minutes)
    assert said(problem, "looks like metres")


def test_units_of_a_file_and_of_a_list(tmp_path):
    path = save(tmp_path, "0,60,120\n180,0,0:04\n300,360,0\n", "roads.csv")
    problem = load(tmp_path, DEPOT_LAST, duration_matrix=path, duration_unit="s")
    assert problem.duration.tolist() == BY_NODE
    listed = LAYOUTS["a list"].replace("from,to,km", "Origen,Destino,Distancia (m)")
    assert with_matrix(tmp_path, listed).distance * 1000 == pytest.approx(np.array(BY_NODE))


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("0,1\n1,0\n", "2 by 2 figures and no ids, but the table's 3 places"),
        (",10,20\n10,0,1\n20,3,0\n", r"no column for '30' \(row 4 of the table\)"),
        (",10,20,30\n10,0,1,2\n20,3,0,4\n", "no row for '30'"),
        (",10,20,30,30\n10,0,1,2,2\n20,3,0,4,4\n30,5,6,0,0\n", "a column id is repeated"),
        (",10,20,30\n", "no row for '30'"),
        ("0,1,2\n3,0,\n5,6,0\n", "row 2, column 3: the figure is missing"),
        ("0,1,2\n3,0,-4\n5,6,0\n", "row 2, column 3: -4 is negative"),
        ("0,1,2\n3,0,nan\n5,6,0\n", "row 2, column 3: 'nan' is not a number"),
        ("0;1.200;2\n3;0;4\n5;6;0\n", "row 1, column 2: .* --decimal"),
        ("from,to,km\n10,20,1\n", "no row from '30' to '10'"),
    ],
)
def test_a_wrong_matrix(tmp_path, text, message):
    with pytest.raises(InputError, match=message):
        with_matrix(tmp_path, text)


def test_the_size_limit_comes_before_the_matrix_is_opened(tmp_path):
    with pytest.raises(InputError, match="the limit with a matrix is 5,000"):
        load(tmp_path, "x,y\n" + "1,1\n" * 5001, matrix=tmp_path / "absent.csv")
