"""Small tables that the tests share."""

import openpyxl

import swarmroute as sr
from swarmroute._files.table.problem import read_table

ORDERS = """\
id,lat,lon,delivery,pickup,ready,due,service,street
depot,52.3676,4.9041,,,07:00,18:00,,Kade 1
Café Zuid,52.3401,4.8902,12.5,9,09:00,11:00,10,Ringweg 8
007,52.3702,4.8811,4,0,13:30,15:00,5,"Markt 2, achter"
Bäckerei Müller,52.3912,4.9333,7,3,,,15,Dijk 40
"""
FLEET = """\
name,count,capacity,fixed_cost,shift_start,shift_end,max_duration,depot,end_depot
van,2,30,80,07:00,15:00,6:30,depot,
bike,,12.5,10,,,,depot,open
"""
MATRIX = """\
,007,depot,Bäckerei Müller,Café Zuid
007,0,1.5,2,3
depot,4,0,5,6
Bäckerei Müller,7,8,0,9
Café Zuid,10,11,inf,0
"""


def save(folder, text, name="orders.csv", encoding="utf-8"):
    path = folder / name
    path.write_bytes(text.encode(encoding))
    return path


def load(folder, text, **flags):
    if "fleet" not in flags:
        flags.setdefault("capacity", 30)
    return read_table(save(folder, text), **flags)


def save_book(folder, sheets, formats=()):
    book = openpyxl.Workbook()
    book.remove(book.active)
    for title, rows in sheets.items():
        page = book.create_sheet(title)
        for row in rows:
            page.append(row)
    for address, number_format in formats:
        book.worksheets[0][address].number_format = number_format
    book.save(folder / "orders.xlsx")
    return folder / "orders.xlsx"


def said(problem, words):
    return any(words in note for note in problem.notes)


def settled(folder, text, **flags):
    """The problem once every suggestion is accepted, and the headers that were asked about."""
    if "fleet" not in flags:
        flags.setdefault("capacity", 30)
    path, asked = save(folder, text), []
    while (layout := sr.inspect(path, **flags)).questions:
        question = layout.questions[0]
        assert question.answers[0].suggested and len(asked) < 5, question.message
        flags = layout.answer(question.answers[0])
        asked.append(question.header)
    assert asked
    return sr.read(path, **flags), asked
