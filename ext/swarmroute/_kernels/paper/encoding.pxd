cimport cython

from swarmroute._kernels.model cimport Instance
from swarmroute._kernels.rules.assess cimport Verdict


@cython.final
cdef class Codec:
    cdef readonly Instance instance
    cdef readonly int vehicles
    cdef readonly double penalty
    cdef const int[::1] types
    cdef int[::1] entry_of

    cdef void encode_route(
        self, double* position, int vehicle, const int* stops, int size
    ) noexcept nogil


@cython.final
cdef class Decoder:
    cdef Codec codec
    cdef int[::1] stops, starts, buckets, bucket_of
    cdef double[:, ::1] ranked

    cdef void decode(self, const double* position) noexcept nogil


cdef inline double least_fine(double penalty) noexcept nogil:
    # It keeps a route that is barely broken from beating the valid ones.
    return 0.02 * penalty


cdef inline double fitness(Verdict verdict, double penalty) noexcept nogil:
    if verdict.excess > 0:
        return verdict.cost + least_fine(penalty) + penalty * verdict.excess
    return verdict.cost
