"""Shipments on the drivers' sheets, the page and GeoJSON."""

import csv
import io
import json
import re

import openpyxl
import pytest

import swarmroute as sr
from swarmroute._files.sheets.sheets import sheet_bytes
from swarmroute._report import words
from swarmroute._report.geojson import geojson
from swarmroute._report.page import html_page


@pytest.fixture
def plan():
    """The mill sends 3 to the bakery, which also gets 1 from the yard. The farm's 2 stay there."""
    problem = sr.Problem(
        ids=["yard", "mill", "shop", "bakery", "farm", "dairy"],
        coords=[(52 + at % 3 / 100, 5 + at / 100) for at in range(6)],
        geographic=True,
        delivery=[0, 0, 2, 1, 0, 0],
        shipments=[sr.Shipment(1, 3, 3), sr.Shipment(4, 5, 2)],
        extra={"Address": ["", "Weir 1", "", "Market 5", "", ""]},
        fleet=sr.VehicleType(9),
    )
    return sr.evaluate(problem, [[1, 2, 3]])


def test_the_sheet_says_what_to_load_and_where_the_other_end_is(plan):
    book = openpyxl.load_workbook(io.BytesIO(sheet_bytes(plan, ".xlsx")))
    header, *rows = book["Routes"].values
    columns = [header.index(name) for name in ("id", "unload", "load", "instructions")]
    cells = [[row[at] for at in columns] for row in rows if row[0]]
    assert cells[:4] == [
        ["yard", None, 3, None],
        ["mill", None, 3, "for bakery, Market 5 (stop 3)"],
        ["shop", 2, None, None],
        ["bakery", 4, None, "from mill, Weir 1 (stop 1)"],
    ]
    assert cells[5][:3] == ["farm", None, 2] and cells[5][3].startswith("for dairy · ")
    loaded = [row[1:3] for row in book["Loading"].values if row[-1] == "☐"]
    assert loaded == [("bakery", 1), ("shop", 2)]


def test_the_figures_of_a_shipment(plan):
    rows = list(csv.DictReader(io.StringIO(sheet_bytes(plan, ".csv").decode("utf-8-sig"))))
    names = ("unload", "load", "on_board", "ships_to", "ships_from")
    assert [[row[name] for name in names] for row in rows[1:4]] == [
        ["0", "3", "6", "bakery", ""],
        ["2", "0", "4", "", ""],
        ["4", "0", "0", "", "mill"],
    ]


@pytest.mark.parametrize("suffix", [".csv", ".xlsx"])
def test_shipments_read_back(tmp_path, plan, suffix):
    sr.write(plan, tmp_path / f"sheets{suffix}")
    assert sr.read_plan(plan.problem, tmp_path / f"sheets{suffix}") == plan


def test_a_delivery_moved_above_its_pickup_breaks_a_limit(tmp_path, plan):
    lines = sheet_bytes(plan, ".csv").splitlines()
    lines[2], lines[4] = lines[4], lines[2]
    (tmp_path / "sheets.csv").write_bytes(b"\n".join(lines))
    assert sr.read_plan(plan.problem, tmp_path / "sheets.csv").violations and not plan.violations


def test_the_page_links_the_two_ends(plan):
    page = html_page(plan)
    links = re.findall(r'<tr id="stop-(\d)".*?<a href="#stop-(\d)">(.*?)</a>', page)
    assert links == [
        ("1", "3", "for bakery, Market 5 (stop 3)"),
        ("3", "1", "from mill, Weir 1 (stop 1)"),
    ]
    assert re.findall('class="shipment"><title>(.*?)<', page) == ["From mill to bakery"]
    assert page.count('class="pin stop pickup"') == 1


def test_geojson_names_the_other_end(plan):
    points = {
        one["properties"].get("id"): one["properties"]
        for one in json.loads(geojson(plan))["features"]
    }
    assert (points["mill"]["ships_to"], points["dairy"]["ships_from"]) == ("bakery", "farm")


@pytest.mark.parametrize(
    ("origin", "told"),
    [
        (
            {"Sender": "Mill", "pickup_address": "Weir 1", "From phone": "555 0101"},
            ("Mill", "Weir 1", "555 0101"),
        ),
        ({"Abholadresse": "Weir 1"}, ("7 pickup", "Weir 1", "")),
        ({}, ("7 pickup", "", "")),
    ],
)
def test_the_pickup_of_a_one_row_shipment_never_shows_the_deliverys_address(origin, told):
    row = {**origin, "Customer": "Bakery", "Address": "Market 5", "Phone": "555 0102"}
    problem = sr.Problem(
        ids=["yard", "7 pickup", "7"],
        coords=[(0, 0), (1, 0), (2, 0)],
        shipments=[sr.Shipment(1, 2, 1)],
        extra={header: ["", cell, cell] for header, cell in row.items()},
        fleet=sr.VehicleType(9),
    )
    labels = words.labels(problem)
    pickup, delivery = ((labels.name(at), labels.address(at), labels.phone(at)) for at in (1, 2))
    assert (pickup, delivery) == (told, ("Bakery", "Market 5", "555 0102"))
    assert not labels.details(1)
