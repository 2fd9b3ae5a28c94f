"""The assumptions behind a plan, and what replanning changed."""

from __future__ import annotations

from .._model.changes import Change, Slot
from .._model.plan import Plan
from . import words
from .markup import Markup, long_table, of_route, place_cell, route_button, section, tag


def notes_section(plan: Plan) -> Markup | None:
    notes = words.notes(plan)
    if not notes:
        return None
    items = tag("ul", (tag("li", note) for note in notes))
    return section("notes", "Notes", items, hint="How the input was read, and what was assumed.")


def changes_section(plan: Plan) -> Markup | None:
    if plan.changes is None:
        return None
    problem = plan.problem
    nodes = {one: node for node, one in enumerate(problem.ids)}
    indices = {number: index for index, number in enumerate(plan.numbers)}

    def time(slot: Slot | None) -> Markup:
        return tag("td", words.moment(problem, slot.time) if slot and slot.time is not None else "")

    def row(change: Change, what: str) -> Markup:
        node, before, after = nodes.get(change.id), change.before, change.after
        cells = (
            tag("td.place", change.id) if node is None else place_cell(problem, node),
            tag("td.text", what),
            tag("td", before.route if before else None),
            time(before),
            tag("td", route_button(plan, indices[after.route]) if after else None),
            time(after),
        )
        return of_route(plan, indices[after.route], "tr", cells) if after else tag("tr", cells)

    changed = words.changed(plan)
    titles = ("Customer", "Change", "Was on route", "at", "Now on route", "at")
    rows = (row(change, what) for change, what in changed.items())
    listed = long_table([tag("th", title) for title in titles], rows, len(changed))
    hint = f"{plan.changes.headline(problem).capitalize()}."
    return section("changes", "What changed", listed if changed else None, hint=hint)
