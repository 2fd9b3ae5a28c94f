"""A table that has addresses and no positions."""

import pytest
from town import BRINTON, position

import swarmroute as sr
from swarmroute._addresses.book import remember
from swarmroute._cli import main

DEPOT = "Mill Lane 1, Aldby"
HOUSES = [position("Church Road", "2"), position("Quay Street", "3", BRINTON)]


def table(folder, text):
    (folder / "orders.csv").write_text(text, encoding="utf-8")
    return folder / "orders.csv"


@pytest.mark.parametrize(
    "text",
    [
        'Customer,Address,Email address,kg\nA,"2 Church Rd, Aldby",a@b,1\nB,Quay Street 3,,2\n',
        "Kunde;Ort;PLZ;Str;Hausnr;kg\nA;Aldby;01234;Church Road;2;1\nB;Brinton;;Quay Street;3;2\n",
        "Klant;Straat;Nr;Plaats;Aantal\nA;Church Road;2;Aldby;1\nB;Quay Street;3;Brinton;2\n",
        "Order no,Address line 1,City,Billing address,lat,lon,qty\n"
        "A,2 Church Road,Aldby,Mill Lane 3,,,1\nB,3 Quay Street,Brinton,Mill Lane 3,,,2\n",
    ],
)
def test_addresses_in_one_column_or_several(tmp_path, town, text):
    problem = sr.read(table(tmp_path, text), addresses=town, depot=DEPOT, capacity=9)
    expected = [position("Mill Lane", "1"), *HOUSES]
    assert problem.coords.tolist() == [pytest.approx(one, abs=1e-5) for one in expected]
    assert (problem.ids, problem.geographic) == (("depot", "A", "B"), True)
    assert any("Quay Street" in cells[2] for cells in problem.extra.values())
    assert any("sent nowhere" in note for note in problem.notes)


def test_a_row_s_own_position_wins(tmp_path, town):
    text = "id,address,lat,lon\ndepot,Nowhere 1,52.05,0.05\nB,Quay Street 3,,\n"
    layout = sr.inspect(table(tmp_path, text), addresses=town, capacity=9)
    assert [one.address for one in layout.places] == [None, "Quay Street 3"]
    coords = sr.read(tmp_path / "orders.csv", addresses=town, capacity=9).coords
    assert coords.ravel().tolist() == pytest.approx([52.05, 0.05, *HOUSES[1]], abs=1e-5)


def test_a_doubtful_address_stops_the_run_until_the_book_has_it(tmp_path, town, capsys):
    path, book = table(tmp_path, "id,address,qty\nA,Church Road 1,1\n"), tmp_path / "book.csv"
    (question,) = sr.inspect(path, addresses=town, depot=DEPOT, capacity=9).questions
    assert (question.row, question.address) == ("row 2", "Church Road 1")
    assert len({answer.position for answer in question.answers}) == 3
    flags = ["--addresses", str(town), "--address-book", str(book), "--depot", DEPOT]
    command = ["solve", str(path), *flags, "--capacity", "9", "--max-iterations", "1"]
    assert main(command) == 2
    assert "row 2: 'Church Road 1' is doubtful" in capsys.readouterr().err
    remember(book, {"Church Road 1": question.answers[1].position})
    assert main(command) == 0
    problem = sr.read(path, address_book=book, depot=DEPOT, capacity=9)  # with no source
    assert tuple(problem.coords[1]) == pytest.approx(question.answers[1].position)


def test_with_no_source_nothing_is_looked_up(tmp_path):
    path = table(tmp_path, "id,address,lat,lon\ndepot,Mill Lane 1,,\nA,Quay Street 3,,\n")
    assert [one.setting for one in sr.inspect(path, capacity=9).questions] == ["addresses"]
