"""Optional dependencies, imported on use."""

from __future__ import annotations

import importlib
from types import ModuleType

from .errors import InputError


def require(module: str, extra: str) -> ModuleType:
    """Import `module`, or say how to install the `extra` that brings it."""
    try:
        return importlib.import_module(module)
    except ImportError as error:
        raise InputError(
            f"this needs {module.partition('.')[0]}, which cannot be imported ({error}): "
            f'run pip install ".[{extra}]" in a clone of swarmroute'
        ) from error
