"""The schedule of a route, and what its time costs."""

from libc.math cimport INFINITY

from swarmroute._kernels.arcs cimport distance, duration, roads_of
from swarmroute._kernels.branchless cimport larger
from swarmroute._kernels.rules.breaks cimport overdue, pause_of, rested
from swarmroute._kernels.rules.limits cimport (BREAK, DURATION, SHIFT, TRAVEL, WINDOW, day_faults,
                                               span_cost)
from swarmroute._kernels.rules.reloads cimport is_depot, trip_release
from swarmroute._kernels.rules.setup cimport handling
from swarmroute._kernels.types cimport UNTIMED, Model, Pause, Roads, Site, Vehicle

cimport swarmroute._kernels.inlining  # no-cython-lint


cdef inline void miss(Trip* trip, int fault, double by) noexcept nogil:
    trip.faults |= fault
    trip.overtime += by


cdef inline Trip follow(
    const Model* model, const Vehicle* vehicle, const int* stops, int size, double departure,
    Call* calls, bint day,
) noexcept nogil:
    cdef Trip trip = Trip(0, 0, 0, 0, 0, 0)
    cdef const Roads* roads = roads_of(model, vehicle)
    cdef int here = vehicle.terminal, node, i, faults, breaks = 0, customers = 0
    cdef double clock = departure, leg, ride, arrival, extra = 0, work = 0
    cdef const Site* site
    cdef const Pause* pause
    for i in range(size + 1):
        node = stops[i] if i < size else vehicle.terminal
        leg = distance(roads, here, node)
        if leg < INFINITY:
            trip.distance += leg
        else:
            trip.gaps += 1
        if day or model.timing != UNTIMED or calls != NULL:
            site, faults = &model.sites[node], 0
            ride = duration(roads, here, node) * vehicle.pace if leg < INFINITY else 0.0
            arrival = clock + ride
            if day and model.choices:
                site = window_of(model, node, calls[i].window)
                if calls[i].breaks > breaks:
                    pause = pause_of(model, vehicle, breaks, calls[i].breaks)
                    arrival, breaks = rested(pause, arrival), calls[i].breaks
                    if overdue(pause, clock):
                        faults = BREAK
                        miss(&trip, BREAK, clock - pause.deadline)
            trip.penalty += penalty(site, arrival)
            clock = leaving(site, arrival)
            if day:
                extra = handling(model, vehicle, node, leg)
                clock += extra
                trip.travel += ride
                if not is_depot(model, node):
                    work, customers = work + site.service + extra, customers + 1
                elif i < size:
                    clock = larger(clock, trip_release(model, stops + i + 1, size - i - 1))
            if too_late(site, arrival):
                if i < size:
                    faults |= WINDOW
                else:  # a terminal's deadline stands for both limits on the day
                    faults |= day_faults(vehicle, clock, clock - departure) or DURATION
                miss(&trip, faults, arrival - site.deadline)
            if calls != NULL:
                calls[i].leg, calls[i].arrival, calls[i].departure = leg, arrival, clock
                calls[i].start, calls[i].handling = larger(arrival, site.opens), extra
                calls[i].ride, calls[i].faults = ride, faults
        here = node
    if clock - departure > vehicle.max_duration:
        miss(&trip, DURATION, clock - departure - vehicle.max_duration)
    if not day:
        trip.penalty += vehicle.duration_cost * (clock - departure)
        return trip
    trip.penalty += span_cost(model, vehicle, clock - departure, customers)
    trip.penalty += vehicle.travel_cost * trip.travel + vehicle.service_cost * work
    if trip.travel > vehicle.max_travel:
        miss(&trip, TRAVEL, trip.travel - vehicle.max_travel)
    if departure > larger(vehicle.last_departure, vehicle.opens):
        miss(&trip, SHIFT, departure - vehicle.last_departure)
    if not clock < pause_of(model, vehicle, breaks, breaks).excused:
        miss(&trip, BREAK, 1e-3 * model.horizon)
    return trip


cdef Trip drive(
    const Model* model, const Vehicle* vehicle, const int* stops, int size, double departure,
    Call* calls,
) noexcept nogil:
    """Drive a route that is not empty, valid or not, and fill in `calls` unless that is NULL.

    Where the model has choices, `calls` must bring them. A missing road counts, and takes no time.
    """
    if model.day:
        return follow(model, vehicle, stops, size, departure, calls, True)
    return follow(model, vehicle, stops, size, departure, calls, False)
