"""A stand-in for OSRM on 127.0.0.1, and VROOM itself, always pointed at that stand-in."""

import contextlib
import http.server
import itertools
import json
import subprocess
import sys
import threading
from urllib.parse import parse_qs, unquote, urlsplit

from swarmroute._files.vroom.geometry import polyline

ISLAND = [9.0, 9.0]  # no road leads there
PROFILES = ("car", "bike")
_RUNNER = """
import json, sys, vroom
for flags in json.load(sys.stdin):
    vroom.main(["vroom", *flags])
"""


def metres(a, b):
    return round(100_000 * (abs(a[0] - b[0]) + abs(a[1] - b[1])), 1)


class _Osrm(http.server.BaseHTTPRequestHandler):
    """Streets on a grid: east or west first, then north or south. A bike takes twice as long."""

    def do_GET(self):
        url = urlsplit(self.path)
        *_, service, _, profile, places = unquote(url.path).split("/")
        self.server.asked.append(url.path.rpartition("/")[0])
        points = [list(map(float, one.split(","))) for one in places.split(";")]
        pace = 0.2 if profile == "bike" else 0.1
        query = {key: values[0] for key, values in parse_qs(url.query).items()}
        answer = (_table if service == "table" else _route)(points, pace, query)
        body = json.dumps({"code": "Ok", **answer}).encode()
        self.send_response(200)
        self.send_header("Content-Length", str(len(body)))
        self.end_headers()
        self.wfile.write(body)

    def log_message(self, *_):
        pass


def _table(points, pace, query):
    rows, columns = (
        [points[int(at)] for at in query[key].split(";")] if key in query else points
        for key in ("sources", "destinations")
    )
    cells = [
        [None if (a == ISLAND) != (b == ISLAND) else metres(a, b) for b in columns] for a in rows
    ]
    return {
        "distances": cells,
        "durations": [[one and one * pace for one in row] for row in cells],
        "sources": [{"distance": 0}] * len(rows),
        "destinations": [{"distance": 0}] * len(columns),
    }


def _route(points, pace, _):
    lines = [[a, [b[0], a[1]], b] for a, b in itertools.pairwise(points)]
    legs = [
        {
            "distance": metres(line[0], line[-1]),
            "duration": metres(line[0], line[-1]) * pace,
            "steps": [{"geometry": {"coordinates": line}}],
        }
        for line in lines
    ]
    corners = [one[::-1] for one, _ in itertools.groupby(itertools.chain(*lines))]
    corners *= 2 if len(corners) == 1 else 1
    whole = {"distance": sum(leg["distance"] for leg in legs), "geometry": polyline(corners)}
    return {"routes": [{"legs": legs, **whole}]}


@contextlib.contextmanager
def osrm_stub():
    """Has `port`, `url`, `asked`, and the `flags` that send VROOM's requests to it."""
    with http.server.ThreadingHTTPServer(("127.0.0.1", 0), _Osrm) as stub:
        stub.asked, stub.port = [], stub.server_address[1]
        stub.url = f"http://127.0.0.1:{stub.port}"
        stub.flags = [
            word
            for name in PROFILES
            for word in ("-a", f"{name}:127.0.0.1", "-p", f"{name}:{stub.port}")
        ]
        threading.Thread(target=stub.serve_forever, args=[0.02], daemon=True).start()
        try:
            yield stub
        finally:
            stub.shutdown()


def real_vroom(stub, folder, requests, *flags):
    """VROOM's output for each request. One process serves until VROOM exits on an error."""
    runs = []
    for number, request in enumerate(requests):
        given, found = folder / f"in{number}.json", folder / f"out{number}.json"
        given.write_text(json.dumps(request))
        found.unlink(missing_ok=True)
        runs.append(["-i", str(given), "-o", str(found), "-t", "1", *stub.flags, *flags])
    outputs = []
    while len(outputs) < len(runs):
        first = len(outputs)
        command, rest = [sys.executable, "-c", _RUNNER], json.dumps(runs[first:])
        subprocess.run(command, input=rest, text=True, capture_output=True, timeout=300)
        while (found := folder / f"out{len(outputs)}.json").exists() and len(outputs) < len(runs):
            outputs.append(json.loads(found.read_text()))
        if len(outputs) == first:
            outputs.append(None)  # it crashed
    return outputs
