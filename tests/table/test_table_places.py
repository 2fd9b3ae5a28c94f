import csv
import datetime
import io
import math
import subprocess
import sys

import pandas as pd
import pytest
from table_samples import ORDERS, load, said, save, save_book

from swarmroute import InputError
from swarmroute._files.table.problem import looks_like_table, read_table
from swarmroute._model.limits import MAX_NODES


def rewritten(delimiter, change=lambda cell: cell):
    text = io.StringIO()
    rows = csv.reader(io.StringIO(ORDERS))
    csv.writer(text, delimiter=delimiter).writerows(map(change, row) for row in rows)
    return text.getvalue()


def test_a_clean_table(tmp_path):
    problem = load(tmp_path, ORDERS)
    assert problem.ids == ("depot", "Café Zuid", "007", "Bäckerei Müller")
    assert problem.geographic and problem.clock and problem.date is None
    assert problem.coords[1].tolist() == [52.3401, 4.8902]
    assert problem.delivery.tolist() == [0, 12.5, 4, 7]
    assert problem.pickup.tolist() == [0, 9, 0, 3]
    assert problem.ready.tolist() == [420, 540, 810, 0]
    assert problem.due.tolist() == [1080, 660, 900, math.inf]
    assert problem.service.tolist() == [0, 10, 5, 15]
    assert problem.extra["street"][2] == "Markt 2, achter"
    assert problem.notes == (
        "Columns used: id, lat, lon, delivery, pickup, ready, due, service.",
        "Columns not used, and copied to the output: 'street'.",
        "No --speed given: 40 km/h is assumed.",
        "Distances are straight lines: --roads gives real ones.",
        "No --vehicles given: the fleet is unlimited.",
    )


HEADER, BODY = ORDERS.split("\n", 1)
SAVED = {
    "tabs": rewritten("\t"),
    "decimal commas": rewritten(";", lambda cell: cell.replace(".", ",")),
    "sep line": "sep=|\n" + rewritten("|"),
    "title": "Orders for Tuesday, due at noon\n\n" + ORDERS,
    "blank rows": ORDERS.replace("\n", "\n,,,\n\n"),
    "spaces": rewritten(",", lambda cell: f" {cell}\xa0"),
    "blank columns": "".join(f",{line},,\n" for line in ORDERS.splitlines()),
    "totals": ORDERS + "Total,,,23.5,12,,,,\n",
    "units": f"{HEADER}\n-,deg,deg,-,-,hh:mm,hh:mm,[min],-\n{BODY}",
    "dashes": f"{HEADER}\n,-,-,-,-,,,-,\n{BODY}",
    "pasted": f"```csv\n{ORDERS}```\n",
    "header again": ORDERS + HEADER + "\n",
    "no last line end": ORDERS.rstrip(),
    "other names": "Customer ID,LAT,Lng,Demand,Pick-up,Earliest,Due Time,Service (min),street\n"
    + BODY,
    "chinese": "客户编号,纬度,经度,送货量,取货量,最早时间,最晚时间,服务时间（分钟）,street\n"
    + BODY,
}


@pytest.mark.parametrize("text", SAVED.values(), ids=SAVED)
def test_a_file_as_people_save_it(tmp_path, text):
    assert looks_like_table(text)
    assert load(tmp_path, text) == load(tmp_path, ORDERS)


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "utf-16-be", "cp1252"])
def test_encodings(tmp_path, encoding):
    problem = read_table(save(tmp_path, ORDERS, encoding=encoding), capacity=30)
    assert problem == load(tmp_path, ORDERS)
    assert said(problem, "Not UTF-8") == (encoding == "cp1252")


def test_a_chinese_code_page(tmp_path):
    text = "编号,横坐标,纵坐标,需求量\n配送中心,0,0,\n北京便利店,3,4,5\n"
    problem = read_table(save(tmp_path, text, encoding="gbk"), capacity=9)
    assert (problem.ids, problem.delivery[1]) == (("配送中心", "北京便利店"), 5)


def test_prose_is_not_a_table():
    assert not looks_like_table("Dear all,\nthe van is due at noon.\n")


def test_the_depot_listed_last_moves_to_the_front(tmp_path):
    problem = load(tmp_path, "id,x,y,delivery,kind\n10,1,0,4,\n20,2,0,5,\n30,9,9,,Depot\n")
    assert problem.ids == ("30", "10", "20")
    assert problem.coords[:, 0].tolist() == [9, 1, 2]
    assert problem.delivery.tolist() == [0, 4, 5]


def test_the_first_row_is_the_depot_if_it_has_no_load(tmp_path):
    problem = load(tmp_path, "x,y,delivery\n0,0,0\n1,1,2\n")
    assert problem.ids == (0, 1) and said(problem, "row 2, is taken as the depot")


START = "id,x,y,delivery\ndepot,0,0,\n"


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("Title\n\n" + START + "a,1,1,lots\n", "row 5, column 'delivery': 'lots' is not a number"),
        (START + "a,1,1,NaN\n", "row 3, column 'delivery': 'NaN' is not a number"),
        (START + "a,1,1,-2\n", "row 3, column 'delivery': -2 is negative"),
        (START + "a,,1,2\n", "row 3, column 'x': the cell is empty"),
        (START + ",1,1,2\n", "row 3, column 'id': the id is missing"),
        (START + "a,1,1,2\na,2,2,2\n", r"row 4, column 'id': 'a' is repeated \(see row 3\)"),
        (START + "a,1,1,2,5\n", "row 3: 5 cells under a header of 4"),
        (START + '"a,1,1,2\nb,1,1,2\n"c",2,2,2\n', "row 3: a quotation mark"),
        (START + "a,1,1,2\nb,1,1", "row 4: .* cut short"),
        ("id,lat,lon\ndepot,1,1\na,120,4\n", "row 3, column 'lat': latitude 120"),
        ("id,x,y,Stop time\na,1,1,-3\ndepot,0,0,\n", "row 2, column 'Stop time': -3 is negative"),
        ("id,x,y,delivery\na,1,1,2\n", "row 2, column 'delivery': no row is the depot"),
        ("id,x,y,kind\na,1,1,\nb,1,1,depto\n", "row 3, column 'kind': .* misspelling"),
        ("id,x,y,pikup\ndepot,0,0,\na,1,1,2\n", "row 1: column 'pikup' .* of 'pickup'"),
        ("id,x,y,deu\ndepot,0,0,9:00\n", "column 'deu' .* of 'due'"),
        ("id,x,y,delivry_kg\ndepot,0,0,1\n", "of 'delivery_kg'"),
        ("id,x,y,due,due\ndepot,0,0,1,2\n", "both mean due"),
        ("id,x,delivery\ndepot,0,\n", "no column gives the positions.* or give --matrix"),
        (START + "a,inf,1,2\n", "row 3, column 'x': inf is too large"),
        ("x,y,ready,due\n0,0,47504.25,47504.75\n", "row 2, column 'ready': .* lost its format"),
        ("p,q\n1,2\n", "no column is known"),
        ("id,x,y\n", "no places"),
        ("\n", "is empty"),
    ],
)
def test_errors_name_the_row_the_column_and_the_cause(tmp_path, text, message):
    with pytest.raises(InputError, match=message):
        load(tmp_path, text)


def test_totals_are_left_out_but_a_customer_of_that_name_is_not(tmp_path):
    text = START + "a,1,1,2\nb,2,2,3\n"
    assert load(tmp_path, text + "Total,3,3,5\n").size == 3
    assert load(tmp_path, text + "Total,7,1,5\n").size == 4


def test_a_table_without_loads_says_so(tmp_path):
    assert said(load(tmp_path, "id,x,y\ndepot,0,0\na,1,1\n"), "every load is 0")


def test_too_many_rows(tmp_path):
    with pytest.raises(InputError, match=f"the limit is {MAX_NODES:,}"):
        load(tmp_path, "x,y\n" + "1,1\n" * (MAX_NODES + 1))


def test_columns_that_only_look_like_fields_ride_along(tmp_path):
    others = ["name", "type", "delivery_zone", "delivery person", "to", "weight", "servise"]
    problem = load(
        tmp_path,
        f"id,x,y,delivery,{','.join(others)}\ndepot,0,0,,,,,,,,\na,1,1,2,Inn,bar,4,Jo,Al,70,full\n",
    )
    assert list(problem.extra) == others
    assert said(problem, "'servise' looks like a misspelling of 'service'")


@pytest.mark.parametrize(
    ("first", "second", "decimal", "expected"),
    [
        ("1.234", "2,5", None, 1234),
        ("1,234", "2,5", None, 1.234),
        ("1,234", "2.5", None, 1234),
        ("1.234", "2", ",", 1234),
        ("1.234", "2", ".", 1.234),
        ("1.234,5", "2", None, 1234.5),
        ("1,234.5", "2", None, 1234.5),
        ("1\u202f234,5", "2", None, 1234.5),
        ("1'234", "2", None, 1234),
        ("１２", "2", None, 12),
        ("1,5E+2", "2", None, 150),
    ],
)
def test_spellings_of_numbers(tmp_path, first, second, decimal, expected):
    text = f"id;x;y;delivery\ndepot;0;0;\na;1;1;{first}\nb;2;2;{second}\n"
    assert load(tmp_path, text, decimal=decimal).delivery[1] == expected


@pytest.mark.parametrize("cell", ["1.234", "1,234"])
def test_an_ambiguous_number_is_refused(tmp_path, cell):
    with pytest.raises(InputError, match=r"row 3, column 'delivery'.*1\.234 or 1234.*--decimal"):
        load(tmp_path, f"id;x;y;delivery\ndepot;0;0;\na;1;1;{cell}\n")


def test_a_point_in_a_comma_file_is_decimal_and_says_so(tmp_path):
    problem = load(tmp_path, START + "a,1,1,1.234\n")
    assert problem.delivery[1] == 1.234 and said(problem, "'1.234' is read as 1.234")


def test_degrees_with_compass_letters(tmp_path):
    assert load(tmp_path, "lat,lon\n33.9° S,W 70.5\n").coords.tolist() == [[-33.9, -70.5]]


def test_flags_override_the_file(tmp_path):
    text = "id,x,y,late_cost,skip_cost\ndepot,0,0,,\na,1,1,3,50\nb,1,1,,\n"
    assert load(tmp_path, text).late_cost[1:].tolist() == [3, math.inf]
    problem = load(tmp_path, text, late_cost=7, vehicles=2, vehicle_cost=9, departure="flexible")
    assert problem.late_cost[1:].tolist() == [7, 7]
    assert problem.skip_cost[1:].tolist() == [50, math.inf]
    assert (problem.fleet[0].count, problem.fleet[0].fixed_cost) == (2, 9)
    assert problem.departure == "flexible"


def test_a_workbook(tmp_path):
    rows = [
        ["Orders"],
        [],
        ["id", "x", "y", "delivery", "ready", "due", "service"],
        ["depot", 0, 0, None, datetime.time(7), datetime.timedelta(hours=26)],
        [7, 1.234, 2, "3", datetime.time(9, 30), "11:00", datetime.time(0, 10)],
        [12.0, 1, 2, 4],
    ]
    path = save_book(tmp_path, {"Tuesday": rows}, formats=[("A5", "000")])
    problem = read_table(path, capacity=9)
    assert problem.ids == ("depot", "007", "12")
    assert problem.coords[1, 0] == 1.234
    assert (problem.ready.tolist(), problem.due[0]) == ([420, 570, 0], 1560)
    assert problem.service[1] == 10


def test_a_formula_with_no_result_is_not_a_blank(tmp_path):
    path = save_book(tmp_path, {"A": [["x", "y", "delivery"], [0, 0], [1, 1, "=2*3"]]})
    with pytest.raises(InputError, match=r"sheet 'A', row 3, column 'delivery'.*no saved result"):
        read_table(path, capacity=9)


def test_choosing_a_sheet(tmp_path):
    days = {day: [["id", "x", "y"], [day, 0, 0]] for day in ("Mon", "Tue")}
    path = save_book(tmp_path, {"Cover": [["Week 5"]], **days})
    first = read_table(path, capacity=1)
    assert first.ids == ("Mon",) and said(first, "--sheet")
    assert read_table(path, capacity=1, sheet="tue").ids == ("Tue",)
    assert read_table(path, capacity=1, sheet=3).ids == ("Tue",)
    with pytest.raises(InputError, match="no sheet 'Wed'"):
        read_table(path, capacity=1, sheet="Wed")


@pytest.mark.parametrize(
    "change",
    [
        lambda frame: frame,
        lambda frame: frame.set_index("id"),
        lambda frame: frame.set_index("id").rename_axis(None),
        lambda frame: frame.convert_dtypes(),
        lambda frame: frame.assign(service=pd.to_timedelta(frame.service, unit="min")),
    ],
)
def test_a_data_frame(tmp_path, change):
    frame = change(pd.read_csv(io.StringIO(ORDERS)))
    assert read_table(frame, capacity=30) == load(tmp_path, ORDERS).replace(name="")


def test_a_data_frame_error_names_the_index():
    frame = pd.DataFrame({"x": [0, 1], "y": [0, 1], "pickup": [0, -1]}, index=[5, 8])
    with pytest.raises(InputError, match="row with index 8, column 'pickup'"):
        read_table(frame, capacity=1)


def test_reading_text_imports_neither_pandas_nor_openpyxl(tmp_path):
    script = (
        "import sys; from swarmroute._files.table.problem import read_table;"
        "read_table(sys.argv[1], capacity=9); print({'pandas', 'openpyxl'} & set(sys.modules))"
    )
    command = [sys.executable, "-c", script, save(tmp_path, ORDERS)]
    assert subprocess.check_output(command, text=True).strip() == "set()"
