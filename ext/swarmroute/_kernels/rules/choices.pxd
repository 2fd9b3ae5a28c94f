from swarmroute._kernels.rules.windows cimport Call
from swarmroute._kernels.types cimport Model, Vehicle


cdef double choose(
    const Model* model, const Vehicle* vehicle, const int* stops, int size, double earliest,
    bint flexible, Call* calls,
) noexcept nogil
