"""The workbook as drivers get it on paper, and as a planner edits it."""

import datetime
import io
import itertools
import re
import shutil
import subprocess
from dataclasses import replace

import openpyxl
import pytest
import report_cases as cases

import swarmroute as sr
from swarmroute._files.sheets import paper
from swarmroute._files.sheets.sheets import sheet_bytes
from swarmroute._files.table.fitting import wrapped
from swarmroute._pricing.changes import replanned


def book_of(plan):
    return openpyxl.load_workbook(io.BytesIO(sheet_bytes(plan, ".xlsx")))


def pages_of(plan):
    """The cells that are printed, page by page."""
    sheet = book_of(plan)["Routes"]
    area = sheet[sheet.print_area.split("!")[1].replace("$", "")]
    rows = [[cell.value for cell in row] for row in area]
    cuts = [0, *(one.id - 1 for one in sheet.row_breaks.brk), len(rows)]
    return [rows[start:end] for start, end in itertools.pairwise(cuts)]


def read_back(folder, book, problem):
    book.save(folder / "sheets.xlsx")
    return sr.read_plan(problem, folder / "sheets.xlsx")


def row_of(sheet, value):
    return next(cell.row for row in sheet for cell in row if cell.value == value)


def test_a_route_has_its_own_page_under_a_heading():
    title, facts, loading, header, _, stop, *_ = pages_of(cases.addressed())[1]
    assert title[0] == "Route 2"
    assert facts[0].split("  ·  ") == ["Date: 2030-01-31", "Vehicle: van", "Driver: ____________"]
    assert loading[0] == "3 stops  ·  07:00–08:16  ·  distance 1.3 km  ·  Load 37.5 kg, 6 crates"
    assert list(zip(header, stop, strict=True)) == [
        ("stop", 1),
        ("time", datetime.time(8)),
        ("window", "08:00–17:00"),
        ("name", "Laden 4\n555 0104"),
        ("address", "Am Markt 5, Kleve"),
        ("unload", "12.5 kg\n2 crates"),
        ("load", "1 crates"),
        ("instructions", "waits from 07:01"),
        ("id", "SO-4"),
        ("done", "☐"),
    ]


def test_a_long_route_goes_on_under_its_heading(tmp_path):
    plan = cases.addressed(25, 22)
    assert [page[0][0] for page in pages_of(plan)] == ["Route 1", "Route 1 (continued)", "Route 2"]
    assert read_back(tmp_path, book_of(plan), plan.problem) == plan


def test_more_pages_than_a_worksheet_holds(tmp_path, monkeypatch):
    monkeypatch.setattr(paper, "_MOST_PAGES", 2)
    plan = cases.addressed(5, 1)
    book = book_of(plan)
    assert book.sheetnames[:4] == ["Routes", "Routes, part 2", "Routes, part 3", "Loading"]
    book.copy_worksheet(book["Routes"])  # a planner's backup is not read
    assert read_back(tmp_path, book, plan.problem) == plan


def test_text_wraps_at_spaces_and_inside_long_words():
    assert list(wrapped("11 22 33\n123456789", 6)) == [
        "11 22",
        "33",
        "12345",
        "6789",
    ]


@pytest.mark.skipif(not all(map(shutil.which, ["soffice", "pdftohtml"])), reason="no LibreOffice")
def test_libreoffice_prints_it_at_full_size(tmp_path):
    sr.write(cases.addressed(25, 22), tmp_path / "sheets.xlsx")
    profile = f"-env:UserInstallation={(tmp_path / 'profile').as_uri()}"
    for command in (
        ["soffice", profile, "--headless", "--convert-to", "pdf", "sheets.xlsx"],
        ["pdftohtml", "-xml", "-zoom", "1", "-stdout", "-i", "sheets.pdf"],
    ):
        run = subprocess.run(command, cwd=tmp_path, capture_output=True, check=True, timeout=120)
    pages = run.stdout.decode().split("<page ")[1:]
    assert [re.findall("<b>(Route [^<]*)", page) for page in pages] == [
        ["Route 1"],
        ["Route 1 (continued)"],
        ["Route 2"],
        *[[]] * 5,  # three pages for loading, the summary and the notes
    ]
    assert min(map(int, re.findall(r' size="(\d+)"', "".join(pages)))) >= 9
    assert pages[0].count("Rampe") == 4


def test_a_planner_moves_one_row_and_renumbers_another(tmp_path):
    plan = cases.addressed()
    sheet = (book := book_of(plan))["Routes"]
    sheet.insert_rows(target := row_of(sheet, "SO-5"))
    for cell in sheet[source := row_of(sheet, "SO-1")]:
        sheet.cell(target, cell.column, cell.value)
    sheet.delete_rows(source)
    sheet.cell(row_of(sheet, "SO-6"), 1, 9)
    sheet.cell(1, 3, "STOP")  # the headers above the routes are now spelt otherwise
    edited = read_back(tmp_path, book, plan.problem)
    assert [route.stops for route in edited.routes] == [(2, 3), (4, 1, 5), (6,)]
    assert (edited.numbers, edited.notes) == ((1, 2, 9), ())


def test_breaks_and_reloads_are_rows():
    (page,) = pages_of(cases.working_day())
    assert page[2][0].split("  ·  ")[3:] == [
        "Load 5; at 09:05 reload 4",
        "2 trips",
        "overtime 30 min",
    ]
    assert [[row[0], f"{row[1]:%H:%M}", *row[2:-1]] for row in page[-5:-1]] == [
        [1, "08:10", "08:00–10:00", "a", 5, 2, "set-up 5 min"],
        ["break", "08:25", "08:25–08:25", None, None, None, "until 08:55"],
        ["reload", "09:05", None, "yard", 2, 4, "until 09:20"],
        [2, "10:00", "10:00–11:00", "b", 4, None, "waits from 09:40"],
    ]


@pytest.mark.parametrize("suffix", [".csv", ".xlsx"])
def test_a_working_day_reads_back(tmp_path, suffix):
    plan = cases.working_day()
    sr.write(plan, tmp_path / f"sheets{suffix}")
    assert sr.read_plan(plan.problem, tmp_path / f"sheets{suffix}") == plan


def test_a_planner_deletes_a_reload_and_types_one(tmp_path):
    plan = cases.working_day()
    sheet = (book := book_of(plan))["Routes"]
    sheet.delete_rows(row := row_of(sheet, "reload"))
    assert read_back(tmp_path, book, plan.problem).violations[0].kind == "capacity"
    sheet.insert_rows(row)
    sheet.cell(row, 3, "Reload")
    assert read_back(tmp_path, book, plan.problem) == plan


def test_notes_settings_and_changes_have_their_sheets():
    before = cases.addressed(3, 2)
    after = sr.evaluate(before.problem.replace(settings={"speed": 25}), [[1, 2, 3]])
    book = book_of(replace(replanned(before, after), notes=("=dropped",)))
    assert list(book["Notes"].values)[1:] == [
        ("note", "No speed given: 40 km/h is assumed."),
        ("note", "=dropped"),
        ("setting", "speed = 25"),
    ]
    times = datetime.time(8), datetime.time(8, 10)
    moved = ("SO-3", "Laden 3", "moved to another route", 2, times[0], 1, times[1])
    assert list(book["Changes"].values)[1:] == [moved]


@pytest.mark.parametrize("name", cases.ODD)
def test_odd_plans_print_and_read_back(tmp_path, name):
    plan = cases.ODD[name]()
    read = read_back(tmp_path, book_of(plan), plan.problem)
    assert [route.stops for route in read.routes] == [route.stops for route in plan.routes]
