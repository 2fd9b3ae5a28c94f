"""The rules of docs/model.md once more, in plain Python that shares nothing with the kernels."""

from .moves import MOVES
from .plans import Oracle, price_position
from .schedule import Choice

__all__ = ["MOVES", "Choice", "Oracle", "price_position"]
