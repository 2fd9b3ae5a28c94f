"""An OSRM server, over HTTP."""

from __future__ import annotations

import re
from typing import Any

from .._model.checks import Floats
from .engine import Engine, TooBig
from .web import Client, excerpt

_SERVICE = re.compile(r"/(?:table|route|nearest)/v1(?:/([^/]+).*)?$")
# OSRM refuses the options of another service. Those that it has never heard of, such as a key, are
# for something in front of it.
_ONLY_FOR = {
    **dict.fromkeys(["scale_factor", "fallback_speed", "fallback_coordinate"], "table"),
    **dict.fromkeys(["alternatives", "continue_straight"], "route"),
    **dict.fromkeys(["annotations", "sources", "destinations", "generate_hints", "hints"], ""),
    **dict.fromkeys(
        ["steps", "overview", "geometries", "waypoints", "skip_waypoints", "number"], ""
    ),
}
_FOR_EACH_POINT = ("radiuses", "approaches", "bearings")


class Server(Engine):
    def __init__(self, url: str) -> None:
        self._client = client = Client(url, "roads", "http://HOST:5000")
        service = _SERVICE.search(client.path)
        self._profile = (service and service[1]) or "driving"
        self.text = client.origin + _SERVICE.sub("", client.path)
        self.block, self.stretch = 100, 500  # OSRM's defaults

    @property
    def identity(self) -> str:
        return f"{self.text} {self._profile} {self._client.query}"

    def _table(self, points: Floats, sources: list[int], targets: list[int]) -> Any:
        rows, columns = (";".join(map(str, chosen)) for chosen in (sources, targets))
        return self._ask(
            "table", points, annotations="duration,distance", sources=rows, destinations=columns
        )

    def _route(self, points: Floats) -> Any:
        line = {"steps": "true", "overview": "false", "geometries": "geojson"}
        return self._ask("route", points, **line, continue_straight="false")

    def _nearest(self, points: Floats, count: int) -> Any:
        return self._ask("nearest", points, number=str(count))

    def _ask(self, service: str, points: Floats, **options: str) -> Any:
        options["generate_hints"] = "false"
        for name, _, value in (one.partition("=") for one in self._client.query.split("&") if one):
            if name in _FOR_EACH_POINT and ";" not in value:
                value = ";".join([value] * len(points))
            if _ONLY_FOR.get(name, service) == service:
                options[name] = value
        places = ";".join(f"{lon:.6f},{lat:.6f}" for lat, lon in points)
        query = "&".join(f"{name}={value}" for name, value in options.items())
        reply = self._client.get(f"{self.text}/{service}/v1/{self._profile}/{places}?{query}")
        code = reply.json.get("code") if isinstance(reply.json, dict) else None
        if reply.status == 200 and code == "Ok":
            return reply.json
        if code == "TooBig" or reply.is_too_long:
            raise TooBig
        if code:
            said = excerpt(code, reply.json.get("message", ""))
            raise self.refusal(f"the server answers {said}", points)
        raise self.error(f"this does not answer as an OSRM server does ({reply.summary})")
