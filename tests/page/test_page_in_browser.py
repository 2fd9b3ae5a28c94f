"""The page in Chromium, when things go wrong: a crash, a second tab, odd names, a large file."""

import httpx
import pytest
from browser_support import centre, each
from page_support import Day, drag
from server_support import serving

expect = pytest.importorskip("playwright.sync_api").expect

HOSTILE = ["<img src=x onerror=window.hacked=1>", "</span><script>window.hacked=1</script>"]


@pytest.fixture(scope="module")
def url():
    with serving("--max-body", 0.1, "--max-time", 0.2) as url:
        yield url


def planned(url, *arguments):
    day = Day(httpx.Client(base_url=url, trust_env=False, timeout=60), *arguments)
    day.search()
    return day, f"/#/{day.view['id']}/plan"


def block(page, day, name):
    return page.locator(f".block[data-node='{day.node(name)}']")


def drag_to_route(page, day, name, route):
    drag(page, block(page, day, name), *centre(page.locator(f".route[data-route='{route}']")))


def test_a_killed_server_loses_nothing(tab, tmp_path):
    with serving("--data", tmp_path) as url:
        day, path = planned(url)
        page, west = tab(url, path), day.route_of("c")
        drag_to_route(page, day, "b", west)
        expect(page.locator(".verdict")).to_have_text("1 limit broken")
        drag(page, block(page, day, "a"), *centre(block(page, day, "d")), drop=False)
        expect(page.locator(".carried .difference")).to_be_visible()
        url.process.kill()
        url.process.wait()
    page.mouse.up()
    expect(page.locator("#notice")).to_contain_text("not running, so that was not saved")
    with serving("--data", tmp_path, "--port", url.rpartition(":")[2]):
        page.reload()
        expect(page.locator(f".lane[data-route='{west}'] .block")).to_have_count(3)
        page.keyboard.press("Control+z")
        expect(page.locator(".verdict")).to_have_text("All orders served, no limit broken")


def test_a_stale_tab_cannot_overwrite_newer_work(tab, url):
    day, path = planned(url)
    first, second, west = tab(url, path), tab(url, path), day.route_of("c")
    expect(second.locator(".lane")).to_have_count(2)
    drag_to_route(first, day, "b", west)
    expect(first.locator(".last")).to_contain_text(f"Moved b to route {west}")
    drag_to_route(second, day, "a", west)
    expect(second.locator("#notice")).to_contain_text("changed in another tab")
    expect(second.locator(".verdict")).to_have_text("1 limit broken")
    day.reload()
    assert day.route_of("b") == west != day.route_of("a")


def test_names_that_look_like_markup_stay_text(tab, url):
    rows = "".join(f"{name},{at + 1},0,1,{name}\n" for at, name in enumerate(HOSTILE))
    table = f"id,x,y,delivery,{HOSTILE[0]}\ndepot,0,0,,\n{rows}"
    day, path = planned(url, table, f"{HOSTILE[0]}.csv")
    page = tab(url, path)
    block(page, day, HOSTILE[0]).click()
    expect(page.locator(".order header b")).to_have_text(HOSTILE[0])
    assert sorted(each(page, ".stop .who b")) == sorted(HOSTILE)

    def is_clean():
        marked_up = page.locator("main img, main script, dialog img, [onerror]").count()
        return (marked_up, page.evaluate("window.hacked")) == (0, None)

    x, y = centre(page.locator(".pin.depot"))
    while not page.locator(".leaflet-tooltip").count() and x < 1280:
        page.mouse.move(x := x + 12, y)
        page.wait_for_timeout(35)  # Leaflet looks under the pointer every 32 ms
    assert (page.locator(".leaflet-tooltip").inner_text() in HOSTILE, is_clean()) == (True, True)
    for address in ("/#/", f"/#/{day.view['id']}/orders", f"{day.path}/sheets"):
        page.goto(url + address)
        expect(page.locator("main")).to_contain_text(HOSTILE[0])
        assert is_clean()


def test_a_file_past_the_limit_is_refused_where_it_was_dropped(tab, url):
    page = tab(url)
    large = {"name": "year.csv", "mimeType": "text/csv", "buffer": b"x" * 200_000}
    page.locator("input[type=file]").set_input_files(large)
    expect(page.locator(".picker .error")).to_contain_text("year.csv is larger than 0.1 MB")


def test_the_example_is_planned_and_dragged_by_finger_on_a_tablet(tab, url):
    page = tab(url, width=820, height=1180, has_touch=True)
    page.get_by_text("Try the example day").tap()
    page.get_by_role("button", name="Plan the routes").tap()
    page.get_by_role("button", name="Show route 1").tap()
    grip, lane = page.locator(".stop .grip").first, page.locator(".lane[data-route='2']")
    touch = page.context.new_cdp_session(page)
    (x, y), (to_x, to_y) = centre(grip), centre(lane)
    steps = [("touchStart", x, y), ("touchMove", x, y - 30), ("touchMove", to_x, to_y)]
    for kind, x, y in steps:
        touch.send("Input.dispatchTouchEvent", {"type": kind, "touchPoints": [{"x": x, "y": y}]})
    expect(page.locator(".carried")).to_contain_text("To route 2")
    touch.send("Input.dispatchTouchEvent", {"type": "touchEnd", "touchPoints": []})
    expect(page.locator(".last")).to_contain_text("to route 2")
    assert page.evaluate("document.body.scrollWidth") == 820
