"""Print the package's requirements, with those of the named extras or its build tools ("build").

With --lowest, each is held to the oldest release that pyproject.toml allows.
"""

import sys
import tomllib
from pathlib import Path

settings = tomllib.loads((Path(__file__).parents[1] / "pyproject.toml").read_text("utf-8"))
project = settings["project"]
lists = {"build": settings["build-system"]["requires"], **project["optional-dependencies"]}
names = [name for name in sys.argv[1:] if name != "--lowest"]
for requirement in [*project["dependencies"], *(one for name in names for one in lists[name])]:
    if "--lowest" in sys.argv:
        if ">=" not in requirement.partition(";")[0]:
            sys.exit(f"{requirement} declares no lowest version")
        requirement = requirement.replace(">=", "==", 1)
    print(requirement)
