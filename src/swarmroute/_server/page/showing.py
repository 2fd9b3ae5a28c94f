"""A problem and its plans in the report's words, as the page shows them."""

from __future__ import annotations

import math
from collections import defaultdict
from collections.abc import Iterator
from dataclasses import replace

from ... import planning
from ..._files.table.layout.value import Layout
from ..._model.plan import Plan, Route
from ..._model.problem import Problem
from ..._report import briefing, words
from ..._report.colours import route_colours
from ..._report.schedule import BREAK, END, START, Step, order, steps
from ..._report.shapes import Axis
from ..._report.shipments import other_end
from ..._roads.lines import path_of
from . import views
from .wording import sentence


def places(problem: Problem, layout: Layout) -> list[views.Place]:
    labels, depots = words.labels(problem), set(problem.depots)
    pins = {one.position for one in layout.places if one.address}
    points = [None] * problem.size if problem.coords is None else problem.coords.tolist()

    def loads(node: int) -> str:
        both = zip(("Unload", "Load"), order(problem, node), strict=True)
        found = ((verb, ", ".join(words.amounts(problem, values))) for verb, values in both)
        told = " · ".join(f"{verb} {text}" for verb, text in found if text)
        end = other_end(problem, node, {})
        return words.printable(f"{told} {end.told(problem)}".strip() if end else told)

    return [
        views.Place(
            id=words.printable(problem.ids[node]),
            name=words.printable(words.place(problem, node)),
            address=words.printable(labels.address(node)),
            remarks=words.printable(f"{labels.phone(node)} {labels.instruction(node)}".strip()),
            window=words.window(problem, node) if words.has_window(problem, node) else "",
            loads="" if node in depots else loads(node),
            position=point,
            depot=node in depots,
            pinned=point is not None and tuple(point) in pins,
        )
        for node, point in enumerate(points)
    ]


def plan_view(plan: Plan, key: str) -> views.Plan:
    problem, now = plan.problem, plan.now
    broken: dict[int | None, list[str]] = defaultdict(list)
    for violation in plan.violations:
        broken[violation.route].append(sentence(violation.message))
    routes = zip(plan.routes, plan.numbers, route_colours(plan), strict=True)
    left_out = plan.unserved | plan.skipped

    def tick(time: float) -> views.Tick:
        return views.Tick(time=time, label=words.moment(problem, time))

    return views.Plan(
        key=key,
        verdict=verdict(plan),
        feasible=plan.feasible,
        totals=_totals(plan),
        routes=[_route(plan, *one, broken[at]) for at, one in enumerate(routes)],
        waiting=[views.Waiting(node=node, reason=sentence(why)) for node, why in left_out.items()],
        broken=broken[None],
        ticks=[tick(time) for time in _axis(plan).ticks],
        now=None if now is None else tick(now),
    )


def _axis(plan: Plan) -> Axis:
    times = [time for route in plan.routes for time in (route.departure, route.end)]
    times += (route.visits[-1].departure for route in plan.routes)
    return Axis.over(times, 12 if plan.problem.clock else 6, clock=plan.problem.clock)


def verdict(plan: Plan) -> str:
    faults = (
        (plan.unserved, f"{words.count(len(plan.unserved), 'order')} on no route"),
        (plan.violations, f"{words.count(len(plan.violations), 'limit')} broken"),
    )
    served = "All required orders" if plan.skipped else "All orders"
    return ", ".join(text for found, text in faults if found) or f"{served} served, no limit broken"


def _totals(plan: Plan) -> list[views.Figure]:
    late = sum(words.is_late(visit) for route in plan.routes for visit in route.visits)
    return [
        views.Figure(title="Cost", value=words.money(plan.cost)),
        views.Figure(title="Vehicles", value=f"{len(plan.routes):,}"),
        views.Figure(title="Distance", value=words.length(plan.problem, plan.distance)),
        views.Figure(title="Late stops", value=f"{late:,}", tone="bad" if late else ""),
    ]


def _route(plan: Plan, route: Route, number: int, colour: str, broken: list[str]) -> views.Route:
    problem, now = plan.problem, plan.now
    delay = plan.delays.get(number, 0)
    who = words.vehicle_and_depots(problem, route), words.driver(problem, route)
    vehicle = problem.fleet[route.vehicle_type]
    loads = zip(planning.peak_loads(route), vehicle.capacities, problem.load_names, strict=True)
    facts = words.count(len(route.stops), "stop"), words.hours(problem, route)
    return views.Route(
        number=number,
        colour=colour,
        vehicle=words.printable(", ".join(dict.fromkeys(filter(None, who)))),
        out=any(one.number == number and one.held_until == math.inf for one in plan.journeys),
        delay=f"delayed {words.period(problem, delay)}" if 0 < delay < math.inf else "",
        facts=" · ".join(
            [*facts, words.length(problem, route.distance), *briefing.extras(problem, route)]
        ),
        departure=_finite(route.departure),
        end=_finite(route.end),
        loads=[
            views.Gauge(text=_of(peak, size, unit), share=peak / size if size else float(peak > 0))
            for peak, size, unit in loads
        ],
        late=sum(map(words.is_late, route.visits)),
        broken=broken,
        steps=list(_steps(problem, route, now)),
        path=path_of(problem, route),
    )


def _steps(problem: Problem, route: Route, now: float | None) -> Iterator[views.Step]:
    index = 0
    for step in steps(problem, route):
        if step.kind not in (START, END):
            yield views.Step(
                kind=step.kind,
                node=step.node,
                number=step.number,
                index=index,
                time=words.moment(problem, step.start),
                start=_finite(step.start),
                end=_finite(step.departure),
                alert=briefing.alert(problem, step),
                past=_is_fixed(route, step, now),
            )
            index += step.kind != BREAK


def _is_fixed(route: Route, step: Step, now: float | None) -> bool:
    """Whether it is over, or the vehicle is driving to it."""
    if step.visit:
        return step.number <= route.committed
    return now is not None and step.left < now


def _finite(time: float) -> float | None:
    return time if math.isfinite(time) else None


def _of(load: float, size: float, unit: str) -> str:
    limit = f" of {words.figure(size)}" if size < math.inf else ""
    return words.printable(f"{words.figure(load)}{limit} {unit}".strip())


def difference(before: Plan, after: Plan, *, loads: bool = False) -> views.Difference:
    """Cost, distance and lateness always, and the other figures where they differ."""
    problem, change = after.problem, planning.difference(before, after)
    # What is saved by leaving orders out, or by breaking a limit, is no gain.
    gain: views.Tone = "" if change.left_out > 0 or change.violations > 0 else "good"

    def signed(title: str, value: float, size: str) -> views.Figure:
        if abs(value) < 0.005:
            return views.Figure(title=title, value="same")
        if value > 0:
            return views.Figure(title=title, value=f"+{size}", tone="bad")
        return views.Figure(title=title, value=f"−{size}", tone=gain)

    counts = {
        "Orders on no route": change.left_out,
        "Broken limits": min(change.violations, 0),
        "Vehicles": change.vehicles,
    }
    figures = [
        *(signed(title, one, f"{abs(one):,}") for title, one in counts.items() if one),
        signed("Cost", change.cost, words.money(abs(change.cost))),
        signed("Distance", change.distance, words.length(problem, abs(change.distance))),
        signed("Lateness", change.lateness, words.period(problem, abs(change.lateness))),
    ]
    for load in change.loads if loads else ():
        units = zip(load.before, load.after, load.capacity, problem.load_names, strict=True)
        figures += (
            views.Figure(
                title=f"Load, route {load.route}",
                value=f"{words.figure(was)} → {_of(peak, size, unit)}",
                tone="bad" if peak > size else "",
            )
            for was, peak, size, unit in units
            if was != peak
        )
    return views.Difference(figures=figures, broken=[sentence(str(one)) for one in change.broken])


def changes(plan: Plan, cancelled: dict[str, str]) -> list[views.Change]:
    """`cancelled` has the names of the orders that the problem no longer has."""
    problem = plan.problem
    known = names(problem) | cancelled
    return [
        views.Change(
            name=known.get(str(one.id)) or words.printable(one.id),
            what=what,
            how=replace(one, reason="").words(problem),
        )
        for one, what in words.changed(plan).items()
    ]


def names(problem: Problem) -> dict[str, str]:
    """Each order's name, by its id."""
    return {
        str(problem.ids[node]): words.printable(words.place(problem, node))
        for node in problem.customers
    }
