"""The database of days."""

import contextlib
import sqlite3

import pytest

import swarmroute as sr
from swarmroute._server.page import store as days
from swarmroute._server.page.wording import Mistake, minutes


@pytest.fixture
def store(tmp_path):
    return days.Store(tmp_path / "new folder" / "days.sqlite")


def test_two_changes_on_one_revision_cannot_both_be_saved(store):
    day = store.create("Monday", "first", [])
    store.save(day, 1, "second", "change")
    with pytest.raises(days.Stale):
        days.Store(store.path).save(day, 1, "third", "change")
    assert store.open(day).state == "second"


def test_a_change_after_an_undo_drops_what_was_undone_with_its_files(store):
    day = store.create("Monday", days.digest(b"orders"), [b"orders"])
    store.save(day, 1, days.digest(b"plan"), "plan", [b"plan"])
    store.travel(day, 2, -1)
    assert (store.open(day).redo, store.file(day, days.digest(b"plan"))) == ("plan", b"plan")
    store.save(day, 3, "other", "change")
    assert (store.open(day).redo, store.file(day, days.digest(b"orders"))) == (None, b"orders")
    with pytest.raises(days.Missing):
        store.file(day, days.digest(b"plan"))


def test_only_the_last_steps_can_be_undone(store, monkeypatch):
    monkeypatch.setattr(days, "MOST_STEPS", 2)
    day = store.create("Monday", "0", [])
    for step in range(1, 5):
        store.save(day, step, str(step), "change")
    store.travel(day, 5, -2)
    assert (store.open(day).state, store.open(day).undo) == ("2", None)


def test_a_deleted_day_leaves_no_trace_in_the_file(store):
    store.delete(store.create("Monday", "Harbour Café", []))
    assert b"Harbour" not in store.path.read_bytes()


def test_an_older_database_is_migrated_and_a_newer_one_refused(store, monkeypatch):
    day = store.create("Monday", "state", [])
    with monkeypatch.context() as later:
        later.setattr(days, "MIGRATIONS", [*days.MIGRATIONS, ("UPDATE days SET name = 'new'",)])
        assert store.open(day).name == "new"
    with pytest.raises(sr.InputError, match="newer swarmroute"):
        store.days()
    with contextlib.closing(sqlite3.connect(store.path)) as db:
        assert db.execute("SELECT state FROM steps").fetchall() == [("state",)]


def test_a_damaged_database_is_named_and_left_alone(tmp_path):
    path = tmp_path / "days.sqlite"
    path.write_text("not a database" * 100)
    with pytest.raises(sr.InputError, match=r"days\.sqlite"):
        days.Store(path).days()
    assert path.read_text() == "not a database" * 100


def test_times_as_people_type_them():
    typed = {"9:30": 570, "0930": 570, "930": 570, "9.30": 570, "11": 660, "1100": 660, "": None}
    typed |= {"2 pm": 840, "12:15am": 15, "01:30+1": 1530, "25:30": 1530}
    assert {text: minutes("now", text) for text in typed} == typed
    for text in ("9:75", "13pm", "noon", "-1"):
        with pytest.raises(Mistake):
            minutes("now", text)
