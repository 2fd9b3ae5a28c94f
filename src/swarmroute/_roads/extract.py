"""An OpenStreetMap extract: its graph is built once by osrm-bindings, and queried in process."""

from __future__ import annotations

import contextlib
import importlib
import importlib.metadata
import os
import platform
import re
import shutil
import subprocess
import sys
import tempfile
import weakref
import zlib
from functools import cached_property, partial
from pathlib import Path
from typing import Any

from .._model.checks import Floats
from .._model.errors import InputError
from . import cache
from .engine import Engine
from .progress import report

MODES = ("car", "bicycle", "foot")
_FORMATS = ("pbf", "osm", "osm.bz2")
# Where osrm-bindings has wheels, as in the markers of the extra `roads`.
WHEELS = {("linux", "x86_64"), ("linux", "aarch64"), ("darwin", "arm64"), ("win32", "AMD64")}
_OLDEST_DARWIN = 24  # macOS 15
_GRAPH, _SEAL = "graph.osrm", "checksums"


class Extract(Engine):
    block = stretch = 500  # no limit applies, but progress and Ctrl-C wait for each request

    def __init__(self, path: str, mode: str | None) -> None:
        """With no `mode`, it is for cars, and other profiles may choose their own."""
        self.path, self.is_for_any, self._mode = path, mode is None, mode or "car"
        self.text = path if self._mode == "car" else f"{path}#{mode}"
        self._path = Path(os.path.expanduser(path)).absolute()

    @cached_property
    def identity(self) -> str:
        try:
            return f"{cache.content(self._path)} {self._mode}"
        except (OSError, ValueError) as error:
            cause = getattr(error, "strerror", error)
            raise self.error(f"the file cannot be read: {cause}") from None

    def _table(self, points: Floats, sources: list[int], targets: list[int]) -> Any:
        both = ["duration", "distance"]
        return self._ask("Table", points, sources=sources, destinations=targets, annotations=both)

    def _route(self, points: Floats) -> Any:
        line = {"steps": True, "overview": "false", "geometries": "geojson"}
        return self._ask("Route", points, continue_straight=False, **line)

    def _nearest(self, points: Floats, count: int) -> Any:
        return self._ask("Nearest", points, count=count)

    def _ask(self, service: str, points: Floats, **options: Any) -> Any:
        places = [(lon, lat) for lat, lon in points.tolist()]
        kind, count = getattr(bindings(), f"{service}Parameters"), options.pop("count", 0)
        request = kind(coordinates=places, generate_hints=False, **options)
        if count:
            request.number_of_results = count
        try:
            return getattr(self._engine, service)(request)
        except RuntimeError as error:
            raise self.refusal(f"OSRM answers {error}", points) from None

    @cached_property
    def _engine(self) -> Any:
        graph = str(self.graph())
        return bindings().OSRM(storage_config=graph, algorithm="CH", use_shared_memory=False)

    def graph(self) -> Path:
        """The path that OSRM loads. The graph is built unless the cache has it whole."""
        identity, package = self.identity, Path(bindings().__file__).parent
        version = importlib.metadata.version("osrm-bindings")
        home = self._shelf() / cache.digest(identity, version)
        if not _is_whole(home):
            try:
                with tempfile.TemporaryDirectory(dir=home.parent) as scratch:
                    self._build(package, Path(scratch, "new"))
                    _publish(Path(scratch, "new"), home)
            except OSError as error:
                raise self.error(f"its graph cannot be built in {home.parent}: {error}") from None
        with contextlib.suppress(OSError):
            os.utime(home)  # a graph that is in use does not expire
        return home / _GRAPH

    def _shelf(self) -> Path:
        """The cache's folder of graphs, or a temporary one where that cannot be written."""
        shelf = cache.folder("graphs")
        with contextlib.suppress(OSError):
            cache.prepare(shelf)
            if os.access(shelf, os.W_OK):
                return shelf
        shelf = Path(tempfile.mkdtemp(prefix="swarmroute-"))
        weakref.finalize(self, shutil.rmtree, shelf, ignore_errors=True)
        return shelf

    def _build(self, package: Path, place: Path) -> None:
        place.mkdir()
        # The programs split a path at its spaces, and know only suffixes in lower case. So they
        # run in the graph's folder, on links with plain names.
        extract = _link(self._path, place.parent / f"input.{file_format(self.path)}")
        profiles = _link(package / "share" / "profiles", place.parent / "profiles")
        rules = f"../{profiles.name}/{self._mode}.lua"
        steps = {
            "osrm-extract": ["--profile", rules, "--output", _GRAPH, f"../{extract.name}"],
            "osrm-contract": [_GRAPH],
        }
        # On Windows, the programs' libraries lie beside the package.
        libraries = package.with_name("osrm_bindings.libs")
        path = os.pathsep.join([str(libraries), os.environ.get("PATH", "")])
        for done, (program, arguments) in enumerate(steps.items()):
            report("Building the road graph", done, len(steps))
            run = subprocess.run(
                [str(package / "bin" / program), "-l", "ERROR", *arguments],
                cwd=place,
                stdin=subprocess.DEVNULL,
                capture_output=True,
                env={**os.environ, "PATH": path},
            )
            if run.returncode:
                said = re.sub(r"\x1b\[\d*m|\[.*?\]", "", run.stderr.decode(errors="replace"))
                cause = " ".join(said.split())[:200] or f"status {run.returncode}; out of memory?"
                raise self.error(
                    f"no graph can be built. Is it a whole OpenStreetMap extract, with roads? "
                    f"({program}: {cause})"
                )
        (place / _SEAL).write_bytes(_checksums(place))
        report("Building the road graph", len(steps), len(steps))


def file_format(path: str) -> str:
    """The format of the extract that has this name, or "" if it is not an extract's."""
    return next((one for one in _FORMATS if path.lower().endswith(f".{one}")), "")


def bindings() -> Any:
    """The module of osrm-bindings, or an error that says how to get it, or that one cannot."""
    try:
        module = importlib.import_module("osrm")
    except ImportError:
        module = None
    if hasattr(module, "TableParameters"):
        return module
    install = 'pip install ".[roads]" in a clone of swarmroute'
    if (sys.platform, platform.machine()) not in WHEELS:
        remedy = f"cannot be installed on {platform.system()} {platform.machine()}"
    elif sys.platform == "darwin" and int(platform.release().partition(".")[0]) < _OLDEST_DARWIN:
        remedy = "needs macOS 15 or later"
    elif sys.version_info < (3, 12):
        remedy = (
            f"cannot be installed on Python {platform.python_version()}: "
            f"with Python 3.12 or later, run {install}"
        )
    elif module is not None:
        remedy = f"is hidden by another package named osrm: remove that, and run {install}"
    else:
        remedy = f"is not installed: run {install}"
    raise InputError(
        f"roads from an extract need osrm-bindings, which {remedy}. "
        "The URL of an OSRM server works without it",
        field="roads",
    )


def _link(target: Path, link: Path) -> Path:
    """A copy, where links are not allowed, as for most users of Windows."""
    try:
        link.symlink_to(target, target.is_dir())
    except OSError:
        shutil.copytree(target, link) if target.is_dir() else shutil.copyfile(target, link)
    return link


def _checksums(place: Path) -> bytes:
    lines = []
    for path in sorted(place.glob(f"{_GRAPH}*")):
        checksum = 0
        with path.open("rb") as file:
            for piece in iter(partial(file.read, 2**20), b""):
                checksum = zlib.crc32(piece, checksum)
        lines.append(f"{checksum:08x} {path.name}\n")
    return "".join(lines).encode()


def _is_whole(place: Path) -> bool:
    """OSRM trusts its files, and a damaged one could crash the interpreter."""
    try:
        return (place / _SEAL).read_bytes() == _checksums(place) != b""
    except OSError:
        return False


def _publish(new: Path, home: Path) -> None:
    """Move a graph into place, unless another run has got there first."""
    if home.exists() and not _is_whole(home):
        with contextlib.suppress(FileNotFoundError):
            home.rename(new.with_name("damaged"))
    try:
        new.rename(home)
    except OSError:
        if not _is_whole(home):
            raise
