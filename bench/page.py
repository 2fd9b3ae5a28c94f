"""The planning page in Chromium: how soon a drag is answered, and how soon a large day opens.

    python -m bench.page [--drag 400] [--open 2000] [--repeats 20]

It needs the `serve` and `test` extras, and `chromium` on the path.
"""

from __future__ import annotations

import argparse
import contextlib
import random
import re
import shutil
import statistics
import subprocess
import sys
import tempfile
import time
from collections.abc import Iterator
from typing import Any

import httpx
from playwright.sync_api import Page, sync_playwright

# Milliseconds from the next `kind` of event to the first frame that shows `selector`.
_WATCH = """([kind, selector]) => { window.timed = new Promise((resolve) => {
    addEventListener(kind, (event) => {
        const look = () => document.querySelector(selector)
            ? setTimeout(() => resolve(performance.now() - event.timeStamp))
            : requestAnimationFrame(look);
        requestAnimationFrame(look);
    }, { once: true });
}); }"""
_OPENED = """() => new Promise((resolve) => {
    const look = () => document.querySelector(".lane")
        ? setTimeout(() => resolve(performance.now()))
        : requestAnimationFrame(look);
    requestAnimationFrame(look);
})"""


def orders(size: int) -> str:
    """Shops around a town, with windows of four hours. A van takes about twenty."""
    draw = random.Random(size)
    rows = ["id,lat,lon,delivery,ready,due,service", "depot,52.1,5.1,,07:00,19:00,"]
    for number in range(1, size + 1):
        place, opens = (
            f"{draw.gauss(52.1, 0.05):.5f},{draw.gauss(5.1, 0.08):.5f}",
            draw.randint(8, 13),
        )
        rows.append(f"Shop {number},{place},{draw.randint(1, 9)},{opens}:00,{opens + 4}:00,10")
    return "\n".join(rows)


@contextlib.contextmanager
def serving(folder: str) -> Iterator[str]:
    flags = ["--host", "127.0.0.1", "--port", "0", "--workers", "1", "--data", folder]
    command = [sys.executable, "-m", "swarmroute", "serve", *flags]
    with subprocess.Popen(command, stdout=subprocess.PIPE, stderr=subprocess.DEVNULL) as server:
        try:
            yield re.findall(r"http://[\d.:]+", server.stdout.readline().decode())[0]
        finally:
            server.terminate()


def planned_day(url: str, size: int) -> str:
    """The address of a new day's plan, without the server's."""
    with httpx.Client(base_url=f"{url}/api", timeout=300, trust_env=False) as client:

        def ask(method: str, path: str, **sent: Any) -> Any:
            return client.request(method, path, **sent).raise_for_status().json()

        day = ask("POST", "/days?name=orders.csv", content=orders(size))
        path, fleet = f"/days/{day['id']}", {"capacity": {"": 100}, "vehicle_cost": 100}
        day = ask("PUT", f"{path}/fleet?revision={day['revision']}", json=fleet)
        ask("POST", f"{path}/plan?revision={day['revision']}", json={"seconds": 3})
        while ask("GET", f"{path}/search")["running"]:
            time.sleep(0.2)
    return f"/#/{day['id']}/plan"


def drag_once(page: Page, turn: int) -> tuple[float, float]:
    """A stop goes from one lane to the next: the waits for its difference, and after the drop."""
    lanes = page.locator(".lane")
    source = lanes.nth(turn % 4).locator("[data-node]").nth(2).bounding_box()
    target = lanes.nth((turn + 1) % 4).bounding_box()
    page.mouse.move(source["x"] + 3, source["y"] + 5)
    page.mouse.down()
    page.mouse.move(800, 300)
    page.evaluate(_WATCH, ["pointermove", ".carried .difference"])
    page.mouse.move(target["x"] + target["width"] / 2, target["y"] + 12)
    answered = page.evaluate("window.timed")
    page.evaluate(_WATCH, ["pointerup", ".last .difference"])
    page.mouse.up()
    dropped = page.evaluate("window.timed")
    page.locator(".last").get_by_label("Dismiss").click()
    return answered, dropped


def open_once(page: Page, address: str) -> float:
    page.goto("about:blank")
    page.goto(address, wait_until="commit")
    return page.evaluate(_OPENED)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    for name, default in {"drag": 400, "open": 2000, "repeats": 20}.items():
        parser.add_argument(f"--{name}", type=int, default=default)
    arguments = parser.parse_args()
    with tempfile.TemporaryDirectory() as folder, sync_playwright() as driver:
        program = shutil.which("chromium")
        browser = driver.chromium.launch(executable_path=program, args=["--no-proxy-server"])
        page = browser.new_page(viewport={"width": 1366, "height": 768})
        with serving(folder) as url:
            small, large = planned_day(url, arguments.drag), planned_day(url, arguments.open)
            open_once(page, url + small)
            drags = [drag_once(page, turn) for turn in range(arguments.repeats)]
        with serving(folder) as url:
            first, *again = (open_once(page, url + large) for _ in range(6))
    rows = {
        f"Drag at {arguments.drag:,} stops: the difference shows": [one for one, _ in drags],
        f"Drop at {arguments.drag:,} stops: saved and drawn": [one for _, one in drags],
        f"Open {arguments.open:,} stops, on a server just started": [first],
        f"Open {arguments.open:,} stops again": again,
    }
    print("| | median, ms | longest, ms |\n| --- | --- | --- |")
    for name, times in rows.items():
        print(f"| {name} | {statistics.median(times):.0f} | {max(times):.0f} |")


if __name__ == "__main__":
    main()
