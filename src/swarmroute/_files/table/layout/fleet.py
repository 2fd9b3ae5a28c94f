"""What each row of a fleet table is called, how many vehicles it is, and where they start."""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Sequence

from ..cells import IdIndex, key, quoted, some
from ..evidence.column import attempt, is_range
from ..evidence.headers import LOOSE, TEXT, Meaning
from ..evidence.words import ideas_of, means
from .draft import Column, Draft, flags_of
from .formats import OPEN_ENDS
from .value import Answer, Stop, Vehicle

_NUMBERED = re.compile(r"(.*?)([0-9]{1,9})")


def list_vehicles(fleet: Draft) -> list[Vehicle]:
    name, single, count = map(fleet.get, ("name", "vehicle", "count"))
    labels = [*fleet.each("vehicle"), *fleet.spares("vehicle"), *fleet.each("name")]
    labels += [*fleet.spares("name"), *fleet.each("driver")]
    drivers = [one for one in labels if "driver" in one.ideas or one.field == "driver"]
    driver = min(drivers, key=lambda one: (one.field != "driver", "id" in one.ideas), default=None)
    if count is None:
        rows = Counter(zip(*(column.texts for column in fleet.columns), strict=True))
        listed = bool(single or max(rows.values()) > 1 or (name and _names_vehicles(fleet, name)))
        fleet.notes += ["Each row of the fleet table is one vehicle."] if listed else []
    else:
        listed = bool(single and single.ideas & {"plate", "driver"} and not name)
        numbered = (
            count.is_counter and count.figures[0] == 1 and len(count.figures) == len(count.cells)
        )
        if numbered and count.meaning.loose and "id" in count.ideas:
            answers = [fleet.pick(field, count) for field in ("count", "vehicle")]
            fleet.ask(
                f"column {count.shown} could count the vehicles, or number them",
                *answers,
                column=count,
            )
    # Beside a count, a row is a type. A column that is named just "vehicle" may well hold that.
    bare = single and single.meaning.rank <= 0 and not (name and not name.meaning.loose)
    chosen = (single if bare else name) or single
    if single and not count:
        own = [name] if name and name.meaning.rank <= 0 else []
        chosen = next((column for column in (*own, *labels) if column.is_unique), single)
        _ask_about_repeats(fleet, single)
    for column in labels:
        if column is driver and column is not chosen:
            column.use(Meaning("driver", LOOSE), "It names the driver, for the sheets.")
        elif column is not chosen:
            column.set_aside("Orders may call a vehicle by it.")
        elif not column.field:
            column.use(column.spare, "It tells the vehicles apart.")
    switches = [one for one in fleet.spares("count") if "available" in one.ideas]
    for column in switches:
        column.use(Meaning("available", LOOSE), "It says which vehicles can be used.")
    return [
        Vehicle(
            chosen.texts[row] if chosen else "",
            1 if listed else None,
            not any(means(column.cells[row], "no") for column in switches),
            tuple(column.texts[row] for column in labels),
            driver.texts[row] if driver else "",
        )
        for row in range(len(fleet.places))
    ]


def _names_vehicles(fleet: Draft, name: Column) -> bool:
    """Whether the names are those of vehicles, not of types: Van 1 and Van 2, or plates."""
    known = fleet.vocabulary.meaning(name.header)
    if known and known.field == "vehicle":
        return True
    if "name" not in name.ideas or name.ideas & {"type", "class"}:
        return False
    types = [one for one in fleet.spares("name") if one.ideas & {"type", "class"}]
    if name.is_unique and any(len(set(one.texts)) < len(one.texts) for one in types if one.sample):
        return True
    found = [match for text in name.texts if (match := _NUMBERED.fullmatch(text))]
    if len(found) < len(name.texts) or any("type" in ideas_of(match[1]) for match in found):
        return False
    numbers = sorted({int(match[2]) for match in found})
    counted = numbers[1:] and numbers[-1] - numbers[0] < 2 * len(numbers) - 1
    return bool(name.meaning.worded or types or counted)


def _ask_about_repeats(fleet: Draft, column: Column) -> None:
    """One van cannot drive two routes at once, but "van" twice is two vans."""
    first: dict[str, int] = {}
    for row, text in enumerate(column.texts if column.ideas & {"id", "plate", "driver"} else ()):
        if text and first.setdefault(text, row) < row:
            words = (
                f"{quoted(text)} is repeated (see {fleet.places[first[text]]}), and each row is "
            )
            how = "keep one row, or name them apart"
            return fleet.ask(words + "one vehicle", column=column, row=row, how=how)
    return None


def settle_rules(fleet: Draft) -> None:
    """Breaks, speeds and profiles."""
    flags = fleet.flags
    for column in fleet.each("break"):
        if column.mostly(is_range):
            column.use(column.meaning._replace(field="break_period", unit=""), "It holds times.")
    for column in fleet.each("break_after"):
        words = f"column {column.shown} asks for a break after so much work, which is not modelled"
        without = fleet.pick(TEXT, column, label="plan without it")
        how = "say between which times the break starts, under break_window, and delete this column"
        fleet.ask(words, without, column=column, how=how)
    for column in fleet.each("speed"):
        if fleet.get("speed_factor") or "roads" in flags or _has(flags, "duration_matrix", ""):
            column.set_aside("Something else gives the travel times.")
    for column in [] if "roads" in flags else fleet.each("profile"):
        for name in dict.fromkeys(filter(None, column.texts)):
            if not (_has(flags, "matrix", name) or _has(flags, "duration_matrix", name)):
                same = fleet.pick(TEXT, column, label="all drive the same roads")
                how = f"give --roads {name}=SOURCE or --matrix {name}=FILE for each profile, or "
                how += f"{flags_of(same.keywords)} if {same.label}"
                words = f"there are no distances for the profile {quoted(name)}"
                return fleet.ask(words, same, column=column, row=column.texts.index(name), how=how)
    return None


def _has(flags: dict[str, object], flag: str, profile: str) -> bool:
    given = flags.get(flag)
    return (
        given.get(profile) if isinstance(given, dict) else None if profile else given
    ) is not None


def name_depots(fleet: Draft, depots: Sequence[Stop], vehicles: Sequence[Vehicle]) -> list[Stop]:
    """The depots with the names by which the fleet calls them, if they have none yet."""
    depots = list(depots)
    index = IdIndex(stop.id or stop.name or node for node, stop in enumerate(depots))
    called = IdIndex(stop.name for stop in depots)
    unknown: dict[str, tuple[Column, int]] = {}
    for end in ("start", "end"):
        for column in fleet.each(f"{end}_depot"):
            names = [
                text
                for text in dict.fromkeys(column.texts)
                if key(text) not in ("", "start", *OPEN_ENDS)
            ]
            lacking = [
                one
                for one in names
                if attempt(index.find, one) is attempt(called.find, one) is None
            ]
            sole = len(depots) == 1 and depots[0].row is None and not depots[0].name
            if all(getattr(vehicle, end) is not None for vehicle in vehicles):
                column.set_aside("Other columns give the position.")
            elif (
                len(lacking) == len(set(map(key, column.sample))) == 1
                and column.meaning.worded
                and not sole
            ):
                column.set_aside("It has one name, which is no depot's.")
            else:
                unknown = {name: (column, column.texts.index(name)) for name in lacking} | unknown
    names = sorted({key(name): name for name in unknown}.values(), key=lambda one: (len(one), one))
    if not names:
        return depots
    column, row = unknown[names[0]]
    nameless = len(names) == len(depots) and all(one.row is None and not one.name for one in depots)
    numbers = [int(match[2]) for name in names if (match := _NUMBERED.fullmatch(name))]
    in_order = nameless and numbers == list(range(1, len(names) + 1))
    if nameless and (len(names) == 1 or (in_order and column.meaning.given)):
        fleet.notes += [f"{some(names)} are the depots, in their order."] if names[1:] else []
        return [stop._replace(name=name) for stop, name in zip(depots, names, strict=True)]
    words = f"{quoted(names[0])} is not a depot"
    words += (
        f" (the depots are {some([one.id or one.name or at for at, one in enumerate(depots)])})"
        if depots
        else ""
    )
    how = f"say where each is, with {flags_of({'depot': [f'{one}=LAT,LON' for one in names[:8]]})}"
    answers = []
    if nameless:
        places = (
            ",".join(map(str, (*(one.position or ()), *filter(None, [one.hours]))))
            for one in depots
        )
        named = [f"{name}={place}" for name, place in zip(names, places, strict=True)]
        answers = [Answer("they are the depots, in this order", {"depot": named}, in_order)]
        if in_order:
            how = f"if {answers[0].label}, give {flags_of(answers[0].keywords)} in place of yours"
    fleet.ask(words, *answers, column=column, row=row, how=how, setting="depot")
    return depots
