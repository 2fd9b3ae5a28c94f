"""What the matplotlib plots share: new axes, and users' text kept as text."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from typing import TYPE_CHECKING, Any

from .._model.extras import require
from .words import printable

if TYPE_CHECKING:
    from matplotlib.axes import Axes

# Matplotlib's own font has no Chinese, Japanese or Korean.
_FALLBACK_FONTS = (
    "Noto Sans CJK SC",
    "Noto Sans CJK JP",
    "Microsoft YaHei",
    "PingFang SC",
    "Arial Unicode MS",
    "WenQuanYi Zen Hei",
)
_LONGEST = 60
GRID = "#e1e5eb"
GREY = "#8793a3"


def axes(given: Axes | None, width: float, height: float) -> Axes:
    """The caller's axes, or new ones on a figure that pyplot does not know of."""
    if given is not None:
        return given
    figure = require("matplotlib.figure", "plot").Figure((width, height), layout="constrained")
    ax: Axes = figure.add_subplot()
    ax.spines[["top", "right"]].set_visible(False)
    return ax


def literal() -> dict[str, Any]:
    """Text properties under which $ and backslashes mean nothing special."""
    installed = require("matplotlib.font_manager", "plot").fontManager.get_font_names()
    families = [
        *require("matplotlib", "plot").rcParams["font.family"],
        *(family for family in _FALLBACK_FONTS if family in installed),
    ]
    return {"parse_math": False, "usetex": False, "fontfamily": families}


def shifted(ax: Axes, x: float, y: float) -> dict[str, Any]:
    """Line properties that move a line by so many points. It then takes no part in the limits."""
    if not (x or y):
        return {}
    offset_copy = require("matplotlib.transforms", "plot").offset_copy
    return {"transform": offset_copy(ax.transData, ax.figure, x, y, units="points")}


def short(text: object, longest: int = _LONGEST) -> str:
    """A user's text, cut to a length that leaves room for the plot."""
    whole = printable(text)
    return whole if len(whole) <= longest else f"{whole[: longest - 1]}…"


@contextmanager
def showing(ax: Axes, xs: Sequence[float], ys: Sequence[float]) -> Iterator[None]:
    """Whatever is drawn inside, the view grows only to take in these values."""
    before = ax.dataLim.frozen()
    yield
    ax.dataLim.set(before)
    ax.update_datalim([(x, y) for x in xs for y in ys])
    ax.autoscale_view()


def add_title(ax: Axes, title: str) -> None:
    ax.set_title(title, loc="left", fontsize=11, **literal())


def add_remarks(ax: Axes, remarks: Sequence[str]) -> None:
    """Small print in the lower right corner, a line for each remark."""
    if remarks:
        text = "\n".join(short(remark, 120) for remark in remarks)
        backing = {"facecolor": "white", "alpha": 0.8, "linewidth": 0, "pad": 1}
        style = {"transform": ax.transAxes, "ha": "right", "in_layout": False, **literal()}
        ax.text(0.995, 0.008, text, va="bottom", size=7, zorder=7, bbox=backing, **style)


def add_legend(ax: Axes) -> None:
    """A key beside the axes, if anything on them has a label."""
    if ax.get_legend_handles_labels()[0]:
        key = ax.legend(loc="upper left", bbox_to_anchor=(1.01, 1), frameon=False, fontsize=9)
        for text in key.get_texts():
            text.update(literal())


def add_bars(
    ax: Axes, bars: Sequence[tuple[int, float, float, str]], height: float, label: str
) -> None:
    """Level bars, each (row, from, to, colour). Their outline keeps an instant visible."""
    half = height / 2
    boxes = [[(a, y - half), (b, y - half), (b, y + half), (a, y + half)] for y, a, b, _ in bars]
    polygons = require("matplotlib.collections", "plot").PolyCollection
    ax.add_collection(polygons(boxes, color=[bar[3] for bar in bars], lw=0.5, label=label))
