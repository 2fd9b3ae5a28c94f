from swarmroute._kernels.model cimport Instance


cdef class Core:
    cdef Instance instance
    cdef int[::1] tour, starts, free
    cdef double[::1] weights, slacks, factors
    cdef int count
