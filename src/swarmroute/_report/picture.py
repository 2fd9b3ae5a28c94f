"""The route map as a PNG or SVG file."""

from __future__ import annotations

import io
import threading
import warnings

from .._model.extras import require
from .._model.plan import Plan
from . import plots

# SVG text stays text, and the same plan gives the same file.
_SETTINGS = {"svg.fonttype": "none", "svg.hashsalt": "swarmroute"}
# Matplotlib's settings and the warning filters are global, so one thread borrows them at a time.
_BORROWING = threading.Lock()


def picture_bytes(plan: Plan, suffix: str) -> bytes:
    """`suffix` is ".png" or ".svg"."""
    matplotlib = require("matplotlib", "plot")
    kind = suffix.lower().removeprefix(".")
    buffer = io.BytesIO()
    with _BORROWING, matplotlib.rc_context(_SETTINGS), warnings.catch_warnings():
        warnings.filterwarnings("ignore", message="Glyph .* missing from")
        figure = plots.route_map(plan).figure
        metadata = {"Date": None} if kind == "svg" else None
        figure.figure.savefig(buffer, format=kind, dpi=150, metadata=metadata)
    return buffer.getvalue()
