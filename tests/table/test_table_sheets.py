import csv
import datetime
import io
import re
import unicodedata

import openpyxl
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from table_samples import ORDERS, load, save

from swarmroute import InputError, Problem, VehicleType
from swarmroute._files.sheets.sheets import read_sheet, sheet_bytes
from swarmroute._pricing.changes import replanned
from swarmroute._pricing.evaluate import evaluate

SUFFIXES = [".csv", ".tsv", ".xlsx"]


def line_of(ids, **arguments):
    arguments.setdefault("fleet", VehicleType(9))
    return Problem(coords=[[at, 0] for at in range(len(ids))], ids=ids, **arguments)


def rows_of(plan):
    return list(csv.DictReader(io.StringIO(sheet_bytes(plan, ".csv").decode("utf-8-sig"))))


def round_trip(folder, plan, suffix):
    path = folder / f"sheets{suffix}"
    path.write_bytes(sheet_bytes(plan, suffix))
    return read_sheet(plan.problem, path)


def edited(folder, problem, rows, delimiter=",", encoding="utf-8"):
    text = io.StringIO()
    writer = csv.DictWriter(text, list(rows[0]), delimiter=delimiter)
    writer.writeheader()
    writer.writerows(rows)
    plan = read_sheet(problem, save(folder, text.getvalue(), "sheets.csv", encoding))
    return [(route.vehicle_type, *route.stops) for route in plan.routes]


@pytest.fixture
def plan():
    """Its rows: 0 start, 1 and 2 stops, 3 end; 4 start, 5 and 6 stops, 7 end; 8 unserved."""
    fleet = [VehicleType(9, name="van"), VehicleType(5, name="bike", end_depot=None)]
    problem = line_of(["depot", "007", "Łódź", "c", "d", "e"], delivery=1, fleet=fleet)
    return evaluate(problem, [[1, 2], [3, 4]], [0, 1])


def test_the_figures_of_each_stop():
    problem = Problem(
        coords=[[0, 0], [3, 4], [3, 0]],
        delivery=[0, 2, 8],
        pickup=[0, 8, 2],
        ready=[0, 15, 0],
        due=[100, 20, 2],
        service=5,
        late_cost=2,
        extra={"load": ["", "crates", "kegs"]},
        fleet=VehicleType(10, name="van"),
    )
    lines = sheet_bytes(evaluate(problem, [[2, 1]]), ".csv").decode("utf-8-sig").splitlines()
    assert [line.rpartition(",")[0] for line in lines] == [
        "route,vehicle,stop,id,arrival,wait,start,departure,ready,due,lateness,"
        "unload,load,on_board,your load,remark,planned_route,settings",
        "1,van,start,0,,,,0,,,,,10,10,,,1,{}",
        "1,van,1,2,3,0,3,8,0,2,1,8,2,4,kegs,,1,",
        "1,van,2,1,12,3,15,20,15,20,0,2,8,10,crates,,1,",
        "1,van,end,0,25,,,,,,,10,,,,,1,",
    ]


def test_clock_times_come_back_as_clock_times(tmp_path):
    plan = evaluate(load(tmp_path, ORDERS), [[1, 2, 3]])
    assert [row["departure"] for row in rows_of(plan)[:3]] == ["07:00", "09:10", "13:35"]
    page = openpyxl.load_workbook(io.BytesIO(sheet_bytes(plan, ".xlsx")))["Routes"]
    cells = [[cell.value for cell in row[2:6]] for row in page.iter_rows(min_row=7, max_row=8)]
    assert cells == [
        [1, datetime.time(9), "09:00–11:00", "Café Zuid"],
        [2, datetime.time(13, 30), "13:30–15:00", "007"],
    ]


def test_ids_10_20_30_and_the_depot_listed_last(tmp_path):
    problem = load(tmp_path, "id,x,y,kind\n10,1,0,\n20,2,0,\n30,9,9,depot\n")
    plan = evaluate(problem, [[2, 1]])
    assert [row["id"] for row in rows_of(plan)] == ["30", "20", "10", "30"]
    assert round_trip(tmp_path, plan, ".csv") == plan


def test_units_reasons_and_broken_limits():
    problem = line_of(
        ["depot", "a", "b", "c"],
        delivery=[[0, 0], [1, 20], [1, 1], [1, 1]],
        skip_cost=[0, 1, float("inf"), 3],
        load_names=["kg", "crates"],
        fleet=VehicleType((9, 9)),
    )
    plan = evaluate(problem, [[1]])
    rows = rows_of(plan)
    assert (rows[0]["on_board_kg"], rows[0]["on_board_crates"]) == ("1", "20")
    assert plan.violations[0].message in rows[0]["remark"] + rows[1]["remark"]
    assert [(row["route"], row["id"], row["remark"]) for row in rows[3:]] == [
        ("unserved", "b", plan.unserved[2]),
        ("skipped", "c", plan.skipped[3]),
    ]


@pytest.mark.parametrize("suffix", SUFFIXES)
def test_a_sheet_reads_back(tmp_path, plan, suffix):
    assert round_trip(tmp_path, plan, suffix) == plan
    nothing = evaluate(line_of(["depot"]), [])
    assert round_trip(tmp_path, nothing, suffix) == nothing


@pytest.mark.parametrize(
    ("order", "changes", "expected"),
    [
        ([0, 2, 1, 3, 4, 5, 6, 7], {}, [(0, 2, 1), (1, 3, 4)]),
        ([0, 1, 3, 4, 5, 2, 6, 7], {}, [(0, 1), (1, 3, 2, 4)]),
        ([0, 1, 3, 4, 5, 2, 6, 7], {2: "2"}, [(0, 1), (1, 3, 2, 4)]),
        (range(9), {2: "2"}, [(0, 1), (1, 2, 3, 4)]),
        (range(9), {2: "3", 6: "Unserved"}, [(0, 1), (0, 2), (1, 3)]),
        (range(9), {8: "1"}, [(0, 1, 2, 5), (1, 3, 4)]),
        ([0, 8, 1, 2, 3], {}, [(0, 5, 1, 2)]),
        ([0, 3, 4, 6, 7], {}, [(1, 4)]),
        ([1, 2, 5, 6], {2: "2"}, [(0, 1), (1, 2, 3, 4)]),
        ([0, 4, 1, 5, 2, 6, 3, 7], {}, [(0, 1, 2), (1, 3, 4)]),
    ],
    ids=[
        "rows swapped",
        "row moved",
        "row moved and renumbered",
        "row renumbered",
        "new route, and one left out",
        "unserved renumbered",
        "unserved moved",
        "rows deleted",
        "depot rows deleted",
        "sorted by stop",
    ],
)
def test_a_planners_edits(tmp_path, plan, order, changes, expected):
    rows = rows_of(plan)
    for row, route in changes.items():
        rows[row]["route"] = route
    assert edited(tmp_path, plan.problem, [rows[row] for row in order]) == expected


def test_another_vehicle_in_the_start_row(tmp_path, plan):
    rows = rows_of(plan)
    rows[0]["vehicle"] = "Bike"
    assert edited(tmp_path, plan.problem, rows) == [(1, 1, 2), (1, 3, 4)]


@pytest.mark.parametrize(("encoding", "name"), [("cp1250", "Łódź"), ("cp1252", "?ód?")])
def test_saved_again_by_a_spreadsheet(tmp_path, plan, encoding, name):
    rows = [{**row, "remark": ""} for row in rows_of(plan)]
    rows[1]["id"], rows[2]["id"] = "7", name
    assert edited(tmp_path, plan.problem, rows, ";", encoding) == [(0, 1, 2), (1, 3, 4)]


@pytest.mark.parametrize(
    ("row", "column", "cell", "message"),
    [
        (0, "id", "zz", "row 2, column 'id': 'zz' is not an id"),
        (5, "id", "007", r"row 7, column 'id': '007' is visited twice \(see row 3\)"),
        (4, "vehicle", "bus", "row 6, column 'vehicle': 'bus' is not a vehicle type"),
        (1, "stop", "reload", "row 3, column 'stop': .* no vehicle has reload_depots"),
        (8, "route", "", "row 10, column 'route': 'e' has no route"),
    ],
)
def test_a_wrong_edit(tmp_path, plan, row, column, cell, message):
    rows = rows_of(plan)
    rows[row][column] = cell
    with pytest.raises(InputError, match=message):
        edited(tmp_path, plan.problem, rows)


def test_routes_keep_their_numbers_and_a_new_name_gets_a_free_one(tmp_path, plan):
    rows = rows_of(plan)[:8]
    for row in rows[:4]:
        row["route"] = "7"
    rows[6]["route"] = "extra"
    edited(tmp_path, plan.problem, rows)
    again = read_sheet(plan.problem, tmp_path / "sheets.csv")
    assert again.numbers == (7, 2, 1)
    assert round_trip(tmp_path, again, ".xlsx").numbers == (7, 2, 1)


@pytest.mark.parametrize("suffix", SUFFIXES)
@pytest.mark.parametrize(
    "clock",
    [{}, {"clock": True}, {"clock": True, "date": "2030-01-31"}],
    ids=["numbers", "clock", "dated"],
)
def test_a_cancelled_order_is_dropped_and_shifts_those_after_it(tmp_path, suffix, clock):
    fields = {"service": 20, "ready": 1430, **clock}
    morning = evaluate(line_of(["depot", "a", "gone", "c", "d"], **fields), [[4], [1, 2, 3]])
    path = tmp_path / f"sheets{suffix}"
    path.write_bytes(sheet_bytes(morning, suffix))
    read = read_sheet(line_of(["depot", "a", "c", "d"], **fields), path)
    assert [route.stops for route in read.routes] == [(3,), (1, 2)]
    assert read.feasible
    assert "gone" in read.notes[0]
    changes = replanned(read, read).changes
    (dropped,), (shifted,) = changes.dropped, changes.shifted
    assert (dropped.id, dropped.before.route, dropped.before.time) == ("gone", 2, 1452)
    assert (shifted.id, shifted.before.time, shifted.after.time) == ("c", 1473, 1452)


def test_the_sheets_of_other_orders_are_refused(tmp_path, plan):
    with pytest.raises(InputError, match=r"row 3, column 'id': '007' is not an id .* other orders"):
        edited(tmp_path, line_of(["depot", "x", "y"]), rows_of(plan))


def test_a_file_that_is_cut_short_is_not_a_cancelled_order(tmp_path, plan):
    text = sheet_bytes(plan, ".csv").decode()
    with pytest.raises(InputError, match=r"row 4: .* cut short"):
        read_sheet(plan.problem, save(tmp_path, text[: text.index("dź")], "sheets.csv"))


@pytest.mark.parametrize("suffix", SUFFIXES)
def test_other_settings_are_noted(tmp_path, plan, suffix):
    made = plan.problem.replace(settings={"vehicle_cost": 120, "speed": 25})
    assert round_trip(tmp_path, evaluate(made, plan), suffix).notes == ()
    other = made.replace(settings={"speed": 25})
    (note,) = read_sheet(other, tmp_path / f"sheets{suffix}").notes
    assert "120" in note
    assert "25" not in note


def test_lost_zeros_that_fit_two_ids(tmp_path):
    with pytest.raises(InputError, match="'7' could be any of '007', '07'"):
        edited(tmp_path, line_of(["depot", "007", "07"]), [{"route": 1, "id": 7}])


AWKWARD = ["=1+1", "+a", "-b", "@c", "\t=d", "\r=e", "'=f", "a;=g", "\x01", "#N/A", "_x0001_", " "]
AWKWARD += ["＝1+1", "＋h", "－i", "＠j", "k;﹦l"]


@pytest.mark.parametrize("suffix", SUFFIXES)
def test_text_is_never_a_formula(tmp_path, suffix):
    fleet = [VehicleType(9, name="=van"), VehicleType(9, name="=van")]
    problem = line_of(AWKWARD, extra={"=head": AWKWARD}, fleet=fleet)
    plan = evaluate(problem, [range(1, len(AWKWARD))], [1])
    data = sheet_bytes(plan, suffix)
    if suffix == ".xlsx":
        pages = openpyxl.load_workbook(io.BytesIO(data))
        assert not {cell.data_type for page in pages for row in page for cell in row} & {"f", "e"}
    else:
        folded = unicodedata.normalize("NFKC", data.decode("utf-8-sig"))
        assert not re.search(r'(^|[,;\t\r\n])["\s]*[=+\-@]', folded)
    assert round_trip(tmp_path, plan, suffix) == plan


@settings(derandomize=True, deadline=None, max_examples=60)
@given(
    st.lists(
        st.text("=+-@'\"\t\r\n\x00 ,;_x07aé", min_size=1), min_size=2, max_size=6, unique=True
    ),
    st.sampled_from(SUFFIXES),
)
def test_any_ids_read_back(tmp_path_factory, ids, suffix):
    plan = evaluate(line_of(ids), [range(1, len(ids))])
    assert round_trip(tmp_path_factory.getbasetemp(), plan, suffix) == plan


def test_sheets_from_when_the_customers_number_was_the_id(tmp_path):
    extra = {"Crates": ["", "1", "2", "3"], "Account": ["HQ", "K1", "K1", "K2"]}
    problem = line_of(["depot", "A-7", "A-8", "A-9"], extra=extra)
    stops = [("start", "HQ", ""), (1, "K2", "A-9"), (2, "K1", "A-8"), (3, "K5", "A-2")]
    rows = [{"route": 1, "stop": stop, "id": one, "Order": order} for stop, one, order in stops]
    assert edited(tmp_path, problem, rows) == [(0, 3, 2)]
    with pytest.raises(InputError, match="sheets of other orders"):
        edited(tmp_path, problem, [{"route": 1, "id": "K2", "Order": "Z-1"}, {"route": 1, "id": 1}])


def test_sheets_from_when_places_with_like_names_were_numbered(tmp_path):
    problem = line_of(["depot", "Inn", "Inn (2)", "row 4", "Mill"])
    stops = [("start", 0, ""), (1, 2, "Inn"), (2, 3, ""), (3, 1, "Inn"), (4, 4, "Forge")]
    rows = [{"route": 1, "stop": stop, "id": one, "Shop": shop} for stop, one, shop in stops]
    assert edited(tmp_path, problem, rows) == [(0, 2, 3, 1)]
