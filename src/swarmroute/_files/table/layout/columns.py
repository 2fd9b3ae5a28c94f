"""A finished draft as a part of the layout, and in words."""

from __future__ import annotations

from ..cells import quoted
from . import value
from .draft import Draft
from .units import formats

_COPIED = ("address", "house", "postcode", "town", "country", "date")


def frozen(draft: Draft, clock: bool) -> value.Table:
    columns = []
    for column, form in zip(draft.columns, formats(draft), strict=True):
        if form.kind in ("time", "window") and not clock:
            form = form._replace(unit="")
        name = column.field if form.kind == "load" else column.meaning.name
        others = dict.fromkeys((column.spare.name, *column.others))
        shown = value.Column(
            header=column.header,
            field=name or None,
            unit=form.unit,
            samples=tuple(map(form.show, column.sample[:4])),
            reason=column.reason,
            others=tuple(one for one in others if one not in ("", column.meaning.name)),
            copied=column.copied or column.field.removeprefix("origin_") in ("", *_COPIED),
            cells=tuple(column.cells),
            format=form,
        )
        columns.append(shown)
    vocabulary = draft.vocabulary
    fields = value.Frozen({field: vocabulary.units(field) for field in vocabulary.fields})
    places = tuple(draft.places)
    return value.Table(draft.name, draft.label, len(places), tuple(columns), fields, places)


def described(draft: Draft) -> list[str]:
    """The used columns, with what each was taken for where its name does not say, and the rest."""
    pairs = ((one.header, one.meaning.name) for one in draft.columns if one.field)
    used = ", ".join(b if a.lower() == b else f"{quoted(a)} as {b}" for a, b in pairs)
    rest = ", ".join(quoted(column.header) for column in draft.each(""))
    if draft.name == "fleet":
        return [f"Fleet columns used: {used}." + (f" Not used: {rest}." if rest else "")]
    others = [f"Columns not used, and copied to the output: {rest}."] if rest else []
    return [f"Columns used: {used}.", *others]
