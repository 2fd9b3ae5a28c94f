"""The page in real headless Chromium, opened from a file."""

import re

import pytest
import report_cases as cases
from browser_support import centre, each, launched, new_tab

from swarmroute._report.page import html_page

WHERE = "one.closest('section').id + ' ' + one.dataset.route"
VIEW = "document.querySelector('.map').getAttribute('viewBox').split(' ').map(Number)"


@pytest.fixture(scope="module")
def chromium():
    with launched() as browser:
        yield browser


@pytest.fixture
def show(chromium, tmp_path):
    """Opens a report, which must also leave the console clean, and ask for nothing but itself."""
    tab, path = new_tab(chromium, 1280, 900), tmp_path / "report.html"

    def opened(item, **size):
        path.write_text(html_page(item), encoding="utf-8")
        tab.set_viewport_size(tab.viewport_size | size)
        tab.goto(path.as_uri())
        return tab

    yield opened
    tab.context.close()
    assert (tab.complaints, tab.asked) == ([], [path.as_uri()])


@pytest.fixture
def page(show):
    return show(cases.searched(cases.fleets()))


def click(page, selector):
    """With the mouse, on whatever is on top there."""
    page.mouse.click(*centre(page.locator(selector).first))


def picked(page):
    """The one route that is marked, and at full strength, in every section; None for all routes."""
    marked = set(each(page, ".picked", "one.dataset.route"))
    opacities = each(page, "[data-route]", "[one.dataset.route, getComputedStyle(one).opacity]")
    assert all((level == "1") == (not marked or route in marked) for route, level in opacities)
    (route,) = marked or {""}
    assert each(page, ".toolbar select", "one.value") == [route]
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
    click(page, target)
    assert picked(page) == 1
    sections = {"map 1", "routes 1", "late 1", "broken 1", "stops 1"}
    assert set(each(page, ".picked", WHERE)) == sections
    assert set(each(page, "[aria-pressed=true]")) == {"2"}


def test_second_click_shows_all_routes_again(page):
    click(page, "#routes [data-route='2']")
    assert picked(page) == 2
    click(page, "#routes [data-route='2']")
    assert picked(page) is None


def test_keyboard_alone_picks_routes(page):
    page.keyboard.press("Tab")
    page.keyboard.press("ArrowDown")
    assert picked(page) == 0
    page.keyboard.press("Escape")
    assert picked(page) is None
    for _ in range(20):
        if not each(page, "#routes :focus"):
            page.keyboard.press("Tab")
    page.keyboard.press("Enter")
    assert picked(page) == 0
    for key, route in [("ArrowDown", 1), ("ArrowDown", 2), ("ArrowDown", 2), ("ArrowUp", 1)]:
        page.keyboard.press(key)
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
    click(page, ".toolbar input")
    page.keyboard.insert_text(typed)
    assert each(page, ".toolbar output") == [answer]
    assert picked(page) == route


def test_map_zooms_and_drags_without_losing_the_pick(page):
    whole = page.evaluate(VIEW)
    click(page, "#routes [data-route='1']")
    click(page, "[data-zoom=in]")
    zoomed = page.evaluate(VIEW)
    assert zoomed[2] < whole[2]
    x, y = centre(page.locator(".map"))
    page.mouse.move(x, y)
    page.mouse.down()
    page.mouse.move(x + 50, y)
    page.mouse.up()
    dragged = page.evaluate(VIEW)
    assert dragged[0] < zoomed[0]
    assert picked(page) == 1
    page.keyboard.press("ArrowRight")
    assert page.evaluate(VIEW)[0] > dragged[0]
    page.keyboard.press("Escape")
    click(page, "[data-zoom=fit]")
    assert page.evaluate(VIEW) == whole


def test_hostile_text_stays_text(show):
    plan = cases.hostile()
    page = show(plan)
    assert page.evaluate("window.hacked") is None
    assert each(page, "img, #hacked, [onerror], [onmouseover], main script") == []
    assert set(each(page, "td.place b")) == set(cases.HOSTILE)
    assert each(page, "h1") == [plan.problem.name]
    assert page.evaluate("document.title") == f"Route plan: {plan.problem.name}"
    assert each(page, ".unserved title") == [f"{cases.HOSTILE[4]}: unserved"]
    click(page, "#routes [data-route='1']")
    assert picked(page) == 1


@pytest.mark.parametrize("name", ["no customers", "missing road", "one spot", "unix seconds"])
def test_odd_plans_load_and_fit_the_window(show, name):
    page = show(cases.ODD[name]())
    assert each(page, "body.scripted", "one.scrollWidth <= innerWidth") == [True]


def test_page_without_a_map(show):
    page = show(cases.simple(routes=[[1], [2]], coords=None, distance=cases.NO_ROAD))
    click(page, "#routes [data-route='1']")
    assert picked(page) == 1


def test_thousand_customers(show):
    page = show(cases.scattered(1000, 12))
    assert each(page, "details[open]") == []
    click(page, ".toolbar input")
    page.keyboard.insert_text("777")
    route = picked(page)
    in_view = "one.offsetTop - one.closest('.scroll').scrollTop"
    assert 0 < each(page, "#routes .picked", in_view)[0] < 440
    click(page, ".toolbar a")
    assert each(page, "details[open]", "one.id") == [f"route-{route + 1}"]
    assert each(page, "details[open] .found .place") == ["777"]


def test_printing_unfolds_every_route(show):
    page = show(cases.scattered(160, 40))
    page.evaluate("""addEventListener("beforeprint", () => {
        window.unfolded = document.querySelectorAll("details[open]").length;
    })""")
    pdf = page.pdf()
    assert page.evaluate("window.unfolded") == 4
    assert len(re.findall(rb"/Type /Page\b", pdf)) >= 4
    assert each(page, "details[open]") == []


def test_a_driver_finds_the_route_on_a_phone(show):
    page = show(cases.addressed(), width=375, height=700)
    assert each(page, "details[open]") == []
    page.evaluate("location.hash = 'route-2'; dispatchEvent(new Event('hashchange'))")
    assert (picked(page), each(page, "details[open]", "one.id")) == (1, ["route-2"])
    boxes = each(page, "#route-2 [data-stop] :is(td, a)", "one.getBoundingClientRect().right")
    assert 0 < max(boxes) <= 375
    assert min(each(page, "#route-2 a", "one.offsetHeight")) >= 40
    click(page, ".toolbar input")
    page.keyboard.insert_text("markt 3")
    assert each(page, ".toolbar output") == ["Laden 2: route 1, stop 2"]
