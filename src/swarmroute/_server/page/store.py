"""Days in SQLite. Each change is one transaction, and each earlier state is a step to undo to."""

from __future__ import annotations

import contextlib
import datetime
import hashlib
import secrets
import sqlite3
import zlib
from collections.abc import Iterable, Iterator
from pathlib import Path
from typing import NamedTuple

from ..._model.errors import InputError

MOST_STEPS = 100

# Entry n takes a database from version n to n + 1. Add to the list, and never edit an entry.
MIGRATIONS: list[tuple[str, ...]] = [
    (
        "CREATE TABLE days (id TEXT PRIMARY KEY, name TEXT NOT NULL, summary TEXT NOT NULL,"
        " changed TEXT NOT NULL, revision INTEGER NOT NULL, step INTEGER NOT NULL)",
        "CREATE TABLE steps (day TEXT REFERENCES days ON DELETE CASCADE, step INTEGER,"
        " label TEXT NOT NULL, state TEXT NOT NULL, PRIMARY KEY (day, step))",
        "CREATE TABLE files (day TEXT REFERENCES days ON DELETE CASCADE, digest TEXT,"
        " data BLOB NOT NULL, PRIMARY KEY (day, digest))",
        "CREATE TABLE memory (key TEXT PRIMARY KEY, value TEXT NOT NULL)",
    ),
]


class Missing(Exception):
    """There is no such day."""


class Stale(Exception):
    """The day has changed since the revision that the caller saw."""


class Listed(NamedTuple):
    id: str
    name: str
    summary: str
    changed: str


class Stored(NamedTuple):
    """`undo` and `redo` name the change that each would take back or make again."""

    id: str
    name: str
    revision: int
    state: str
    undo: str | None
    redo: str | None


def digest(data: bytes) -> str:
    """What a state calls a file. A file is kept while the text of some step holds this."""
    return hashlib.sha256(data).hexdigest()[:32]


class Store:
    """Safe to share between threads and between processes. The file is made on first use."""

    def __init__(self, path: Path) -> None:
        self.path = path

    def days(self) -> list[Listed]:
        with self._transaction() as db:
            rows = db.execute("SELECT id, name, summary, changed FROM days ORDER BY changed DESC")
            return [Listed(*row) for row in rows]

    def create(self, name: str, state: str, files: Iterable[bytes]) -> str:
        day = secrets.token_hex(6)
        with self._transaction() as db:
            db.execute("INSERT INTO days VALUES (?, ?, '', ?, 1, 0)", (day, name, _now()))
            db.execute("INSERT INTO steps VALUES (?, 0, '', ?)", (day, state))
            _add_files(db, day, files)
        return day

    def open(self, day: str) -> Stored:
        with self._transaction() as db:
            name, revision, step = _row(db, day)
            query = "SELECT step, label, state FROM steps WHERE day = ? AND step BETWEEN ? AND ?"
            near = {row[0] - step: row for row in db.execute(query, (day, step - 1, step + 1))}
        undo, redo = near[0][1] if -1 in near else None, near[1][1] if 1 in near else None
        return Stored(day, name, revision, near[0][2], undo, redo)

    def file(self, day: str, name: str) -> bytes:
        with self._transaction() as db:
            query = "SELECT data FROM files WHERE day = ? AND digest = ?"
            row = db.execute(query, (day, name)).fetchone()
        if row is None:
            raise Missing(day)
        return zlib.decompress(row[0])

    def save(
        self, day: str, revision: int, state: str, label: str | None, files: Iterable[bytes] = ()
    ) -> None:
        """A new step with this label. With none, the current step is amended."""
        with self._transaction() as db:
            step = _step(db, day, revision)
            if label is None:
                query = "UPDATE steps SET state = ? WHERE day = ? AND step = ?"
                db.execute(query, (state, day, step))
            else:
                step += 1
                query = "DELETE FROM steps WHERE day = ? AND step NOT BETWEEN ? AND ?"
                db.execute(query, (day, step - MOST_STEPS, step - 1))
                db.execute("INSERT INTO steps VALUES (?, ?, ?, ?)", (day, step, label, state))
            _add_files(db, day, files)
            db.execute(
                "DELETE FROM files WHERE day = :day AND NOT EXISTS"
                " (SELECT 1 FROM steps WHERE day = :day AND instr(state, digest))",
                {"day": day},
            )
            _advance(db, day, step)

    def travel(self, day: str, revision: int, steps: int) -> None:
        """Undo with -1, and redo with 1."""
        with self._transaction() as db:
            step = _step(db, day, revision) + steps
            query = "SELECT 1 FROM steps WHERE day = ? AND step = ?"
            if db.execute(query, (day, step)).fetchone() is None:
                raise InputError(f"There is nothing to {'undo' if steps < 0 else 'redo'}.")
            _advance(db, day, step)

    def rename(self, day: str, name: str) -> None:
        with self._transaction() as db:
            db.execute("UPDATE days SET name = ? WHERE id = ?", (name, day))

    def describe(self, day: str, summary: str) -> None:
        """Set the line that the list of days shows."""
        with self._transaction() as db:
            query = "UPDATE days SET summary = ? WHERE id = ? AND summary != ?"
            db.execute(query, (summary, day, summary))

    def delete(self, day: str) -> None:
        with self._transaction() as db:
            _row(db, day)
            db.execute("DELETE FROM days WHERE id = ?", (day,))

    def remember(self, key: str, value: str) -> None:
        with self._transaction() as db:
            db.execute("INSERT OR REPLACE INTO memory VALUES (?, ?)", (key, value))

    def recall(self, key: str) -> str | None:
        with self._transaction() as db:
            row = db.execute("SELECT value FROM memory WHERE key = ?", (key,)).fetchone()
        return str(row[0]) if row else None

    @contextlib.contextmanager
    def _transaction(self) -> Iterator[sqlite3.Connection]:
        try:
            self.path.parent.mkdir(mode=0o700, parents=True, exist_ok=True)
            with contextlib.closing(sqlite3.connect(self.path, 30, isolation_level=None)) as db:
                db.execute("PRAGMA foreign_keys = ON")
                db.execute("PRAGMA secure_delete = ON")  # a deleted day leaves no customers behind
                db.execute("BEGIN IMMEDIATE")
                self._migrate(db)
                yield db
                db.execute("COMMIT")
        except (OSError, sqlite3.DatabaseError) as error:
            raise InputError(f"The days cannot be kept in {self.path}: {error}.") from None

    def _migrate(self, db: sqlite3.Connection) -> None:
        (version,) = db.execute("PRAGMA user_version").fetchone()
        if version > len(MIGRATIONS):
            raise InputError(f"{self.path} was written by a newer swarmroute: upgrade this one.")
        for reached, statements in enumerate(MIGRATIONS[version:], version + 1):
            for statement in statements:
                db.execute(statement)
            db.execute(f"PRAGMA user_version = {reached}")


def _now() -> str:
    return datetime.datetime.now(datetime.UTC).isoformat(timespec="milliseconds")


def _row(db: sqlite3.Connection, day: str) -> tuple[str, int, int]:
    row = db.execute("SELECT name, revision, step FROM days WHERE id = ?", (day,)).fetchone()
    if row is None:
        raise Missing(day)
    return row[0], row[1], row[2]


def _step(db: sqlite3.Connection, day: str, revision: int) -> int:
    _, current, step = _row(db, day)
    if current != revision:
        raise Stale(day)
    return step


def _advance(db: sqlite3.Connection, day: str, step: int) -> None:
    query = "UPDATE days SET step = ?, revision = revision + 1, changed = ? WHERE id = ?"
    db.execute(query, (step, _now(), day))


def _add_files(db: sqlite3.Connection, day: str, files: Iterable[bytes]) -> None:
    rows = ((day, digest(data), zlib.compress(data, 1)) for data in files)
    db.executemany("INSERT OR IGNORE INTO files VALUES (?, ?, ?)", rows)
