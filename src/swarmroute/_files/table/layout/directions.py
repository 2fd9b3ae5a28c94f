"""Order types: a column of P and D, or of words, that says which way each load goes."""

from __future__ import annotations

from ..cells import key, quoted
from ..evidence.column import figure, is_yes_or_no
from ..evidence.headers import LOOSE, TEXT, Meaning
from ..evidence.words import ideas_of, means, words_of
from .draft import Column, Draft

_WAYS = {"delivery", "pickup"}
_NEUTRAL = {"depot", "customer", "service"}
_MOST_TYPES = 12


def pickup_rows(orders: Draft) -> set[int]:
    """The rows whose load is collected."""
    loads, told = orders.each("delivery"), orders.get("direction")
    if not told and (
        not loads or (orders.each("pickup") and not all(c.meaning.loose for c in loads))
    ):
        return set()
    for column in [told] if told else [*orders.each("kind"), *orders.each("")]:
        varied = column.settled or len(set(column.sample)) > _MOST_TYPES
        if column is not told and (varied or lettered_depots(orders, column)):
            continue
        typed = bool(column.field) or _names_a_type(column)
        ways = _ways(column, typed=typed)
        collects = "pickup" in ways.values()
        matters = _with_loads(orders, column) if collects and typed else ways
        unknown = [text for text, way in ways.items() if way is None and text in matters]
        plainly = orders.pick(TEXT, column, label="every load is a delivery")
        if column is not told and (not collects or (unknown and not typed)):
            if _names_a_type(column) and _holds_role_codes(column):
                words = f"column {column.shown} has codes for the depot and for kinds of order, "
                orders.ask(f"{words}so write D or P in their place", plainly, column=column)
                column.settled = True
            elif _names_a_type(column) and column.ideas & {"order", "action"} and unknown[1:]:
                orders.notes.append(
                    f"Column {column.shown} names no pickup that is known, such as P, so every "
                    "load is a delivery."
                )
            continue
        if unknown and (column.field != "kind" or any(map(_is_both, unknown))):
            if column is told and not column.meaning.given and not collects:
                column.set_aside("Its values are not order types.")  # north and south
                return set()
            words = f"{quoted(unknown[0])} is neither a delivery (D) nor a pickup (P), so write one"
            orders.ask(words, plainly, column=column, row=column.texts.index(unknown[0]))
        rows = {row for row, text in enumerate(column.texts) if ways.get(text) == "pickup"}
        if not column.field:
            column.use(Meaning("direction", LOOSE), "Its values are order types.", copied=True)
        orders.notes.append(
            f"Column {quoted(column.header)} says which way each load goes: {len(rows)} pickup(s)."
        )
        return rows
    return set()


def lettered_depots(orders: Draft, column: Column) -> list[int]:
    """The rows marked D, if D and C stand for depots and customers: those rows have no load."""
    lettered = set(map(key, set(column.sample))) == {"d", "c"}
    if not lettered or "d" in map(key, _with_loads(orders, column)):
        return []
    return [row for row, cell in enumerate(column.cells) if key(cell) == "d"]


def _with_loads(orders: Draft, column: Column) -> set[str]:
    """The texts of the rows that have a load. The way does not matter for a mere visit."""
    loads, cells = orders.each("delivery"), enumerate(column.texts)
    return {text for row, text in cells if any(figure(one.cells[row]) for one in loads)}


def _names_a_type(column: Column) -> bool:
    allowed = {"type", "action", "order", "place", "service", "filler", *_WAYS}
    named = column.ideas & {"type", "action", *_WAYS}
    return bool(named) and all(word.ideas & allowed for word in column.words)


def _holds_role_codes(column: Column) -> bool:
    """Whether the first row has a number of its own, and the others share a few."""
    first, *rest = column.texts
    codes = set(rest)
    numbered = all(text.isdecimal() for text in (first, *codes))
    return numbered and 1 < len(codes) < min(len(rest), 4) and int(first) < min(map(int, codes))


def _is_both(text: str) -> bool:
    return ideas_of(text) >= _WAYS or key(text) == "both"


def _ways(column: Column, *, typed: bool) -> dict[str, str | None]:
    """For each text: delivery, pickup, "" for a depot or a plain visit, or None if not known."""
    texts = [text for text in dict.fromkeys(column.texts) if text]
    asked = [word for word in column.words if not word.ideas & {"is", "order", "filler"}]
    if (
        len(asked) == 1
        and len(way := asked[0].ideas & _WAYS) == 1
        and all(map(is_yes_or_no, texts))
    ):
        return {text: min(way if means(text, "yes") else _WAYS - way) for text in texts}
    if not typed and "other" in column.ideas:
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
