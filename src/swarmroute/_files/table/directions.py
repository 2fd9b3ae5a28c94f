"""Order types: a column of P and D, or of words, that says which way each load goes."""

from __future__ import annotations

from .cells import key, quoted, text_of
from .column import Column, is_yes_or_no
from .table import Table, column_flag
from .words import ideas_of, means, words_of

_WAYS = {"delivery", "pickup"}
_NEUTRAL = {"depot", "customer", "service"}
_MOST_TYPES = 12


def pickup_rows(table: Table) -> set[str]:
    """The places of the rows whose load is collected."""
    loads = [column.meaning for column in table.all("delivery").values() if column.meaning]
    told = table.get("direction")
    if not loads or (table.all("pickup") and not told and not all(one.loose for one in loads)):
        return set()
    columns = [told] if told else [table.get("kind"), *table.unused()]
    for column in filter(None, columns):
        if column.carried or (len(set(column.sample)) > _MOST_TYPES and not told):
            continue
        if column is not told and lettered_depots(table, column):
            continue
        ways = _ways(column, sure=column is told)
        unknown = [text for text, way in ways.items() if way is None]
        matters = _with_loads(table, column) if "pickup" in ways.values() else set(unknown)
        typed = column.meaning is not None or _names_a_type(column)
        unknown = [text for text in unknown if text in matters or not typed]
        if column is not told and ("pickup" not in ways.values() or (unknown and not typed)):
            about_orders = ideas_of(column.header) & {"order", "action"} and _names_a_type(column)
            if _names_a_type(column) and _holds_role_codes(column):
                table.ask(
                    f"column {column.shown} has codes for the depot and for kinds of order, which "
                    "may be pickups: write D or P in their place, or give "
                    f"{column_flag('text', column)} if every load is a delivery"
                )
            elif about_orders and len(unknown) > 1:
                table.notes.append(
                    f"Column {column.shown} names no pickup that is known, such as P, so every "
                    "load is a delivery."
                )
            continue
        if unknown and (column.meaning is None or column is told or any(map(_is_both, unknown))):
            given = column.meaning and column.meaning.given
            if column is told and not given and "pickup" not in ways.values():  # north and south
                column.set_aside()
                return set()
            row = column.texts.index(unknown[0])
            table.ask(
                f"{quoted(unknown[0])} is neither a delivery (D) nor a pickup (P): write one of "
                f"those, or give {column_flag('text', column)} if every load is a delivery",
                row,
                column,
            )
        rows = [row for row, text in enumerate(column.texts) if ways.get(text) == "pickup"]
        column.carried = True
        _refuse_pairs(table, rows)
        table.notes.append(
            f"Column {quoted(column.header)} says which way each load goes: {len(rows)} pickup(s)."
        )
        return {table.places[row] for row in rows}
    return set()


def lettered_depots(table: Table, column: Column) -> list[int]:
    """The rows marked D, if D and C stand for depots and customers: those rows have no load."""
    if set(map(key, set(column.sample))) != {"d", "c"}:
        return []
    if "d" in map(key, _with_loads(table, column)):
        return []
    return [row for row, cell in enumerate(column.cells) if key(cell) == "d"]


def _with_loads(table: Table, column: Column) -> set[str]:
    """The texts of the rows that have a load. The way does not matter for a mere visit."""
    loads = table.all("delivery").values()
    cells = enumerate(column.texts)
    return {text for row, text in cells if any(key(one.cells[row]).strip("0_") for one in loads)}


def _names_a_type(column: Column) -> bool:
    words = words_of(column.header)
    allowed = {"type", "action", "order", "place", "service", "filler", *_WAYS}
    named = any(word.ideas & {"type", "action", *_WAYS} for word in words)
    return named and all(word.ideas & allowed for word in words)


def _holds_role_codes(column: Column) -> bool:
    """Whether the first row has a number of its own, and the others share a few."""
    first, *rest = column.texts
    codes = set(rest)
    numbered = all(text.isdecimal() for text in (first, *codes))
    return numbered and 1 < len(codes) < min(len(rest), 4) and int(first) < min(map(int, codes))


def _is_both(text: str) -> bool:
    return ideas_of(text) >= _WAYS or key(text) == "both"


def _ways(column: Column, *, sure: bool) -> dict[str, str | None]:
    """For each text: delivery, pickup, "" for a depot or a plain visit, or None if not known."""
    texts = [text for text in dict.fromkeys(map(text_of, column.cells)) if text]
    words = words_of(column.header)
    asked = [word for word in words if not word.ideas & {"is", "order", "filler"}]
    if (
        len(asked) == 1
        and len(way := asked[0].ideas & _WAYS) == 1
        and all(map(is_yes_or_no, texts))
    ):
        return {text: min(way if means(text, "yes") else _WAYS - way) for text in texts}
    typed = sure or column.meaning is not None or _names_a_type(column)
    if not typed and "other" in ideas_of(column.header):
        return {}
    ways: dict[str, str | None] = {}
    for text in texts:
        ideas = ideas_of(text)  # under another header, "collect cash" is a remark
        whole = typed and len(words_of(text)) <= 3
        said = {way for way in ideas & _WAYS if whole or means(text, way)}
        ways[text] = min(said) if len(said) == 1 else "" if not said and ideas & _NEUTRAL else None
    rest = [text for text in texts if ways[text] is None]
    letters = set(map(key, rest))
    if typed or letters == {"p", "d"}:
        ways.update(_letters(rest))
    return ways


def _letters(texts: list[str]) -> dict[str, str | None]:
    """C is a collection beside D, and a consegna beside R. A is no Abholung beside B and C."""
    short = {
        text: way for text in texts for way in _WAYS if text[1:] and means(text, f"{way}_letter")
    }
    if short:  # DEL
        return dict(short)
    out = [text for text in texts if means(text, "delivery_letter")]
    back = [text for text in texts if means(text, "pickup_letter")]
    letters = set(map(key, texts))
    if "p" in letters and "d" in letters:
        return {text: {"p": "pickup", "d": "delivery"}.get(key(text)) for text in texts}
    pairs = [(a, b) for a in out for b in back if key(a) != key(b)]
    if len(letters) == 2 and pairs and letters not in ({"a", "b"}, {"b", "c"}, {"a", "c"}):
        return {text: "delivery" if key(text) == key(pairs[0][0]) else "pickup" for text in texts}
    return {text: "pickup" for text in texts if letters == {"p"}}


def _refuse_pairs(table: Table, pickups: list[int]) -> None:
    """An order that is collected at one place and delivered at another is a shipment."""
    axes = [table.get(field) for field in ("lat", "lon", "x", "y", "position")]
    points = list(zip(*(axis.texts for axis in axes if axis), strict=True))
    collected = set(pickups)
    for column in filter(None, [table.get("id"), *table.spares("id")]):
        if not points or "order" not in ideas_of(column.header):
            continue
        texts = column.texts
        delivered = {text: row for row, text in enumerate(texts) if text and row not in collected}
        pairs = [(row, delivered[texts[row]]) for row in pickups if texts[row] in delivered]
        for row, other in pairs:
            if points[row] != points[other]:
                cause = (
                    f"{quoted(texts[row])} is collected here and delivered in "
                    f"{table.places[other]}, but loads travel only to and from a depot: if the two "
                    f"are not linked, give {column_flag('text', column)}"
                )
                table.refuse(row, column, cause)
