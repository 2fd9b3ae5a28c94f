from swarmroute._kernels.types cimport Model, Vehicle


cdef double best_departure(
    const Model* model, const Vehicle* vehicle, const int* stops, int size, double* cost
) noexcept nogil
