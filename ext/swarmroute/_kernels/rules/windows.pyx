"""The schedule of a route, and what its soft windows cost."""

from libc.math cimport INFINITY

from swarmroute._kernels.arcs cimport distance, duration
from swarmroute._kernels.rules.limits cimport DURATION, WINDOW, day_faults
from swarmroute._kernels.types cimport UNTIMED, Model, Site, Vehicle


cdef Trip drive(
    const Model* model, const Vehicle* vehicle, const int* stops, int size, double departure,
    Call* calls,
) noexcept nogil:
    """Drive a route that is not empty, valid or not, and fill in `calls` unless that is NULL.

    A missing road counts, and takes no time.
    """
    cdef Trip trip = Trip(0, 0, 0, 0, 0)
    cdef int here = vehicle.terminal, node, i, faults
    cdef double clock = departure, leg, arrival
    cdef const Site* site
    for i in range(size + 1):
        node = stops[i] if i < size else vehicle.terminal
        leg = distance(&model.roads, here, node)
        if leg < INFINITY:
            trip.distance += leg
        else:
            trip.gaps += 1
        if model.timing != UNTIMED or calls != NULL:
            site = &model.sites[node]
            arrival = clock + duration(&model.roads, here, node) if leg < INFINITY else clock
            trip.penalty += penalty(site, arrival)
            clock, faults = leaving(site, arrival), 0
            if too_late(site, arrival):
                trip.overtime += arrival - site.deadline
                faults = WINDOW
                if i == size:  # a terminal's deadline stands for both limits on the day
                    faults = day_faults(vehicle, clock, clock - departure) or DURATION
                trip.faults |= faults
            if calls != NULL:
                calls[i] = Call(leg, arrival, max(arrival, site.opens), clock, faults)
        here = node
    trip.penalty += vehicle.duration_cost * (clock - departure)
    if clock - departure > vehicle.max_duration:
        trip.overtime += clock - departure - vehicle.max_duration
        trip.faults |= DURATION
    return trip
