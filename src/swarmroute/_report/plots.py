"""The Matplotlib pictures of a plan, behind `swarmroute.plot`."""

from __future__ import annotations

import math
from collections import defaultdict
from typing import TYPE_CHECKING, Any

from .._model.checks import whole
from .._model.errors import InputError
from .._model.plan import Plan, Route
from .._model.result import Result
from .._roads.credit import NOTICE, uses_map
from . import canvas, schedule, shapes, words
from .colours import ROUTE_COLOURS, route_colours
from .ground import Ground, lay_out

if TYPE_CHECKING:
    from matplotlib.axes import Axes


_MOST_NAMED_ROWS = 80
# Label, colour (None: the route's own) and height of each kind of span in a timeline.
_SPANS = {
    "window": ("Window", "#dde4ee", 0.86),
    "drive": ("Driving", canvas.GREY, 0.12),
    "wait": ("Waiting", "#e9c46a", 0.3),
    "break": ("Break", "#8fd3b6", 0.6),
    "reload": ("Reloading", words.INK, 0.6),
    "setup": ("Setting up", None, 0.3),
    "serve": ("Serving", None, 0.6),
    "serve late": ("Serving late", words.ALERT, 0.6),
}


def route_map(plan: Plan | Result, ax: Axes | None = None, *, labels: bool = False) -> Axes:
    """The routes, with the way back dashed. `labels` writes each place's name beside it."""
    plan = _plan_of(plan)
    problem = plan.problem
    ground = lay_out(plan)
    ax = canvas.axes(ax, 9, 6.6)
    for index in range(len(plan.routes)):
        _draw_route(ax, plan, index, ground)
    _draw_places(ax, plan, ground)
    style = canvas.literal()
    named = range(problem.size) if labels else problem.depots if len(problem.depots) > 1 else ()
    for node in sorted(set(named) - ground.outside):
        name = canvas.short(words.label(problem, node), 30)
        x, y = ground.points[node]
        ax.annotate(name, (x, y), (5, 5), textcoords="offset points", size=8, zorder=6, **style)
    canvas.add_remarks(ax, [*[NOTICE] * uses_map(problem), *ground.remarks])
    ax.update_datalim(ground.corners)
    ax.autoscale_view()
    ax.set_aspect(ground.aspect, adjustable="datalim")
    ax.ticklabel_format(useOffset=False)
    ax.set_xlabel("Longitude" if problem.geographic else "x")
    ax.set_ylabel("Latitude" if problem.geographic else "y")
    facts = f"{words.count(len(plan.routes), 'route')}, cost {words.money(plan.cost)}"
    canvas.add_title(ax, ": ".join(filter(None, [canvas.short(problem.name), facts])))
    canvas.add_legend(ax)
    return ax


def timeline(plan: Plan | Result, ax: Axes | None = None, *, route: int | None = None) -> Axes:
    """Each stop's drive, wait and service against its windows, for one route or for all.

    Breaks and reloads have rows of their own. Where several routes have over 80 rows in all, each
    route gets one row, without the windows.
    """
    plan = _plan_of(plan)
    problem, routes = plan.problem, _chosen(plan, route)
    steps = {index: schedule.steps(problem, one)[1:] for index, one in routes.items()}
    names = [_step_name(plan, step) for some in steps.values() for step in some[:-1]]
    by_stop = len(names) <= _MOST_NAMED_ROWS or len(routes) == 1
    if not by_stop:
        names = [f"Route {words.number(plan, index)}" for index in routes]
    rows = max(len(names), 1)
    ax = canvas.axes(ax, 9, min(1.8 + 0.17 * rows, 14))
    axis = shapes.time_axis(plan, routes.values())
    _draw_spans(ax, plan, steps, axis, by_stop=by_stop)
    every = math.ceil(rows / _MOST_NAMED_ROWS)
    ax.set_yticks(range(0, len(names), every), names[::every], fontsize=8, **canvas.literal())
    ax.set_xticks(axis.ticks, [words.moment(problem, tick) for tick in axis.ticks])
    ax.set(xlim=(axis.ticks[0], axis.ticks[-1]), ylim=(rows - 0.4, -0.6), xlabel="Time")
    ax.grid(axis="x", color=canvas.GRID)
    ax.set_axisbelow(True)
    canvas.add_title(ax, "Timeline")
    canvas.add_legend(ax)
    return ax


def load_profile(
    plan: Plan | Result,
    ax: Axes | None = None,
    *,
    route: int | None = None,
    unit: int | str = 0,
) -> Axes:
    """The load on leaving each stop, against capacity. `unit` is a load unit's index or name."""
    plan = _plan_of(plan)
    problem, routes = plan.problem, _chosen(plan, route)
    names = problem.load_names
    if isinstance(unit, str) and unit not in names:
        raise InputError(f"unit {unit!r} is not one of the load units {list(names)}")
    unit = names.index(unit) if isinstance(unit, str) else whole("unit", unit, high=len(names) - 1)
    ax = canvas.axes(ax, 9, 4.2)
    for index, one in routes.items():
        loads, edges = _load_steps(one, unit)
        label = _route_label(plan, index) if len(routes) <= len(ROUTE_COLOURS) else None
        colour = route_colours(plan)[index]
        ax.stairs(loads, edges, baseline=None, color=colour, lw=1.6, label=label)
    _draw_capacities(ax, plan, {one.vehicle_type for one in routes.values()}, unit)
    ax.set_ylim(0, 1.03 * ax.get_ylim()[1])
    ax.locator_params(axis="x", integer=True)
    ax.set_xlabel("Stop (0 is the depot)")
    ax.set_ylabel(canvas.short(words.load_title(problem, unit)), **canvas.literal())
    canvas.add_title(ax, "Load on board")
    canvas.add_legend(ax)
    return ax


def _plan_of(item: Plan | Result) -> Plan:
    if not isinstance(item, Plan | Result):
        raise InputError(f"expected a Plan or a Result, not {type(item).__name__}")
    return item.plan if isinstance(item, Result) else item


def _chosen(plan: Plan, route: int | None) -> dict[int, Route]:
    if route is None:
        return dict(enumerate(plan.routes))
    index = whole("route", route, high=len(plan.routes) - 1)
    return {index: plan.routes[index]}


def _route_label(plan: Plan, index: int) -> str:
    vehicle = canvas.short(words.vehicle(plan.problem, plan.routes[index].vehicle_type), 20)
    return f"Route {words.number(plan, index)}" + (f" ({vehicle})" if vehicle else "")


def _step_name(plan: Plan, step: schedule.Step) -> str:
    if step.node is None:
        return "Break"
    name = words.label(plan.problem, step.node)
    return canvas.short(f"Reload at {name}" if step.kind == schedule.RELOAD else name, 30)


def _load_steps(route: Route, unit: int) -> tuple[list[float], list[float]]:
    """What is on board, and the edges between which it is. A reload is halfway to the next stop."""
    steps = [(0.0, route.start_loads), *((call.after + 0.5, call.loads) for call in route.reloads)]
    steps += [(number, visit.loads) for number, visit in enumerate(route.visits, 1)]
    steps.sort(key=lambda step: step[0])
    return [loads[unit] for _, loads in steps], [*(at for at, _ in steps), len(route.visits) + 1]


def _draw_route(ax: Axes, plan: Plan, index: int, ground: Ground) -> None:
    track, colour = ground.tracks[index], route_colours(plan)[index]
    width, size, alpha = (1.5, 4.5, 1.0) if plan.problem.size <= 150 else (0.8, 2.0, 0.25)
    label = _route_label(plan, index) if len(plan.routes) <= len(ROUTE_COLOURS) else None
    aside = canvas.shifted(ax, *(width * part for part in ground.lane(index)))
    line: dict[str, Any] = {"c": colour, "lw": width, **aside}
    ax.plot(*track.out.T, alpha=alpha, **line)
    ax.plot(*track.way.T, "o-", ms=size, markevery=track.stops, label=label, **line)
    if len(track.back):
        ax.plot(*track.back.T, alpha=alpha, ls="--", **line)


def _draw_places(ax: Axes, plan: Plan, ground: Ground) -> None:
    late = [visit.node for route in plan.routes for visit in route.visits if words.is_late(visit)]
    size = 9 if plan.problem.size <= 150 else 5
    for label, nodes, shape, edge, face, width in (
        ("Skipped", plan.skipped, "o", canvas.GREY, "white", size / 2),
        ("Late", late, "o", words.ALERT, "none", size),
        ("Unserved", plan.unserved, "x", words.ALERT, "none", size * 0.8),
        ("Depot", plan.problem.depots, "s", "white", words.INK, 10),
    ):
        if shown := [node for node in nodes if node not in ground.outside]:
            x, y = ground.points[shown].T
            ax.plot(x, y, ls="", marker=shape, ms=width, mec=edge, mfc=face, label=label, zorder=4)


def _draw_spans(
    ax: Axes, plan: Plan, steps: dict[int, list[schedule.Step]], axis: shapes.Axis, *, by_stop: bool
) -> None:
    bars: dict[str, list[tuple[int, float, float, str]]] = defaultdict(list)
    row = 0
    for index, some in steps.items():
        colour, name = route_colours(plan)[index], f"Route {words.number(plan, index)} "
        if by_stop:
            ax.axhline(row - 0.5, color=canvas.GREY, lw=0.5)
            ax.text(axis.ticks[-1], row, name, c=colour, ha="right", va="center")
            lines = [[*_windows(plan, step), *schedule.spans(step)] for step in some[:-1]]
        else:
            lines = [[span for step in some for span in schedule.spans(step)]]
        for line in lines:
            for kind, start, end in line:
                bars[kind].append(
                    (row, axis.clip(start), axis.clip(end), _SPANS[kind][1] or colour)
                )
            row += 1
    for kind, (label, _, height) in _SPANS.items():
        if bars[kind]:
            canvas.add_bars(ax, bars[kind], height, label)


def _windows(plan: Plan, step: schedule.Step) -> list[shapes.Span]:
    if step.visit is None:
        return [("window", *step.window)] if step.window else []
    if not words.has_window(plan.problem, step.visit.node):
        return []
    return [("window", *window) for window in words.windows(plan.problem, step.visit.node)]


def _draw_capacities(ax: Axes, plan: Plan, types: set[int], unit: int) -> None:
    """A line for each capacity, named after the vehicle types that have it."""
    names = defaultdict(list)
    for index in sorted(types):
        names[plan.problem.fleet[index].capacities[unit]].append(words.vehicle(plan.problem, index))
    names.pop(math.inf, None)
    style = {"transform": ax.get_yaxis_transform(), "ha": "right", "size": 8, **canvas.literal()}
    for rank, size in enumerate(sorted(names)):
        ax.axhline(size, color=words.INK, ls="--", lw=1, label=None if rank else "Capacity")
        ax.text(1, size, canvas.short(", ".join(names[size]), 30), va="bottom", **style)
