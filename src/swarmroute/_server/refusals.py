"""The answer to a request that cannot be served."""

from __future__ import annotations

_CODES = {413: 4}


class Refusal(Exception):
    """An HTTP status with its reason. `code` is VROOM's: 1 internal, 2 input, 3 routing, 4 size."""

    def __init__(self, status: int, message: str, code: int | None = None) -> None:
        super().__init__(status, message, code)
        self.status, self.message = status, message
        self.code = code or _CODES.get(status, 2 if status < 500 else 1)

    def __str__(self) -> str:
        return self.message

    @property
    def headers(self) -> dict[str, str]:
        return {
            401: {"WWW-Authenticate": 'Basic realm="swarmroute"'},
            503: {"Retry-After": "1"},
        }.get(self.status, {})
