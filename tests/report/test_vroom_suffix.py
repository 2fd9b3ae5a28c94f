"""Two suffixes in a row pick VROOM's solution format."""

import json

import pytest
import report_cases as cases

import swarmroute as sr
from swarmroute._files.write import check_output

DAY = {
    "vehicles": [{"id": 4, "start_index": 0, "end_index": 0}],
    "jobs": [{"id": 9, "location_index": 1}],
    "matrices": {"car": {"durations": [[0, 60], [120, 0]]}},
}


def test_the_name_picks_the_format(tmp_path):
    (tmp_path / "day.json").write_text(json.dumps(DAY))
    result = sr.solve(sr.read(tmp_path / "day.json"), max_iterations=1)
    for name in ("plan.VROOM.json", "vroom.json"):
        sr.write(result, tmp_path / name)
    assert json.loads((tmp_path / "plan.VROOM.json").read_text())["summary"]["duration"] == 180
    assert "summary" not in json.loads((tmp_path / "vroom.json").read_text())


def test_another_problem_is_refused_before_the_search(tmp_path):
    with pytest.raises(sr.InputError, match=r"cannot write .*VROOM"):
        check_output(tmp_path / "plan.vroom.json", cases.worked().problem)
