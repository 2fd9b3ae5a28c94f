"""The library's messages, for someone who has a form and no command line."""

from __future__ import annotations

import re

from ..._model.errors import InputError
from ..._report.words import printable

_BOXES = {
    "capacity": "Capacity",
    "vehicles": "Number of vehicles",
    "vehicle-cost": "Cost for each vehicle",
    "distance-cost": "Cost for distance",
    "late-cost": "Cost for lateness",
    "speed": "Average speed",
    "depot-hours": "Opening hours",
    "depot": "Depot",
    "fleet": "Fleet table",
}
# The usual fields, in the order of their menu, and then those of the others that need other words.
USUAL_FIELDS = {
    "orders": {
        "id": "Order number or name",
        "address": "Address, or street",
        "house": "House number",
        "postcode": "Postcode",
        "town": "Town",
        "lat": "Latitude",
        "lon": "Longitude",
        "delivery": "Load to deliver",
        "pickup": "Load to collect",
        "window": "Time window",
        "ready": "Earliest time",
        "due": "Latest time",
        "service": "Time at the stop",
        "priority": "Priority",
        "skills": "Skills needed",
        "vehicle": "Vehicles allowed",
    },
    "fleet": {
        "vehicle": "Vehicle or plate",
        "name": "Kind of vehicle",
        "driver": "Driver",
        "count": "Number of vehicles",
        "capacity": "What it carries",
        "window": "Shift, from and to",
        "shift_start": "Start of the shift",
        "shift_end": "End of the shift",
        "fixed_cost": "Cost for each vehicle",
        "distance_cost": "Cost for distance",
        "duration_cost": "Cost for working time",
    },
}
_OTHER_FIELDS = {
    "kind": "Depot or customer",
    "position": "Latitude and longitude",
    "x": "x, on a plane",
    "y": "y, on a plane",
    "direction": "Delivery or collection",
    "setup": "Time once an address",
    "release": "When the goods are ready",
    "early_cost": "Cost of being early",
    "late_cost": "Cost of being late",
    "skip_cost": "Cost of leaving it out",
}
_UNITS = {
    "lat_lon": "lat, lon",
    "lon_lat": "lon, lat",
    "x_y": "x, y",
    "y_x": "y, x",
    "hhmm": "930 is 09:30",
    "12h": "12-hour clock",
    "24h": "24-hour clock",
    "kmh": "km/h",
    "largest": "largest first",
    "smallest": "smallest first",
}
_FLAG = re.compile(rf"(?<![\w-])--({'|'.join(_BOXES)})(?![\w-])")


def sentence(text: str) -> str:
    """With a capital and a full stop, and the names of the form's boxes in place of flags."""
    text = _FLAG.sub(lambda flag: f"“{_BOXES[flag[1]]}”", printable(text)).strip()
    first = text.split(" ", 1)[0].rstrip(":,")
    text = text[:1].upper() + text[1:] if first.isalpha() else text
    return text if text.endswith((".", "?")) else f"{text}."


def field_name(table: str, field: str) -> str:
    plain = field.replace("max_", "limit_on_").replace("_", " ").capitalize()
    return (USUAL_FIELDS[table] | _OTHER_FIELDS).get(field, plain)


def unit_name(unit: str) -> str:
    return _UNITS.get(unit, unit)


class Mistake(Exception):
    """What is wrong with one box of a form. The page shows it beside the box called `field`."""

    def __init__(self, field: str, text: str) -> None:
        super().__init__(text)
        self.field = field

    @classmethod
    def of(cls, field: str, error: InputError) -> Mistake:
        return cls(field, sentence(error.cause))


def minutes(field: str, text: str, *, clock: bool = True) -> float | None:
    """A time as it was typed: 9:30, 0930, 9, or 01:30+1 for the next day. Empty is None."""
    if not (text := text.strip()):
        return None
    if not clock and re.fullmatch(r"-?\d{1,12}(\.\d+)?", text):
        return float(text)
    found = re.fullmatch(r"(\d{1,2}?)(?:[:.h]?([0-5]\d))? ?([ap]m)?(\+\d)?", text.lower())
    if not clock or found is None or int(found[1]) > (12 if found[3] else 47):
        raise Mistake(field, "Type a time such as 09:30." if clock else "Type a number.")
    hours = int(found[1]) % 12 + 12 * (found[3] == "pm") if found[3] else int(found[1])
    return 1440.0 * int(found[4] or 0) + 60 * hours + int(found[2] or 0)
