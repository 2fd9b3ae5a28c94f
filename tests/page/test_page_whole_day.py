"""A dispatcher's day in Chromium, from a workbook with only addresses to printed sheets."""

import importlib.util
import re

import pytest
from browser_support import centre, each
from page_support import drag, helsinki, shops, workbook
from server_support import serving

expect = pytest.importorskip("playwright.sync_api").expect

GOOD = "All orders served, no limit broken"


@pytest.fixture(scope="module")
def url():
    """On the real roads where OSRM is installed, and on straight lines elsewhere."""
    source = "--roads" if importlib.util.find_spec("osrm") else "--addresses"
    with serving(source, helsinki()) as url:
        yield url


def press(page, name):
    page.get_by_role("button", name=name, exact=True).click()


def tab_to(page, name):
    page.get_by_role("tab", name=name).click()


def routes(page):
    """Each route's stops in the timeline, as "08:10 · Harbour Café"."""
    lanes = "[one.dataset.route, [...one.querySelectorAll('[data-node]')].map((at) => at.title)]"
    return dict(each(page, ".lane", lanes))


def names(stops):
    return [stop.split(" · ")[1] for stop in stops]


def searched(page, button):
    press(page, button)
    expect(page.locator("body.busy")).to_have_count(0)
    expect(page.get_by_role("progressbar")).to_be_hidden()


def shorten_searches(page):
    """The first runs until Stop is pressed, and the others for a moment."""
    limits = iter([300])

    def send(route):
        route.continue_(post_data=route.request.post_data_json | {"seconds": next(limits, 0.3)})

    page.route(re.compile(r"/(plan|replan|what-if)\?"), send)


def drop_file(page, data):
    files = page.evaluate_handle(
        """(bytes) => {
            const dropped = new DataTransfer();
            dropped.items.add(new File([new Uint8Array(bytes)], "export.xlsx"));
            return dropped;
        }""",
        list(data),
    )
    page.dispatch_event(".picker", "drop", {"dataTransfer": files})


def test_a_whole_day(tab, url, tmp_path):
    rows = shops(24)
    rows[1][2], rows[2][2] = "Unioninktu 12", "The yard behind the station"
    page = tab(url)
    shorten_searches(page)
    drop_file(page, workbook(rows))
    answer_the_question(page)
    mend_the_addresses(page)
    describe_the_fleet(page)
    watch_and_stop(page)
    drag_and_undo(page)
    move_by_keyboard(page)
    lock_and_plan_again(page)
    compare_fleets(page)
    take_a_late_order(page)
    hand_out(page, tmp_path)

    page.get_by_label("All days").click()
    expect(page.locator(".days li")).to_contain_text("24 orders")
    drop_file(page, workbook(rows))
    expect(page.get_by_text("No open questions")).to_be_visible()
    page.get_by_role("link", name="Plan").click()
    expect(page.get_by_role("button", name="Plan the routes")).to_be_visible()


def answer_the_question(page):
    expect(page.get_by_role("group", name="Time window")).to_contain_text("00")
    expect(page.locator(".column.asked > b")).to_have_text("Krt")
    expect(page.get_by_role("button", name="Next: places")).to_be_disabled()
    page.get_by_label("What Krt is").select_option(label="Load to deliver")
    press(page, "Next: places")


def mend_the_addresses(page):
    expect(page.get_by_text("2 addresses to check")).to_be_visible()
    expect(page.locator(".credit")).to_contain_text("OpenStreetMap")
    page.locator(".mend .choices button", has_text="Unioninkatu 12").first.click()
    expect(page.get_by_text("Click its place on the map.")).to_be_visible()
    x, y = centre(page.locator(".map"))
    page.mouse.click(x - 60, y + 45)
    expect(page.get_by_text("Nothing to check")).to_be_visible()
    with page.expect_request("**/pins?*"):
        drag(page, page.locator(".pin.place"), x - 90, y + 60)
    press(page, "Next: fleet")


def describe_the_fleet(page):
    page.get_by_label("Where the vehicles start").fill("Kaivokatu 1")
    press(page, "Find")
    expect(page.locator(".pin.depot")).to_be_visible()
    page.get_by_label("Each carries").fill("lots")
    press(page, "Plan the routes")
    expect(page.locator(".box", has_text="Each carries")).to_contain_text("Type a number")
    typed = {"Each carries": "70", "Opens at": "7:30", "Everyone back by": "17"}
    for label, text in (typed | {"Cost for each vehicle": "80"}).items():
        page.get_by_label(label).fill(text)
    press(page, "Plan the routes")


def watch_and_stop(page):
    expect(page.locator(".running")).to_contain_text(re.compile(r"Cost [\d.]+ with \d vehicles"))
    press(page, "Stop")
    expect(page.locator(".verdict")).to_have_text(GOOD)


def drag_and_undo(page):
    before = routes(page)
    page.locator(".route[data-route='1'] [aria-expanded]").click()
    target = page.locator(".lane[data-route='2'] .block").first.bounding_box()
    drag(page, page.locator(".stop").first, target["x"] - 2, target["y"] + 5, drop=False)
    expect(page.locator(".carried")).to_contain_text(f"before {names(before['2'])[0]}")
    expect(page.locator(".carried")).to_contain_text("Load, route 2")
    page.mouse.up()
    expect(page.locator(".last")).to_contain_text("to route 2")
    after = routes(page)
    assert names(after["2"]) == [names(before["1"])[0], *names(before["2"])]
    for key, wanted in [("z", before), ("Shift+z", after), ("z", before)]:
        page.keyboard.press(f"Control+{key}")
        expect(page.locator(".lane[data-route='2'] .block")).to_have_count(len(wanted["2"]))
        assert routes(page) == wanted


def move_by_keyboard(page):
    first, second, *rest = names(routes(page)["1"])
    page.locator(".stop").first.focus()
    for key in ("Space", "ArrowDown", "Enter"):
        page.keyboard.press(key)
    expect(page.locator(".stop.picked:focus .turn")).to_have_text("2")
    assert names(routes(page)["1"]) == [second, first, *rest]
    for key in ("Space", "ArrowLeft", "Enter"):
        page.keyboard.press(key)
    expect(page.locator(".tray")).to_contain_text(first)


def lock_and_plan_again(page):
    kept = routes(page)["2"]
    press(page, "Lock route 2")
    searched(page, "Plan the unlocked again")
    expect(page.locator(".verdict")).to_have_text(GOOD)
    assert routes(page)["2"] == kept
    press(page, "Unlock route 2")


def compare_fleets(page):
    tab_to(page, "What if")
    searched(page, "Compare the fleets")
    expect(page.locator(".alternative")).to_have_count(3)
    expect(page.get_by_role("region", name="One vehicle fewer")).to_contain_text("Vehicles−1")


def take_a_late_order(page):
    page.locator(".lane[data-route='1'] .block").last.click()
    cancelled = page.locator(".order header b").inner_text()
    press(page, "Cancel order")
    tab_to(page, "During the day")
    press(page, "Add an order")
    order = {"Name or order number": "Late Lunch Bar", "Where": "Kasarmikatu 29", "To deliver": "3"}
    for label, text in order.items():
        page.get_by_label(label).fill(text)
    press(page, "Add the order")
    expect(page.locator(".verdict")).to_have_text("1 order on no route")
    before = routes(page)
    page.get_by_label("Minutes that route 1 is late").fill("10")
    page.get_by_label("From what time").fill("11:00")
    press(page, "Replan and show the changes")
    expect(page.locator(".changes li", has_text="Late Lunch Bar")).to_contain_text("added")
    press(page, "Accept")
    expect(page.get_by_text("what comes before 11:00 is fixed")).to_be_visible()
    after, past = routes(page), each(page, ".block.past", "one.title")
    over = [stop for stops in before.values() for stop in stops if stop < "10:45"]
    assert over and set(over) <= set(past)
    (late,) = (stop for stops in after.values() for stop in stops if "Late Lunch" in stop)
    assert late > "11:00"
    assert all(cancelled not in names(stops) for stops in after.values())


def hand_out(page, folder):
    planned = routes(page)
    tab_to(page, "Hand out")
    for link, part in (("Drivers' sheets", "details[open]"), ("Loading list", ".trip")):
        with page.expect_popup() as opened:
            page.get_by_role("link", name=link, exact=True).click()
        paper = opened.value
        expect(paper.locator(part)).to_have_count(len(planned))
        expect(paper.locator("main")).to_contain_text("Late Lunch Bar")
        assert paper.pdf().startswith(b"%PDF")
        paper.close()
    with page.expect_download() as download:
        page.get_by_role("link", name="as a workbook").click()
    download.value.save_as(folder / "sheets.xlsx")
    sheet = pytest.importorskip("openpyxl").load_workbook(folder / "sheets.xlsx")["Routes"]
    assert any("Late Lunch Bar" in row for row in sheet.values)
