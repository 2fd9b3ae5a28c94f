"""Addresses as people type them, on a made-up map."""

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from town import BRINTON, COMBE, position

from swarmroute._addresses.extract import index_of
from swarmroute._addresses.gazetteer import Gazetteer
from swarmroute._addresses.matches import one_line
from swarmroute._addresses.matching import match


@pytest.fixture(scope="module")
def find(town, tmp_path_factory):
    with pytest.MonkeyPatch.context() as patch:
        patch.setenv("SWARMROUTE_CACHE", str(tmp_path_factory.mktemp("cache")))
        gazetteer = Gazetteer(index_of(str(town)))
    return lambda address: match(address, gazetteer)


SURE = {
    ("Mill Lane", "12"): [
        *("12 Mill Lane", "MILL LANE 12", "12, mill ln.", "Mill Lane, 12", "Mill Lane12"),
        *("Flat 3, 12 Mill Lane", "Flat 3 12 Mill Lane", "12 Mill Lane, Apt. 2", "3/12 Mill Lane"),
        *(
            "12 Mill Lane #3",
            "12 Mill Lane Suite 1200",
            "12 Mill Lane, 3rd floor",
            "Mill Lane 12/3",
        ),
        *("Mill Lane 12 A 3", "Mill Lane 12 as. 3", "Mill Lane no. 12", "Mill Lane 12, 2. krs"),
        *("Mill Lane 12, 01234 Aldby", "Mill Lane 12, 1234", "01234 Aldby, Mill Lane 12"),
        *("12 Mill Lane\nAldby\nUnited Kingdom", "Mill Lane 12 - Aldby", "Lôn y Felin 12, Trealdi"),
        *("Acme Ltd, 12 Mill Lane", "Studio 54, Mill Lane 12, Aldby", "12 Mill Lane 01234"),
        *("Mill Lane 12 (green gate), Aldby", "Mill\u00a0Lane １２", "12 Mill Lane 3rd floor"),
    ],
    ("Mill Lane", "12b"): ["12b Mill Lane", "Mill Lane 12 B", "Mill Lane 12B 7"],
    ("North Mill Lane", "1"): ["1 North Mill Lane", "1 N. Mill Ln"],
    ("Church Road", "8-12"): ["10 Church Rd, Aldby", "Church Road 8 - 12, Aldby"],
    ("Church Road", "14;16"): ["16 Church Road 01234"],
    ("Church Road", "1", BRINTON): ["1 Church Road, Brinton", "1 church road br12xy"],
    ("Church Road", "1", COMBE): ["1 Church Road, Combe"],
    ("Saint Anne's Square", "2"): ["2 St Annes Sq", "2 St. Anne’s Square"],
    ("Müllerstraße", "4"): ["Müllerstr. 4", "MUELLERSTRASSE 4", "Muller Str 4", "Müller-Straße 4"],
    ("Rue de la Paix", "9"): ["9, r. de la Paix", "9 rue Paix"],
    ("Marszałkowska", "20"): ["ul. Marszalkowska 20/14", "Marszałkowska 20 m. 3"],
    ("улица Ленина", "5"): ["ул. Ленина, д. 5, кв. 12", "Ленина ул., 5", "Ленина 5"],
    ("5th Avenue", "12"): ["12 5th Ave"],
    ("Calle Mayor", "8"): ["C/ Mayor, 8, 2º izq", "Mayor 8"],
    ("中山路", "100"): ["中山路100号"],
}


@pytest.mark.parametrize(
    ("address", "house"), [(one, house) for house, some in SURE.items() for one in some]
)
def test_sure(find, address, house):
    assert find(address).position == position(*house), find(address)


def test_a_building_lies_at_its_middle(find):
    assert find("5 Quay Street").position == (52.1015, 0.102)
    assert find("7 Quay Street, Brinton").position == (52.1015, 0.103)


@pytest.mark.parametrize(
    ("address", "reason", "first"),
    [
        ("12 Mil Lane", "spells the street otherwise", "Mill Lane 12,"),
        ("Mülerstrase 6, Aldby", "spells the street otherwise", "Müllerstraße 6,"),
        ("Mill Lane", "no house number", "Mill Lane,"),
        ("Mill Lane, 3rd floor", "no house number", "Mill Lane,"),
        ("Flat 3, Mill Lane", "no house number", "Mill Lane,"),
        ("Studio 3, Mill Lane", "no house number", "Mill Lane,"),
        ("4 Empty Way", "not number 4", "Empty Way, near Aldby"),
        ("14 Mill Lane", "not number 14", "Mill Lane 12,"),
        ("2 North Mill Lane", "not number 2", "North Mill Lane 4,"),
        ("9 Church Road, Aldby", "not number 9", "Church Road 7a,"),
        ("7 Church Road, Aldby", "not number 7", "Church Road 7a,"),
        ("3c Mill Lane", "not number 3 c", "Mill Lane 3,"),
        ("9 bis rue de la Paix", "not number 9 bis", "Rue de la Paix 9,"),
        ("ул. Ленина 5 к 2", "not number 5 к", "улица Ленина 5,"),
        ("3 S Mill Lane", "not number 3 s", "Mill Lane 3,"),
        ("Old Mill Lane 3, Aldby", "does not know 'old'", "Mill Lane 3,"),
        ("3 Mill Lane East, Aldby", "does not know 'east'", "Mill Lane 3,"),
        ("Plaza Mayor 8, Aldby", "does not know 'plaza'", "Calle Mayor 8,"),
        ("3 Mill Lane 12", "either number", "Mill Lane 3,"),
        ("1 Church Road", "several places", "Church Road 1,"),
        ("40 Church Road", "several places", "Church Road 40, BR1 2XY Brinton"),
        ("40 Church Road, Aldby", "elsewhere than in 'aldby'", "Church Road 40,"),
        ("3 Mill Lane, Brinton", "elsewhere than in 'brinton'", "Mill Lane 3,"),
        ("3 Mill Lane, Leeds", "does not know 'leeds'", "Mill Lane 3,"),
        ("Leeds, Mill Lane 3", "does not know 'leeds'", "Mill Lane 3,"),
        ("3 Mill Lane, Aldby, Ohio", "does not know 'ohio'", "Mill Lane 3,"),
        ("3 Mill Lane, 01234, Germany", "does not know 'germany'", "Mill Lane 3,"),
        ("Mill Lane 3, 99999 Aldby", "another postcode", "Mill Lane 3,"),
        ("Mill Lane 3 / Quay Street 1, Aldby", "two houses", "Mill Lane 3,"),
    ],
)
def test_doubtful(find, address, reason, first):
    found = find(address)
    assert (found.status, found.position) == ("doubtful", None)
    assert reason in found.reason and found.candidates[0].label.startswith(first), found


def test_each_town_with_the_street_is_a_candidate(find):
    assert {one.label for one in find("1 Church Road").candidates} == {
        *("Church Road 1, 01234 Aldby", "Church Road 1, BR1 2XY Brinton"),
        "Church Road 1, near Combe",
    }


@pytest.mark.parametrize("address", ["3 Harbour View, Aldby", "Aldby", "12", "", "?", "a " * 99])
def test_missing(find, address):
    assert (find(address).status, find(address).candidates) == ("missing", ())


PIECES = [
    "Mill Lane",
    "Church Road",
    "Aldby",
    "01234",
    "12",
    "3/4",
    "b",
    "flat",
    "#",
    ",",
    "-",
    "nd",
    "bis",
    "²",
    "٣",
    "½",
    "ltd",
    "UK",
    "\x00",
    "�",
]


@settings(max_examples=300)
@given(st.lists(st.sampled_from([*PIECES, " ", "9" * 30]) | st.text(max_size=2), max_size=9))
def test_any_text_gets_a_verdict(find, pieces):
    for address in ("".join(pieces), " ".join(pieces)):
        found = find(address)
        assert bool(found.candidates) == (found.status != "missing")
        assert bool(found.reason) == (found.status != "sure")


def test_several_columns_make_one_line():
    assert one_line("Mill Lane", 12.0, None, " ", "Aldby") == "Mill Lane 12, Aldby"
    assert one_line("12 Mill Lane", "", "01234") == "12 Mill Lane, 01234"
