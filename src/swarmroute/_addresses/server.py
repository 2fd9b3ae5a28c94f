"""A Nominatim or Photon server. Its answers are judged as an extract's houses are."""

from __future__ import annotations

import dataclasses
import ipaddress
import json
import re
import threading
import time
from typing import Any
from urllib.parse import urlsplit

import numpy as np

from .._roads import cache
from .._roads.web import Client, excerpt
from .extra import library
from .gazetteer import Gazetteer
from .index import Builder
from .matches import MOST_CANDIDATES, Candidate, Match
from .matching import match
from .words import kind, split

PAUSE = 1.0  # seconds between requests to a public server, as Nominatim's usage policy asks
_PATHS = {"Nominatim": "/search", "Photon": "/api"}
_SERVICE = re.compile(r"/(search(\.php)?|api)$")
_MOST_ANSWERS = 10
# Where each of the two servers has a part of an address.
_PARTS = {
    "street": ("road", "pedestrian", "square", "street", "place"),
    "number": ("house_number", "housenumber"),
    "postcode": ("postcode",),
    "town": ("city", "town", "village", "municipality"),
}
_DISTRICTS = (
    *("town", "village", "municipality", "city_district", "district", "borough", "suburb"),
    *("quarter", "neighbourhood", "hamlet", "locality"),
)
_REGIONS = ("county", "state", "province", "region", "country")

_pacing = threading.Lock()
_last_asked: dict[str, float] = {}

Answer = dict[str, Any]  # the parts of an address, with "label", "lat" and "lon"


class _OtherService(Exception):
    """The server has no such path."""


class Server:
    def __init__(self, url: str) -> None:
        self._client = Client(url, "addresses", "http://HOST:8080")
        self.text = self._client.origin + _SERVICE.sub("", self._client.path)
        self._kinds = [name for name, path in _PATHS.items() if path in self._client.path[-11:]]
        if not _SERVICE.search(self._client.path):
            self._kinds = sorted(_PATHS, key=lambda name: name.lower() not in self.text.lower())
        self.sent = 0

    def match(self, address: str) -> Match:
        found = Match(address, "missing", "the server has no such address")
        for query in dict.fromkeys([" ".join(address.split()), _without_flat(address)]):
            if answers := self._answers(query):
                found = _judged(address, answers)
                if found.status == "sure":
                    break
        return found

    def _answers(self, query: str) -> list[Answer]:
        name = cache.digest(self.text, self._client.query, query.casefold())
        file = cache.folder("answers") / f"{name}.npz"
        if cache.is_fresh(file) and (stored := cache.load(file, "json")):
            return list(json.loads(stored[0].tobytes()))
        while True:
            try:
                answers = self._ask(self._kinds[0], query)
                break
            except _OtherService as refusal:
                if len(self._kinds) == 1:
                    cause = f"this does not answer as Nominatim or Photon does ({refusal})"
                    raise self._client.error(cause) from None
                del self._kinds[0]
        del self._kinds[1:]
        self.sent += 1
        text = np.frombuffer(json.dumps(answers).encode(), np.uint8)
        cache.store(file, {"json": text}, tidy=self.sent == 1)
        return answers

    def _ask(self, service: str, query: str) -> list[Answer]:
        geopy, fetch = library("geopy"), self._fetch

        class Adapter(geopy.adapters.BaseSyncAdapter):  # type: ignore[misc,name-defined]
            """geopy's own adapters follow redirects, which would send addresses elsewhere."""

            def get_json(self, url: str, **_: Any) -> Any:
                return fetch(url)

            get_text = get_json

        scheme, _, domain = self.text.partition("://")
        geocoder = getattr(geopy, service)(
            scheme=scheme, domain=domain, user_agent="swarmroute", adapter_factory=Adapter
        )
        options = {"addressdetails": True} if service == "Nominatim" else {}
        try:
            found = geocoder.geocode(query, exactly_one=False, limit=_MOST_ANSWERS, **options)
            return [_answer(place) for place in (found or [])[:_MOST_ANSWERS]]
        except (geopy.exc.GeopyError, LookupError, TypeError, ValueError, AttributeError) as error:
            if getattr(error, "field", None):  # our own, from the request
                raise
            raise self._client.error(f"the answer makes no sense ({excerpt(error)})") from None

    def _fetch(self, url: str) -> Any:
        reply = self._client.get("&".join(filter(None, [url, self._client.query])), self._wait)
        if reply.status in (401, 403):
            raise self._client.error(f"the server refuses the request ({reply.summary})")
        if reply.status != 200 or not isinstance(reply.json, list | dict):
            raise _OtherService(reply.summary)
        return reply.json

    def _wait(self) -> None:
        host = urlsplit(self.text).hostname or ""
        if is_public(host):
            with _pacing:
                time.sleep(max(0.0, _last_asked.get(host, -np.inf) + PAUSE - time.monotonic()))
                _last_asked[host] = time.monotonic()


def is_public(host: str) -> bool:
    """Whether a host may be shared with others, going by its name alone."""
    try:
        return ipaddress.ip_address(host).is_global
    except ValueError:
        return "." in host and not host.endswith((".local", ".internal", ".lan", ".localhost"))


def _answer(place: Any) -> Answer:
    raw = place.raw
    parts = dict(raw.get("address") or raw.get("properties") or {})
    if "geometry" not in raw and None in (raw.get("lat"), raw.get("lon")):
        raise ValueError("a place with no position")
    if parts.get("osm_key") == "highway":
        parts.setdefault("street", parts.get("name", ""))
    answer: Answer = {name: text for name, text in parts.items() if isinstance(text, str)}
    label = ", ".join(dict.fromkeys(str(place.address).split(", ")))
    return answer | {"label": excerpt(label), "lat": place.latitude, "lon": place.longitude}


def _judged(address: str, answers: list[Answer]) -> Match:
    """A server offers its best guess, however bad, so the guess is compared with the address."""
    builder = Builder()
    for answer in answers:
        point = answer["lat"], answer["lon"]
        parts = [next(filter(None, map(answer.get, keys)), "") for keys in _PARTS.values()]
        builder.house(point, *parts)
        builder.regions(answer.get(name, "") for name in _REGIONS)
        builder.regions([answer.get("ISO3166-2-lvl4", "").partition("-")[2]])  # the IL of US-IL
        builder.country(answer.get("country_code") or answer.get("countrycode", ""))
        for name in filter(None, map(answer.get, _DISTRICTS)):
            builder.place(point, name, "neighbourhood")
    found = match(address, Gazetteer(builder.index()))
    if found.status != "missing":
        return dataclasses.replace(found, reason=found.reason.replace("the map", "the server"))
    offers = [
        Candidate(one["label"], round(one["lat"], 6), round(one["lon"], 6)) for one in answers
    ]
    reason = "the server's answers name no such street"
    return Match(address, "doubtful", reason, tuple(offers[:MOST_CANDIDATES]))


def _without_flat(address: str) -> str:
    """Servers find nothing for an address that has a staircase, a floor or a flat."""
    words, kept = split(address), list[str]()
    inside, has_number = kind("flat", "floor") | {"#"}, False
    dropped = False
    for at, word in enumerate(words):
        is_short = len(word.text) == 1 or (word.is_number and len(word.text) < 4)
        follows = at > 0 and words[at - 1].part == word.part
        named = follows and words[at - 1].text in inside
        if (
            word.text in inside
            or named
            or (word.glued and word.text in kind("ordinal") and dropped)
        ) or (is_short and has_number and not (word.glued and not dropped)):
            dropped = True
        else:
            has_number |= word.is_number
            kept.append(("" if word.glued else " " if follows else ", ") + word.text)
    return "".join(kept).lstrip(", ") if dropped and kept else " ".join(address.split())
