"""The stored days, with what is worked out from them kept at hand."""

from __future__ import annotations

import json
import threading
from collections.abc import Callable, Hashable, Iterable
from dataclasses import dataclass, replace
from typing import Any, TypeVar

from ..._files.json.plan import plan_document
from ..._files.read import read_plan
from ..._files.table.layout.value import Layout
from ..._files.text.decoding import Content
from ..._model.changes import Change, Changes, Slot
from ..._model.errors import InputError
from ..._model.plan import Plan
from ..._model.problem import Problem
from . import reading
from .reading import Blocked, Files, Sources
from .state import File, State
from .store import Store, Stored, digest

T = TypeVar("T")


class Recent:
    """The last few values of some kind. A problem on roads may hold hundreds of megabytes."""

    def __init__(self, most: int) -> None:
        self._most, self._lock = most, threading.Lock()
        self._values: dict[Hashable, Any] = {}

    def get(self, key: Hashable, make: Callable[[], T]) -> T:
        with self._lock:
            known = self._values.get(key)
        value: T = make() if known is None else known
        with self._lock:
            self._values.pop(key, None)
            self._values[key] = value
            if len(self._values) > self._most:
                del self._values[next(iter(self._values))]
        return value


class Desk:
    def __init__(self, store: Store, sources: Sources) -> None:
        self.store, self.sources = store, sources
        self.layouts, self.tables, self.problems = Recent(4), Recent(2), Recent(6)
        self.plans, self.places = Recent(8), Recent(2)

    def open(self, day: str) -> Day:
        stored = self.store.open(day)
        return Day(self, stored, State.model_validate_json(stored.state))

    def book_version(self) -> str:
        """The address book is a file that its user may edit at any time."""
        try:
            return digest(self.sources.book.read_bytes())
        except OSError:
            return ""


@dataclass(frozen=True)
class Day:
    """A day at one revision. `state` is the stored one, or one that is being tried."""

    desk: Desk
    stored: Stored
    state: State
    upload: Content | None = None

    def trying(self, state: State, upload: Content | None = None) -> Day:
        """`upload` is a file that the state names, and that is not stored yet."""
        return replace(self, state=state, upload=upload)

    def content(self, file: File) -> Content:
        if self.upload and digest(self.upload.data) == file.digest:
            return self.upload
        return Content(file.name, self.desk.store.file(self.stored.id, file.digest))

    def files(self) -> Files:
        table = self.state.fleet_table
        return Files(self.content(self.state.orders), self.content(table) if table else None)

    def bare_layout(self) -> Layout:
        """That of the files without the form. Raises Blocked if they cannot be read at all."""
        desk, state = self.desk, self.state
        key = state.files_key, desk.book_version()
        return desk.layouts.get(key, lambda: reading.layout_of(self.files(), state, desk.sources))

    def layout(self) -> Layout:
        """With the form, which settles some questions and may raise others."""
        desk, state, bare = self.desk, self.state, self.bare_layout()
        key = state.table_key, desk.book_version()
        return desk.layouts.get(
            key, lambda: reading.layout_of(self.files(), state, desk.sources, bare)
        )

    def shown_layout(self) -> Layout:
        """The columns can still be corrected while the form does not fit them."""
        try:
            return self.layout()
        except Blocked:
            return self.bare_layout()

    def problem_key(self) -> str:
        return digest(f"{self.state.problem_key}{self.desk.book_version()}".encode())

    def problem(self) -> Problem:
        """Raises Blocked while something is missing."""
        desk, state = self.desk, self.state

        def table() -> Problem:
            return reading.table_problem(self.files(), state, desk.sources, self.layout())

        def amended() -> Problem:
            problem = desk.tables.get((state.table_key, desk.book_version()), table)
            try:
                return reading.amended(problem, state, desk.sources)
            except InputError as error:
                text = f"The orders that were added by hand do not fit: {error}. Undo the change."
                raise Blocked("orders", text) from None

        return desk.problems.get(self.problem_key(), amended)

    def plan(self, name: str | None = None) -> Plan | None:
        """The day's plan or another of its plans, priced afresh. None if it fits no longer."""
        if (name := name or self.state.plan) is None:
            return None
        problem, key = self.problem(), self.problem_key()
        try:
            return self.desk.plans.get(
                (key, name),
                lambda: _unpacked(self.desk.store.file(self.stored.id, name), problem, key),
            )
        except InputError:
            return None

    def pack(self, plan: Plan) -> bytes:
        """The file that keeps a plan of this day's problem."""
        key = self.problem_key()
        data = json.dumps({"problem": key, "plan": plan_document(plan)}).encode()
        if plan.problem is self.problem():
            self.desk.plans.get((key, digest(data)), lambda: plan)
        return data

    def save(self, state: State, label: str | None, files: Iterable[bytes] = ()) -> None:
        """A step to undo, or with no label an amendment. Raises Stale if another came first."""
        if label is not None:
            state = state.but(proposal=None, alternatives=())
        stored = self.stored
        self.desk.store.save(stored.id, stored.revision, state.model_dump_json(), label, files)


def _unpacked(data: bytes, problem: Problem, key: str) -> Plan:
    """The search's reasons and its list of changes hold only for the problem that it solved."""
    packed = json.loads(data)
    document = packed["plan"]
    plan = read_plan(problem, document)
    if packed["problem"] != key:
        return plan
    reasons = {one["node"]: one["reason"] for one in document["unserved"]}
    unserved = {node: reasons.get(node, fresh) for node, fresh in plan.unserved.items()}
    changes = document.get("changes")
    return replace(plan, unserved=unserved, changes=changes and _changes(changes))


def _changes(groups: dict[str, list[dict[str, Any]]]) -> Changes:
    def change(one: dict[str, Any]) -> Change:
        before, after = (one[end] and Slot(**one[end]) for end in ("before", "after"))
        return replace(Change(**one), before=before, after=after)

    return Changes(**{name: tuple(map(change, group)) for name, group in groups.items()})
