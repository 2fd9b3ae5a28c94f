"""Requests to a server that the user has named, for roads or for addresses."""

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
from collections.abc import Callable
from functools import cached_property
from typing import Any, NamedTuple
from urllib.parse import quote, unquote, urlsplit

from .._model.checks import number
from .._model.errors import InputError

TIMEOUT = 30.0  # seconds for one request, unless SWARMROUTE_ROADS_TIMEOUT says otherwise
PAUSES = (0.5, 2.0)  # seconds before each retry
_LONGEST_PAUSE = 30.0
_MOST_BYTES = 2**27
_PASSING = (408, 429, 500, 502, 503, 504)
_TOO_LONG = (413, 414, 431)
_SAFE_LENGTH = 2000  # of a URL: every server takes that
_THIS_MACHINE = re.compile(r"localhost|127(\.\d+){3}|::1")
_SERVICE = re.compile(r"/(?:table|route|nearest)/v1(?:/.*)?$")
_KEPT_IN_URL = "/%:=&+,;@"


class Reply(NamedTuple):
    status: int
    json: Any  # None if the body is something else
    summary: str

    @property
    def is_too_long(self) -> bool:
        return self.status in _TOO_LONG


class _Passing(Exception):
    """A failure that may be gone in a moment."""

    def __init__(self, cause: str, retry_after: str = "") -> None:
        super().__init__(cause)
        self.pause = min(float(retry_after), _LONGEST_PAUSE) if retry_after.isdecimal() else 0.0


class _NoRedirects(urllib.request.HTTPRedirectHandler):
    """The customers' data goes only to the address that the user gave."""

    def redirect_request(self, *_: Any, **__: Any) -> None:
        return None


class Client:
    """`field` is "roads" or "addresses". `origin` and `path` have no password or key."""

    def __init__(self, url: str, field: str, example: str) -> None:
        try:
            parts = urlsplit(url)
            host, _ = (parts.hostname or "").encode("idna").decode(), parts.port
        except ValueError:
            host = ""
        if not re.fullmatch(r"[\w.:%-]+", host) or parts.scheme not in ("http", "https"):
            raise InputError(f"{field}: a server's URL looks like {example}", field=field)
        self.origin = f"{parts.scheme}://{parts.netloc.rpartition('@')[2]}"
        self.path = quote(parts.path.rstrip("/"), _KEPT_IN_URL, errors="replace")
        self.query = quote(parts.query, _KEPT_IN_URL, errors="replace")
        self._headers = {"User-Agent": "swarmroute"}
        if parts.username:
            login = os.fsencode(unquote(f"{parts.username}:{parts.password or ''}"))
            self._headers["Authorization"] = f"Basic {base64.b64encode(login).decode()}"
        self._is_local = bool(_THIS_MACHINE.fullmatch(host))
        self._field, self._timeout = field, _timeout(field)

    def error(self, cause: str) -> InputError:
        where = self.origin + _SERVICE.sub("", self.path)
        return InputError(f"the {self._field} at {where}: {cause}", field=self._field)

    def get(self, url: str, wait: Callable[[], None] = lambda: None) -> Reply:
        """Passing failures are tried again. `wait` is called before each try."""
        pauses = list(PAUSES)
        while True:
            wait()
            try:
                return self._get(url)
            except _Passing as failure:
                if not pauses:
                    raise self.error(f"{failure} (tried {len(PAUSES) + 1} times)") from None
                time.sleep(max(pauses.pop(0), failure.pause))

    @cached_property
    def _opener(self) -> urllib.request.OpenerDirector:
        proxies = urllib.request.ProxyHandler({} if self._is_local else None)
        return urllib.request.build_opener(_NoRedirects, proxies)

    def _get(self, url: str) -> Reply:
        request = urllib.request.Request(url, headers=self._headers)
        deadline, response = time.monotonic() + self._timeout, None
        try:
            try:
                response = self._opener.open(request, timeout=self._timeout)
            except urllib.error.HTTPError as refusal:
                response = refusal
            with response:
                return self._reply(response, self._body(response, deadline))
        except (OSError, http.client.HTTPException) as error:
            cause = error.reason if isinstance(error, urllib.error.URLError) else error
            if isinstance(cause, TimeoutError):
                raise _Passing(
                    f"the server did not answer within {self._timeout:g} s; "
                    f"SWARMROUTE_{self._field.upper()}_TIMEOUT can give it longer"
                ) from None
            if isinstance(cause, ssl.SSLCertVerificationError):
                raise self.error(f"its certificate is not trusted ({cause})") from None
            hung_up = isinstance(
                cause, ConnectionResetError | ConnectionAbortedError | BrokenPipeError
            )
            if hung_up and response is None and len(url) > _SAFE_LENGTH:
                return Reply(414, None, "it hangs up on a long request")  # as OSRM does
            said = getattr(cause, "strerror", None) or excerpt(repr(cause))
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

    def _reply(self, response: Any, body: bytes) -> Reply:
        status = response.status
        if status in _PASSING:
            wait = response.headers.get("Retry-After", "")
            raise _Passing(f"the server answers HTTP {status} {excerpt(response.reason)}", wait)
        if 300 <= status < 400:
            target = _SERVICE.sub("", response.headers.get("Location", "").partition("?")[0])
            sent = "positions" if self._field == "roads" else self._field
            raise self.error(
                f"the server redirects to {excerpt(target)}: "
                f"give that address if the {sent} may go there"
            )
        try:
            answer = json.loads(body, parse_constant=int)  # int refuses NaN and Infinity
        except (ValueError, RecursionError):
            answer = None
        start = excerpt(body[:400].decode(errors="replace")) or "nothing"
        return Reply(status, answer, f"HTTP {status}: {start}")


def excerpt(*parts: object) -> str:
    """The start of a server's own words, safe to print on a terminal."""
    text = ": ".join(str(part) for part in parts if part)
    return " ".join("".join(c if c.isprintable() else " " for c in text[:120]).split())


def _timeout(field: str) -> float:
    name = f"SWARMROUTE_{field.upper()}_TIMEOUT"
    try:
        return min(number(name, float(os.environ.get(name) or TIMEOUT), low=0.01), 86_400.0)
    except ValueError:
        raise InputError(f"{name} must be a number of seconds, not {os.environ[name]!r}") from None
