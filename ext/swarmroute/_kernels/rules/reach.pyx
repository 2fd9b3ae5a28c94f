"""Shortest ways to and from a depot: what no route can beat, whatever it serves on the way."""

import numpy as np

from libc.math cimport INFINITY

from swarmroute._kernels.arcs cimport distance, duration
from swarmroute._kernels.model cimport Instance
from swarmroute._kernels.types cimport EXACT, MATRIX, Model


cdef inline double arc(const Model* model, int a, int b, bint outbound, bint timed) noexcept nogil:
    if not outbound:
        a, b = b, a
    return duration(&model.roads, a, b) if timed else distance(&model.roads, a, b)


def shortest(Instance instance, int vehicle_type, bint outbound, bint timed):
    """The least distance or time from a type's start to each node, or from each node to its end."""
    cdef const Model* model = &instance.model
    cdef int size = model.size, terminal = size + vehicle_type, node, via
    result = np.empty(size)
    cdef double[::1] least = result
    cdef unsigned char[::1] settled = np.zeros(size, np.uint8)
    cdef double so_far
    # Rounding bends the triangle inequality a little; on a large problem that is not worth n * n.
    cdef bint detours = (
        model.roads.geometry.surface == MATRIX
        or model.roads.geometry.duration != NULL
        or (model.roads.geometry.rounding != EXACT and model.roads.distance != NULL)
    )
    with nogil:
        for node in range(size):
            settled[node] = model.roads.target[node] < 0
            least[node] = arc(model, terminal, node, outbound, timed)
        while detours:
            via, so_far = -1, INFINITY
            for node in range(size):
                if not settled[node] and least[node] < so_far:
                    via, so_far = node, least[node]
            if via < 0:
                break
            settled[via] = True
            if timed:
                so_far += model.sites[via].service
            for node in range(size):
                if not settled[node]:
                    least[node] = min(least[node], so_far + arc(model, via, node, outbound, timed))
    return result
