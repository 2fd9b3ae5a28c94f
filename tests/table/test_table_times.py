import math

import pandas as pd
import pytest
from table_samples import load, said, save

from swarmroute import InputError
from swarmroute._files.table.problem import read_table


def windows(folder, *pairs, **flags):
    """A problem whose first window is the depot's."""
    rows = "".join(f"{at};0;0;{ready};{due}\n" for at, (ready, due) in enumerate(pairs))
    return load(folder, "id;x;y;ready;due\n" + rows, **flags)


def hours(problem):
    return list(zip((problem.ready / 60).tolist(), (problem.due / 60).tolist(), strict=True))


@pytest.mark.parametrize(
    ("cell", "minutes"),
    [
        *((cell, 540) for cell in ("9:00", "09:00:00", "9:00 AM", "9am", "9h", "9 Uhr", "9点")),
        *((cell, 570) for cell in ("9h30", "9.30 a.m.", "0930", "09.30", "上午9:30", "９：３０")),
        *((cell, 1290) for cell in ("9:30\u202fPM", "21:30", "下午9:30", "9:30:00 pm")),
        *(("12:15 AM", 15), ("12:15 PM", 735), ("noon", 720), ("9:00:30", 540.5)),
        *(("24:00", 1440), ("25:30", 1530), ("01:30+1", 1530)),
    ],
)
def test_spellings_of_clock_times(tmp_path, cell, minutes):
    problem = windows(tmp_path, (cell, ""))
    assert (problem.ready[0], problem.clock, problem.date) == (minutes, True, None)


@pytest.mark.parametrize(
    "cell",
    [
        "2030-01-31 09:30",
        "2030-01-31T09:30:00.000Z",
        "2030-01-31 09:30:00+01:00",
        "2030/1/31 9:30",
        "31.01.2030 09:30",
        "31/01/30 09:30",
        "1/31/2030 9:30 AM",
        "31-Jan-2030 09:30",
        "Thu, January 31, 2030 9:30 am",
        "2030年1月31日 9:30",
    ],
)
def test_spellings_of_date_times(tmp_path, cell):
    problem = windows(tmp_path, (cell, "2030-02-01 01:00"))
    assert (hours(problem), problem.date) == ([(9.5, 25)], "2030-01-31")


def test_one_date_settles_the_order_of_the_others(tmp_path):
    problem = windows(tmp_path, ("31/01/2030 22:00", "01/02/2030 06:00"))
    assert hours(problem) == [(22, 30)]


def test_one_ambiguous_date_is_dropped_with_a_note(tmp_path):
    problem = windows(tmp_path, ("01/02/2030 08:00", "01/02/2030 17:00"))
    assert (hours(problem), problem.date) == ([(8, 17)], None)
    assert said(problem, "day or the month first")


def test_time_zones_and_time_stamps():
    stamps = [pd.Timestamp("2030-01-31 08:00+01:00"), pd.Timestamp("2030-01-31 08:00Z"), pd.NaT]
    problem = read_table(pd.DataFrame({"x": 0, "y": 0, "ready": stamps}), capacity=1)
    assert problem.ready.tolist() == [480, 540, 0] and said(problem, "UTC+1")


def test_a_date_alone_is_the_whole_day(tmp_path):
    assert hours(windows(tmp_path, ("2030-01-31", "2030-01-31"))) == [(0, 24)]


def test_a_shift_that_crosses_midnight(tmp_path):
    problem = windows(
        tmp_path,
        ("22:00", "06:00"),
        ("22:30", "23:30"),
        ("23:00", "01:00"),
        ("01:00", "02:00"),
        ("", "03:00"),
        ("04:00", ""),
        ("20:00", "21:00"),
        ("01:00+0", "02:00+0"),
        ("00:00", "24:00"),
    )
    expected = [(22, 30), (22.5, 23.5), (23, 25), (25, 26), (0, 27), (28, math.inf), (20, 21)]
    assert hours(problem) == [*expected, (1, 2), (0, 48)]
    assert said(problem, "from 22:00 to 06:00 the next day")


def test_a_night_shift_in_the_fleet_table(tmp_path):
    fleet = save(tmp_path, "capacity,shift\n5,22:00-06:00\n", "fleet.csv")
    problem = windows(tmp_path, ("", ""), ("01:00", "02:00"), fleet=fleet)
    assert hours(problem)[1] == (25, 26)
    assert (problem.fleet[0].shift_start, problem.fleet[0].shift_end) == (1320, 1800)


def test_closing_at_midnight(tmp_path):
    problem = windows(tmp_path, ("06:00", "00:00"), ("20:00", "00:00"), ("05:00", "05:30"))
    assert hours(problem) == [(6, 24), (20, 24), (5, 5.5)]


@pytest.mark.parametrize(
    ("pair", "message"),
    [
        (("11:00", "09:00"), "row 3, column 'ready': the window opens at 11:00, after it closes"),
        (("9", "11:00"), "row 3, column 'ready': '9' is a plain number"),
        (("9:00", "9:75"), "row 3, column 'due': '9:75' is not a time"),
        (("2030-02-30 9:00", ""), "not a date in the calendar"),
        (("01/02/2030 9:00", "02/02/2030 9:00"), "row 3, column 'ready'.*year-month-day"),
        (("13/02/2030 9:00", "02/14/2030 9:00"), "row 3, column 'due'.*another order"),
    ],
)
def test_wrong_times(tmp_path, pair, message):
    with pytest.raises(InputError, match=message):
        windows(tmp_path, ("07:00", "18:00"), pair)


def test_plain_numbers_stay_numbers(tmp_path):
    problem = windows(tmp_path, ("0", "1236"), ("912", "967"))
    assert not problem.clock and problem.due.tolist() == [1236, 967]


def test_hours_typed_as_numbers_get_a_note(tmp_path):
    assert said(load(tmp_path, "lat,lon,ready,due\n52,4,7,18\n"), "plain numbers are minutes")


def test_a_window_in_one_column(tmp_path):
    problem = load(tmp_path, "x,y,Time window\n0,0,7:00-18:00\n1,1,9am – 11am\n1,1,\n")
    assert hours(problem) == [(7, 18), (9, 11), (0, math.inf)]


@pytest.mark.parametrize(
    ("header", "cell"),
    [
        *(("service", cell) for cell in ("90", "1:30", "01:30:00", "90 min", "1h30", "1.5 h")),
        ("service (h)", "1.5"),
        ("service_seconds", "5400"),
    ],
)
def test_lengths_of_time(tmp_path, header, cell):
    assert load(tmp_path, f"lat,lon,{header}\n0,0,\n1,1,{cell}\n").service[1] == 90
