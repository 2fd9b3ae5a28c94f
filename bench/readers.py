"""Reads the same tables with this checkout and with another, and lists what differs.

    python -m bench.readers OTHER/.venv/bin/python [--tables 2000]

The tables are all that the tests of tests/table read, and generated ones.
"""

from __future__ import annotations

import argparse
import collections
import csv
import io
import os
import pickle
import random
import subprocess
import sys
import tempfile
from pathlib import Path
from typing import Any

Case = tuple[str, dict[str, bytes], Any, dict[str, Any]]  # name, files, source, keywords

_READ = """
import json, os, pickle, sys, tempfile, swarmroute as sr
results = []
for name, files, source, keywords in pickle.load(open(sys.argv[1], "rb")):
    with tempfile.TemporaryDirectory() as folder:
        os.chdir(folder)
        for file, data in files.items():
            open(file, "wb").write(data)
        try:
            sr.write(sr.read(source, **keywords), "problem.json")
            results.append(json.load(open("problem.json", encoding="utf-8")))
        except sr.InputError as error:
            results.append(str(error).splitlines()[0])
pickle.dump(results, open(sys.argv[2], "wb"))
"""
_ORDERS = {
    "id": "id|Customer|Kunde|Order no|name|id_pedido|门店|Klantnummer",
    "lat": "lat|Latitude|dst_lat|Breitengrad|纬度",
    "lon": "lon|Longitude|dst_lng|Längengrad|经度",
    "delivery": "delivery|demand|peso_kg|Liefermenge|weight|Qty|Pallets|Delivery (kg)",
    "pickup": "pickup|Recogida|Leergut|returns|取货量",
    "ready": "ready|Time window from|Von|Début|earliest|Hora inicio",
    "due": "due|Time window to|Bis|fin|deadline|Hora fin",
    "window": "window|Zeitfenster|Créneau|Time slot",
    "service": "service|Standzeit|Duration|Stop (min)|service (s)",
    "late_cost": "late_cost|Late penalty",
    "skills": "skills|Requirements",
    "note": "Notes|Address|Bemerkung|City|Contact",
    "number": "Phone|Floor|Invoice total|Postcode|Price",
}
_FLEET = {
    "name": "name|type|Plate|Driver|vehicle_id|Fahrzeug",
    "count": "count|Aantal|Number of trucks",
    "capacity": "capacity|Nutzlast|Payload (kg)|Max load",
    "fixed_cost": "fixed_cost|Coste fijo",
    "ready": "shift_start|Schichtbeginn|Start time",
    "due": "shift_end|Schichtende|End time",
    "span": "max_duration|Max time (min)|max_distance|Range (km)",
    "skills": "skills|Equipment",
}


def _table(chance: random.Random, headers: dict[str, str], needed: str, *, depot: bool) -> bytes:
    fields = [one for one in headers if one in needed.split() or chance.random() < 0.5]
    chance.shuffle(fields)
    delimiter = chance.choice(",;\t")
    mark = chance.choice(".,") if delimiter == ";" else "."
    clock = chance.choice(["{h:02}:{m:02}", "{h}:{m:02}", "{h}h{m:02}", "{all}", "{h:02}{m:02}"])
    clock = chance.choice([clock, clock, "2030-01-31 {h:02}:{m:02}"])

    def time(low: int, high: int) -> str:
        minutes = 15 * chance.randrange(4 * low, 4 * high)
        return clock.format(h=minutes // 60, m=minutes % 60, all=minutes)

    def cell(field: str, row: int) -> object:
        home, word = depot and not row, ["Mill", "Inn", "Farm", "Bar", "Café", "Shop"][row]
        if field in ("lat", "lon"):
            return f"{(52 if field == 'lat' else 5) + chance.random() / 3:.4f}".replace(".", mark)
        if field in ("ready", "due", "window"):
            start, end = time(6, 8) if home else time(8, 11), time(18, 20) if home else time(12, 17)
            return {"ready": start, "due": end, "window": f"{start} - {end}"}[field]
        if home:
            return "depot" if field == "id" else ""
        texts = {
            "id": word,
            "name": word,
            "note": f"{word} 1",
            "skills": chance.choice(["", "cold"]),
        }
        figures = {"capacity": (50, 900), "span": (200, 600), "count": (1, 4)}
        whole = chance.randint(*figures.get(field, (2, 19)))
        return texts.get(field, f"{whole}{mark}5" if field == "delivery" and row % 2 else whole)

    text = io.StringIO()
    writer = csv.writer(text, delimiter=delimiter)
    writer.writerow(chance.choice(headers[field].split("|")) for field in fields)
    writer.writerows([cell(one, row) for one in fields] for row in range(chance.randint(3, 6)))
    return text.getvalue().encode()


def generated(seed: int) -> Case:
    chance = random.Random(seed)
    depot, keywords = chance.random() < 0.6, dict[str, Any](capacity=500)
    files = {"orders.csv": _table(chance, _ORDERS, "id lat lon", depot=depot)}
    if chance.random() < 0.5:
        files["fleet.csv"] = _table(chance, _FLEET, "capacity", depot=False)
        keywords = {"fleet": "fleet.csv"}
    keywords |= {} if depot else {"depot": "52.1,5.1"}
    return f"seed {seed}", files, "orders.csv", keywords


def pytest_configure() -> None:
    """As a plugin of pytest, this module records each table that is read."""
    from swarmroute._files.table import problem

    lay_out = problem.lay_out  # type: ignore[attr-defined]

    def recording(source: Any, keywords: dict[str, Any]) -> Any:
        files: dict[str, bytes] = {}

        def held(value: Any) -> Any:
            if isinstance(value, Path) and value.is_file():
                files[value.name] = value.read_bytes()
                return value.name
            return value

        name = os.environ.get("PYTEST_CURRENT_TEST", "").partition("::")[2][:90]
        case = name, files, held(source), {flag: held(one) for flag, one in keywords.items()}
        with open(os.environ["RECORDED_TABLES"], "ab") as file:
            pickle.dump(case, file)
        return lay_out(source, keywords)

    problem.lay_out = recording  # type: ignore[attr-defined]


def recorded(folder: Path) -> list[Case]:
    path, cases = folder / "recorded", []
    command = [sys.executable, "-m", "pytest", "-q", "-p", "bench.readers", "tests/table"]
    subprocess.run(command, env=os.environ | {"RECORDED_TABLES": str(path)}, capture_output=True)
    with path.open("rb") as file:
        while file.peek(1):
            cases.append(pickle.load(file))
    return [case for case in cases if case[1] or hasattr(case[2], "columns")]


def _difference(ours: Any, theirs: Any) -> str:
    if isinstance(theirs, str):
        return "both refuse" if isinstance(ours, str) else "only this one reads it"
    if isinstance(ours, str):
        return "only the other reads it"
    keys = (ours.keys() | theirs.keys()) - {"notes", "settings", "swarmroute"}
    changed = sorted(key for key in keys - {"format_version"} if ours.get(key) != theirs.get(key))
    if "fleet" in changed and len(ours["fleet"]) == len(theirs["fleet"]):
        pairs = zip(ours["fleet"], theirs["fleet"], strict=True)
        fields = {key for a, b in pairs for key in a | b if a.get(key) != b.get(key)}
        changed[changed.index("fleet")] = f"the fleet's {' and '.join(sorted(fields))}"
    return f"differs in {', '.join(changed)}" if changed else "the same problem"


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("python", help="the other checkout's interpreter")
    parser.add_argument("--tables", type=int, default=2000, help="how many to generate")
    parser.add_argument("--show", type=int, default=5, help="examples of each difference")
    parser.add_argument("--no-tests", action="store_true", help="only the generated tables")
    arguments = parser.parse_args()
    with tempfile.TemporaryDirectory() as name:
        folder, results = Path(name), []
        cases = [] if arguments.no_tests else recorded(folder)
        cases += map(generated, range(arguments.tables))
        (folder / "cases").write_bytes(pickle.dumps(cases))
        for python in (sys.executable, arguments.python):
            subprocess.run([python, "-c", _READ, folder / "cases", folder / "read"], check=True)
            results.append(pickle.loads((folder / "read").read_bytes()))
    groups = collections.defaultdict(list)
    for case, ours, theirs in zip(cases, *results, strict=True):
        groups[_difference(ours, theirs)].append(
            f"{case[0]} {ours if isinstance(ours, str) else ''}"
        )
    for outcome, names in sorted(groups.items(), key=lambda pair: -len(pair[1])):
        print(f"{len(names):6} {outcome}")
        for line in (
            [] if outcome in ("both refuse", "the same problem") else names[: arguments.show]
        ):
            print(f"         {line[:240]}")


if __name__ == "__main__":
    main()
