"""The folder of cached answers. Whatever is damaged or missing in it is asked for again."""

from __future__ import annotations

import contextlib
import hashlib
import os
import shutil
import sys
import tempfile
import time
from collections.abc import Iterable, Iterator, Mapping
from contextvars import ContextVar
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import NDArray

KEPT_DAYS = 30

_USED = ContextVar("used", default=True)


@contextlib.contextmanager
def unused() -> Iterator[None]:
    """Inside, every answer is asked for afresh, and none is stored. Graphs are still kept."""
    token = _USED.set(False)
    try:
        yield
    finally:
        _USED.reset(token)


def is_used() -> bool:
    return _USED.get()


def folder(kind: str) -> Path:
    """Where one kind of file, such as "matrices", is kept. It may not exist yet."""
    if chosen := os.environ.get("SWARMROUTE_CACHE"):
        return Path(chosen, "roads", kind).absolute()
    usual = {"win32": "~/AppData/Local", "darwin": "~/Library/Caches"}.get(sys.platform, "~/.cache")
    base = os.environ.get("LOCALAPPDATA" if os.name == "nt" else "XDG_CACHE_HOME") or usual
    return Path(os.path.expanduser(base), "swarmroute", "roads", kind).absolute()


def digest(*parts: str | NDArray[Any]) -> str:
    whole = hashlib.sha256()
    for part in parts:
        data = part.encode(errors="backslashreplace") if isinstance(part, str) else part.tobytes()
        whole.update(hashlib.sha256(data).digest())
    return whole.hexdigest()[:32]


def content(path: Path) -> str:
    """The same for two files only if they hold the same."""
    with path.open("rb") as file:
        return hashlib.file_digest(file, "sha256").hexdigest()


def load(path: Path, *names: str) -> list[NDArray[Any]] | None:
    """The named arrays, or None if the file is missing or fails its checksums."""
    if not is_used():
        return None
    try:
        with path.open("rb") as file, np.load(file) as arrays:
            return [arrays[name] for name in names]
    except Exception:  # zipfile, zlib and NumPy each have several ways to report damage
        return None


def store(path: Path, arrays: Mapping[str, Any], tidy: bool = True) -> bool:
    """Write a file that other runs see whole or not at all. False if that cannot be done."""
    if not is_used():
        return True
    try:
        prepare(path.parent, tidy)
        with tempfile.TemporaryDirectory(dir=path.parent) as scratch:
            draft = Path(scratch, path.name)
            np.savez(draft, **arrays)
            draft.replace(path)
    except OSError:
        return False
    return True


def prepare(place: Path, tidy: bool = True) -> None:
    """Make the folder, private since it holds customers' positions, and drop what is old in it."""
    place.mkdir(mode=0o700, parents=True, exist_ok=True)
    if tidy:
        remove(entry for entry in place.iterdir() if not is_fresh(entry))


def remove(entries: Iterable[Path]) -> None:
    for entry in entries:
        with contextlib.suppress(OSError):  # another run may have done it
            shutil.rmtree(entry) if entry.is_dir() else entry.unlink()


def written(path: Path) -> float:
    """When a file was written. One that another run has just moved counts as new."""
    try:
        return path.stat().st_mtime
    except OSError:
        return time.time()


def is_fresh(path: Path) -> bool:
    return time.time() - written(path) < KEPT_DAYS * 86_400
