"""A table is read rightly, or the reader stops and says what to type."""

import tomllib

import pytest
from table_samples import load, said, save, save_book

import swarmroute as sr
from swarmroute import InputError

GEO = "id,lat,lon,delivery,{}\ndepot,52.10,5.07,,{}\na,52.13,5.16,4,{}\nb,52.14,5.19,5,{}\n".format
NO_DEPOT = "id,lat,lon,demand\nK1,52.13,5.16,4\nK2,52.14,5.19,5\n"
# The table, what the message says, and the keywords that settle it.
DOUBTS = {
    "no load": (
        "id,x,y,zork\ndepot,0,0,\na,1,1,4\nb,2,2,9\n",
        r"'zork' \(4, 9\) is not used.*FIELD=zork, where FIELD is delivery, pickup",
        {"columns": {"delivery": "zork"}},
    ),
    "no load, beside a lone x": (
        "id,lat,lon,X\ndepot,52,5,\na,52.1,5,4\n",
        "--column FIELD=X",
        {"columns": {"delivery": "X"}},
    ),
    "no load, beside any numbers": (
        "id,x,y,Product weight,Number\ndepot,0,0,,\na,1,1,4,2\nb,2,2,9,2\n",
        "(?s)'Product weight'.*'Number'",
        {"columns": {"delivery": "Product weight"}},
    ),
    "no windows": (
        GEO("alku,loppu", ",", "14:00,15:00", "08:00,09:00"),
        r"(?s)'alku' \(14:00, 08:00\).*FIELD=alku.* is ready, due.*FIELD=loppu",
        {"columns": {"ready": "alku", "due": "loppu"}},
    ),
    "a second window": (
        GEO("window,also", ",", "8:00-9:00,14:00-15:00", ","),
        "FIELD=also, where FIELD is window_2 or text",
        {"columns": {"window_2": "also"}},
    ),
    "other numbers": (
        GEO("Shelf life", "", 7, 12).replace("Shelf life", "zork 2"),
        '--column "FIELD=zork 2"',
        {"columns": {"text": "zork 2"}},
    ),
    "parts of the day": (
        GEO("Horario", "", "mañana", "tarde"),
        "seems to hold windows",
        {"columns": {"text": "Horario"}},
    ),
    "a first row with a load": (NO_DEPOT, "no row is the depot.*--depot LAT,LON", {"depot": "5,5"}),
    "a first row with service": (
        "name,x,y,service\nMill,0,0,10\nInn,1,1,10\n",
        "has a service time, as the others do: give --depot X,Y",
        {"depot": "Mill"},
    ),
    "a first row that closes early": (
        "name,x,y,ready,due\nMill,0,0,8:00,9:00\nInn,1,1,10:00,11:00\n",
        "closes before another opens",
        {"depot": (3, 3)},
    ),
    "a first row like the rest": (
        "name,lat,lon\nMill,52.1,5\nInn,52.2,5\n",
        "looks like any other customer.*--depot ID",
        {"depot": "mill"},
    ),
    "two rows that could be the depot": (
        "name,x,y,demand\nMill,0,0,0\nInn,1,1,4\nBar,1,2,4\nWarehouse,2,2,0\n",
        "--depot Warehouse, or --depot Mill",
        {"depot": "Warehouse"},
    ),
    "paired rows": (
        "id,x,y,demand,pickup,delivery\n0,0,0,0,0,0\n1,1,1,5,0,2\n2,2,2,-5,1,0\n",
        "signed loads",
        {"columns": {"text": "demand"}},
    ),
    "degrees": (
        "id,x,y,due\ndepot,5.07,52.11,\na,5.61,52.43,08:05\n",
        "look like degrees.*--column lat=y --column lon=x",
        {"columns": {"lat": "y", "lon": "x"}},
    ),
    "swapped": (
        GEO("note", "", "", "") + "c,5.12,52.11,1,\n",
        "row 5.* km from the other places: are lat and lon swapped",
        {"columns": {"lat": "lat"}},
    ),
    "not geocoded": (
        GEO("note", "", "", "") + "c,0,0,1,\n",
        "not found",
        {"columns": {"lat": "lat"}},
    ),
    "hours": (
        GEO("due", "", 9, 12),
        "looks like hours: give --time-unit hours",
        {"time_unit": "hours"},
    ),
    "hhmm": (GEO("due", 1700, 930, 1200), "--time-unit hhmm", {"time_unit": "hhmm"}),
    "seconds": (GEO("due", "", 32400, 43200), "--time-unit seconds", {"time_unit": "seconds"}),
    "service in seconds": (
        GEO("service", "", 600, 900),
        "--column service_seconds=service",
        {"columns": {"service_seconds": "service"}},
    ),
    "several days": (
        GEO("Delivery date", "", "2030-01-30", "2030-01-31"),
        "has several days",
        {"columns": {"text": "Delivery date"}},
    ),
    "cancelled": (
        GEO("Estado", "", "ok", "Anulado"),
        "row 4.*delete",
        {"columns": {"text": "Estado"}},
    ),
    "an order type that is not known": (
        GEO("Order type", "", "pickup", "swap"),
        "row 4.*'swap' is neither",
        {"columns": {"text": "Order type"}},
    ),
    "order types as codes": (
        GEO("type", 1, 2, 3) + "c,52.15,5.1,2,2\n",
        "write D or P",
        {"columns": {"text": "type"}},
    ),
    "shipments": (
        GEO("Order no,Action", ",", "7,pickup", "7,delivery"),
        "'7' is collected here and delivered in row 4",
        {"columns": {"text": "Order no"}},
    ),
    "two loads": (
        "id,x,y,qty,Pallets\ndepot,0,0,,\na,1,1,1,20\nb,2,2,3,24\n",
        "could be for 'qty'.* or 'Pallets'.*--column delivery=HEADER",
        {"columns": {"delivery": "Pallets"}},
    ),
}


@pytest.mark.parametrize(("text", "message", "answer"), DOUBTS.values(), ids=DOUBTS)
def test_a_doubt_stops_the_reader_until_it_is_settled(tmp_path, text, message, answer):
    with pytest.raises(InputError, match=message):
        load(tmp_path, text)
    assert len(load(tmp_path, text, **answer).depots) == 1


@pytest.mark.parametrize(
    ("unit", "cell"), [("hours", 9.5), ("hhmm", 930), ("seconds", 34200), ("days", 0.39583333)]
)
def test_units_of_plain_times(tmp_path, unit, cell):
    problem = load(tmp_path, GEO("due", "", cell, ""), time_unit=unit)
    assert (problem.due[1], problem.clock) == (570, True)


def test_columns_that_plainly_do_not_matter_ride_along(tmp_path):
    header = "Floor,postcode,Invoice total,priority,zork,created at,Klantnummer,Telefon"
    first = "2,1012,99.5,1,5550001234,2030-01-01 07:00,17,31"
    problem = load(tmp_path, GEO(header, "," * 7, first, first.replace("17", "12")))
    assert list(problem.extra) == header.split(",")


@pytest.mark.parametrize(
    ("header", "first", "second"),
    [("instructions", "collect cash", ""), ("Class", "C", "D"), ("type", "A", "B")],
)
def test_what_only_resembles_an_order_type(tmp_path, header, first, second):
    assert load(tmp_path, GEO(header, "", first, second)).delivery.tolist() == [0, 4, 5]


def test_addresses_alone_are_refused_with_the_way_to_positions(tmp_path):
    with pytest.raises(InputError, match="give --addresses with an OpenStreetMap extract"):
        load(tmp_path, "id,Dirección,delivery\ndepot,Calle 1,\na,Calle 2,4\n")


def test_a_swapped_row_that_is_out_of_reach_is_left_to_the_plan(tmp_path):
    problem = load(tmp_path, GEO("due", "17:00", "", "") + "c,5.12,52.11,1,\n")
    assert said(problem, "In row 5 (c), 5.12, 52.11 is 6,9") and said(
        problem, "lat and lon swapped?"
    )


@pytest.mark.parametrize(
    "keywords",
    [
        {"depot": "52.1,5.07", "depot_hours": "7:00-17:00"},
        {"depot": "52.1,5.07,07:00-17:00"},
        {"depot": "52,1;5,07", "depot_hours": "7-17"},
        {"depot": (52.1, 5.07), "depot_hours": ("07:00", "17:00")},
    ],
)
def test_a_depot_from_the_flags(tmp_path, keywords):
    problem = load(tmp_path, NO_DEPOT, **keywords)
    assert (problem.ids, problem.coords[0].tolist()) == (("depot", "K1", "K2"), [52.1, 5.07])
    assert (problem.ready[0], problem.due[0], problem.delivery.tolist()) == (420, 1020, [0, 4, 5])


@pytest.mark.parametrize("depot", ["", "North="])
def test_a_blank_depot(tmp_path, depot):
    with pytest.raises(InputError, match="has no position, id or address"):
        load(tmp_path, NO_DEPOT, depot=depot)


def test_the_flags_override_a_depot_row_and_say_so(tmp_path):
    text = GEO("due", "12:00", "", "")
    problem = load(tmp_path, text, depot="52,5", depot_hours="6:00-9:00")
    assert (problem.size, problem.coords[0].tolist(), problem.due[0]) == (3, [52, 5], 540)
    assert said(problem, "--depot overrides") and said(problem, "--depot-hours overrides")


def test_a_depot_by_its_name_in_another_language(tmp_path):
    text = "Cliente,x,y,Demanda\nBar,1,1,4\nAlmacén central,0,0,\n"
    assert load(tmp_path, text).ids == ("Almacén central", "Bar")


def test_a_garage_with_an_order_is_a_customer(tmp_path):
    problem = load(tmp_path, GEO("type", "", "garage", "bakery"))
    assert (problem.depots, problem.extra["type"][1]) == ((0,), "garage")


def test_a_list_that_ends_with_the_depot_again_has_one(tmp_path):
    assert load(tmp_path, "name,x,y,demand\nDepot,0,0,\na,1,1,2\nDepot,0,0,\n").depots == (0,)


def test_a_table_with_no_header(tmp_path):
    with pytest.raises(InputError, match="row 1: there is no header"):
        load(tmp_path, "depot,52.1,5.07,0\na,52.13,5.16,4\n")


def test_orders_that_belong_to_a_depot(tmp_path):
    text = "id,kind,x,y,depot\nN,depot,0,0,\nS,depot,9,9,\na,,1,1,S\n"
    with pytest.raises(InputError, match="--column vehicle=depot"):
        load(tmp_path, text)
    assert load(tmp_path, text, columns={"vehicle": "depot"}).vehicles[2] == ("from S",)


def test_a_workbook_with_a_sheet_of_depots(tmp_path):
    sheets = {
        "Depósitos": [["id", "Latitud", "Longitud", "Apertura"], ["D1", 52.0, 5.0, "07:00"]],
        "Pedidos": [["Pedido", "Latitud", "Longitud", "Peso"], ["a", 52.1, 5.1, 4]],
        "Vehículos": [["Placa", "Capacidad", "Depósito"], ["X", 9, "D1"]],
    }
    problem = sr.read(save_book(tmp_path, sheets))
    assert (problem.ids, problem.ready[0], problem.delivery[1]) == (("D1", "a"), 420, 4)


def test_depots_from_the_fleet(tmp_path):
    fleet = "driver,capacity,start_lat,start_lon\nA,9,52.1,5\nB,9,52.2,5\nC,9,52.1,5\n"
    problem = load(tmp_path, NO_DEPOT, fleet=save(tmp_path, fleet, "fleet.csv"))
    starts = [problem.coords[one.start_depot, 0] for one in problem.fleet]
    assert (problem.ids[:2], starts) == (("depot", "depot 2"), [52.1, 52.2, 52.1])


@pytest.mark.parametrize(
    ("columns", "message"),
    [
        ({"delivery": "Peso"}, "no such column: .* has 'id', 'lat'"),
        ({"delivry": "demand"}, "did you mean delivery"),
        ({"capacity": "demand"}, "no fleet table"),
        ({"delivery": "demand", "pickup": "demand"}, "two meanings"),
        (["delivery"], "must map fields to headers"),
    ],
)
def test_a_wrong_choice_of_columns(tmp_path, columns, message):
    with pytest.raises(InputError, match=message):
        load(tmp_path, NO_DEPOT, columns=columns)


def test_the_error_prints_settings_that_work(tmp_path):
    orders = save(tmp_path, 'Tunnus,lat,lon,"Määrä ""x""",alku\nK1,52.13,5.16,4,09:00\n')
    with pytest.raises(InputError) as refusal:
        sr.read(orders, capacity=9)
    starter = str(refusal.value).partition("settings.toml:\n")[2]
    assert tomllib.loads(starter) == {"capacity": 9, "columns": {}}
    for line in ("depot =", "delivery ="):
        starter = starter.replace(f"# {line}", line)
    starter = starter.replace("# FIELD", "ready")
    settings = save(tmp_path, starter.replace("LAT,LON", "52.1,5.07"), "settings.toml")
    problem = sr.read(orders, settings=settings)
    assert (problem.delivery[1], problem.ready[1], problem.fleet[0].capacity) == (4, 540, 9)
