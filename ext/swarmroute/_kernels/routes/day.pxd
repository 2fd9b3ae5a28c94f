# Under the rules of a working day, a route keeps for each position and each number of breaks taken
# the earliest and the latest time at which it can be left.

from libc.math cimport INFINITY

from swarmroute._kernels.branchless cimport larger, smaller
from swarmroute._kernels.routes.route cimport Route
from swarmroute._kernels.rules.breaks cimport overdue, pause_of, rested
from swarmroute._kernels.rules.windows cimport too_late, window_of
from swarmroute._kernels.types cimport Model, Pause, Site, Vehicle

cdef enum:
    MOST_BREAKS = 16


cdef void settle_day(const Model* model, Route* route, bint quoted) noexcept nogil


cdef inline double* earliest_of(const Route* route, int position, int breaks) noexcept nogil:
    # `breaks` is the vehicle's count. Callers pass it, so that it can be a constant.
    return route.bounds + 2 * position * (breaks + 1)


cdef inline double* latest_of(const Route* route, int position, int breaks) noexcept nogil:
    return route.bounds + (2 * position + 1) * (breaks + 1)


cdef inline double first_start(const Model* model, int node, double arrival) noexcept nogil:
    # In the first window that still admits the arrival; inf if none does.
    cdef const Site* site = &model.sites[node]
    cdef int index = 0
    if too_late(site, arrival):
        return INFINITY
    if model.windows != NULL:
        while too_late(window_of(model, node, index), arrival):
            index += 1
        site = window_of(model, node, index)
    return larger(arrival, site.opens)


cdef inline void pass_on(
    const Model* model, const Vehicle* vehicle, int breaks, const double* before, double* after,
    double ride, int node, double stay, double release,
) noexcept nogil:
    # From the earliest times of leaving one stop to those of the next. The two may be one array.
    cdef int taken, had
    cdef double arrival
    cdef const Pause* pause
    for taken in range(breaks, -1, -1):
        arrival = before[taken] + ride
        for had in range(taken):
            pause = pause_of(model, vehicle, had, taken)
            if not overdue(pause, before[had]):
                arrival = smaller(arrival, rested(pause, before[had] + ride))
        after[taken] = larger(first_start(model, node, arrival) + stay, release)
