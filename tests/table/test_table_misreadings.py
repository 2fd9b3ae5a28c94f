"""Tables that invite a wrong plan, or that have no obvious way in."""

import datetime
import math

import openpyxl
import pytest
from table_samples import load, said, save, save_book, settled

import swarmroute as sr
from swarmroute import Break, InputError

DAY = (
    "id,lat,lon,delivery,{}\ndepot,48.20,16.37,,{}\nA,48.23,16.41,4,{}\nB,48.18,16.33,5,{}\n".format
)
PLAIN = DAY("window", "06:00-20:00", "08:00-12:00", "13:00-17:00")
SHOPS = "Shop,lat,lon,demand\nn1,48.31,16.30,4\nn2,48.32,16.33,5\ns1,48.10,16.31,6\n"


def fleet(folder, text):
    return save(folder, text, "fleet.csv")


def test_a_weight_is_not_dropped_because_one_order_is_too_heavy(tmp_path):
    text = "Firm,x,y,Pallets,Weight per collection (kg)\na,1,1,1,400\nb,2,1,7,5200\nc,3,1,2,650\n"
    problem, asked = settled(tmp_path, text, capacity=800, depot=(0, 0))
    assert asked == ["Weight per collection (kg)"]
    assert (problem.pickup.tolist(), problem.delivery.any()) == ([0, 400, 5200, 650], False)


@pytest.mark.parametrize(
    ("header", "cells", "field"),
    [
        ("zork", (3, 9000, 4), "pickup"),
        ("zork", (3, -1, 4), "service"),
        ("zork", (3, "012", 4), "service"),
    ],
)
def test_one_odd_value_does_not_hide_a_column(tmp_path, header, cells, field):
    text = DAY(header, "", *cells[:2]) + f"C,48.2,16.3,1,{cells[2]}\n"
    (question,) = sr.inspect(save(tmp_path, text), capacity=30).questions
    assert field in [answer.label for answer in question.answers]


def test_one_long_stop_does_not_hide_the_service_times(tmp_path):
    text = DAY("Standzeit", "", "0:10", "5:00") + "C,48.2,16.3,1,0:20\n"
    assert load(tmp_path, text).service.tolist() == [0, 10, 300, 20]


@pytest.mark.parametrize(("style", "due"), [("hh:mm", 600), ("h:mm AM/PM", 600), ("[h]:mm", 3480)])
def test_a_time_cell_is_what_its_format_shows(tmp_path, style, due):
    rows = [["id", "x", "y", "due"], ["depot", 0, 0], ["a", 1, 1, 2 + 10 / 24]]
    path = save_book(tmp_path, {"A": rows}, formats=[("D3", style)])
    assert sr.read(path, capacity=1).due[1] == due


def test_numbered_collections_may_be_visits_of_their_own(tmp_path):
    text = (
        "name,x,y,Pickup 1 from,Pickup 1 to,Pickup 2 from,Pickup 2 to\n"
        "Lab,1,1,09:00,10:00,14:00,15:00\nClinic,2,2,09:30,10:30,,\n"
    )
    problem, _ = settled(tmp_path, text, depot=(0, 0))
    assert problem.ids == ("depot", "Lab", "Lab (2)", "Clinic")
    assert (problem.ready.tolist(), problem.windows) == ([0, 540, 840, 570], None)
    assert load(tmp_path, text, depot=(0, 0), windows="any").windows[1] == ((540, 600), (840, 900))


@pytest.mark.parametrize(
    ("header", "cell", "field", "value"),
    [
        ("max_distance", 120_000, "max_distance", 120),
        ("max_duration", 28_800, "max_duration", 480),
        ("reload_time", 900, "reload_time", 15),
        ("Overtime per hour", 24, "overtime_cost", 0.4),
        ("Refills", 3, "max_trips", 3),
    ],
)
def test_the_suggestions_for_a_fleet(tmp_path, header, cell, field, value):
    vans = fleet(tmp_path, f"name,capacity,{header}\nvan,9,{cell}\n")
    problem, asked = settled(tmp_path, PLAIN, fleet=vans)
    assert (asked, getattr(problem.fleet[0], field)) == ([header], value)


def test_nines_are_no_limit_and_no_question(tmp_path):
    vans = fleet(tmp_path, "capacity,max_distance\n9,99999\n")
    assert load(tmp_path, PLAIN, fleet=vans).fleet[0].max_distance == 99999


@pytest.mark.parametrize(
    ("header", "cells", "field", "value"),
    [
        ("setup", (240, 240), "setup", 4),
        ("minutos previstos en cliente x", (12, 30), "service", 12),
    ],
)
def test_the_suggestions_for_orders(tmp_path, header, cells, field, value):
    problem, asked = settled(tmp_path, DAY(header, "", *cells))
    assert (asked, getattr(problem, field)[1]) == ([header], value)


@pytest.mark.parametrize(
    ("flag", "cell", "field", "value"),
    [
        ("due_hhmm", 930, "due", 570),
        ("due_hours", 9.5, "due", 570),
        ("window_seconds", "3600-7200", "due", 120),
        ("late_cost_hours", 30, "late_cost", 0.5),
        ("max_lateness_s", 600, "max_lateness", 10),
    ],
)
def test_a_flag_states_any_column_s_unit(tmp_path, flag, cell, field, value):
    problem = load(tmp_path, DAY("zork", "", cell, cell), columns={flag: "zork"})
    assert getattr(problem, field)[1] == value


def test_vehicles_start_at_the_depots_that_they_name(tmp_path):
    vans = fleet(tmp_path, "plate,capacity,Assigned hub\nP1,9,hub 2\nP2,9,hub 1\n")
    problem, _ = settled(tmp_path, SHOPS, fleet=vans, depot=["48.3,16.3", "48.1,16.3"])
    assert [problem.coords[one.start_depot, 0] for one in problem.fleet] == [48.1, 48.3]
    with pytest.raises(InputError, match='--depot "hub 1=LAT,LON" --depot "hub 2=LAT,LON"'):
        load(tmp_path, SHOPS, fleet=vans)


def test_profiles_with_no_distances_have_a_way_forward(tmp_path):
    vans = fleet(tmp_path, "capacity,Profile\n9,lorry\n")
    with pytest.raises(InputError, match=r"--roads lorry=SOURCE.*--column text=Profile"):
        load(tmp_path, PLAIN, fleet=vans)
    assert load(tmp_path, PLAIN, fleet=vans, columns={"text": "Profile"}).fleet[0].profile is None


@pytest.mark.parametrize(
    ("text", "count"),
    [
        ("name,type,capacity\nT-07,big,9\nT-31,small,2\n", 1),
        ("name,type,capacity\nBessie,big,9\nDaisy,big,9\n", 1),
        ("name,capacity\nVan 1,9\nVan 2,2\n", 1),
        ("name,capacity\nType 1,9\nType 2,2\n", None),
        ("name,capacity\nTruck 12,12\nTruck 40,40\n", None),
    ],
)
def test_numbered_names_are_single_vehicles(tmp_path, text, count):
    assert {one.count for one in load(tmp_path, PLAIN, fleet=fleet(tmp_path, text)).fleet} == {
        count
    }


def test_the_driver_is_kept_for_the_sheets(tmp_path):
    vans = fleet(tmp_path, "Van,Driver,Capacity\nV1,Driver A,9\n")
    (van,) = load(tmp_path, PLAIN, fleet=vans).fleet
    assert (van.name, van.driver) == ("V1", "Driver A")


def test_degrees_under_x_and_y_and_the_fleet_in_every_row(tmp_path):
    text = (
        "id,x,y,demand,truck_capacity,num_trucks\n0,151.21,-33.87,0,40,2\n1,151.26,-33.81,7,40,2\n"
    )
    problem, _ = settled(tmp_path, text, capacity=None)
    assert problem.geographic and problem.coords[1].tolist() == [-33.81, 151.26]
    assert (problem.fleet[0].capacity, problem.fleet[0].count, problem.pickup.any()) == (
        40,
        2,
        False,
    )


@pytest.mark.parametrize("header", ["Goods available from", "Cargo ready", "Marchandise prête"])
def test_when_the_goods_are_ready(tmp_path, header):
    text = DAY(f"window,{header}", "06:00-20:00,", "08:00-12:00,10:15", "09:00-17:00,")
    assert load(tmp_path, text).release.tolist() == [-math.inf, 615, -math.inf]


def test_a_second_ready_time_beside_the_windows_is_a_question(tmp_path):
    text = DAY("window,Order ready at", "06:00-20:00,", "08:00-12:00,10:15", "09:00-17:00,")
    with pytest.raises(InputError, match="FIELD is release, ready or text"):
        load(tmp_path, text)


@pytest.mark.parametrize(
    ("header", "home", "cell", "hours"),
    [
        ("window", "", "8:00-11:00; 2:00-4:30", ((480, 660), (840, 990))),
        ("window", "7:00-6:00", "9:00-3:00", ((540, 900),)),
        ("ready,due", "07:00,18:00", "1:30,4:00", ((810, 960),)),
    ],
)
def test_the_afternoon(tmp_path, header, home, cell, hours):
    other = "9:00-11:00" if header == "window" else "9:00,11:00"
    problem, _ = settled(tmp_path, DAY(header, home, cell, other))
    assert (
        problem.windows[1] if problem.windows else ((problem.ready[1], problem.due[1]),)
    ) == hours
    assert problem.due[0] >= 1080


@pytest.mark.parametrize(("home", "cell"), [("3:00-12:00", "4:00-5:30"), ("", "04:00-05:30")])
def test_a_baker_s_night_is_no_question(tmp_path, home, cell):
    assert load(tmp_path, DAY("window", home, cell, "8:00-9:00")).due[1] == 330


@pytest.mark.parametrize("lengths", ["20,45", "20, 45", "20/45", "20 min + 45 min"])
def test_several_breaks_in_a_cell(tmp_path, lengths):
    vans = fleet(tmp_path, f'capacity,break,break_window\n9,"{lengths}","9:30-10:30,13:00-14:00"\n')
    breaks = load(tmp_path, PLAIN, fleet=vans).fleet[0].breaks
    assert breaks == (Break(20, 570, 630), Break(45, 780, 840))


@pytest.mark.parametrize(
    ("header", "cell"),
    [("Break after", "4:30"), ("Pause nach (Std)", 6), ("Max driving before break", 270)],
)
def test_a_break_after_so_much_work_is_refused_by_name(tmp_path, header, cell):
    vans = fleet(tmp_path, f"capacity,{header},break,break_window\n9,{cell},30,11:00-14:00\n")
    with pytest.raises(InputError, match="a break after so much work, which is not modelled"):
        load(tmp_path, PLAIN, fleet=vans)


def test_a_flag_of_0_and_1_is_no_load(tmp_path):
    problem = load(tmp_path, DAY("zork", "", 0, 1))
    assert not problem.pickup.any() and said(problem, "'zork' (0, 1) is taken for yes or no")


@pytest.mark.parametrize("blank", ["-", "–", "n/a"])
def test_a_dash_is_an_empty_time(tmp_path, blank):
    problem = load(tmp_path, DAY("ready,due", "07:00,19:00", f"{blank},{blank}", "09:00,-"))
    assert (problem.ready.tolist(), problem.due[1:].tolist()) == ([420, 0, 540], [math.inf] * 2)


def test_no_skill_and_skills_on_two_lines(tmp_path):
    text = DAY("skills", "None", "N/A", '"crane\nlift"')
    vans = fleet(tmp_path, "capacity,skills\n9,lift; crane\n")
    assert load(tmp_path, text, fleet=vans).skills == ((), (), ("crane", "lift"))


@pytest.mark.parametrize(
    "header", ["Kegs out,Empties back", "Boxes out,Boxes in", "Pallets out,Pallets back"]
)
def test_out_and_back(tmp_path, header):
    problem = load(tmp_path, f"id,x,y,{header}\ndepot,0,0,,\na,1,1,6,8\n")
    assert (problem.delivery.tolist(), problem.pickup.tolist()) == ([0, 6], [0, 8])


@pytest.mark.parametrize(
    ("header", "cell", "point"),
    [
        ("经纬度", "87.6,43.8", [43.8, 87.6]),
        ("经纬度", "39.9,116.4", [39.9, 116.4]),
        ("GPS", "116.4,39.9", [39.9, 116.4]),
    ],
)
def test_the_order_of_a_position(tmp_path, header, cell, point):
    assert load(tmp_path, f'id,{header}\ndepot,"{cell}"\n').coords.tolist() == [point]


@pytest.mark.parametrize("header", ["Dari,Tujuan,Jarak\n", "a,b,c\n", ""])
def test_a_list_of_pairs_and_two_orders_at_one_place(tmp_path, header):
    roads = save(tmp_path, f"{header}Yard,Mill,2\nYard,Inn,3\nInn,Mill,4\n", "roads.csv")
    text = "order no,stop,weight\nO1,Mill,1\nO2,Inn,1\nO3,Mill,1\n"
    problem = load(tmp_path, text, matrix=roads, depot="Yard")
    assert problem.ids == ("Yard", "O1", "O2", "O3")
    assert problem.distance.tolist() == [[0, 2, 3, 2], [2, 0, 4, 0], [3, 4, 0, 4], [2, 0, 4, 0]]


@pytest.mark.parametrize("mark", [";", ",", " or"])
def test_before_and_after_in_one_cell(tmp_path, mark):
    problem = load(tmp_path, DAY("window", "", f'"before 11:00{mark} after 14:00"', ""))
    assert problem.windows[1] == ((0, 660), (840, math.inf))


@pytest.mark.parametrize("first", ["", "unit", "text"])
def test_a_row_of_units_under_the_header(tmp_path, first):
    text = (
        f"id,lat,lon,weight,service,note\n{first},deg,deg,[kg],s,text\ndepot,1,1,,,\na,1,1,7,600,\n"
    )
    problem = load(tmp_path, text)
    assert (problem.load_names, problem.service.tolist()) == (("kg",), [0, 10])


@pytest.mark.parametrize(
    ("header", "flags"),
    [
        ("Dry pallets,Chilled pallets,Frozen pallets", {}),
        ("delivery_dry,delivery_chilled,delivery_frozen", {}),
        ("a1,a2,a3", {"columns": {"delivery": ["a1", "a2", "a3"]}}),
    ],
)
def test_loads_that_add_up(tmp_path, header, flags):
    text = f"id,x,y,{header}\ndepot,0,0,,,\na,1,1,1,2,4\nb,1,1,3,,1\n"
    assert load(tmp_path, text, **flags).delivery.tolist() == [0, 7, 4]


def test_compartments_stay_apart_and_a_total_counts_once(tmp_path):
    text = "id,x,y,{}\ndepot,0,0,,,\na,1,1,1,2,3\n".format
    apart = load(
        tmp_path, text("delivery_dry,delivery_chilled,delivery_frozen"), capacity=[5, 5, 5]
    )
    assert apart.delivery[1].tolist() == [1, 2, 3]
    assert load(tmp_path, text("Dry pallets,Frozen pallets,Total pallets")).delivery[1] == 3


@pytest.mark.parametrize(
    ("header", "cells", "date"),
    [
        ("Delivery date", ("2030-03-04", "2030-03-05"), "2030-03-05"),
        ("Lieferdatum", ("04.03.2030", "05.03.2030"), datetime.date(2030, 3, 5)),
        ("Date", ("03/14/2030", "03/05/2030"), "2030-03-05"),
        ("Date", (47546, 47547), "2030-03-05"),
        ("Date", (20300304, 20300305), "2030-03-05"),
        ("Day", ("Monday", "Tuesday"), "tuesday"),
        ("due", ("2030-03-04 10:00", "2030-03-05 10:00"), "2030-03-05"),
    ],
)
def test_one_day_of_a_week_s_export(tmp_path, header, cells, date):
    text = DAY(header, "", *cells)
    assert load(tmp_path, text, date=date).ids == ("depot", "B")
    with pytest.raises(InputError, match="has no such day"):
        load(tmp_path, text, date="2031-01-01")


def test_the_id_does_not_depend_on_the_day_s_rows(tmp_path):
    morning = "Customer no,Order no,x,y,demand\nC1,S1,1,1,2\nC2,S2,2,2,2\n"
    assert load(tmp_path, morning, depot=(0, 0)).ids == ("depot", "S1", "S2")
    assert load(tmp_path, morning + "C1,S3,1,1,2\n", depot=(0, 0)).ids == (
        "depot",
        "S1",
        "S2",
        "S3",
    )
    names = "Shop,x,y,demand\nInn,1,1,2\nBar,2,2,2\nInn,1,1,3\n"
    assert load(tmp_path, names, depot=(0, 0)).ids == ("depot", "Inn", "Bar", "Inn (2)")


def test_with_no_depot_hours_a_van_leaves_in_time(tmp_path):
    text = DAY("window", "", "09:00-10:00", "09:00-11:00")
    problem = load(tmp_path, text)
    (route,) = sr.solve(problem, max_iterations=1, threads=1).plan.routes
    assert route.departure > 480 and said(problem, "leaves in time")
    assert load(tmp_path, text, departure="fixed").departure == "fixed"


@pytest.mark.parametrize(
    "text", ["capacity=" + "[" * 5000, "columns" + ".a" * 3000 + "=1"], ids=len
)
def test_settings_that_are_nested_too_deeply(tmp_path, text):
    with pytest.raises(InputError, match="nested too deeply"):
        sr.read(save(tmp_path, PLAIN), settings=save(tmp_path, text, "settings.toml"))


def test_a_window_among_many_spaces(tmp_path):
    """A search that is quadratic in the spaces would not come to an end here."""
    problem = load(tmp_path, DAY("window", "", "9:00" + " " * 120_000 + "- 11:00", ""))
    assert problem.due[1] == 660


def test_a_style_in_the_last_column_adds_no_cells(tmp_path, monkeypatch):
    path = save_book(
        tmp_path, {"A": [["id", "x", "y"], ["depot", 0, 0]]}, formats=[("XFD2", "0.0")]
    )
    monkeypatch.delattr(openpyxl.worksheet._read_only.ReadOnlyWorksheet, "_get_row")  # which pads
    assert sr.read(path, capacity=1).extra == {}


def test_three_like_loads_are_suggested_as_one(tmp_path):
    text = "id,x,y,Milk kg,Bread kg,Fruit kg\ndepot,0,0,,,\na,1,1,1,2,4\n"
    assert settled(tmp_path, text)[0].delivery.tolist() == [0, 7]
