"""Locked routes, and a day under way. A unit of distance takes a minute, and a stop none."""

import pytest
from page_support import Day, figures

LATE = {"name": "e", "position": [15, 0], "delivery": [1], "pickup": [0]}


@pytest.fixture
def day(client):
    """Route `east` serves a at 10 and b at 20, and route `west` c and d at the same times."""
    day = Day(client)
    day.search()
    day.east, day.west = day.route_of("a"), day.route_of("c")
    day.move("a", day.east, 0)
    day.move("c", day.west, 0)
    return day


def steps(day, plan, value):
    places = day.view["places"]
    return {
        places[step["node"]]["id"]: step[value]
        for route in plan["routes"]
        for step in route["steps"]
    }


def test_a_locked_route_takes_and_gives_no_stop(day):
    day.move("b", 3)
    day.change("PUT", "/locks/3", {"locked": True})
    for name, route in (("b", day.east), ("a", 3)):
        assert "Route 3 is locked" in day.move(name, route, path="/preview").json()["error"]
    day.change("POST", "/orders", LATE | {"delivery": [0]})
    day.search()
    assert (day.routes()[3], day.view["locked"], day.waiting()) == (["b"], [3], {})
    day.change("PUT", "/locks/3", {"locked": False})
    assert figures(day.search()["plan"]["totals"])["Cost"] == "280.00"


def test_a_late_order_is_proposed_and_then_accepted(day):
    day.change("POST", "/orders", LATE)
    proposal = day.search("/replan", now="5", delays={day.west: 30})["proposal"]
    assert list(day.waiting()) == ["e"]
    assert {one["name"]: one["what"] for one in proposal["changes"]} == {
        "e": "added",
        "c": "shifted by over 15",
        "d": "shifted by over 15",
    }
    plan = day.change("POST", "/proposal")["plan"]
    assert steps(day, plan, "start") == {"a": 10, "b": 20, "c": 40, "d": 50, "e": 20}
    assert [name for name, past in steps(day, plan, "past").items() if past] in (
        ["a", "c"],
        ["c", "a"],
    )
    assert (plan["now"]["time"], plan["feasible"], day.view["proposal"]) == (5, True, None)
    assert day.change("POST", "/undo")["plan"]["now"] is None


def test_a_discarded_proposal_changes_nothing(day):
    before = day.view["plan"]
    day.search("/replan", now="5", out=[day.east])
    assert day.change("DELETE", "/proposal")["plan"] == before


def test_a_vehicle_that_is_out_keeps_what_it_served(day):
    day.search("/replan", now="15", out=[day.east])
    routes = {one["number"]: one for one in day.change("POST", "/proposal")["plan"]["routes"]}
    assert (day.routes()[day.east], list(day.waiting())) == (["a"], ["b"])
    assert (routes[day.east]["out"], routes[day.west]["out"]) == (True, False)


def test_the_past_cannot_be_moved_cancelled_or_planned_afresh(day):
    day.search("/replan", now="5")
    day.change("POST", "/proposal")
    assert "has been there" in day.move("a", day.west, path="/preview").json()["error"]
    assert day.send("POST", "/cancellations", {"node": day.node("a")}).status_code == 400
    assert day.send("POST", "/plan", {}).status_code == 400
    for now in ("", "noon", "2"):
        assert day.send("POST", "/replan", {"now": now}).json()["field"] == "now"
    day.move("b", day.west)
    assert (day.view["plan"]["now"]["time"], day.view["plan"]["feasible"]) == (5, False)
