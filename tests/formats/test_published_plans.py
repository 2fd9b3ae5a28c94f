"""The public benchmark files, against the costs published with them."""

import csv

import pytest

from swarmroute._files.read import read, read_plan
from swarmroute._files.write import write

FLAGS = ("vehicles", "vehicle_cost", "early_cost", "late_cost")


@pytest.mark.parametrize("suite", ["wang-chen", "soft", "jd", "large", "pairs"])
def test_every_best_known_plan_has_its_listed_cost(data_dir, suite):
    with (data_dir / "suites.csv").open(newline="") as listing:
        cases = {row["file"]: row for row in csv.DictReader(listing) if row["suite"] == suite}
    assert len(cases) == len(list((data_dir / "plans" / suite).glob("*.sol"))) > 0
    for file, row in cases.items():
        flags = {flag: float(row[flag]) for flag in FLAGS if row[flag]}
        problem = read(data_dir / file, **flags, rounding="dimacs" if suite == "large" else None)
        plan = read_plan(problem, data_dir / "plans" / suite / f"{(data_dir / file).stem}.sol")
        assert plan.feasible, file
        assert plan.cost == pytest.approx(float(row["best_cost"]), abs=0.0051), file


@pytest.mark.parametrize(
    ("file", "flags", "cost", "precision"),
    [
        ("formats/C101.txt", {"rounding": "dimacs"}, 827.3, 1e-6),
        ("formats/X-n101-k25.vrp", {}, 27591, 0),
        ("formats/E-n13-k4.vrp", {}, 247, 0),
        ("fleets/X101-FSMFD.vrp", {}, 3517024, 0.5),
        ("fleets/X115-HVRP.vrp", {}, 1941256, 0.5),
        ("fleets/PR11A.vrp", {"departure": "flexible"}, 6655.5, 0.05),
        ("fleets/C1_10_1.vrp", {"rounding": "dimacs"}, 24539.1, 1e-6),
        ("rich/PR01.vrp", {"departure": "flexible"}, 1655.42, 0.01),
        ("rich/PR02.vrp", {"departure": "flexible"}, 2904.13, 0.01),
        ("rich/PR04.vrp", {"departure": "flexible"}, 4427.25, 0.01),
        ("rich/PR10.vrp", {"departure": "flexible"}, 5817.275, 0.01),
        ("rich/R201R0.25.vrp", {"rounding": "dimacs"}, 1435.6, 1e-6),
        ("rich/C205R0.75.vrp", {"rounding": "dimacs"}, 1491.7, 1e-6),
        ("rich/RC203R0.5.vrp", {"rounding": "dimacs"}, 1831.1, 1e-6),
        ("rich/C2_2_03R0.25.vrp", {"rounding": "dimacs"}, 4750.3, 1e-6),
    ],
)
def test_samples_have_their_cost_and_survive_writing(
    data_dir, tmp_path, file, flags, cost, precision
):
    problem = read(data_dir / file, **flags)
    plan = read_plan(problem, (data_dir / file).with_suffix(".sol"))
    assert plan.feasible
    assert plan.cost == pytest.approx(cost, abs=precision)
    for name in ("plan.sol", "plan.json"):
        write(plan, tmp_path / name)
        assert read_plan(problem, tmp_path / name) == plan


def test_one_problem_in_two_formats(data_dir):
    columns = read(data_dir / "formats/cdp101.txt")
    keywords = read(data_dir / "wang-chen/cdp101.vrpspdtw", vehicles=25)
    assert keywords.replace(ids=None, name=columns.name) == columns


def test_the_files_that_have_no_plan(data_dir):
    for path in [*data_dir.glob("spd/*"), *data_dir.glob("formats/*.vrpspd")]:
        problem = read(path)
        assert problem.pickup.any() and problem.delivery.any() and problem.rounding == "none"
    assert read(data_dir / "formats/CMT6X.vrpspd").fleet[0].max_duration == 200
