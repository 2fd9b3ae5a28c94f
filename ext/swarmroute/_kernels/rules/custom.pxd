from swarmroute._kernels.rules.assess cimport Verdict
from swarmroute._kernels.types cimport Hook, Model, Vehicle


cdef class RouteCost:
    cdef Hook hook
    cdef object function
    cdef object raised


cdef double custom_cost(
    const Model* model, const Vehicle* vehicle, const int* stops, int size
) noexcept nogil
cdef Verdict assess_fully(
    const Model* model, const Vehicle* vehicle, const int* stops, int size
) noexcept nogil
