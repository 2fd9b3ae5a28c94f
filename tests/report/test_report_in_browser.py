"""The page in real headless Chromium, opened from a file."""

import base64
import re

import pytest
import report_cases as cases
from report_browser import Browser, find_chromium

from swarmroute._report.page import html_page

WHERE = "one.closest('section').id + ' ' + one.dataset.route"
VIEW = "document.querySelector('.map').getAttribute('viewBox').split(' ').map(Number)"


@pytest.fixture(scope="module")
def chromium(tmp_path_factory):
    program = find_chromium()
    if program is None:
        pytest.skip("Chromium is not installed")
    browser = Browser(program, tmp_path_factory.mktemp("browser"))
    yield browser
    browser.close()


@pytest.fixture
def browser(chromium):
    """Every page must also leave the console clean, and ask for nothing but itself."""
    yield chromium
    assert chromium.complaints() == []
    assert chromium.requests() == [chromium.url]


@pytest.fixture
def page(browser):
    browser.open(html_page(cases.searched(cases.fleets())))
    return browser


def picked(browser):
    """The one route that is marked, and at full strength, in every section; None for all routes."""
    marked = set(browser.each(".picked", "one.dataset.route"))
    opacities = browser.each("[data-route]", "[one.dataset.route, getComputedStyle(one).opacity]")
    assert all((level == "1") == (not marked or route in marked) for route, level in opacities)
    (route,) = marked or {""}
    assert browser.each(".toolbar select", "one.value") == [route]
    return int(route) if route else None


@pytest.mark.parametrize(
    "target",
    [
        "#map [data-route='1'] .stop",
        "#routes [data-route='1'] button",
        "#routes [data-route='1'] .time",
        "#late [data-route='1'] .place",
        "#broken [data-route='1']",
        "#route-2 [data-stop]",
    ],
)
def test_click_highlights_the_route_everywhere(page, target):
    assert picked(page) is None
    page.click(target)
    assert picked(page) == 1
    sections = {"map 1", "routes 1", "late 1", "broken 1", "stops 1"}
    assert set(page.each(".picked", WHERE)) == sections
    assert set(page.each("[aria-pressed=true]")) == {"2"}


def test_second_click_shows_all_routes_again(page):
    page.click("#routes [data-route='2']")
    assert picked(page) == 2
    page.click("#routes [data-route='2']")
    assert picked(page) is None


def test_keyboard_alone_picks_routes(page):
    page.press("Tab")
    page.press("ArrowDown")
    assert picked(page) == 0
    page.press("Escape")
    assert picked(page) is None
    for _ in range(20):
        if not page.each("#routes :focus"):
            page.press("Tab")
    page.press("Enter")
    assert picked(page) == 0
    for key, route in [("ArrowDown", 1), ("ArrowDown", 2), ("ArrowDown", 2), ("ArrowUp", 1)]:
        page.press(key)
        assert picked(page) == route


@pytest.mark.parametrize(
    ("typed", "answer", "route"),
    [
        ("SHOP 7", "shop 7: route 2, stop 2", 1),
        ("shop 9", "shop 9: unserved", None),
        ("bakery", "No such customer", None),
    ],
)
def test_finding_a_customer(page, typed, answer, route):
    page.click(".toolbar input")
    page.call("Input.insertText", text=typed)
    assert page.each(".toolbar output") == [answer]
    assert picked(page) == route


def test_map_zooms_and_drags_without_losing_the_pick(page):
    whole = page.run(VIEW)
    page.click("#routes [data-route='1']")
    page.click("[data-zoom=in]")
    zoomed = page.run(VIEW)
    assert zoomed[2] < whole[2]
    middle = page.centre(".map")
    page.mouse("mousePressed", **middle)
    page.mouse("mouseMoved", middle["x"] + 50, middle["y"])
    page.mouse("mouseReleased", middle["x"] + 50, middle["y"])
    dragged = page.run(VIEW)
    assert dragged[0] < zoomed[0]
    assert picked(page) == 1
    page.press("ArrowRight")
    assert page.run(VIEW)[0] > dragged[0]
    page.press("Escape")
    page.click("[data-zoom=fit]")
    assert page.run(VIEW) == whole


def test_hostile_text_stays_text(browser):
    plan = cases.hostile()
    browser.open(html_page(plan))
    assert browser.run("window.hacked") is None
    assert browser.each("img, #hacked, [onerror], [onmouseover], main script") == []
    assert set(browser.each("td.place b")) == set(cases.HOSTILE)
    assert browser.each("h1") == [plan.problem.name]
    assert browser.run("document.title") == f"Route plan: {plan.problem.name}"
    assert browser.each(".unserved title") == [f"{cases.HOSTILE[4]}: unserved"]
    browser.click("#routes [data-route='1']")
    assert picked(browser) == 1


@pytest.mark.parametrize("name", ["no customers", "missing road", "one spot", "unix seconds"])
def test_odd_plans_load_and_fit_the_window(browser, name):
    browser.open(html_page(cases.ODD[name]()))
    assert browser.each("body.scripted", "one.scrollWidth <= innerWidth") == [True]


def test_page_without_a_map(browser):
    browser.open(html_page(cases.simple(routes=[[1], [2]], coords=None, distance=cases.NO_ROAD)))
    browser.click("#routes [data-route='1']")
    assert picked(browser) == 1


def test_thousand_customers(browser):
    browser.open(html_page(cases.scattered(1000, 12)))
    assert browser.each("details[open]") == []
    browser.click(".toolbar input")
    browser.call("Input.insertText", text="777")
    route = picked(browser)
    in_view = "one.offsetTop - one.closest('.scroll').scrollTop"
    assert 0 < browser.each("#routes .picked", in_view)[0] < 440
    browser.click(".toolbar a")
    assert browser.each("details[open]", "one.id") == [f"route-{route + 1}"]
    assert browser.each("details[open] .found .place") == ["777"]


def test_printing_unfolds_every_route(browser):
    browser.open(html_page(cases.scattered(160, 40)))
    browser.run("""addEventListener("beforeprint", () => {
        window.unfolded = document.querySelectorAll("details[open]").length;
    })""")
    pdf = base64.b64decode(browser.call("Page.printToPDF")["data"])
    assert browser.run("window.unfolded") == 4
    assert len(re.findall(rb"/Type /Page\b", pdf)) >= 4
    assert browser.each("details[open]") == []


def test_a_driver_finds_the_route_on_a_phone(browser):
    browser.open(html_page(cases.addressed()), width=375, height=700)
    assert browser.each("details[open]") == []
    browser.run("location.hash = 'route-2'; dispatchEvent(new Event('hashchange'))")
    assert (picked(browser), browser.each("details[open]", "one.id")) == (1, ["route-2"])
    boxes = browser.each("#route-2 [data-stop] :is(td, a)", "one.getBoundingClientRect().right")
    assert 0 < max(boxes) <= 375
    assert min(browser.each("#route-2 a", "one.offsetHeight")) >= 40
    browser.click(".toolbar input")
    browser.call("Input.insertText", text="markt 3")
    assert browser.each(".toolbar output") == ["Laden 2: route 1, stop 2"]
