from swarmroute._kernels.branchless cimport larger
from swarmroute._kernels.types cimport Model, Site, Terms, Vehicle


ctypedef struct Trip:
    # A route, driven from one departure time.
    double distance     # over the roads that exist
    double penalty      # all that time costs
    double overtime     # by how much hard limits on time are missed
    double travel       # the time spent driving; kept only under the rules of a working day
    int gaps            # arcs with no road
    int faults


ctypedef struct Call:
    # A row of a route's timetable: a stop, or the end.
    double leg
    double ride
    double arrival
    double start
    double departure
    double handling
    int faults
    int window          # these two are the choices: its window, and the breaks taken before it
    int breaks


cdef inline const Site* window_of(const Model* model, int node, int index) noexcept nogil:
    cdef const Terms* terms = &model.terms[node]
    if terms.window_count == 1:
        return &model.sites[node]
    return &model.windows[terms.first_window + index]


cdef inline bint too_late(const Site* site, double arrival) noexcept nogil:
    return arrival > site.deadline


cdef inline double leaving(const Site* site, double arrival) noexcept nogil:
    return larger(arrival, site.opens) + site.service


cdef inline double early_penalty(const Site* site, double arrival) noexcept nogil:
    return site.early_rate * larger(site.ready - arrival, 0.0)


cdef inline double late_penalty(const Site* site, double arrival) noexcept nogil:
    return site.late_rate * larger(arrival - site.due, 0.0)


cdef inline double penalty(const Site* site, double arrival) noexcept nogil:
    return early_penalty(site, arrival) + late_penalty(site, arrival)


cdef inline double gain_before(const Site* site, double rate, double gain) noexcept nogil:
    # What one unit of delay can save at a stop, at `rate`, and after it. Waiting absorbs a delay;
    # a stop that is served early passes it on, and gains as well.
    return larger(rate, gain + rate if site.opens < site.ready else gain)


cdef Trip drive(
    const Model* model, const Vehicle* vehicle, const int* stops, int size, double departure,
    Call* calls,
) noexcept nogil
