"""Nominatim and Photon, as a stub on 127.0.0.1."""

import socket
from urllib.parse import parse_qs, urlsplit

import pytest
from stub_server import reply, running_stub, silence

import swarmroute as sr
from swarmroute._addresses import server
from swarmroute._addresses.locate import locate

pytest.importorskip("geopy")
pytest.importorskip("rapidfuzz")


def nominatim(*houses):
    return reply(
        [
            {
                **{"lat": str(lat), "lon": "0.5", "display_name": f"{number}, {street}, {town}"},
                "address": {"road": street, "town": town, "county": "Wessex", "country_code": "gb"}
                | ({"house_number": number} if number else {}),
            }
            for street, number, town, lat in houses
        ]
    )


def photon(*houses):
    features = [
        {
            "geometry": {"type": "Point", "coordinates": [0.5, lat]},
            "properties": {"city": town, "county": "Wessex", "countrycode": "GB"}
            | ({"street": street, "housenumber": number} if number else {})
            | ({} if number else {"osm_key": "highway", "name": street}),
        }
        for street, number, town, lat in houses
    ]
    return reply({"type": "FeatureCollection", "features": features})


MILL, FAR_MILL = ("Mill Lane", "3", "Aldby", 52.0), ("Mill Lane", "3", "Brinton", 53.0)
BOTH = pytest.mark.parametrize(("path", "answer"), [("/search", nominatim), ("/api", photon)])


@pytest.fixture
def stub():
    with running_stub() as running:
        yield running


def queries(stub):
    return [parse_qs(urlsplit(request.path).query)["q"][0] for request in stub.seen]


@BOTH
@pytest.mark.parametrize(
    ("address", "houses", "status", "first"),
    [
        ("3 Mill Ln, Aldby, Wessex, UK", [FAR_MILL, MILL], "sure", 52),
        ("3 Mill Lane", [MILL, FAR_MILL], "doubtful", 52),
        ("3 Mil Lane, Aldby", [MILL], "doubtful", 52),
        ("5 Mill Lane, Aldby", [MILL], "doubtful", 52),
        ("3 Mill Lane, Aldby", [FAR_MILL], "doubtful", 53),
        ("3 Mill Lane, Aldby", [("Mill Lane", "", "Aldby", 52.0)], "doubtful", 52),
        ("The old barn", [MILL], "doubtful", 52),
        ("3 Mill Lane", [], "missing", None),
    ],
)
def test_an_answer_is_compared_with_the_address(stub, path, answer, address, houses, status, first):
    stub.replies = [answer(*houses)]
    (match,) = locate([address], stub.url + path).matches
    assert match.status == status, match
    assert [(one.lat, one.lon) for one in match.candidates[:1]] == [(first, 0.5)] * bool(first)
    assert queries(stub) == [address] and stub.seen[0].path.startswith(f"{path}?")


@pytest.mark.parametrize(
    ("rest", "status"),
    [("CA", "sure"), ("CA, USA", "sure"), ("OR", "doubtful"), ("Canada", "doubtful")],
)
def test_a_state_may_be_given_by_its_code(stub, rest, status):
    parts = {
        "house_number": "7",
        "road": "North Elm Street",
        "city": "Fairview",
        "country_code": "us",
    }
    stub.replies = [
        reply(
            [
                {
                    "lat": "37",
                    "lon": "-122",
                    "display_name": "7",
                    "address": parts | {"ISO3166-2-lvl4": "US-CA"},
                }
            ]
        )
    ]
    assert locate([f"7 N Elm St, Fairview, {rest}"], stub.url).matches[0].status == status


def test_a_bare_url_may_be_either_server(stub):
    stub.replies = [reply(b"Not found", 404), photon(MILL)]
    found = locate(["3 Mill Lane", "Mill Lane 3"], f"{stub.url}/geo/")
    assert [match.position for match in found.matches] == [(52, 0.5)] * 2
    paths = [urlsplit(request.path).path for request in stub.seen]
    assert paths == ["/geo/search", "/geo/api", "/geo/api"]


@pytest.mark.parametrize(
    "address",
    ["Flat 2, 3 Mill Lane, Aldby", "3 Mill Lane, 2nd floor, Aldby", "3 Mill Lane #2, Aldby"],
)
def test_a_flat_is_left_out_on_a_second_try(stub, address):
    stub.replies = [nominatim(), nominatim(MILL)]
    assert locate([address], stub.url).matches[0].position == (52, 0.5)
    assert queries(stub) == [address, "3 mill lane, aldby"]


def test_an_address_is_sent_once_and_the_notes_say_where(stub):
    stub.replies = [nominatim(MILL)]
    url = stub.url.replace("//", "//me:secret@") + "?key=secret"
    first, again = (locate(["3 Mill Lane & Co", "3 MILL LANE & co"], url) for _ in range(2))
    assert queries(stub) == ["3 Mill Lane & Co"] and first.matches == again.matches
    assert first.notes[0].startswith(f"Addresses sent to {stub.url}: 1.")
    assert "sent nowhere" in again.notes[0] and "secret" not in str(first.notes + again.notes)
    request = stub.seen[0]
    assert request.path.endswith("&key=secret") and request.headers["User-Agent"] == "swarmroute"


def test_a_public_server_is_asked_once_a_second(stub, monkeypatch):
    own = ["127.0.0.1", "10.1.2.3", "localhost", "nominatim", "maps.internal"]
    assert not any(map(server.is_public, own)) and server.is_public("maps.example.org")
    pauses = []
    monkeypatch.setattr(server, "is_public", lambda host: True)
    monkeypatch.setattr(server, "_last_asked", {})
    monkeypatch.setattr("time.monotonic", lambda: 100 + sum(pauses))
    monkeypatch.setattr("time.sleep", pauses.append)
    stub.replies = [nominatim(MILL), reply(b"", 429, Retry_After=7), nominatim(MILL)]
    locate(["3 Mill Lane", "Mill Lane 3", "3 Mill Ln"], stub.url)
    assert [pause for pause in pauses if pause] == [1, 7, 1]


@pytest.mark.parametrize(
    ("answer", "message"),
    [
        (reply(b"<h1>Welcome</h1>"), r"as Nominatim or Photon does \(HTTP 200: <h1>"),
        (reply(b"", 404), "HTTP 404"),
        (reply(b"Blocked", 403), r"refuses the request \(HTTP 403: Blocked"),
        (reply(b"", 503), "tried 3 times"),
        (reply(b"", 302, Location="/elsewhere"), "redirects to /elsewhere"),
        (reply({"error": "Out of order"}), "makes no sense .Out of order"),
        (reply([1, 2]), "makes no sense"),
        (reply([{"display_name": "Nowhere"}]), "makes no sense"),
        (reply([{"display_name": "Far", "lat": "95", "lon": "1"}]), "makes no sense"),
        (reply([{"display_name": "Far", "lat": "nan", "lon": "1"}]), "makes no sense"),
        (reply([{"display_name": "Half", "lat": "5"}]), "makes no sense"),
        (reply(b"[", Content_Length=99), "broke off"),
        (silence, "did not answer within 0.2 s; SWARMROUTE_ADDRESSES_TIMEOUT"),
    ],
)
@pytest.mark.filterwarnings("ignore:Latitude normalization")
def test_a_failure_is_an_error_and_loses_no_answer(stub, tmp_path, monkeypatch, answer, message):
    book, day = tmp_path / "book.csv", ["3 Mill Lane", "Mill Lane 3"]
    stub.replies = [nominatim(MILL), answer]
    if answer is silence:
        locate(day[:1], stub.url)
        monkeypatch.setenv("SWARMROUTE_ADDRESSES_TIMEOUT", "0.2")
    with pytest.raises(sr.InputError, match=f"the addresses at {stub.url}.*{message}"):
        locate(day, f"{stub.url}/search", book)
    assert [match.status for match in locate(day, None, book).matches] == ["sure", "missing"]
    stub.replies = [nominatim(MILL)]
    assert locate(day, stub.url).matches[1].status == "sure"


def test_a_server_that_is_down():
    with socket.socket() as deaf:
        deaf.bind(("127.0.0.1", 0))
        with pytest.raises(sr.InputError, match="cannot be reached"):
            locate(["3 Mill Lane"], f"http://127.0.0.1:{deaf.getsockname()[1]}")
