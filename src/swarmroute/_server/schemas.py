"""The request bodies, for the OpenAPI description. The readers do the checking."""

from __future__ import annotations

from typing import Any

Schema = dict[str, Any]


def _list(items: Schema, **limits: int) -> Schema:
    return {"type": "array", "items": items, **limits}


def _object(*required: str, **properties: Schema) -> Schema:
    return {"type": "object", "required": list(required), "properties": properties}


def _map(values: Schema) -> Schema:
    return {"type": "object", "additionalProperties": values}


def _wholes(*keys: str) -> dict[str, Schema]:
    return dict.fromkeys(keys, _WHOLE)


_WHOLE: Schema = {"type": "integer", "minimum": 0}
_NUMBER: Schema = {"type": "number"}
_TEXT: Schema = {"type": "string"}
_SWITCH: Schema = {"type": "boolean"}
_WHOLES = _list(_WHOLE)
_POINT = _list(_NUMBER, minItems=2, maxItems=2)
_WINDOW = _list(_WHOLE, minItems=2, maxItems=2)
_SHARED = {"skills": _WHOLES, "priority": _WHOLE | {"maximum": 100}}
_STOP = _wholes("id", "service") | {"description": _TEXT, "time_windows": _list(_WINDOW)}
_TASK = _STOP | _wholes("location_index", "setup") | {"location": _POINT}
_TASK |= dict.fromkeys(("setup_per_type", "service_per_type"), _map(_WHOLE))
_STEP = _object(
    "type",
    type={"enum": ["start", "job", "pickup", "delivery", "break", "end"]},
    **_wholes("id", "service_at", "service_after", "service_before"),
)
_VEHICLE = _object(
    "id",
    **_wholes("id", "start_index", "end_index", "max_tasks", "max_travel_time", "max_distance"),
    **dict.fromkeys(("profile", "description", "type"), _TEXT),
    start=_POINT,
    end=_POINT,
    capacity=_WHOLES,
    skills=_WHOLES,
    time_window=_WINDOW,
    speed_factor=_NUMBER,
    costs=_object(**_wholes("fixed", "per_hour", "per_task_hour", "per_km")),
    breaks=_list(_object("id", **_STOP, max_load=_WHOLES)),
    steps=_list(_STEP),
)
_END = _object("id", **_TASK)

VROOM = _object(
    "vehicles",
    vehicles=_list(_VEHICLE, minItems=1),
    jobs=_list(_object("id", **_TASK, **_SHARED, delivery=_WHOLES, pickup=_WHOLES)),
    shipments=_list(
        _object("pickup", "delivery", pickup=_END, delivery=_END, amount=_WHOLES, **_SHARED)
    ),
    matrices=_map(_object(**dict.fromkeys(("durations", "distances", "costs"), _list(_WHOLES)))),
    options=_object(g=_SWITCH, c=_SWITCH, t=_NUMBER, x=_NUMBER, l=_NUMBER),
) | {
    "examples": [
        {
            "vehicles": [{"id": 1, "start_index": 0, "end_index": 0}],
            "jobs": [{"id": 1, "location_index": 1}],
            "matrices": {"car": {"durations": [[0, 600], [660, 0]]}},
        }
    ]
}
PROBLEM = _object(
    "format_version",
    "fleet",
    format_version=_WHOLE,
    fleet=_list(_object("capacity", capacity={}, count=_WHOLE, fixed_cost=_NUMBER), minItems=1),
    coords=_list(_POINT),
    **dict.fromkeys(("distance", "duration"), _list(_list(_NUMBER))),
    **dict.fromkeys(("delivery", "pickup", "ready", "due", "service"), _list({})),
) | {
    "description": "A JSON problem file. These are its commonest keys.",
    "examples": [{"format_version": 1, "coords": [[0, 0], [3, 4]], "fleet": [{"capacity": 9}]}],
}

_REFUSAL = _object("code", "error", code=_WHOLE, error=_TEXT)
_STATUSES = {
    400: "Bad input.",
    401: "The token is missing or wrong.",
    413: "Too large.",
    500: "The router or a worker failed.",
    503: "The queue is full. See Retry-After.",
}


def described(body: Schema) -> dict[str, Any]:
    """A route's keywords that describe its body and its refusals."""
    return {
        "openapi_extra": {"requestBody": {"required": True, **_json(body)}},
        "responses": {
            status: {"description": text, **_json(_REFUSAL)} for status, text in _STATUSES.items()
        },
    }


def _json(schema: Schema) -> Schema:
    return {"content": {"application/json": {"schema": schema}}}
