"""The libraries of the extra `addresses`, which are imported when they are needed."""

from __future__ import annotations

import importlib
from typing import Any

from .._model.errors import InputError


def library(name: str) -> Any:
    try:
        return importlib.import_module(name)
    except ImportError:
        raise InputError(
            f"finding addresses needs {name.partition('.')[0]}, which is not installed: "
            'run pip install ".[addresses]" in a clone of swarmroute',
            field="addresses",
        ) from None
