"""Sheets and reports for replanning: what is over, vehicles that have gone, and what is kept."""

import csv
import io
import math
import re
from dataclasses import replace

import openpyxl
import pytest
import report_cases as cases

import swarmroute as sr
from swarmroute._files.sheets.sheets import sheet_bytes
from swarmroute._report.page import html_page

SUFFIXES = pytest.mark.parametrize("suffix", [".csv", ".xlsx"])


def day(*names, ids="abcd"):
    places = [(0, 0), *((10 * (ord(one) - 96), 0) for one in ids)]
    fleet = [sr.VehicleType(9, 1, name=name) for name in names]
    return sr.Problem(ids=["yard", *ids], coords=places, delivery=2, service=5, fleet=fleet)


def saved(folder, plan, suffix):
    sr.write(plan, folder / f"sheets{suffix}")
    return folder / f"sheets{suffix}"


@SUFFIXES
@pytest.mark.parametrize("left", [["blue"], ["green", "blue"]])
def test_the_stops_of_a_vehicle_that_has_gone_go_to_others(tmp_path, suffix, left):
    morning = sr.evaluate(day("red", "blue", "green"), [[1, 2], [3, 4]], [0, 1])
    problem = day(*left)
    read = sr.read_plan(problem, saved(tmp_path, morning, suffix))
    assert [(route.stops, route.vehicle_type) for route in read.routes] == [((3, 4), len(left) - 1)]
    assert read.unserved == dict.fromkeys([1, 2], "was on red, which has left the fleet")
    assert sr.solve(problem, initial=read, max_iterations=3, threads=1).plan.feasible


@SUFFIXES
def test_sheets_keep_the_times_and_loads_of_a_cancelled_order(tmp_path, suffix):
    morning = sr.evaluate(day("red"), [[1, 2, 3, 4]])
    (journey,) = sr.read_plan(day("red", ids="acd"), saved(tmp_path, morning, suffix)).journeys
    assert journey.start_loads == (8,)
    assert [(call.id, call.arrival) for call in journey.calls[:3]] == [
        ("a", 10),
        ("b", 25),
        ("c", 40),
    ]


def test_a_changed_journey_is_refused_and_an_empty_one_is_not(tmp_path):
    plan = sr.evaluate(day("red"), [[1, 2, 3, 4]])
    path = saved(tmp_path, plan, ".csv")
    text = path.read_text("utf-8-sig")
    memo = next(csv.DictReader(io.StringIO(text)))["planned_journey"]
    path.write_text(text.replace(memo, memo[:40]))
    with pytest.raises(
        sr.InputError, match="row 2, column 'planned_journey': the cell was changed"
    ):
        sr.read_plan(plan.problem, path)
    path.write_text(text.replace(memo, ""))
    assert sr.read_plan(plan.problem, path) == plan


def test_what_is_over_is_grey_and_needs_no_box_or_loading():
    plan = replace(cases.working_day(), now=530.0, delays={1: 25.0})
    page = html_page(plan)
    assert re.findall(r'<tr[^>]*class="([^"]*over)"', page) == ["base start over", "over"]
    assert page.count('class="pin stop over"') == page.count('type="checkbox"') == 1
    assert "replanned at 08:50 · delayed by 25 min" in page and "Over by 08:50" in page
    book = openpyxl.load_workbook(io.BytesIO(sheet_bytes(plan, ".xlsx")))
    header, *rows = book["Routes"].values
    assert [row[header.index("done")] for row in rows if row[0]] == [
        "over",
        "over",
        None,
        None,
        "☐",
        None,
    ]
    titles = [row[0] for row in book["Loading"].values if str(row[0]).startswith("Loading")]
    assert titles == ["Loading: Route 1, trip 2"]
    assert "out of service" in html_page(replace(plan, delays={1: math.inf}))
    assert (
        'over"' not in html_page(cases.working_day()).partition("<main>")[2].partition("<script")[0]
    )


def replanned(problem, plan, **when):
    return sr.solve(problem, initial=plan, max_iterations=3, threads=1, seed=1, **when).plan


def timetable(plan):
    return [
        (number, route.start_loads, [(one.id, one.arrival, one.loads) for one in route.visits])
        for number, route in zip(plan.numbers, plan.routes, strict=True)
    ]


@SUFFIXES
@pytest.mark.parametrize("delay", [7, math.inf])
def test_sheets_hold_what_the_next_replanning_needs(tmp_path, suffix, delay):
    """Order c is cancelled while on board, and e is new."""
    morning = sr.evaluate(day("red", "blue"), [[1, 2, 3, 4]], [0])
    noon, evening = day("red", "blue", ids="abde"), day("red", "blue", ids="abdef")
    told = sr.read_plan(noon, saved(tmp_path, morning, suffix))
    plan = replanned(noon, told, now=12, delays={1: delay})
    assert plan.routes[0].start_loads == (8,) and plan.routes[1].departure >= 12
    path = saved(tmp_path, plan, suffix)
    read = sr.read_plan(noon, path)
    assert (read.now, timetable(read), read.unserved) == (12, timetable(plan), plan.unserved)
    later = replanned(evening, sr.read_plan(evening, path), now=30)
    assert timetable(later) == timetable(replanned(evening, plan, now=30))
    assert ("out of service" if delay == math.inf else "delayed by 7") in html_page(read)


@SUFFIXES
def test_a_vehicle_that_left_the_fleet_on_the_road_keeps_its_sheet(tmp_path, suffix):
    morning, problem = sr.evaluate(day("red", "blue"), [[1, 2], [3, 4]], [0, 1]), day("blue")
    plan = replanned(problem, sr.read_plan(problem, saved(tmp_path, morning, suffix)), now=12)
    assert plan.problem.fleet[plan.routes[0].vehicle_type].name == "red"
    assert timetable(sr.read_plan(problem, saved(tmp_path, plan, suffix))) == timetable(plan)


def test_a_planner_cannot_move_what_is_over(tmp_path):
    problem = day("red")
    plan = replanned(problem, sr.evaluate(problem, [[1, 2, 3, 4]]), now=32)
    lines = sheet_bytes(plan, ".csv").splitlines()
    lines[2], lines[5] = lines[5], lines[2]
    (tmp_path / "sheets.csv").write_bytes(b"\n".join(lines))
    assert "past" in {one.kind for one in sr.read_plan(problem, tmp_path / "sheets.csv").violations}
