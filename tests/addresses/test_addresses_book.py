"""The address book, and the error that lists what is open."""

import csv

import pytest
from town import BRINTON, position

import swarmroute as sr
from swarmroute._addresses.book import remember
from swarmroute._addresses.locate import locate
from swarmroute._addresses.matches import AddressError
from swarmroute._roads.credit import NOTICE

DAY = ["3 Mill Lane", "12 Mil Lane", "1 Church Road", "The old barn", "3 MILL LANE."]


def rows_of(book):
    with book.open(encoding="utf-8-sig", newline="") as file:
        return {row["address"]: row for row in csv.DictReader(file)}


def edit(book, changes):
    rows = [row | changes.get(address, {}) for address, row in rows_of(book).items()]
    with book.open("w", encoding="utf-8", newline="") as file:
        writer = csv.DictWriter(file, list(rows[0]))
        writer.writeheader()
        writer.writerows(rows)


def positions(*arguments):
    return locate(*arguments).positions(lambda at: f"row {at + 2}")


def test_open_addresses_are_listed_by_row_with_their_candidates(town):
    with pytest.raises(AddressError, match="3 of 5 addresses") as refusal:
        positions(DAY, town)
    assert [row for row, _ in refusal.value.open] == ["row 3", "row 4", "row 5"]
    said = str(refusal.value)
    assert "row 3: '12 Mil Lane' is doubtful" in said and "--address-book" in said
    assert "1. Mill Lane 12, 01234 Aldby (52.001000, 0.001500)" in said
    assert "row 5: 'The old barn' is missing" in said


def test_each_way_to_answer_is_kept(town, tmp_path):
    book = tmp_path / "book.csv"
    for _ in range(2):  # to have been listed once does not make an address sure
        with pytest.raises(AddressError, match=r"3 of 5(?s:.*)top of .*book\.csv"):
            positions(DAY, town, book)
    assert list(rows_of(book)) == [*DAY[1:4], DAY[0]]
    edit(
        book,
        {
            "12 Mil Lane": {"choice": "1"},
            "1 Church Road": {"choice": "1 Church Road, Brinton"},
            "The old barn": {"lat": "52.5", "lon": "-0.25"},
        },
    )
    mill = position("Mill Lane", "3")
    right = [mill, position("Mill Lane", "12"), position("Church Road", "1", BRINTON)]
    assert positions(DAY, town, book) == [*right, (52.5, -0.25), mill]
    assert positions(DAY, None, book) == [*right, (52.5, -0.25), mill]


def test_the_book_wins_and_no_source_is_opened(town, tmp_path):
    book = tmp_path / "book.csv"
    positions(DAY[:1], town, book)
    remember(book, {"3 mill lane": (1.5, 2.5)})
    found = locate(DAY[:1], tmp_path / "absent.osm.pbf", book)
    assert found.matches[0].position == (1.5, 2.5)
    assert found.notes == (f"Addresses from the address book {book}: 1. {NOTICE}",)


def test_a_choice_overrules_a_position_that_was_found(town, tmp_path):
    book = tmp_path / "book.csv"
    positions(DAY[:1], town, book)
    edit(book, {DAY[0]: {"choice": "3 Quay Street"}})
    assert positions(DAY[:1], town, book) == [position("Quay Street", "3", BRINTON)]
    edit(book, {DAY[0]: {"choice": "3 Nowhere Drive"}})
    assert locate(DAY[:1], town, book).matches[0].status == "missing"
    edit(book, {DAY[0]: {"choice": "52.5, 0.25"}})
    assert positions(DAY[:1], None, book) == [(52.5, 0.25)]


def test_a_users_own_book_keeps_its_form(town, tmp_path):
    book = tmp_path / "book.csv"
    own = "Gate code;Address;Longitude;Latitude\r\n0042;Bäckerei;0,25;52,5\r\n"
    book.write_bytes(own.encode("utf-16"))
    assert positions(["backerei", "3 Mill Lane"], town, book)[0] == (52.5, 0.25)
    assert book.read_text("utf-8-sig").splitlines() == [
        "Gate code;Address;Longitude;Latitude;choice;candidates;note",
        "0042;Bäckerei;0,25;52,5;;;",
        ";3 Mill Lane;0,001000;52,001000;;;Mill Lane 3, 01234 Aldby",
    ]


def test_vowel_signs_tell_addresses_apart(tmp_path):
    remember(tmp_path / "book.csv", {"राम मार्ग 5": (1.0, 2.0), "रोम मार्ग 5": (3.0, 4.0)})
    assert positions(["राम मार्ग 5", "रोम मार्ग 5"], None, tmp_path / "book.csv") == [(1, 2), (3, 4)]


def test_an_address_is_never_a_formula(tmp_path):
    book = tmp_path / "book.csv"
    remember(book, {"=1+2 Mill Lane": (1.0, 2.0)})
    assert list(rows_of(book)) == ["'=1+2 Mill Lane"]
    assert positions(["=1+2 Mill Lane"], None, book) == [(1.0, 2.0)]


@pytest.mark.parametrize(
    ("content", "message"),
    [
        (b"id,delivery\n1,2\n", "must name the columns address, lat and lon"),
        (b"address,lat,lon\nA 1,north,2\n", "row 2: lat 'north' and lon '2' are not a position"),
        (b"address,lat,lon\nA 1,95,2\n", "row 2: .* not a position"),
        (b"address,lat,lon\nA 1,52,\n", "row 2: .* not a position"),
        (b"address,lat,lon\nA 1,52,5,0,25\n", "row 2 has more cells than"),
        (b"address,lat,lon\nA 1,1,2\na 1,1,3\n", "row 3: 'a 1' has another position above"),
        (b"address,lat,lon,choice\nA 1,,,2\n", "row 2: there is no candidate 2"),
        (b"address,lat,lon\nM\xfchle 1,1,2\n", "save it as 'CSV UTF-8'"),
        (b'address,lat,lon\n"A 1,1,2\nB 2,3,4\n', "not a CSV file"),
    ],
)
def test_a_bad_book_is_refused_and_left_alone(town, tmp_path, content, message):
    book = tmp_path / "book.csv"
    book.write_bytes(content)
    with pytest.raises(sr.InputError, match=message):
        locate(DAY, town, book)
    assert book.read_bytes() == content


def test_a_book_that_cannot_be_written_costs_no_plan(town, tmp_path, monkeypatch):
    def locked(*_):
        raise PermissionError(13, "Permission denied")

    monkeypatch.setattr("pathlib.Path.replace", locked)
    found = locate(DAY[:1], town, tmp_path / "book.csv")
    assert found.matches[0].position and "open in a spreadsheet" in found.notes[-1]
