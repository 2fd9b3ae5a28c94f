"""Headless Chromium, driven by Playwright. It can reach no host but 127.0.0.1."""

import contextlib
import shutil

import pytest

FLAGS = ["--no-proxy-server", "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1"]
PATIENCE = 60_000  # milliseconds


@contextlib.contextmanager
def launched():
    """Skips the test where Playwright or Chromium is absent."""
    playwright = pytest.importorskip("playwright.sync_api")
    names = ("chromium", "chromium-browser", "google-chrome")
    program = next(filter(None, map(shutil.which, names)), None)
    if program is None:
        pytest.skip("Chromium is not installed")
    playwright.expect.set_options(timeout=PATIENCE)
    with playwright.sync_playwright() as driver:
        yield driver.chromium.launch(executable_path=program, args=FLAGS)


def new_tab(browser, width=1280, height=800, **options):
    """A page in a context of its own. It lists its `complaints`, and the URLs that it `asked`."""
    context = browser.new_context(viewport={"width": width, "height": height}, **options)
    context.set_default_timeout(PATIENCE)
    page = context.new_page()
    page.complaints, page.asked = [], []
    context.on("console", lambda message: page.complaints.append(message.text))
    context.on("weberror", lambda error: page.complaints.append(str(error.error)))
    context.on("request", lambda request: page.asked.append(request.url))
    return page


def each(page, selector, value="one.textContent"):
    return page.eval_on_selector_all(selector, f"(all) => all.map((one) => {value})")


def centre(locator):
    locator.scroll_into_view_if_needed()
    box = locator.bounding_box()
    return box["x"] + box["width"] / 2, box["y"] + box["height"] / 2
