"""Planning, and trying other fleets. Each runs in a worker while the page watches."""

from __future__ import annotations

from typing import Annotated, Any

from fastapi import APIRouter
from pydantic import Field

from .... import planning
from ...._model.plan import Plan
from ...refusals import Refusal
from .. import tasks, views
from ..desk import Day
from ..office import Office, TheOffice, ToChange, ToRead, planned
from ..state import Alternative, Value
from ..store import digest

router = APIRouter(prefix="/days/{day}", tags=["planning"])


class Search(Value):
    """The server's own limit on a search applies too."""

    seconds: Annotated[float, Field(gt=0, le=3600)] = 10


def limits(search: Search, office: Office, searches: int = 1) -> dict[str, Any]:
    seconds = min(search.seconds, office.settings.max_time) / searches
    return {"time_limit": seconds, "threads": office.settings.threads}


def starting_from(plan: Plan, opened: Day) -> dict[str, Any]:
    locked = [number for number in opened.state.locked if number in plan.numbers]
    return {"initial": plan} | ({"locked": locked} if locked else {})


@router.post("/plan", status_code=202)
def plan_day(search: Search, opened: ToChange, office: TheOffice) -> views.Day:
    """Start a search, from the plan that there is. Locked routes stay as they are."""
    options, before = limits(search, office), opened.plan()
    if before is not None:
        if before.now is not None:
            raise Refusal(400, "The day is under way: replan it under “During the day”.")
        options |= starting_from(before, opened) | {"seed": opened.stored.revision}

    def keep(plan: Plan) -> None:
        data = opened.pack(plan)
        state = opened.state.but(plan=digest(data), locked=tuple(options.get("locked", ())))
        opened.save(state, "plan the routes", [data])

    office.runs.start(opened.stored.id, keep, tasks.search, opened.problem(), options)
    return office.show(opened.stored.id)


@router.post("/what-if", status_code=202)
def compare_fleets(search: Search, opened: ToChange, office: TheOffice) -> views.Day:
    """Start the searches of `swarmroute.planning.what_if`, which share the time."""
    plan = planned(opened)

    def keep(found: tuple[planning.Alternative, ...]) -> None:
        stored, files = [], []
        for one in found:
            other = Alternative(name=one.name, note=one.note)
            if one.plan is not None:
                other = other.but(**_fleet_of(one.key, one.plan, opened))
                files.append(opened.trying(opened.state.adopting(other)).pack(one.plan))
                other = other.but(plan=digest(files[-1]))
            stored.append(other)
        opened.save(opened.state.but(alternatives=tuple(stored)), None, files)

    office.runs.start(opened.stored.id, keep, tasks.compare, plan, limits(search, office, 3))
    return office.show(opened.stored.id)


def _fleet_of(key: str, plan: Plan, opened: Day) -> dict[str, Any]:
    """The form and the counts with which the day has this plan's fleet."""
    form, counts, types = opened.state.fleet, opened.state.counts, plan.problem.fleet
    if key == "second_trips":
        form = form.but(reload_time=planning.usual_reload_time(plan.problem))
    elif len(types) == 1 and opened.layout().fleet is None:
        form = form.but(vehicles=types[0].count)
    else:
        counts = {at: one.count for at, one in enumerate(types) if one.count is not None}
    return {"fleet": form, "counts": counts}


@router.post("/what-if/{index}")
def adopt_fleet(index: int, opened: ToChange, office: TheOffice) -> views.Day:
    """Take one of the other fleets, with its plan."""
    other = dict(enumerate(opened.state.alternatives)).get(index)
    if other is None or other.plan is None:
        raise Refusal(400, "There is no such plan to take.")
    opened.save(opened.state.adopting(other).but(locked=()), f"take “{other.name}”")
    return office.show(opened.stored.id)


@router.get("/search")
def progress(day: str, office: TheOffice) -> views.Progress:
    run = office.runs.last(day)
    running, report = bool(run and run.running), run and run.job.progress
    return views.Progress(
        running=running,
        revision=office.desk.store.open(day).revision,
        error=run.error if run else None,
        **report._asdict() if running and report else {},
    )


@router.delete("/search", status_code=204)
def stop(opened: ToRead, office: TheOffice) -> None:
    """Stop the search, and keep the best plan so far."""
    if run := office.runs.last(opened.stored.id):
        run.job.stop()
