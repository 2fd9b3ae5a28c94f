"""The page's routes, on a day small enough to price by hand."""

import io
import zipfile

import pytest
from page_support import LINE, VANS, Day, checked, figures

import swarmroute as sr


@pytest.fixture
def day(client):
    day = Day(client)
    day.search()
    return day


def cost(day):
    return figures(day.view["plan"]["totals"])["Cost"]


def test_a_day_is_planned_and_listed(day, client):
    assert sorted(map(sorted, day.routes().values())) == [["a", "b"], ["c", "d"]]
    assert (cost(day), day.view["plan"]["feasible"]) == ("280.00", True)
    latest = checked(client.get("/api/days"))[0]
    assert (latest["id"], latest["summary"]) == (day.view["id"], "4 orders, 2 routes")


def test_a_preview_gives_the_difference_and_saves_nothing(day):
    east, west = day.route_of("a"), day.route_of("c")
    difference = checked(day.move("b", west, 0, path="/preview"))
    assert figures(difference["figures"]) == {
        "Cost": "+20.00",
        "Distance": "+20.0",
        "Lateness": "same",
        f"Load, route {east}": "9 → 4 of 10",
        f"Load, route {west}": "9 → 14 of 10",
    }
    (broken,) = difference["broken"]
    assert "over its capacity of 10" in broken
    assert day.get() == day.view


def test_a_move_that_breaks_a_limit_is_kept_marked_and_undone(day):
    before, west = day.routes(), day.route_of("c")
    day.move("b", west, 0)
    after = day.routes()
    assert (after[west][0], cost(day)) == ("b", "300.00")
    assert (day.view["plan"]["feasible"], day.view["plan"]["verdict"]) == (False, "1 limit broken")
    day.change("POST", "/undo")
    assert (day.routes(), day.view["redo"]) == (before, f"move b to route {west}")
    day.change("POST", "/redo")
    assert (day.routes(), day.send("POST", "/redo").status_code) == (after, 400)


def test_leaving_an_order_out_is_not_shown_as_a_gain(day):
    made = day.move("b", None)["difference"]["figures"]
    assert [(one["value"], one["tone"]) for one in made[:2]] == [("+1", "bad"), ("−20.00", "")]
    assert list(day.waiting()) == ["b"]
    day.search()
    assert (day.waiting(), cost(day)) == ({}, "280.00")


def test_orders_come_and_go(day):
    order = {"name": "e", "position": [15, 0], "delivery": [1], "pickup": [0]}
    day.change("POST", "/orders", order)
    assert list(day.waiting()) == ["e"]
    day.move("e", day.route_of("a"))
    assert (cost(day), day.view["plan"]["feasible"]) == ("280.00", True)
    day.change("POST", "/cancellations", {"node": day.node("b")})
    assert cost(day) == "270.00"
    day.change("POST", "/restorations", {"id": "b"})
    assert cost(day) == "280.00"


@pytest.mark.parametrize(
    ("wrong", "field"),
    [
        ({"name": " "}, "name"),
        ({"name": "a"}, "name"),
        ({"ready": "soon"}, "ready"),
        ({"ready": "9", "due": "8"}, "due"),
        ({"delivery": [1, 2]}, "delivery"),
    ],
)
def test_a_wrong_order_names_its_box(client, wrong, field):
    day = Day(client)
    order = {"name": "e", "position": [15, 0], "delivery": [1], "pickup": [0]}
    refused = day.send("POST", "/orders", order | wrong)
    assert (refused.status_code, refused.json()["field"]) == (400, field)
    assert day.get() == day.view


def test_another_fleet_is_compared_and_taken(day):
    fewer, _, trips = day.search("/what-if", seconds=0.3)["alternatives"]
    assert figures(fewer["difference"]["figures"])["Orders on no route"] == "+2"
    assert figures(trips["difference"]["figures"])["Cost"] == "−100.00"
    assert cost(day) == "280.00"
    day.change("POST", "/what-if/2")
    assert (cost(day), day.view["plan"]["feasible"]) == ("180.00", True)
    assert (day.view["fleet"]["reload_time"], day.view["alternatives"]) == (0, [])


def test_a_smaller_fleet_breaks_the_plan_until_it_is_planned_again(day):
    day.change("PUT", "/fleet", VANS | {"vehicles": 1})
    assert day.view["plan"]["broken"] == ["The plan has 2 route(s) for 1 vehicle(s)."]
    day.search()
    assert len(day.routes()) == 1
    assert all("need at least 2 vehicles" in why for why in day.waiting().values())


def test_a_newer_file_keeps_the_plan(day):
    day.change("PUT", "/orders", LINE.replace("d,-20", "e,-20").encode(), name="new.csv")
    assert sorted(map(sorted, day.routes().values())) == [["a", "b"], ["c"]]
    assert list(day.waiting()) == ["e"]


def test_stop_keeps_the_best_so_far_and_no_change_comes_between(client):
    day = Day(
        client, "id,x,y\ndepot,0,0\n" + "".join(f"{n},{n % 17},{n % 23}\n" for n in range(1, 300))
    )
    day.change("POST", "/plan", {"seconds": 300})
    assert "being planned" in day.send("PUT", "/fleet", VANS).json()["error"]
    while not (progress := day.get("/search"))["paths"]:
        assert progress["running"]
    assert day.send("DELETE", "/search").status_code == 204
    assert day.wait()["plan"]["feasible"]


def test_every_format_downloads_and_the_export_reads_back(day, tmp_path):
    assert {"xlsx", "csv", "html", "json", "sol"} <= set(day.view["formats"])
    for suffix in day.view["formats"]:
        response = day.send("GET", f"/plan.{suffix}")
        assert response.headers["content-disposition"].startswith("attachment")
        (tmp_path / f"out.{suffix}").write_bytes(response.content)
    assert day.send("GET", "/plan.geojson").status_code == 400
    zipfile.ZipFile(io.BytesIO(day.send("GET", "/export").content)).extractall(tmp_path)
    assert (tmp_path / "orders.csv").read_text() == LINE
    problem = sr.read(tmp_path / "problem.json")
    for name in ("plan.json", "out.xlsx", "out.csv", "out.sol"):
        assert sr.read_plan(problem, tmp_path / name).cost == 280


def test_the_loading_list_runs_against_the_order_of_the_stops(day):
    text = day.send("GET", "/loading-list").text
    for first, second in day.routes().values():
        assert text.index(f"<b>{second}</b>") < text.index(f"<b>{first}</b>")


def test_a_deleted_day_is_gone(day, client):
    assert day.send("DELETE", "").status_code == 204
    assert day.send("GET", "").status_code == 404
    assert day.view["id"] not in [one["id"] for one in checked(client.get("/api/days"))]


def test_a_stale_revision_changes_nothing(day):
    stale = day.view["revision"]
    day.move("b", None)
    assert day.send("POST", "/undo", revision=stale).status_code == 409
    day.reload()
    assert list(day.waiting()) == ["b"]


@pytest.mark.parametrize(
    "headers", [{"Origin": "http://other.example"}, {"Origin": "null"}, {"Host": "other.example"}]
)
def test_other_sites_neither_read_nor_change_a_day(client, headers):
    day = Day(client)
    for method, path in (("GET", "/api/days"), ("DELETE", day.path), ("OPTIONS", day.path)):
        response = client.request(method, path, headers=headers)
        assert response.status_code == 403
        assert "access-control-allow-origin" not in response.headers
    assert day.get() == day.view


@pytest.mark.parametrize(
    ("data", "status"), [(b"x" * 100_001, 413), (b"", 400), (b"\x89PNG\r\n\x1a\n\0\0", 400)]
)
def test_a_file_that_cannot_be_taken_leaves_no_day(client, data, status):
    before = checked(client.get("/api/days"))
    assert client.post("/api/days?name=a.csv", content=data).status_code == status
    assert checked(client.get("/api/days")) == before


@pytest.mark.parametrize("body", [rb'{"opens": "\ud800"}', b'{"speed": NaN}', b'{"vehicles": 0}'])
def test_a_form_that_is_not_valid_names_its_box(client, body):
    day = Day(client)
    address, sent = (
        f"{day.path}/fleet?revision={day.view['revision']}",
        {"Content-Type": "application/json"},
    )
    (fault,) = client.put(address, content=body, headers=sent).json()["detail"]
    assert fault["loc"][1].encode() in body


def test_a_name_is_never_opened(client, tmp_path):
    (tmp_path / "own.csv").write_text(LINE + "private,1,1,1\n")
    day = Day(client, name=str(tmp_path / "own.csv"))
    assert [place["id"] for place in day.view["places"]] == ["depot", *"abcd"]
    assert day.send("PUT", "/fleet", VANS | {"fleet": "own.csv"}).status_code == 422
    assert client.get("/page/%2e%2e/store.py").status_code == 404


def test_the_page_has_a_strict_policy_and_its_routes_are_described(client):
    policy = client.get("/").headers["content-security-policy"]
    assert "default-src 'none'; script-src 'self';" in policy
    assert "unsafe" not in policy
    moves = checked(client.get("/api/openapi.json"))["paths"]["/api/days/{day}/moves"]["post"]
    assert "Day" in moves["responses"]["200"]["content"]["application/json"]["schema"]["$ref"]
