from swarmroute._kernels.rules.schedule cimport Row
from swarmroute._kernels.types cimport Model, Vehicle


cdef double choose(
    const Model* model, const Vehicle* vehicle, const int* stops, int size, double earliest,
    bint flexible, bint shown, Row* rows,
) noexcept nogil
