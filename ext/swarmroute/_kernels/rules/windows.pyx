"""The schedule of a route, and what its soft windows cost."""

import numpy as np

from libc.math cimport INFINITY

from swarmroute._kernels.arcs cimport distance, duration
from swarmroute._kernels.rules.departure cimport best_departure
from swarmroute._kernels.model cimport Instance
from swarmroute._kernels.types cimport UNTIMED


cdef Trip drive(
    const Model* model, const Vehicle* vehicle, const int* stops, int size, double departure
) noexcept nogil:
    """Drive a route that is not empty, valid or not. A missing road counts, and takes no time."""
    cdef Trip trip = Trip(0, 0, 0, 0)
    cdef int here = vehicle.terminal, node, i
    cdef double clock = departure, leg
    cdef const Site* site
    for i in range(size + 1):
        node = stops[i] if i < size else vehicle.terminal
        leg = distance(model, here, node)
        if leg < INFINITY:
            trip.distance += leg
        else:
            trip.gaps += 1
        if model.timing != UNTIMED:
            site = &model.sites[node]
            if leg < INFINITY:
                clock += duration(model, here, node)
            trip.penalty += penalty(site, clock)
            trip.overtime += max(clock - site.deadline, 0.0)
            clock = leaving(site, clock)
        here = node
    trip.penalty += vehicle.duration_cost * (clock - departure)
    trip.overtime += max(clock - departure - vehicle.max_duration, 0.0)
    return trip


def schedule(Instance instance, int vehicle_type, const int[::1] stops):
    """The departure, and a row for each stop and for the end of a route that is not empty.

    The columns are the leg's length, arrival, start and departure.
    """
    cdef const Model* model = &instance.model
    cdef const Vehicle* vehicle = &model.vehicles[vehicle_type]
    cdef int size = stops.shape[0], here = vehicle.terminal, node, i
    result = np.empty((size + 1, 4))
    cdef double[:, ::1] rows = result
    cdef double departure = vehicle.opens, clock, unused
    with nogil:
        if model.flexible:
            departure = best_departure(model, vehicle, &stops[0], size, &unused)
        clock = departure
        for i in range(size + 1):
            node = stops[i] if i < size else vehicle.terminal
            rows[i, 0] = distance(model, here, node)
            rows[i, 1] = clock + duration(model, here, node)
            rows[i, 2] = max(rows[i, 1], model.sites[node].opens)
            rows[i, 3] = clock = leaving(&model.sites[node], rows[i, 1])
            here = node
    return departure, result
