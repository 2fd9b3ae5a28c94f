# The limits on a route as a whole, its cost, and the names of all that a route can break.

from libc.math cimport INFINITY

from swarmroute._kernels.types cimport Vehicle

cdef enum:
    CAPACITY = 1
    STOPS = 2
    WINDOW = 4
    ROAD = 8
    SHIFT = 16
    DURATION = 32
    DISTANCE = 64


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


cdef inline double route_cost(const Vehicle* vehicle, double length, double timed) noexcept nogil:
    return vehicle.fixed_cost + vehicle.distance_cost * length + timed
