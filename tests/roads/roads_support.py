"""What the tests of the roads share: places in central Helsinki, and OSRM asked directly."""

import json
import urllib.request

import numpy as np

import swarmroute as sr
from swarmroute._roads.fields import with_roads

DEPOT = (60.17, 24.946)
SHOPS = [
    *((60.17444, 24.9502), (60.16664, 24.94588), (60.17207, 24.94494), (60.16482, 24.94001)),
    *((60.16695, 24.94747), (60.16668, 24.95235), (60.16888, 24.93977), (60.16674, 24.94789)),
    *((60.17403, 24.95228), (60.16731, 24.9413), (60.1743, 24.94995), (60.16708, 24.95143)),
]
PLACES = [DEPOT, *SHOPS]
# One-way streets that cross the extract's edge.
NO_WAY_THERE = (60.17072, 24.95129)
NO_WAY_BACK = (60.16498, 24.93608)


def straight(places=PLACES, **fields):
    fields = {"delivery": 1, "fleet": sr.VehicleType(4), **fields}
    return sr.Problem(coords=places, geographic=True, **fields)


def on_roads(roads, places=PLACES, gap=None, **fields):
    return with_roads(straight(places, **fields), roads, gap)


def solved(problem):
    return sr.solve(problem, max_iterations=3, threads=1, seed=1).plan


def scattered(count):
    corners = (60.1645, 24.936), (60.178, 24.953)
    return [DEPOT, *np.random.default_rng(1).uniform(*corners, (count - 1, 2)).round(6).tolist()]


def saved_table(path, places=PLACES):
    rows = [f"K{node},{lat},{lon},1" for node, (lat, lon) in enumerate(places)]
    path.write_text(
        "\n".join(["id,lat,lon,delivery", f"depot,{places[0][0]},{places[0][1]},", *rows[1:]])
    )
    return path


def osrm_route(url, places):
    """The answer of OSRM's route service, with none of our code in between."""
    points = ";".join(f"{lon},{lat}" for lat, lon in places)
    options = "overview=full&geometries=geojson&continue_straight=false"
    opener = urllib.request.build_opener(urllib.request.ProxyHandler({}))
    with opener.open(f"{url}/route/v1/driving/{points}?{options}") as response:
        return json.load(response)["routes"][0]
