"""Shortest ways to and from a depot: what no route can beat, whatever it serves on the way."""

import numpy as np

from libc.math cimport INFINITY

from swarmroute._kernels.arcs cimport distance, duration, roads_of
from swarmroute._kernels.model cimport Instance
from swarmroute._kernels.rules.reloads cimport first_depot
from swarmroute._kernels.types cimport EXACT, MATRIX, Model, Roads


cdef inline double arc(const Roads* roads, int a, int b, bint outbound, double pace) noexcept nogil:
    if not outbound:
        a, b = b, a
    return duration(roads, a, b) * pace if pace else distance(roads, a, b)


def shortest(Instance instance, const int[::1] types, bint outbound, bint timed):
    """The least distance or time from the types' starts to each node, or from each to their ends.

    The types must share their roads.
    """
    cdef const Model* model = &instance.model
    cdef const Roads* roads = roads_of(model, &model.vehicles[types[0]])
    cdef int width = model.width, index, node, via
    result = np.full(width, INFINITY)
    cdef double[::1] least = result
    cdef unsigned char[::1] settled = np.zeros(width, np.uint8)
    cdef double so_far, pace = INFINITY if timed else 0.0
    # Rounding bends the triangle inequality a little; on a large problem that is not worth n * n.
    cdef bint detours = (
        roads.geometry.surface == MATRIX
        or roads.geometry.duration != NULL
        or (roads.geometry.rounding != EXACT and roads.distance != NULL)
    )
    with nogil:
        for index in range(types.shape[0]):
            pace = min(pace, model.vehicles[types[index]].pace)
        for node in range(width):
            settled[node] = roads.target[node] < 0 or model.size <= node < first_depot(model)
            for index in range(types.shape[0]):
                via = model.size + types[index]
                least[node] = min(least[node], arc(roads, via, node, outbound, pace))
        while detours:
            via, so_far = -1, INFINITY
            for node in range(width):
                if not settled[node] and least[node] < so_far:
                    via, so_far = node, least[node]
            if via < 0:
                break
            settled[via] = True
            if timed:
                so_far += model.clients[via].service
            for node in range(width):
                if not settled[node]:
                    least[node] = min(least[node], so_far + arc(roads, via, node, outbound, pace))
    return result
