"""`sr.inspect` and `swarmroute inspect`."""

import dataclasses
import json
import pickle

import pytest
from table_samples import FLEET, ORDERS, save

import swarmroute as sr
from swarmroute._cli import main

ODD = """\
Kunde,lat,lon,Peso (kg),Standzeit (s),Bis,zork
Mühle,52.1,5.1,"1,5",600,9h30,3
Bar,52.2,5.2,2,900,,8
"""


def test_each_column_has_its_field_its_unit_and_its_values_as_read(tmp_path):
    layout = sr.inspect(save(tmp_path, ODD))
    assert [(one.field, one.unit, one.samples) for one in layout.orders.columns[3:]] == [
        ("delivery", "kg", ("1.5", "2")),
        ("service", "seconds", ("10", "15")),
        ("due", "", ("09:30",)),
        (None, "", ("3", "8")),
    ]
    assert layout.orders.columns[-1].others == ("pickup", "late_cost")
    assert all(one.reason for one in layout.orders.columns)
    assert [one.position for one in layout.places] == [(52.1, 5.1), (52.2, 5.2)]


def test_all_questions_come_at_once(tmp_path):
    text = ODD.replace("Standzeit (s)", "service")
    fleet = save(tmp_path, "capacity,max_duration\n9,8\n", "fleet.csv")
    questions = sr.inspect(save(tmp_path, text), fleet=fleet).questions
    assert [(one.table, one.setting, one.header) for one in questions] == [
        ("orders", "depot", "Peso (kg)"),
        ("orders", "columns", "service"),
        ("orders", "columns", "zork"),
        ("fleet", "columns", "max_duration"),
    ]
    assert not any("--" in one.text for one in questions)


def test_a_layout_is_a_value(tmp_path):
    flags = {"fleet": save(tmp_path, FLEET, "fleet.csv")}
    layout = sr.inspect(save(tmp_path, ORDERS), **flags)
    assert (
        layout == sr.inspect(tmp_path / "orders.csv", **flags) == pickle.loads(pickle.dumps(layout))
    )
    with pytest.raises(dataclasses.FrozenInstanceError):
        layout.orders.columns[0].field = "due"
    with pytest.raises(TypeError):
        layout.keywords["capacity"] = 1


def test_choices_replace_each_other_and_end_in_a_settings_file(tmp_path):
    path, flags = save(tmp_path, ODD), {"capacity": 9, "depot": "52,5"}
    for choice in (("zork", "late_cost"), ("zork", "pickup", "kg"), ("Bis", None)):
        flags = sr.inspect(path, **flags).choose(*choice)
    layout, problem = sr.inspect(path, **flags), sr.read(path, **flags)
    assert not layout.questions and (problem.pickup[2], problem.clock) == (8, False)
    assert sr.read(path, settings=save(tmp_path, layout.settings(), "s.toml")) == problem
    pinned = "\n".join(line.removeprefix("# ") for line in layout.settings().splitlines())
    assert sr.read(path, settings=save(tmp_path, pinned, "s.toml")) == problem


def test_a_wrong_choice_shows_in_the_samples_and_is_named_by_read(tmp_path):
    flags = {"capacity": 9, "columns": {"lat": "street"}}
    layout = sr.inspect(save(tmp_path, ORDERS), **flags)
    assert layout.orders.columns[-1].samples[0] == "Kade 1 (cannot be read)"
    with pytest.raises(sr.InputError, match="row 2, column 'street': 'Kade 1' is not a number"):
        sr.read(tmp_path / "orders.csv", **flags)


def test_the_command(tmp_path, capsys):
    path = str(save(tmp_path, ODD))
    assert main(["inspect", path]) == 2
    lines = [line.split()[:5] for line in capsys.readouterr().out.splitlines()]
    assert ["Standzeit", "(s)", "service", "seconds", "10"] in lines and [
        "Open",
        "questions:",
    ] in lines
    flags = ["--capacity", "9", "--depot", "52,5", "--column", "text=zork"]
    assert main(["inspect", path, "--json", *flags]) == 0
    shown = json.loads(capsys.readouterr().out)
    assert (shown["orders"]["columns"][3]["field"], shown["questions"]) == ("delivery", [])
    assert main(["inspect", path, "--toml", *flags]) == 0
    assert 'text = "zork"' in capsys.readouterr().out
