"""A table while its layout is decided: each column's meaning so far, and the questions."""

from __future__ import annotations

import shlex
from collections.abc import Iterator, Mapping, Sequence
from typing import Any

from ...settings import column_pairs
from ..cells import quoted
from ..evidence.column import Evidence
from ..evidence.headers import TEXT, Meaning, Vocabulary, spelling
from ..evidence.table import Table
from .value import Answer, Question

# Of several columns that name a row, the first will do.
_NAMES = ("id", "name", "vehicle", "kind", "position", "start_depot", "end_depot", "skills")
UNUSED = Meaning("", 0)


class Column(Evidence):
    """`meaning` is UNUSED for a column that is not used. A `spare` one was passed over.

    An unused column is `settled` once it is known why it does not matter, or it is asked about.
    A used one may be `copied` to the output all the same.
    """

    meaning: Meaning = UNUSED
    spare: Meaning = UNUSED
    settled = copied = False
    reason = "Its header names no field."
    others: Sequence[str] = ()
    scale = 1.0
    limits: str | None = None  # the load unit of a capacity

    @property
    def field(self) -> str:
        return self.meaning.field

    def use(self, meaning: Meaning, reason: str, *, copied: bool = False) -> None:
        self.meaning, self.reason, self.copied = meaning, reason, copied

    def change(self, **changes: Any) -> None:
        self.meaning = self.meaning._replace(**changes)

    def set_aside(self, reason: str) -> None:
        if self.field:
            self.meaning, self.spare, self.reason = UNUSED, self.meaning, reason


class Draft:
    """`name` is "orders" or "fleet". `flags` and `notes` are shared by both, and `shared` are
    the headers that both have. `given` is what the user says, by a header's `spelling`."""

    def __init__(
        self,
        name: str,
        table: Table,
        vocabulary: Vocabulary,
        given: Mapping[str, Meaning],
        flags: dict[str, Any],
        notes: list[str],
    ) -> None:
        self.name, self.table, self.vocabulary = name, table, vocabulary
        self.label, self.places, self.flags, self.notes = table.label, table.places, flags, notes
        self.questions: list[Question] = []
        self.shared: set[str] = set()
        self.columns = [Column(one.header, one.cells, one.merged) for one in table.columns]
        for column in self.columns:
            self._take_likeliest(column, given.get(spelling(column.header)))

    def _take_likeliest(self, column: Column, given: Meaning | None) -> None:
        readings, kinds = self.vocabulary.readings(column.header), self.vocabulary.kinds
        fitting = [one for one in readings if column.fits(one, kinds.get(one.field))]
        column.others = [one.name for one in fitting]
        if given:
            column.settled = given.field == TEXT
            column.use(UNUSED if column.settled else given, "You chose this.")
        elif fitting:
            doubtful = fitting[0].loose or fitting[0].worded
            words = "Its header suggests it, and its values fit." if doubtful else "By its header."
            column.use(fitting[0], words)
        elif readings:
            column.reason = f"Its header suggests {readings[0].name}, but its values do not fit."

    def kind(self, column: Column) -> str:
        return self.vocabulary.kinds.get(column.field, "text")

    def each(self, *fields: str) -> list[Column]:
        return [column for column in self.columns if column.field in fields]

    def all(self, field: str) -> dict[str, Column]:
        """The columns of a field, by part."""
        return {column.meaning.part: column for column in self.each(field)}

    def get(self, field: str) -> Column | None:
        return self.all(field).get("")

    def spares(self, field: str) -> list[Column]:
        """The columns that were passed over for a field, best first."""
        spares = (column for column in self.each("") if column.spare.field == field)
        return sorted(spares, key=lambda column: column.spare.rank)

    def unexplained(self) -> list[Column]:
        unused = self.each("")
        return [one for one in unused if one.sample and not (one.settled or one.spare.field)]

    def rivals(self, columns: Sequence[Column]) -> Iterator[list[Column]]:
        """Keep the best column for each meaning, and give those that are equally good."""
        groups: dict[str, list[Column]] = {}
        for column in sorted(columns, key=lambda column: column.meaning.rank):
            groups.setdefault(column.meaning.name, []).append(column)
        for best, *rest in groups.values():
            tied = [best]
            for column in rest:
                differs = column.meaning.given or column.texts != best.texts
                named = column.field in _NAMES and not column.meaning.given
                if column.meaning.rank == best.meaning.rank and differs and not named:
                    tied.append(column)
                else:
                    column.set_aside(f"Column {quoted(best.header)} is the {best.field}.")
            if tied[1:]:
                yield tied

    def choose(self, tied: list[Column], *more: Answer) -> None:
        """Ask which of some columns has the meaning that they share."""
        name, shown = tied[0].meaning.name, " and ".join(one.shown for one in tied)
        answers = [self.pick(name, column, label=column.header) for column in tied]
        how = f"give --column {name}=HEADER, where HEADER is one of them"
        how += "".join(f", or {flags_of(one.keywords)} to {one.label}" for one in more)
        words = f"columns {shown} {'all' if tied[2:] else 'both'} mean {tied[0].field}"
        self.ask(words, *answers, *more, column=tied[0], how=how)
        for column in tied[1:]:
            column.set_aside(f"Column {quoted(tied[0].header)} means the same.")

    def pick(self, field: str, *columns: Column, label: str = "", sure: bool = False) -> Answer:
        """The answer that some columns are a field. A `sure` one is suggested."""
        headers = [column.header for column in columns]
        alone = field != "skills" and self.shared.intersection(map(spelling, headers))
        name = f"{self.name}.{field}" if alone else field
        label = label or ("carry it along" if field == TEXT else field.replace("_", " "))
        return Answer(label, {"columns": {name: headers if headers[1:] else headers[0]}}, sure)

    def ask(
        self,
        text: str,
        *answers: Answer,
        column: Column | None = None,
        row: int | None = None,
        how: str = "",
        setting: str = "",
    ) -> None:
        """`how` says what to do, where a list of the answers' flags would not."""
        place = None if row is None else self.places[row]
        where = f"{place}, column {quoted(column.header)}" if place and column else place
        message = f"{self.label}, {where or self.table.header.place}: {text}: "
        message += how or f"give {_ways(answers)}"
        setting = setting or next((name for one in answers for name in one.keywords), "columns")
        header = column.header if column else None
        text = f"{text[0].upper()}{text[1:]}."
        self.questions.append(Question(text, message, self.name, header, place, setting, answers))


def both(label: str, *answers: Answer, sure: bool = False) -> Answer:
    """Several choices of columns as one answer."""
    columns = {name: one for each in answers for name, one in each.keywords["columns"].items()}
    return Answer(label, {"columns": columns}, sure)


def _ways(answers: Sequence[Answer]) -> str:
    """People paste what they are offered, so a field is spelt out only if it is suggested."""
    pairs = [pair for one in answers for pair in column_pairs(one.keywords.get("columns", {}))]
    headers, fields = {header for _, header in pairs}, [field for field, _ in pairs]
    if len(headers) == 1 and len(pairs) == len(answers) > 1 + answers[0].suggested:
        rest = fields[answers[0].suggested :]
        choices = f"{', '.join(rest[:-1])} or {rest[-1]}"
        choices += f" (to {answers[-1].label})" if rest[-1].endswith(TEXT) else ""
        if answers[0].suggested:
            return f"{flags_of(answers[0].keywords)}. If it is not that, it may be {choices}"
        return f"{flags_of({'columns': {'FIELD': headers.pop()}})}, where FIELD is {choices}"
    ways = ((flags_of(one.keywords), one.label) for one in answers)
    return ", or ".join(
        flags if label.replace(" ", "_") in flags else f"{flags} ({label})" for flags, label in ways
    )


def flags_of(keywords: Mapping[str, Any]) -> str:
    """Keywords as they are typed. Double quotes work in every shell."""
    words = []
    for name, value in keywords.items():
        if name == "columns":
            name, value = "column", ["=".join(pair) for pair in column_pairs(value)]
        elif isinstance(value, Mapping):
            value = ",".join(f"{unit}={size:g}" for unit, size in value.items())
        for text in map(str, value if isinstance(value, list) else [value]):
            if not all(letter.isalnum() or letter in "=_.,:-" for letter in text):
                text = shlex.quote(text) if set(text) & set('"$`!\\') else f'"{text}"'
            words.append(f"--{name.replace('_', '-')} {text}")
    return " ".join(words)
