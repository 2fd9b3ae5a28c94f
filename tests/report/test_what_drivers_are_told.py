"""Notes, dates, drivers, phones, boxes to tick and the loading list, on paper and on the page."""

import csv
import io
import re
from dataclasses import replace

import openpyxl
import pytest
import report_cases as cases

import swarmroute as sr
from swarmroute._files.sheets.sheets import sheet_bytes
from swarmroute._report import words
from swarmroute._report.page import html_page
from swarmroute._roads.credit import LICENCE_URL, NOTICE

CODES = {name: ["", f"{name[0]}1", f"{name[0]}2"] for name in ("Account", "Zone", "Class", "Terms")}


def book_of(plan):
    return openpyxl.load_workbook(io.BytesIO(sheet_bytes(plan, ".xlsx")))


def rows_of(plan, title="Routes"):
    header, *rows = book_of(plan)[title].values
    return [dict(zip(header, row, strict=True)) for row in rows]


def stop(plan, number):
    return next(row for row in rows_of(plan) if row["stop"] == number)


@pytest.mark.parametrize(
    "header",
    ["Driver note", "Notes for the courier", "Fahrerhinweis", "Uwagi", "司机备注", "Catatan"],
)
def test_a_note_comes_first_however_wide_the_table(header):
    extra = {**CODES, header: ["", "Side gate", ""], "Driver phone": ["", "555 0199", ""]}
    plan = cases.simple(extra=extra, due=[99, 0.5, 99], late_cost=1)
    assert stop(plan, 1)["instructions"].startswith("Side gate · 0.91 late")
    assert "<em>Side gate</em>" in html_page(plan)
    assert not words.labels(plan.problem).phones


def test_free_text_is_shown_under_any_header():
    plan = cases.simple(extra={**CODES, "Xtra": ["", "ring twice and wait", ""]})
    assert stop(plan, 1)["instructions"].startswith("Xtra: ring twice and wait; Account: A1")
    assert "<small>Xtra: ring twice and wait;" in html_page(plan)


@pytest.mark.parametrize(
    ("extra", "date"),
    [
        (
            {"Order date": ["", *["2031-03-01"] * 2], "Ship on": ["", *["04.03.2031"] * 2]},
            "04.03.2031",
        ),
        ({"Order date": ["", *["2031-03-01"] * 2]}, "____________"),
        ({"Date": ["", "2031-03-04", "2031-03-05"]}, "____________"),
    ],
)
def test_the_heading_has_the_date_and_the_driver(extra, date):
    plan = cases.simple(extra=extra, fleet=sr.VehicleType(9, name="V-7", driver="Early shift"))
    heading = f"Date: {date}  ·  Vehicle: V-7  ·  Driver: Early shift"
    assert rows_of(plan)[1]["stop"] == heading
    assert rows_of(plan, "Loading")[1]["for stop"].startswith(heading)
    assert "V-7 · Early shift" in html_page(plan)


def test_the_opening_load_is_loaded_and_each_stop_has_a_box():
    plan = cases.working_day()
    rows = [row for row in rows_of(plan) if row["route"]]
    assert [(row["stop"], row["load"], row["done"]) for row in rows] == [
        *(("start", 5, None), (1, 2, "☐"), ("break", None, None)),
        *(("reload", 4, None), (2, None, "☐"), ("end", None, None)),
    ]
    assert html_page(plan).count('type="checkbox"') == 2


def test_the_loading_list_has_each_trip_with_its_last_stop_first(tmp_path):
    problem = sr.Problem(
        ids=["yard", *"abcde"],
        coords=[(at, 0) for at in range(6)],
        delivery=[0, 1, 2, 0, 4, 5],
        pickup=[0, 0, 1, 3, 0, 0],
        fleet=sr.VehicleType(9, reload_depots=[0]),
    )
    plan = sr.evaluate(problem, [[1, 2, 3, 0, 5, 4]])
    rows = rows_of(plan, "Loading")
    assert [row["for stop"] for row in rows if str(row["for stop"]).startswith("Loading")] == [
        "Loading: Route 1, trip 1",
        "Loading: Route 1, trip 2",
    ]
    listed = [(row["for stop"], row["order"], row["load"]) for row in rows if row["loaded"] == "☐"]
    assert listed == [(2, "b", 2), (1, "a", 1), (5, "d", 4), (4, "e", 5)]
    book = book_of(plan)
    del book["Routes"]
    book.save(tmp_path / "sheets.xlsx")
    with pytest.raises(sr.InputError, match="needs the columns route and id"):
        sr.read_plan(problem, tmp_path / "sheets.xlsx")


def test_a_text_that_is_cut_says_so():
    long = "word " * 8000
    plan = cases.simple(extra={"Note": ["", long, long[:3000]], "Log": ["", "", "x" * 40_000]})
    assert "… (cut from 39,999 characters)" in stop(plan, 1)["instructions"]
    assert stop(plan, 2)["Log"] == "x" * 32_000 + "… (cut from 40,000 characters)"
    assert len(stop(plan, 2)["instructions"]) < 2000  # what a row can show
    notes = [row["text"] for row in rows_of(plan, "Notes")]
    assert [note.split(" is too long")[0] for note in notes] == ["'Note' of id 1", "'Log' of id 2"]
    assert long in sheet_bytes(plan, ".csv").decode()


def test_a_phone_number_is_a_link():
    phones = ["", "+44 (0)20 7946 0001; 555-0102 (after 9)", 'javascript:"1"']
    page = html_page(cases.simple(extra={"Phone": phones}))
    assert re.findall('href="(tel:.*?|javascript.*?)"', page) == [
        "tel:+442079460001",
        "tel:5550102",
    ]


def test_right_to_left_text_is_isolated():
    extra = {"Name": ["", "חנות", "\u202eShop"], "Address": ["", "شارع النيل 12", ""]}
    page = html_page(cases.simple(extra=extra))
    assert "<b><bdi>חנות</bdi></b><small><bdi>شارع النيل 12</bdi> · 1</small>" in page
    assert "<title>\u2068חנות, شارع النيل 12\u2069: route 1" in page
    assert "\u202e" not in page


def test_the_map_comes_first():
    plan = replace(cases.fleets(), notes=("A note.",))
    sections = re.findall(r'<section id="(\w+)"', html_page(plan))
    assert sections[0] == "map" and sections.index("unserved") < sections.index("notes")


def test_positions_from_the_map_are_credited_everywhere(tmp_path):
    plan = cases.addressed()
    plan = sr.evaluate(plan.problem.replace(notes=[f"Addresses looked up. {NOTICE}"]), plan)
    assert [row["stop"] for row in rows_of(plan)].count(NOTICE) == len(plan.routes)
    assert f'href="{LICENCE_URL}"' in html_page(plan)
    for suffix in (".csv", ".xlsx", ".geojson", ".svg"):
        sr.write(plan, path := tmp_path / f"plan{suffix}")
        if suffix in (".csv", ".xlsx"):
            assert sr.read_plan(plan.problem, path) == plan
        if suffix != ".xlsx":
            assert LICENCE_URL in path.read_text("utf-8")
    assert next(csv.DictReader(io.StringIO(sheet_bytes(plan, ".csv").decode())))["remark"] == NOTICE
    assert LICENCE_URL not in html_page(cases.addressed())
