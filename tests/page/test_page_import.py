"""Getting a day ready: questions, addresses and the fleet, and what the next day keeps."""

import functools

import pytest
from page_support import LINE, VANS, Day, checked, figures, helsinki, page_client

STRANGE = "Ref,Lat,Lng,Krt,Hylly\nA,52.1,5.1,4,3\nB,52.11,5.1,7,8\nC,52.12,5.1,5,2\n"
ADDRESSED = "id,address,delivery\nA,Kasarmikatu 29,1\nB,Kasarmikatuu 29,1\nC,Nowhere Lane 1,1\n"
DEPOT = {"depot": [52.09, 5.1], "capacity": {"": 20}}


@pytest.fixture
def start(tmp_path):
    """A server's client, with no day yet. Workers start only where a test plans."""
    return functools.partial(page_client, data=tmp_path)


def reply(day, header, label):
    reading = day.get("/reading")
    column = [one["header"] for one in reading["columns"]].index(header)
    (question,) = (one for one in reading["questions"] if one["column"] == column)
    choice = [one["label"] for one in question["choices"]].index(label)
    day.change("POST", "/answers", {"question": question["index"], "choice": choice})


def obstacle(day):
    found = day.view["obstacle"]
    return found and (found["screen"], found["field"])


def test_answers_and_the_fleet_are_kept_for_the_next_day(start):
    day = Day(start(), STRANGE, fleet=None)
    assert obstacle(day) == ("orders", "columns")
    assert all("--" not in one["text"] for one in day.get("/reading")["questions"])
    reply(day, "Hylly", "Only show it on the sheets")
    day.change("POST", "/columns", {"column": 3, "field": "delivery", "unit": ""})
    for form, missing in (({}, "depot"), ({"depot": DEPOT["depot"]}, "capacity")):
        day.change("PUT", "/fleet", form)
        assert obstacle(day) == ("fleet", missing)
    day.change("PUT", "/fleet", DEPOT)

    later = Day(start(), STRANGE.replace(",7,", ",9,"), fleet=None)
    assert [one["loads"] for one in later.view["places"]] == [
        "",
        "Unload 4",
        "Unload 9",
        "Unload 5",
    ]
    later.change("DELETE", "/answers")
    assert obstacle(Day(start(), STRANGE, fleet=None)) == obstacle(later) == ("orders", "columns")


def test_the_last_depot_does_not_move_a_file_s_own_and_the_example_is_not_kept(start):
    client = start()
    Day(client, "id,lat,lon,delivery\nA,52.1,5.1,4\n", fleet=DEPOT)
    example = checked(client.post("/api/example"))
    checked(client.put(f"/api/days/{example['id']}/fleet?revision=1", json=example["fleet"]))
    later = Day(client, "id,lat,lon,delivery\ndepot,52.2,5.2,\nA,52.1,5.1,4\n", fleet=None)
    assert later.view["places"][0]["position"] == [52.2, 5.2]
    assert later.view["fleet"]["capacity"] == {"": 20}


def test_hours_are_tidied_and_their_faults_name_the_box(start):
    day = Day(start(), "id,lat,lon,delivery\nA,52.1,5.1,4\n", fleet=DEPOT | {"opens": "7"})
    assert obstacle(day) == ("fleet", "closes")
    assert day.send("PUT", "/fleet", DEPOT | {"opens": "early"}).json()["field"] == "opens"
    day.change("PUT", "/fleet", DEPOT | {"opens": "730", "closes": "5 pm"})
    assert day.view["places"][0]["window"] == "07:30–17:00"


def test_a_fleet_table_replaces_the_form_and_is_kept_too(start):
    with start() as client:
        day = Day(client)
        table = b"name,count,capacity,fixed_cost\nlorry,1,18,50\nvan,3,10,100\n"
        day.change("PUT", "/fleet-table", table, name="fleet.csv")
        later = Day(client, fleet=None)
        assert later.get("/reading")["fleet_file"] == "fleet.csv"
        (route,) = later.search()["plan"]["routes"]
        assert (route["vehicle"], figures(later.view["plan"]["totals"])["Cost"]) == (
            "lorry",
            "130.00",
        )
        later.change("DELETE", "/fleet-table")
        assert (later.view["plan"]["feasible"], later.view["fleet"]["capacity"]) == (
            False,
            {"": 10},
        )


def test_a_cell_that_cannot_be_read_is_named_and_a_better_file_mends_it(start):
    day = Day(start(), LINE.replace("20,0,5", "20,0,-5"), fleet=VANS)
    assert day.view["obstacle"]["screen"] == "orders"
    assert "row 4" in day.view["obstacle"]["text"]
    day.change("PUT", "/orders", LINE.replace("c,", ",").encode(), name="no id.csv")
    assert "row 5" in day.view["obstacle"]["text"]
    assert day.change("PUT", "/orders", LINE.encode(), name="mended.csv")["obstacle"] is None


def test_only_sure_addresses_are_used_unasked(start):
    day = Day(start(addresses=str(helsinki())), ADDRESSED, fleet=DEPOT | {"depot": [60.17, 24.94]})
    typo, missing, sure = day.get("/reading")["addresses"]
    assert obstacle(day) == ("places", "address_book")
    assert (typo["rows"], typo["position"], missing["candidates"]) == (["row 3"], None, [])
    assert typo["candidates"][0]["position"] == sure["position"]
    for one, position in ((typo, sure["position"]), (missing, [60.168, 24.95])):
        day.change("POST", "/pins", {"address": one["address"], "position": position})
    wanted = [[60.17, 24.94], sure["position"], sure["position"], [60.168, 24.95]]
    assert [place["position"] for place in day.view["places"]] == wanted

    without_a_map = Day(start(), ADDRESSED, fleet=None)
    assert [place["position"] for place in without_a_map.view["places"]] == wanted


def test_routes_stay_on_the_roads_as_orders_come_and_go(start):
    pytest.importorskip("osrm")
    table = "id,lat,lon\nA,60.17444,24.9502\nB,60.16664,24.94588\nC,60.17207,24.94494\n"
    with start(roads=(str(helsinki()),)) as client:
        day = Day(client, table, fleet={"depot": [60.17, 24.946]})
        day.search()
        order = {"name": "D", "position": [60.16482, 24.94001], "delivery": [0], "pickup": [0]}
        day.change("POST", "/orders", order)
        day.move("D", 1)
        day.change("POST", "/cancellations", {"node": day.node("B")})
        (legs,) = day.get("/lines").values()
    assert (len(legs), min(map(len, legs)) > 4, day.view["cancelled"]) == (4, True, {"B": "B"})


def test_without_a_map_positions_can_still_be_typed(start):
    client = start()
    day = Day(client, "id,address\nA,Mill Lane 1\n", fleet={"depot": [52, 5]})
    assert obstacle(day)[0] == "places"
    assert client.post("/api/lookup", json={"text": "Mill Lane 1"}).json()["field"] == "position"
    found = checked(client.post("/api/lookup", json={"text": "52.1, 5.07"}))
    day.change("POST", "/pins", {"address": "Mill Lane 1", "position": found["position"]})
    assert day.view["places"][1]["position"] == [52.1, 5.07]


def test_only_the_user_s_tiles_are_let_in(start):
    client = start(tiles="https://{s}.tiles.example/{z}/{x}/{y}.png", tiles_credit="© Tiles")
    policy = client.get("/").headers["content-security-policy"]
    assert "img-src 'self' data: https://*.tiles.example;" in policy
    assert checked(client.get("/api/ground"))["credit"] == "© Tiles"
