# The limits on a route as a whole, its cost, and the names of all that a route can break.

from libc.math cimport INFINITY

from swarmroute._kernels.branchless cimport larger
from swarmroute._kernels.types cimport BY_DURATION, UNEVEN, Model, Vehicle

cdef enum:
    CAPACITY = 1
    STOPS = 2
    WINDOW = 4
    ROAD = 8
    SHIFT = 16
    DURATION = 32
    DISTANCE = 64
    ACCESS = 128
    BREAK = 256
    RELOAD = 512
    TRIPS = 1024
    TRAVEL = 2048
    PAIRING = 4096
    GOODS = 8192
    CUSTOM = 16384


cdef inline int extent_faults(const Vehicle* vehicle, double length, int stops) noexcept nogil:
    return (
        ROAD * (not length < INFINITY)
        | DISTANCE * (length > vehicle.max_distance)
        | STOPS * (stops > vehicle.max_stops)
    )


cdef inline int day_faults(const Vehicle* vehicle, double end, double span) noexcept nogil:
    return (
        SHIFT * (end > vehicle.closes or vehicle.opens > vehicle.last_departure)
        | DURATION * (span > vehicle.longest)
    )


cdef inline bint leaves_late(const Vehicle* vehicle, double departure) noexcept nogil:
    return departure > larger(vehicle.last_departure, vehicle.opens)


cdef inline double overtime_of(const Vehicle* vehicle, double span) noexcept nogil:
    return larger(span - vehicle.regular_duration, 0.0)


cdef inline double route_cost(const Vehicle* vehicle, double length, double timed) noexcept nogil:
    return vehicle.fixed_cost + vehicle.distance_cost * length + timed


cdef inline double span_cost(
    const Model* model, const Vehicle* vehicle, double span, int stops
) noexcept nogil:
    # What a route's duration costs, and what it pays for being fuller than the others.
    cdef double cost = vehicle.duration_cost * span, surplus
    cost += vehicle.overtime_cost * overtime_of(vehicle, span)
    if model.balance != UNEVEN:
        surplus = larger((span if model.balance == BY_DURATION else stops) - model.balance_level, 0)
        cost += model.balance_rate * surplus * surplus
    return cost
