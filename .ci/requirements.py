"""Print the package's requirements with those of one extra, or with its build tools ("build")."""

import sys
import tomllib
from pathlib import Path

settings = tomllib.loads((Path(__file__).parents[1] / "pyproject.toml").read_text("utf-8"))
project = settings["project"]
lists = {"build": settings["build-system"]["requires"], **project["optional-dependencies"]}
print(*project["dependencies"], *lists[sys.argv[1]], sep="\n")
