"""The Matplotlib pictures of a search, behind `swarmroute.plot`."""

from __future__ import annotations

from typing import TYPE_CHECKING

from .._model.errors import InputError
from .._model.result import Result
from . import canvas, shapes, words
from .colours import ROUTE_COLOURS

if TYPE_CHECKING:
    from matplotlib.axes import Axes


def convergence(result: Result, ax: Axes | None = None, *, label: str | None = None) -> Axes:
    """The best cost by iteration. Draw several results on the same axes to compare them."""
    ax = _search_axes(result, ax, "Best cost")
    iterations = [step.iteration for step in result.history]
    costs = [step.best_cost for step in result.history]
    last = slice(-1, None)
    name = canvas.short(result.algorithm if label is None else label)
    with canvas.showing(ax, iterations, shapes.cost_range(costs)):
        ax.step(iterations, costs, "o-", where="post", ms=4, markevery=last, label=name)
    canvas.add_legend(ax)
    return ax


def gbest(result: Result, ax: Axes | None = None) -> Axes:
    """The cost of the swarm's leader, which may rise, with a mark at each perturbation."""
    ax = _search_axes(result, ax, "The swarm's leader (gbest)")
    history = result.history
    iterations = [step.iteration for step in history]
    leader = [step.gbest_cost for step in history]
    best = [step.best_cost for step in history]
    names = sorted({step.perturbation for step in history if step.perturbation})
    with canvas.showing(ax, iterations, shapes.cost_range(leader + best)):
        ax.plot(iterations, leader, c=canvas.GREY, lw=1, label="gbest")
        ax.step(iterations, best, where="post", c=words.INK, label="Best so far")
        for rank, name in enumerate(names):
            marks = [(at.iteration, at.gbest_cost) for at in history if at.perturbation == name]
            colour, shape = ROUTE_COLOURS[rank % len(ROUTE_COLOURS)], "o^sD"[rank % 4]
            ax.plot(*zip(*marks, strict=True), shape, ms=3, c=colour, label=canvas.short(name))
    canvas.add_legend(ax)
    return ax


def _search_axes(result: Result, ax: Axes | None, title: str) -> Axes:
    if not isinstance(result, Result):
        raise InputError(f"this plot needs the Result of solve, not {type(result).__name__}")
    ax = canvas.axes(ax, 9, 4.2)
    ax.set(xlabel="Iteration", ylabel="Cost")
    ax.locator_params(axis="x", integer=True)
    ax.grid(axis="y", color=canvas.GRID)
    canvas.add_title(ax, title)
    return ax
