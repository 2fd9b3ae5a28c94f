"""An OSRM server, over HTTP."""

from __future__ import annotations

import base64
import http.client
import json
import os
import re
import ssl
import time
import urllib.error
import urllib.request
from functools import cached_property
from typing import Any
from urllib.parse import quote, unquote, urlsplit

from .._model.checks import Floats, number
from .._model.errors import InputError
from .engine import Engine, TooBig

TIMEOUT = 30.0  # seconds for one request, unless SWARMROUTE_ROADS_TIMEOUT says otherwise
PAUSES = (0.5, 2.0)  # seconds before each retry
_LONGEST_PAUSE = 30.0
_MOST_BYTES = 2**27
_PASSING = (408, 429, 500, 502, 503, 504)
_TOO_LONG = (413, 414, 431)
_THIS_MACHINE = re.compile(r"localhost|127(\.\d+){3}|::1")
_SERVICE = re.compile(r"/(?:table|route|nearest)/v1(?:/([^/]+).*)?$")
_KEPT_IN_URL = "/%:=&+,;@"


class _Passing(Exception):
    """A failure that may be gone in a moment."""

    def __init__(self, cause: str, retry_after: str = "") -> None:
        super().__init__(cause)
        self.pause = min(float(retry_after), _LONGEST_PAUSE) if retry_after.isdecimal() else 0.0


class _NoRedirects(urllib.request.HTTPRedirectHandler):
    """Positions go only to the address that the user gave."""

    def redirect_request(self, *_: Any, **__: Any) -> None:
        return None


class Server(Engine):
    def __init__(self, url: str) -> None:
        try:
            parts = urlsplit(url)
            host, _ = (parts.hostname or "").encode("idna").decode(), parts.port
        except ValueError:
            host = ""
        if not re.fullmatch(r"[\w.:%-]+", host) or parts.scheme not in ("http", "https"):
            raise InputError("roads: a server's URL looks like http://HOST:5000", field="roads")
        path = quote(parts.path.rstrip("/"), _KEPT_IN_URL, errors="replace")
        service = _SERVICE.search(path)
        self._base = f"{parts.scheme}://{parts.netloc.rpartition('@')[2]}{_SERVICE.sub('', path)}"
        self._profile = (service and service[1]) or "driving"
        self._query = quote(parts.query, _KEPT_IN_URL, errors="replace")
        self._headers = {"User-Agent": "swarmroute"}
        if parts.username:
            login = os.fsencode(unquote(f"{parts.username}:{parts.password or ''}"))
            self._headers["Authorization"] = f"Basic {base64.b64encode(login).decode()}"
        self._is_local = bool(_THIS_MACHINE.fullmatch(host))
        self._timeout = _timeout()
        self.text = self._base
        self.block, self.stretch = 100, 500  # OSRM's defaults

    @property
    def identity(self) -> str:
        return f"{self._base} {self._profile} {self._query}"

    def _table(self, points: Floats, sources: list[int], targets: list[int]) -> Any:
        rows, columns = (";".join(map(str, chosen)) for chosen in (sources, targets))
        options = f"annotations=duration,distance&sources={rows}&destinations={columns}"
        return self._ask("table", points, options)

    def _route(self, points: Floats) -> Any:
        options = "steps=true&overview=false&geometries=geojson&continue_straight=false"
        return self._ask("route", points, options)

    def _ask(self, service: str, points: Floats, options: str) -> Any:
        places = ";".join(f"{lon:.6f},{lat:.6f}" for lat, lon in points)
        query = "&".join(filter(None, [options, "generate_hints=false", self._query]))
        url = f"{self._base}/{service}/v1/{self._profile}/{places}?{query}"
        pauses = list(PAUSES)
        while True:
            try:
                return self._answer(*self._get(url))
            except _Passing as failure:
                if not pauses:
                    raise self.error(f"{failure} (tried {len(PAUSES) + 1} times)") from None
                time.sleep(max(pauses.pop(0), failure.pause))

    @cached_property
    def _opener(self) -> urllib.request.OpenerDirector:
        proxies = urllib.request.ProxyHandler({} if self._is_local else None)
        return urllib.request.build_opener(_NoRedirects, proxies)

    def _get(self, url: str) -> tuple[Any, bytes]:
        """The response, whatever its status, and its body."""
        request = urllib.request.Request(url, headers=self._headers)
        deadline = time.monotonic() + self._timeout
        try:
            try:
                response = self._opener.open(request, timeout=self._timeout)
            except urllib.error.HTTPError as refusal:
                response = refusal
            with response:
                return response, self._body(response, deadline)
        except (OSError, http.client.HTTPException) as error:
            cause = error.reason if isinstance(error, urllib.error.URLError) else error
            if isinstance(cause, TimeoutError):
                raise _Passing(
                    f"the server did not answer within {self._timeout:g} s; "
                    "SWARMROUTE_ROADS_TIMEOUT can give it longer"
                ) from None
            if isinstance(cause, ssl.SSLCertVerificationError):
                raise self.error(f"its certificate is not trusted ({cause})") from None
            said = getattr(cause, "strerror", None) or _excerpt(repr(cause))
            raise _Passing(f"the server cannot be reached, or broke off: {said}") from None

    def _body(self, response: Any, deadline: float) -> bytes:
        """Read in pieces, so that neither a trickle nor a flood can go on for ever."""
        body = bytearray()
        while piece := response.read1(2**16):
            body += piece
            if time.monotonic() > deadline:
                raise TimeoutError
            if len(body) > _MOST_BYTES:
                raise self.error("the answer makes no sense (it does not end)")
        if response.length:
            raise http.client.IncompleteRead(bytes(body), response.length)
        return bytes(body)

    def _answer(self, response: Any, body: bytes) -> Any:
        try:
            answer = json.loads(body, parse_constant=int)  # int refuses NaN and Infinity
        except (ValueError, RecursionError):
            answer = None
        code = answer.get("code") if isinstance(answer, dict) else None
        status = response.status
        if status == 200 and code == "Ok":
            return answer
        if code == "TooBig" or status in _TOO_LONG:
            raise TooBig
        if status in _PASSING:
            wait = response.headers.get("Retry-After", "")
            raise _Passing(f"the server answers HTTP {status} {_excerpt(response.reason)}", wait)
        if 300 <= status < 400:
            target = _SERVICE.sub("", response.headers.get("Location", "").partition("?")[0])
            raise self.error(
                f"the server redirects to {_excerpt(target)}: "
                "give that address if the positions may go there"
            )
        if code:
            raise self.error(f"the server answers {_excerpt(code, answer.get('message', ''))}")
        start = _excerpt(body[:400].decode(errors="replace")) or "nothing"
        raise self.error(f"this does not answer as an OSRM server does (HTTP {status}: {start})")


def _excerpt(*parts: object) -> str:
    """The start of a server's own words, safe to print on a terminal."""
    text = ": ".join(str(part) for part in parts if part)
    return " ".join("".join(c if c.isprintable() else " " for c in text[:120]).split())


def _timeout() -> float:
    name = "SWARMROUTE_ROADS_TIMEOUT"
    try:
        return min(number(name, float(os.environ.get(name) or TIMEOUT), low=0.01), 86_400.0)
    except ValueError:
        raise InputError(f"{name} must be a number of seconds, not {os.environ[name]!r}") from None
