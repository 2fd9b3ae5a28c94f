"""Workbooks and code pages as other programs and countries write them."""

import datetime
import zipfile

import openpyxl
import pytest
from openpyxl.utils.datetime import CALENDAR_MAC_1904
from table_samples import said, save, save_book

from swarmroute import InputError
from swarmroute._files.table.problem import read_table

ROWS = [["id", "x", "y", "delivery", "due"], ["depot", 0, 0], ["a", 1, 1, 2], ["b", 2, 2, 3]]


def edited(path, change):
    book = openpyxl.load_workbook(path)
    change(book, book.active)
    book.save(path)
    return path


def patched(path, part, old, new):
    with zipfile.ZipFile(path) as archive:
        members = {name: archive.read(name) for name in archive.namelist()}
    assert old in members[part]
    members[part] = members[part].replace(old, new)
    with zipfile.ZipFile(path, "w") as archive:
        for name, content in members.items():
            archive.writestr(name, content)
    return path


@pytest.mark.parametrize("result", [b"0", b"6"])
def test_a_formula_that_was_left_to_be_calculated(tmp_path, result):
    path = save_book(tmp_path, {"A": [*ROWS[:3], ["b", 2, 2, "=2*3"]]})
    with zipfile.ZipFile(path) as archive:
        cell = b"<v />" if b"<v />" in archive.read("xl/worksheets/sheet1.xml") else b"<v></v>"
    patched(path, "xl/worksheets/sheet1.xml", cell, b"<v>%s</v>" % result)
    if result == b"6":
        assert read_table(path, capacity=9).delivery[2] == 6
    else:
        with pytest.raises(InputError, match=r"row 4.*no saved result"):
            read_table(path, capacity=9)


def test_a_merged_window_holds_for_each_row_but_a_merged_load_is_refused(tmp_path):
    path = save_book(tmp_path, {"A": [*ROWS[:2], ["a", 1, 1, 2, "09:00"], ROWS[3]]})
    edited(path, lambda _, sheet: sheet.merge_cells("E3:E4"))
    assert read_table(path, capacity=9).due[1:].tolist() == [540, 540]
    edited(path, lambda _, sheet: sheet.merge_cells("D3:D4"))
    with pytest.raises(InputError, match="row 4, column 'delivery': the load is merged"):
        read_table(path, capacity=9)


@pytest.mark.parametrize("style", [32, 33, 34, 35, 55, 56, 76])
def test_built_in_asian_time_formats(tmp_path, style):
    path = save_book(tmp_path, {"A": [*ROWS[:2], ["a", 1, 1, 2, 0.375]]}, formats=[("E3", "0.00%")])
    patched(path, "xl/styles.xml", b'numFmtId="10"', b'numFmtId="%d"' % style)
    problem = read_table(path, capacity=9)
    assert (problem.due[1], problem.clock) == (540, True)


def test_a_time_past_midnight_in_the_1904_calendar(tmp_path):
    rows = [*ROWS[:2], ["a", 1, 1, 2, 1.0625], ["b", 2, 2, 3, datetime.time(23)]]
    path = save_book(tmp_path, {"A": rows}, formats=[("E3", "d/m/yy hh:mm")])
    patched(path, "xl/workbook.xml", b"<workbookPr ", b'<workbookPr date1904="1" ')
    assert openpyxl.load_workbook(path).epoch == CALENDAR_MAC_1904
    assert read_table(path, capacity=9).due[1:].tolist() == [1530, 1380]


@pytest.mark.parametrize(
    ("names", "encoding"),
    [
        ("Gniezno|Płońsk|Wieluń", "cp1250"),
        ("Sieraków|Żagań", "cp1250"),
        ("Mezőkövesd|Érd", "cp1250"),
        ("Iaşi|Piteşti|Galaţi", "cp1250"),
        ("Şişli|Kadıköy|Muğla", "cp1254"),
        ("רחובות|באר שבע|רמת גן", "cp1255"),
        ("магазин|рынок|аптека", "cp1251"),
        ("Logroño|A Coruña|Peñíscola", "cp1252"),
        ("Camões|São Simões", "cp1252"),
        ("Août|Sacré-Cœur|Forêt", "cp1252"),
        ("Næstved|Ærø|Sorø", "cp1252"),
    ],
)
def test_code_pages_from_a_few_names(tmp_path, names, encoding):
    text = "id,x,y\ndepot,0,0\n" + "".join(f"{name},1,1\n" for name in names.split("|"))
    assert read_table(save(tmp_path, text, encoding=encoding), capacity=9).ids[1:] == (
        *names.split("|"),
    )


def test_the_note_on_a_code_page_shows_the_next_guess(tmp_path):
    path = save(tmp_path, "id,x,y\ndepot,0,0\nWieluń,1,1\n", encoding="cp1250")
    note = "gives 'Wieluń'. If that is 'Wieluñ', give --encoding cp1252"
    assert said(read_table(path, capacity=9), note)
