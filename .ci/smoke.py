"""Use an installed swarmroute as a new user would. Needs nothing but the package itself."""

import json
import math
import subprocess
import sysconfig
import tempfile
from importlib import machinery
from pathlib import Path

import swarmroute as sr

PACKAGE = Path(sr.__file__).resolve().parent
SOURCE = Path(__file__).resolve().parents[1] / "src" / "swarmroute"


def check_contents():
    assert PACKAGE != SOURCE, "this is the checkout, not an installed copy"
    for name in ("py.typed", "pricing.pxd", "_data/example.csv"):
        assert (PACKAGE / name).is_file(), f"{name} is missing"
    suffix = machinery.EXTENSION_SUFFIXES[0]
    assert list(PACKAGE.rglob(f"*{suffix}")), "the kernels are missing"
    assert list(PACKAGE.rglob("*.pyi")), "the stubs are missing"
    for path in SOURCE.rglob("*.*"):
        if path.suffix not in (".pyc", ".so", ".pyd") and not path.name.startswith("."):
            assert (PACKAGE / path.relative_to(SOURCE)).exists(), f"{path} was not installed"


def check_library():
    problem = sr.Problem(
        coords=[(0, 0), (0, 3), (4, 3)],
        delivery=[0, 1, 5],
        pickup=[0, 5, 1],
        due=[100, 6, 100],
        late_cost=0.5,
        fleet=sr.VehicleType(capacity=6, fixed_cost=50),
    )
    plan = sr.solve(problem, max_iterations=20, threads=2).plan
    # Only this order fits one van: 50 for it, 12 of distance, and 3 late at 0.5.
    assert [route.stops for route in plan.routes] == [(2, 1)], plan
    assert math.isclose(plan.cost, 63.5), plan


def check_command(folder):
    def run(*arguments):
        command = [Path(sysconfig.get_path("scripts")) / "swarmroute", *arguments]
        return subprocess.check_output(command, cwd=folder)

    run("demo", "--table", "orders.csv")
    flags = ["--capacity", "160", "--json"]
    outputs = ["--out", "sheets.csv", "--out", "report.html"]
    solved = json.loads(run("solve", "orders.csv", *flags, "--max-iterations", "20", *outputs))
    checked = json.loads(run("check", "orders.csv", "sheets.csv", *flags))
    assert solved["feasible"] and math.isclose(solved["cost"], checked["cost"])
    assert "<svg" in (folder / "report.html").read_text("utf-8")


if __name__ == "__main__":
    check_contents()
    check_library()
    with tempfile.TemporaryDirectory() as scratch:
        check_command(Path(scratch))
    print(f"swarmroute {sr.__version__} works in {PACKAGE}")
