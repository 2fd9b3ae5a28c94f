"""The commands of the planner's guide run as written, on the real extract."""

import importlib.util
import re
import shlex
import shutil
from pathlib import Path

from page_support import helsinki

import swarmroute as sr
from swarmroute._cli import main

GUIDE = Path(__file__).resolve().parents[2] / "docs" / "planner.md"


def test_the_guide_goes_from_addresses_to_sheets_and_through_a_late_order(
    tmp_path, monkeypatch, capsys
):
    monkeypatch.chdir(tmp_path)
    shutil.copy(helsinki(), "city.osm.pbf")
    source = "roads" if importlib.util.find_spec("osrm") else "addresses"
    statuses, printed = [], []
    for kind, text in re.findall(r"^```(\w+)\n(.*?)^```", GUIDE.read_text("utf-8"), re.M | re.S):
        if kind == "sh":
            quick = ["--max-iterations", "5", "--threads", "1"] if " solve " in text else []
            statuses.append(main([*shlex.split(text)[1:], *quick]))
            printed.append("".join(capsys.readouterr()))
        elif kind != "text":
            name = {"csv": "orders.csv", "toml": "settings.toml"}[kind]
            with open(name, "a", encoding="utf-8") as file:
                file.write(text.replace("roads =", f"{source} ="))
    assert statuses[1:] == [0, 0, 0], printed
    assert all(word in printed[0] for word in ("--depot", "--capacity", "Krt", "Hylly"))
    assert "One vehicle fewer" in printed[1]
    assert "1047" in printed[-1].partition("Changes")[2]
    plan = sr.read_plan(sr.read("orders.csv", settings="settings.toml"), "new-sheets.xlsx")
    (late,) = (route for route in plan.routes if "1047" in [one.id for one in route.visits])
    assert late.departure >= 11 * 60
