"""Columns that are not used. A plan that ignores the loads or the windows is wrong, so ask.

The values say which missing fields a column could be. One of those is suggested only if the
header points to it too.
"""

from __future__ import annotations

from collections.abc import Collection, Iterator

from ..cells import key, quoted
from ..evidence.column import is_clock, is_range
from ..evidence.headers import FLEET, LOOSE, TEXT, Meaning
from ..evidence.times import read_length
from ..evidence.words import PACKS, ideas_of, load_unit, means
from .draft import Column, Draft, flags_of
from .loads import LOADS

_LONGEST_STOP = 3600
_DEAREST_MINUTE = 20
_MEASURES = {"quantity", "demand", "weight", "volume", "kg", *PACKS}
_OF_ANY_FLEET = ("capacity", "count", "fixed_cost", "distance_cost", "max_duration")


def take_fleet_figures(orders: Draft) -> None:
    """Some tables of orders repeat the vehicles' capacity and number in every row."""
    for column in (*orders.unexplained(), *(c for c in orders.each("vehicle") if c.meaning.loose)):
        meaning = FLEET.meaning(column.header)
        constant = column.is_numeric and len(set(column.figures)) == 1 and column.usual > 0
        if not (meaning and constant and column.ideas & {"vehicle", "vehicles", "capacity"}):
            continue
        if flag := {"capacity": "capacity", "count": "vehicles"}.get(meaning.field):
            column.use(Meaning(meaning.field, LOOSE), "It is the same in every row.", copied=True)
            orders.flags.setdefault(flag, column.usual if flag == "capacity" else int(column.usual))
            if orders.flags[flag] != column.usual:
                column.set_aside(f"--{flag} overrides it.")


def ask_about_orders(orders: Draft, room: float, *, placed: bool) -> None:
    """`room` is the largest capacity. `placed` says that positions are known, or not needed."""
    loaded, timed = bool(orders.each(*LOADS)), bool(orders.get("service"))
    ends = [end for end in ("ready", "due") if not orders.get(end) and not orders.get("window")]
    columns = orders.unexplained()
    if not loaded:  # "Number" is no id if it repeats
        repeats = (one for one in orders.spares("id") if len(set(one.sample)) < len(one.sample))
        columns += [one for one in repeats if one.is_numeric and len(one.words) == 1]
    clocks = [one for one in columns if one.holds_times and not one.is_record]
    found: dict[Column, list[str]] = {}
    for column in columns:
        fields, hinted = found.setdefault(column, []), orders.vocabulary.hinted(column.header)
        irrelevant = column.is_irrelevant(orders=True)
        if column in clocks:
            ranges = column.mostly(is_range)
            if not ranges and not timed and column.mostly(lambda c: (read_length(c) or 180) < 180):
                fields += ["service"]
            if ends:
                fields += ["window"] if ranges else ends
            elif (ranges or len(clocks) > 1) and not irrelevant:
                fields += ["window_2"] if ranges else ["ready_2", "due_2"]
            if not ranges and (fields or "release" in hinted) and not orders.get("release"):
                fields += ["release"]
        elif irrelevant and not _may_matter(orders, column):
            pass
        elif not placed and column.is_numeric and any(one * 10 % 1 for one in column.figures):
            fields += ["lat", "lon", "x", "y"]
        elif set(column.figures) == {0, 1} and not hinted and (loaded or "is" in column.ideas):
            orders.notes.append(f"Column {column.shown} is taken for yes or no, and is not used.")
        elif column.figures and column.is_numeric:
            fields += dict.fromkeys(_number_fields(orders, column, room, ends, hinted))
        elif column.mostly(read_length):
            fields += [] if timed else ["service"]
        elif len(ends) == 2 and (
            column.ideas >= {"window", "time"} or column.mostly(lambda c: means(c, "part_of_day"))
        ):
            words = f"column {column.shown} seems to hold windows, so write them as 08:00-12:00"
            orders.ask(words, orders.pick(TEXT, column, label="plan without them"), column=column)
    _ask_about_each(orders, found)


def _may_matter(orders: Draft, column: Column) -> bool:
    """Whether a header that is mainly about something else could still hold what is missing."""
    ideas, words = column.ideas, column.words
    if not orders.get("service") and ideas & {"duration", "minutes"}:
        return True
    if not column.is_numeric or orders.each("delivery"):
        return False
    label = ideas & {"address", "lat", "lon", "date"} or ("id" in words[-1].ideas and words[1:])
    return bool(ideas & _MEASURES or not (label or column.is_counter or orders.each("pickup")))


def _number_fields(
    orders: Draft, column: Column, room: float, ends: list[str], hinted: list[str]
) -> Iterator[str]:
    """The missing fields that a column of numbers could be."""
    usual, loads = column.usual, orders.each(*LOADS)
    if not usual or column.is_code(6 if loads else 7):
        return
    if loads and not hinted and (column.is_counter or means(column.header, "total")):
        return
    unit = load_unit(column.header)
    for field in LOADS:
        # The capacity may be meant for this column, if the one in use only counts packages.
        rival = unit and all(one.meaning.loose and one.meaning.part != unit for one in loads)
        added = field in hinted and unit and "kind_of_goods" in column.ideas
        if not loads or (0 < usual <= room and (rival or added or not orders.each(field))):
            yield f"{field}_{unit}".strip("_")
    if usual < 0:
        return
    if not orders.get("service") and (usual <= _LONGEST_STOP or "service" in hinted):
        yield "service"
    windows = orders.each("ready", "due", "window")
    unknown = [one for one in orders.unexplained() if one.is_numeric]
    timely = len(ends) < 2 or unknown[1:] or column.ideas & {"time", "duration", "minutes"}
    if timely and not any(one.mostly(is_clock) or one.mostly(is_range) for one in windows):
        yield from ends
    priced = "late_cost" in orders.flags or orders.get("late_cost")
    if "due" not in ends and not priced and usual <= _DEAREST_MINUTE:
        yield "late_cost"
    yield from (one for one in ("setup", "skip_cost") if one in hinted and not orders.get(one))


def ask_about_fleet(fleet: Draft, depots: Collection[str]) -> None:
    """`depots` are the keys of the depots' ids."""
    found: dict[Column, list[str]] = {}
    for column in fleet.unexplained():
        fields, texts = list[str](), set(map(key, column.sample))
        homes = texts <= set(depots) or all("depot" in ideas_of(one) for one in column.sample)
        if column.holds_times and not column.is_record:
            shift = [] if fleet.get("window") else ["shift_start", "shift_end"]
            fields = [*shift, "break_start", "break_end", "max_duration"]
            if column.mostly(is_range):
                fields = ["break_window"] if fleet.each(*shift) or not shift else ["window"]
        elif len(depots) > 1 and homes and not column.is_numeric:
            fields = ["start_depot", "end_depot"]
        elif column.is_irrelevant(orders=False):
            pass
        elif (column.figures and column.is_numeric) or column.mostly(read_length):
            counted = fleet.get("count") and column.is_counter
            if any(column.figures or [1]) and not column.is_code(7) and not counted:
                fields = [*fleet.vocabulary.hinted(column.header), *_OF_ANY_FLEET]
                fields += ["max_distance", "max_stops", *(["vehicle"] if column.is_counter else [])]
                fields = [one for one in fields if fleet.vocabulary.kinds.get(one) != "time"]
        elif not fleet.each("count", "name", "vehicle") and len(texts) == len(fleet.places):
            fields = ["vehicle", "name"]
        found[column] = [one for one in dict.fromkeys(fields) if not fleet.each(one)]
    _ask_about_each(fleet, found)


def _ask_about_each(draft: Draft, found: dict[Column, list[str]]) -> None:
    """Nothing is suggested if a header points to two fields, or two headers to one."""
    hints: dict[Column, list[str]] = {}
    for column, fields in found.items():
        hinted = set(draft.vocabulary.hinted(column.header))
        if column.is_numeric and not column.ideas & {"time", "window", "earliest", "latest"}:
            hinted -= {"ready", "due"}  # "Zone A" is no end
        loads = hinted.intersection(LOADS)
        hints[column] = [one for one in fields if one in hinted or one.partition("_")[0] in loads]
    for column, fields in found.items():
        hint = hints[column][0] if len(hints[column]) == 1 else ""
        rivals = [other for other in found if hint in hints[other]]
        if hint.startswith(LOADS) and rivals[2:] and column is rivals[0]:
            words = f"columns {', '.join(one.shown for one in rivals)} seem to be parts of one load"
            added = draft.pick(hint, *rivals, label="add them up", sure=True)
            how = (
                f"give {flags_of(added.keywords)} to add them up, or say what each is with --column"
            )
            draft.ask(words, added, column=column, how=how)
        elif not (hint.startswith(LOADS) and rivals[2:]):
            sure = not rivals[1:] or "kind_of_goods" in column.ideas
            ask_about(draft, column, fields, hint if sure else "")


def ask_about(draft: Draft, column: Column, fields: list[str], suggested: str = "") -> None:
    near = draft.vocabulary.resembles(column.header)
    what = "is not used, and the plan may depend on it"
    if near and near[1] not in draft.all(near[0]) and not all(one.ideas for one in column.words):
        name = "_".join(filter(None, near))
        slip = f"looks like a misspelling of {name!r}"
        if column.is_numeric or column.mostly(read_length) or column.holds_times:
            what, fields, suggested = slip, [name], name
        elif not fields:
            draft.notes.append(f"Column {quoted(column.header)} {slip}, and is not used.")
    if fields:
        column.settled, column.others = True, sorted(fields, key=lambda field: field != suggested)
        answers = [draft.pick(one, column, sure=one == suggested) for one in (*column.others, TEXT)]
        draft.ask(f"column {column.shown} {what}", *answers, column=column)
