"""Problems and plans that never touch a file."""

import io
import json
import math
import xml.etree.ElementTree as ET
from pathlib import Path

import numpy as np
import pytest

import swarmroute as sr

SAMPLES = Path(__file__).parent / "samples"
ORDERS = "id,x,y,delivery\ndepot,0,0,\ncafé,0,3,1\nmill,4,3,5\n<b>big</b>,9,9,99\n"


@pytest.fixture(scope="module")
def plan():
    return sr.evaluate(sr.read(ORDERS.encode(), capacity=6), [[2, 1]])


def facts(problem):
    return problem.ids, problem.fleet, problem.delivery.tolist(), problem.due.tolist()


@pytest.mark.parametrize(
    "name", ["cvrp.vrp", "solomon.txt", "problem_v1.json", "problem_v2.json", "vroom.json"]
)
def test_bytes_and_open_files_read_as_the_file_does(name):
    path = SAMPLES / name
    with path.open("rb") as binary, path.open(encoding="utf-8") as text:
        sources = [path.read_bytes(), binary, text]
        if name.endswith(".json"):
            sources.append(json.loads(path.read_text()))
        for source in sources:
            assert facts(sr.read(source)) == facts(sr.read(path))
        assert not binary.closed


def test_a_dict_may_hold_arrays_and_infinity():
    given = {
        "format_version": 1,
        "name": "Infinity",
        "coords": np.array([[0, 0], [3, 4]]),
        "due": [math.inf, np.float32(9)],
        "fleet": [{"capacity": math.inf}],
    }
    problem = sr.read(given)
    assert (problem.name, problem.due.tolist()) == ("Infinity", [math.inf, 9])
    with pytest.raises(sr.InputError, match="has no form in JSON"):
        sr.read(given | {"due": {1, 2}})


def test_json_after_a_stray_line_is_refused_as_json():
    with pytest.raises(sr.InputError, match="line 1, column 1: not valid JSON"):
        sr.read(b"// Monday\n" + (SAMPLES / "vroom.json").read_bytes())


def test_open_text_is_not_decoded_again():
    assert sr.read(io.StringIO(ORDERS), capacity=6, encoding="cp1252").ids[1] == "café"


def test_the_name_of_an_open_file_is_never_opened(tmp_path):
    (tmp_path / "orders.csv").write_text(ORDERS.replace("mill", "other"), encoding="utf-8")
    stream = io.BytesIO(ORDERS.encode())
    stream.name = str(tmp_path / "orders.csv")
    assert "mill" in sr.read(stream, capacity=6).ids


def test_a_fleet_table_may_be_in_memory_too():
    problem = sr.read(ORDERS.encode(), fleet=io.StringIO("name,capacity,count\nvan,7,2\n"))
    assert [(one.name, one.capacity) for one in problem.fleet] == [("van", 7)]
    json.dumps(sr.evaluate(problem, [[1]]).to_dict())


@pytest.mark.parametrize("form", ["json", "sol", "csv", "tsv", "xlsx"])
def test_a_plan_comes_back_from_an_open_file(plan, form):
    stream = io.BytesIO()
    sr.write(plan, stream, format=form)
    assert sr.read_plan(plan.problem, stream.getvalue()).routes == plan.routes


def test_writing_text_and_its_refusals(plan):
    text = io.StringIO()
    sr.write(plan, text, format="json")
    assert json.loads(text.getvalue()) == plan.to_dict()
    with pytest.raises(sr.InputError, match="needs a format"):
        sr.write(plan, text)
    with pytest.raises(sr.InputError, match='open the file with "wb"'):
        sr.write(plan, text, format="xlsx")
    text.close()
    with pytest.raises(sr.InputError, match="closed file"):
        sr.write(plan, text, format="sol")
    with pytest.raises(sr.InputError, match="closed file"):
        sr.read(text)


def test_to_dict_reads_back(plan):
    assert sr.read_plan(plan.problem, plan.to_dict()) == plan


def test_to_frame_has_a_row_for_each_customer(plan):
    pytest.importorskip("pandas")
    frame = plan.to_frame()
    assert frame["id"].tolist() == ["mill", "café", "<b>big</b>"]
    assert frame["status"].tolist() == ["served", "served", "unserved"]
    assert frame[["route", "stop", "arrival", "load"]][:2].values.tolist() == [
        [1, 1, 5, 1],
        [1, 2, 9, 0],
    ]
    assert len(sr.evaluate(plan.problem, []).to_frame()) == 3


def test_repr_is_one_line(plan):
    assert repr(plan) == "<Plan: 1 route(s), 2 stop(s), cost 12.00, 1 unserved, not feasible>"


def test_a_notebook_gets_a_small_map(plan):
    shapes = [one.tag for one in ET.fromstring(plan._repr_html_()).find(".//svg")]
    assert shapes == ["polyline", "circle", "circle", "circle", "rect"]
    flat = sr.Problem(distance=[[0, 1], [1, 0]], fleet=[sr.VehicleType(1)])
    assert "<svg" not in sr.evaluate(flat, [[1]])._repr_html_()
