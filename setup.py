"""Builds the Cython kernels in ext/.

SWARMROUTE_CHECKED=1 turns on bounds checks and asserts. SWARMROUTE_PORTABLE=1 compiles the plain C
that ARM and MSVC get, in place of the inline assembly for x86-64.
"""

import multiprocessing
import os
from pathlib import Path

from Cython.Build import cythonize
from setuptools import Extension, setup
from setuptools.command.build_ext import build_ext
from setuptools.command.build_py import build_py

CHECKED = os.environ.get("SWARMROUTE_CHECKED", "0") not in ("", "0")
PORTABLE = os.environ.get("SWARMROUTE_PORTABLE", "0") not in ("", "0")
# A folder for each kind of build: setuptools does not recompile when only a macro has changed.
BUILD = Path("build", ("checked" if CHECKED else "release") + ("-portable" if PORTABLE else ""))
PUBLIC_PXD = ["__init__.pxd", "pricing.pxd"]
# One copy of Cython's memoryview support, not one a module: it is most of the compile time.
SHARED = "swarmroute._kernels._cyutility"


class BuildKernels(build_ext):
    def finalize_options(self) -> None:
        super().finalize_options()
        self.parallel = self.parallel or os.cpu_count()

    def build_extensions(self) -> None:
        # No fused multiply-add: it would round a cost differently from one call site to the next.
        if self.compiler.compiler_type == "msvc":
            flags = ["/fp:precise"]
        else:
            flags = ["-O1" if CHECKED else "-O3", "-g0", "-ffp-contract=off", "-fno-math-errno"]
            flags += ["-fno-wrapv"]
        for extension in self.extensions:
            extension.extra_compile_args = flags
        super().build_extensions()


class BuildWithPxd(build_py):
    def run(self) -> None:
        super().run()
        package = Path(self.build_lib, "swarmroute")
        self.mkpath(str(package))
        for name in PUBLIC_PXD:
            self.copy_file(f"ext/swarmroute/{name}", str(package / name))


def kernels() -> list[Extension]:
    macros = [
        ("SWARMROUTE_CHECKED", str(int(CHECKED))),
        ("SWARMROUTE_PORTABLE", str(int(PORTABLE))),
    ]
    modules = [
        Extension(".".join(path.with_suffix("").parts[1:]), [path.as_posix()], define_macros=macros)
        for path in sorted(Path("ext").rglob("*.pyx"))
    ]
    BUILD.mkdir(parents=True, exist_ok=True)
    modules.append(Extension(SHARED, [(BUILD / "_cyutility.c").as_posix()]))
    return cythonize(
        modules,
        include_path=["ext"],
        build_dir=str(BUILD),
        # Workers that are spawned, not forked, would run this file again.
        nthreads=os.cpu_count() if multiprocessing.get_start_method() == "fork" else 0,
        shared_utility_qualified_name=SHARED,
        compiler_directives={
            "language_level": 3,
            "boundscheck": CHECKED,
            "initializedcheck": CHECKED,
            "wraparound": False,
            "cdivision": True,
            "binding": False,
            "auto_pickle": False,
        },
    )


setup(
    ext_modules=kernels(),
    cmdclass={"build_ext": BuildKernels, "build_py": BuildWithPxd},
    options={"build": {"build_base": str(BUILD)}},
)
