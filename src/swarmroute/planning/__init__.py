"""A dispatcher's questions: what does this move cost, and what would another fleet do?"""

from ._difference import Difference, LoadChange, difference, peak_loads
from ._fleets import Alternative, usual_reload_time, what_if, with_second_trips, with_vehicles
from ._moves import move
from ._orders import with_order, without_orders

__all__ = [
    "Alternative",
    "Difference",
    "LoadChange",
    "difference",
    "move",
    "peak_loads",
    "usual_reload_time",
    "what_if",
    "with_order",
    "with_second_trips",
    "with_vehicles",
    "without_orders",
]
