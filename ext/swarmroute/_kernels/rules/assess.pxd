from swarmroute._kernels.rules.schedule cimport Row, Schedule
from swarmroute._kernels.types cimport Model, Vehicle


ctypedef struct Verdict:
    double cost
    double excess   # how badly hard limits are broken, free of units; 0 for a valid route
    double departure
    int faults
    Schedule schedule


cdef Verdict assess(
    const Model* model, const Vehicle* vehicle, const int* stops, int size, Row* rows=*,
    bint shown=*,
) noexcept nogil
