"""Lines as Google's encoded polylines."""

from __future__ import annotations

import numpy as np
from numpy.typing import ArrayLike


def polyline(points: ArrayLike) -> str:
    """Rows of (latitude, longitude), to five decimals."""
    fixed = np.floor(np.asarray(points) * 1e5 + 0.5).astype(np.int64)
    letters = bytearray()
    for step in np.diff(fixed, axis=0, prepend=0).ravel().tolist():
        rest = ~(step << 1) if step < 0 else step << 1
        while rest >= 32:
            letters.append(63 + (32 | rest & 31))
            rest >>= 5
        letters.append(63 + rest)
    return letters.decode()
